// How each part of the API server words a refusal, and what can be said from the words alone.
import {isOurPolicy} from '../../../compiler/format/names.js';
import type {StringMap} from '../../../kube/core/object.js';
import {parseQuantity} from '../../../kube/core/quantity.js';
import type {AccessAttributes} from '../../../kube/core/rbac.js';
import {escalationAdvice, podSecurityAdvice} from '../../check/explain/explain.js';
import {formatLike, quotaProblem, raiseQuotaAdvice} from '../../check/explain/quota.js';
import type {FieldEdit} from '../../check/explain/types.js';
import type {Finding} from '../../check/findings.js';
import {capsuleFinding, isCapsuleHook} from './capsule.js';
import {parseViolations} from './own-policies.js';

export type Denial = {
  /** Empty where the error does not say. */
  subject: {kind: string; name: string; namespace?: string};
  finding: Finding;
  /** A warning refuses nothing, and a webhook that is down has not judged the request. */
  effect?: 'warning' | 'unjudged';
  /** What an object must hold to be refused in the same way. */
  example?: FieldEdit[];
  asked?: {username: string; access: AccessAttributes};
};

export type ParsedDenial = Omit<Denial, 'subject' | 'finding'> & {
  subject?: Partial<Denial['subject']>;
  finding: Omit<Finding, 'message'> & {message?: string};
};

type MessageMatch = {head: RegExpExecArray; rest: string; subject: Denial['subject']; after: string[]};
type MessageFormat = {start: RegExp; read(words: MessageMatch): ParsedDenial[]};

export const withheld = 'its words are withheld, since they may quote the Secret';

export const messageFormats: MessageFormat[] = [
  {
    start:
      /(ValidatingAdmissionPolicy|policy) '([^' ]{1,253})'(?: with binding '([^' ]{1,253})')? denied request: /,
    read: policy,
  },
  {
    start:
      /Validation failed for (ValidatingAdmissionPolicy) '([^' ]{1,253})' with binding '([^' ]{1,253})': /,
    read: words => policy(words).map(part => (part.subject ? part : {...part, effect: 'warning'})),
  },
  {start: /admission webhook "([^" ]{1,253})" denied the request:? ?/, read: webhook},
  {start: /failed calling webhook "([^" ]{1,253})":? ?/, read: webhookDown},
  {
    start:
      /User "([^"]{1,500})" cannot (\w{1,50}) (?:path "([^"]{1,500})"|resource "([^"/]{1,253})(?:\/([^"]{1,253}))?" in API group "([^"]{0,253})" (?:in the namespace "([^"]{1,63})"|at the cluster scope))/,
    read: rbac,
  },
  {
    start:
      /user "([^"]{1,500})" \(groups=[^)]{0,2000}\) is attempting to grant RBAC permissions not currently held:/,
    read: escalation,
  },
  {start: /exceeded quota: ([\w.:-]{1,253}), /, read: quotaExceeded},
  {start: /failed quota: ([\w.:-]{1,253}): must specify /, read: quotaUnstated},
  {
    start:
      /(maximum|minimum) (\S{1,253}) usage per (\w{1,30}) is (\S{1,40}?)(?:, but (\w{1,9}) is ([\w.+-]{1,40})|\. +No (\w{1,9}) is specified)/,
    read: limitRange,
  },
  {
    start:
      /(?<![\w./-])([\w./-]{1,253}) max limit to request ratio per (\w{1,30}) is \S{1,40}, but [\w. ]{1,80}/,
    read: limitRatio,
  },
  {start: /(violates|would violate) PodSecurity "([^"]{1,40})": /, read: podSecurity},
];

function policy({head: [start, type, name = '', binding], rest, subject}: MessageMatch): ParsedDenial[] {
  const isMutating = type === 'policy';
  const stage = isMutating ? 'mutating-policy' : 'validating-policy';
  const by = {kind: `${isMutating ? 'Mutating' : 'Validating'}AdmissionPolicy`, name, binding};
  const ours = isOurPolicy(name) ? parseViolations(rest, by) : [];
  if (ours.length > 0) return ours;
  const problem = subject.kind === 'Secret' ? withheld : rest;
  return [
    {
      finding: {
        stage,
        problem,
        message: start + problem,
        by,
        administrator: `change the policy ${name}, or its binding`,
      },
    },
  ];
}

function webhook({head: [start, name = ''], rest, subject}: MessageMatch): ParsedDenial[] {
  const by = {kind: 'admission webhook', name};
  if (isCapsuleHook(name)) return [{finding: {stage: 'webhook', problem: rest, by, ...capsuleFinding(rest)}}];
  const problem = subject.kind === 'Secret' ? withheld : rest || 'it gave no reason';
  const remarks = ['a webhook is a program outside the API server, so its rules cannot be read'];
  return [
    {
      finding: {
        stage: 'webhook',
        problem,
        message: start + problem,
        by,
        remarks,
        administrator: `change what ${name} enforces`,
      },
    },
  ];
}

