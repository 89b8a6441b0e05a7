// Refusals by a quota or a LimitRange, and what can be advised from their amounts alone.
import type {StringMap} from '../../../kube/core/object.js';
import {nanosOf} from '../../../kube/core/quota.js';
import {formatLike, quotaProblem, raiseQuotaAdvice} from '../../check/explain/quota.js';
import {advice, type FieldEdit, type Fix, type QuotaFacts} from '../../check/explain/types.js';
import type {MessageMatch, ParsedDenial} from './message-formats.js';

/** Where a Pod or a claim states a resource. None for a count of objects. */
function amountAt(kind: string, resource: string, value: string): FieldEdit[] {
  const [, side = 'requests', name] =
    /(?:^|\/)(?:(requests|limits)\.)?(cpu|memory|storage|ephemeral-storage)$/.exec(resource) ?? [];
  return name
    ? [{path: `spec.${kind === 'Pod' ? 'containers[0].' : ''}resources.${side}.${name}`, value}]
    : [];
}

/** An error's amount may be a sum over containers, or only what a resize adds. So these name the excess, and no new value. */
export function quotaFixes({resource, requested, left, share, isWholeBudget}: QuotaFacts): Fix[] {
  const [wanted = 0n, free = 0n, whole = 0n] = [requested, left, share].map(nanosOf);
  if (wanted <= free) return [];
  const excess = formatLike(requested, wanted - free);
  const isAmount = amountAt('', resource, '').length > 0 || resource.startsWith('requests.');
  return [
    ...(isAmount && free > 0n ? [`lower ${resource} by ${excess} or more`] : []),
    ...(wanted <= whole
      ? [
          `free ${excess} of ${resource} by removing what else uses it ${isWholeBudget ? 'in the tenant' : 'here'}`,
        ]
      : []),
  ].map(advice);
}

/** The facts of a share, with the tenant's whole budget in its place. */
export function budgetFacts(facts: QuotaFacts, left: string, budget: string): QuotaFacts {
  const used = formatLike(budget, (nanosOf(budget) ?? 0n) - (nanosOf(left) ?? 0n));
  return {...facts, left, used, share: budget, budget, isWholeBudget: true};
}

const surgeRemark =
  "during a rollout the workload's old Pods hold quota too; with maxSurge 0 and maxUnavailable 1 an old one stops first";

export function quotaExceeded({
  head: [, name = ''],
  rest,
  body,
  subject,
  isOfController,
}: MessageMatch): ParsedDenial[] {
  const [requested = {}, used = {}, limited = {}] = ['requested', 'used', 'limited'].map(
    (label): StringMap => {
      const list =
        new RegExp(String.raw`${label}:\s+((?:[\w./-]+=[\w.+-]+(?:,\s*)?)+)`).exec(body)?.[1] ?? '';
      return Object.fromEntries(
        [...list.matchAll(/([\w./-]+)=([\w.+-]*\w)/g)].map(([, key = '', value = '']) => [key, value]),
      );
    },
  );
  const by = {kind: 'ResourceQuota', name};
  const parts = Object.entries(requested).map(([resource, amount]): ParsedDenial => {
    const [share = '', taken = ''] = [limited[resource], used[resource]];
    const [wanted, most, gone] = [amount, share, taken].map(each => nanosOf(String(each)));
    // Amounts that fit would not have been refused, so the last of them has lost its end.
    if (wanted === undefined || most === undefined || gone === undefined || wanted + gone <= most)
      return {
        finding: {
          stage: 'quota',
          problem: `it needs ${resource}=${amount}, which exceeds the quota`,
          by,
          remarks: [cutShort],
        },
      };
    const left = formatLike(share, most > gone ? most - gone : 0n);
    const quota = {resource, requested: amount, copies: 1, used: taken, left, share};
    const finding = {
      stage: 'quota' as const,
      problem: quotaProblem(quota),
      quota,
      by,
      remarks: isOfController && subject.kind === 'Pod' && gone >= wanted ? [surgeRemark] : undefined,
      fixes: quotaFixes(quota),
      administrator: raiseQuotaAdvice(quota),
    };
    return {finding, example: amountAt(subject.kind, resource, amount)};
  });
  return parts.length > 0
    ? parts
    : [{finding: {stage: 'quota', problem: `exceeded quota: ${name}, ${rest}`, by, remarks: [cutShort]}}];
}

const cutShort = 'the amounts were not understood; the text may be cut short';

export function quotaUnstated({head: [start, name = ''], rest}: MessageMatch): ParsedDenial[] {
  const fields = [...rest.matchAll(/(?<![\w-])(?:(requests|limits)\.)?(cpu|memory)(?![\w-])/g)].map(
    ([, side = 'requests', resource]) => `resources.${side}.${resource}`,
  );
  const finding = {
    stage: 'quota' as const,
    problem: start + rest,
    by: {kind: 'ResourceQuota', name},
    remarks: ['a quota on CPU or memory makes every container state its own'],
    fixes: [
      advice(`set ${[...new Set(fields)].join(', ') || 'resources'} in each container, init containers too`),
    ],
    administrator: 'give containers a default, in the limitRanges of the Tenant',
  };
  return [{finding}];
}

function whereToState(type: string): string {
  if (type === 'Pod') return ', summed over the containers';
  return type === 'Container' ? ' in each container' : '';
}

export function limitRange({head, subject}: MessageMatch): ParsedDenial[] {
  const [problem, bound = '', resource, type = '', limit, side, value, unstated] = head;
  const range = `${limit} or ${bound === 'maximum' ? 'less' : 'more'}`;
  const finding = {
    stage: 'limit-range' as const,
    problem,
    message: problem,
    allowed: `${resource} of ${range}`,
    fixes: [advice(`set resources.${side ?? unstated}s.${resource} to ${range}${whereToState(type)}`)],
    administrator: `change ${bound.slice(0, 3)}.${resource} for a ${type} in the LimitRange`,
  };
  return [{finding, example: value ? amountAt(subject.kind, `${side}s.${resource}`, value) : []}];
}

export function limitRatio({head: [problem, resource, type = '', ratio]}: MessageMatch): ParsedDenial[] {
  const fixes = [
    advice(
      `set resources.limits.${resource} to at most ${ratio} times resources.requests.${resource}${whereToState(type)}`,
    ),
  ];
  const administrator = `change maxLimitRequestRatio.${resource} for a ${type} in the LimitRange`;
  return [{finding: {stage: 'limit-range', problem, message: problem, fixes, administrator}}];
}