function webhookDown({head: [, name], rest}: MessageMatch): ParsedDenial[] {
  const problem = `this is no denial: the webhook ${name} did not answer (${rest}); try again, or tell an administrator`;
  return [{effect: 'unjudged', finding: {stage: 'webhook', problem}}];
}

function rbac({
  head: [problem, username = '', verb = '', path, resource, subresource, group, namespace],
  subject,
}: MessageMatch): ParsedDenial[] {
  const access = {verb, path, group, resource, subresource, namespace, name: subject.name || undefined};
  return [
    {
      finding: {stage: 'rbac', problem, message: problem},
      asked: {username, access},
      subject: {kind: '', name: '', namespace},
    },
  ];
}

function escalation({head: [start], rest, after}: MessageMatch): ParsedDenial[] {
  const rules = [rest, ...after].join(' ').match(/\{(?:APIGroups|NonResourceURLs):[^}]*\}/g) ?? [];
  return [
    {finding: {stage: 'escalation', problem: [start, ...rules].join('\n'), administrator: escalationAdvice}},
  ];
}

/** Where a Pod or a claim states a resource. None for a count of objects. */
function amountAt(kind: string, resource: string, value: string): FieldEdit[] {
  const [, side = 'requests', name] =
    /(?:^|\/)(?:(requests|limits)\.)?(cpu|memory|storage|ephemeral-storage)$/.exec(resource) ?? [];
  return name
    ? [{path: `spec.${kind === 'Pod' ? 'containers[0].' : ''}resources.${side}.${name}`, value}]
    : [];
}

function quotaExceeded({head: [, name = ''], rest, subject}: MessageMatch): ParsedDenial[] {
  const [requested = {}, used = {}, limited = {}] = ['requested', 'used', 'limited'].map(
    (label): StringMap => {
      const list = new RegExp(`${label}: ([\\w./=,+-]+)`).exec(rest)?.[1] ?? '';
      return Object.fromEntries(list.split(',').map(pair => pair.split('=') as [string, string]));
    },
  );
  const by = {kind: 'ResourceQuota', name};
  const parts = Object.entries(requested).flatMap(([resource, amount = '']): ParsedDenial[] => {
    const [share, taken] = [limited, used].map(amounts => String(amounts[resource]).replace(/\.$/, '')) as [
      string,
      string,
    ];
    const [wanted, most, gone] = [amount, share, taken].map(each => parseQuantity(each)?.nanos);
    if (wanted === undefined || most === undefined || gone === undefined) return [];
    const left = formatLike(share, most > gone ? most - gone : 0n);
    const quota = {resource, requested: amount, copies: 1, used: taken, left, share};
    const finding = {
      stage: 'quota',
      problem: quotaProblem(quota),
      quota,
      by,
      administrator: raiseQuotaAdvice(quota),
    } as const;
    return [{finding, example: amountAt(subject.kind, resource, amount)}];
  });
  return parts.length > 0 ? parts : [{finding: {stage: 'quota', problem: `exceeded quota: ${rest}`, by}}];
}

function quotaUnstated({head: [start, name = ''], rest}: MessageMatch): ParsedDenial[] {
  const remarks = ['a quota on CPU or memory makes every container state its own, under resources'];
  const administrator = 'give containers a default, in the limitRanges of the Tenant';
  return [
    {
      finding: {
        stage: 'quota',
        problem: start + rest,
        by: {kind: 'ResourceQuota', name},
        remarks,
        administrator,
      },
    },
  ];
}

function limitRange({
  head: [problem, bound = '', resource, type = '', limit, side, value],
  subject,
}: MessageMatch): ParsedDenial[] {
  const finding = {
    stage: 'limit-range' as const,
    problem,
    message: problem,
    allowed: `${resource} of ${limit} or ${bound === 'maximum' ? 'less' : 'more'}`,
    administrator: `change ${bound.slice(0, 3)}.${resource} for a ${type} in the LimitRange`,
  };
  return [{finding, example: value ? amountAt(subject.kind, `${side}s.${resource}`, value) : []}];
}

function limitRatio({head: [problem, resource, type]}: MessageMatch): ParsedDenial[] {
  const administrator = `change maxLimitRequestRatio.${resource} for a ${type} in the LimitRange`;
  return [{finding: {stage: 'limit-range', problem, message: problem, administrator}}];
}

/** The server lists each check with its details in brackets, which may hold brackets and commas themselves. */
function podSecurity({head: [start, verb], rest}: MessageMatch): ParsedDenial[] {
  const checks = rest.match(/[^,( ][^,(]*(?:\((?:[^()]|\([^()]*\))*\))?/g) ?? [rest];
  return checks.map(check => ({
    effect: verb === 'violates' ? undefined : 'warning',
    finding: {
      stage: 'pod-security',
      problem: start + check,
      administrator: verb === 'violates' ? podSecurityAdvice(undefined) : undefined,
    },
  }));
}
