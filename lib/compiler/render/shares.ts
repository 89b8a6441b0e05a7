// The arithmetic of a split. Shares never add up to more than the budget.
import type {StringMap} from '../../kube/core/object.js';
import {nanosPerMilli, nanosPerUnit, parseQuantity, type Quantity} from '../../kube/core/quantity.js';
import type {Diagnostic} from '../../util/diagnostic.js';
import {someOf} from '../../util/text.js';
import {annotationKeys} from '../format/keys.js';
import {splitCommaList} from '../model/resolve/context.js';
import {storedQuantity} from '../model/server-defaults.js';
import type {ResolvedTenant} from '../model/types.js';
import type {Budget} from './quota.js';

/** An entry of the share annotation. One with no budget, or no resource, holds for all. */
type StatedShare = {budget: string | undefined; resource: string | undefined; of(total: bigint): bigint};

const entrySyntax = /^(?:([^:=\s]+)\s*:\s*)?(?:([^:=\s]+)\s*=\s*)?(?:(\d{1,3}(?:\.\d{1,3})?)%|(\S+))$/;

/** The smallest amount of a resource that a share can hold, in nanos: a millicore, a byte or one object. */
export function stepOf(resource: string): bigint {
  return /^((requests|limits)\.)?cpu$/.test(resource) ? nanosPerMilli : nanosPerUnit;
}

/** The shares that each Namespace states, the most specific first. */
export function statedShares(
  tenant: ResolvedTenant,
  budgets: readonly Budget[],
  diagnostics: Diagnostic[],
): Map<string, StatedShare[]> {
  const stated = new Map<string, StatedShare[]>();
  for (const {name, annotations, at} of tenant.namespaces) {
    const entries = splitCommaList(annotations[annotationKeys.quotaShare]);
    if (entries.length === 0) continue;
    const own = budgets.filter(({namespaces}) => namespaces.includes(name));
    const shares: StatedShare[] = [];
    for (const entry of entries) {
      const share = parseShare(entry);
      const problem = shareProblem(share, shares, own);
      if (share && !problem) shares.push(share);
      if (!problem) continue;
      const message = `the entry "${entry}" in ${annotationKeys.quotaShare} of namespace "${name}" ${problem.is}`;
      diagnostics.push({
        severity: 'error',
        code: 'quota-share',
        at,
        message,
        fix: problem.fix,
        tenant: tenant.name,
      });
    }
    const detail = ({budget, resource}: StatedShare): number => (resource ? 2 : 0) + (budget ? 1 : 0);
    stated.set(
      name,
      shares.sort((a, b) => detail(b) - detail(a)),
    );
  }
  return stated;
}

function parseShare(entry: string): StatedShare | undefined {
  const [, budget, resource, percent, amount = ''] = entrySyntax.exec(entry) ?? [];
  if (percent) {
    const thousandths = BigInt(Math.round(Number(percent) * 1000));
    return {budget, resource, of: total => (total * thousandths) / 100_000n};
  }
  const nanos = parseQuantity(amount)?.nanos;
  return resource && nanos !== undefined && nanos >= 0n ? {budget, resource, of: () => nanos} : undefined;
}

function shareProblem(
  share: StatedShare | undefined,
  earlier: readonly StatedShare[],
  budgets: readonly Budget[],
): {is: string; fix: string} | undefined {
  if (!share) {
    const fix =
      'write RESOURCE=AMOUNT or a percentage, such as "requests.cpu=6, requests.memory=75%" or "75%"';
    return {is: 'is no share', fix};
  }
  if (earlier.some(({budget, resource}) => budget === share.budget && resource === share.resource))
    return {is: 'repeats an earlier one', fix: 'remove one of them'};
  const choices = budgets.flatMap(budget => Object.keys(budget.hard).map(resource => ({budget, resource})));
  if (choices.some(({budget, resource}) => concerns(share, budget, resource))) return undefined;
  const names = choices.map(({budget, resource}) =>
    budgets.length > 1 ? `${budget.id}:${resource}` : resource,
  );
  const fix =
    names.length > 0
      ? `name one of ${names.join(', ')}`
      : 'remove the annotation: no budget covers this namespace';
  return {is: 'matches nothing in its budgets', fix};
}

function concerns(share: StatedShare, budget: Budget, resource: string): boolean {
  return (share.budget ?? budget.id) === budget.id && (share.resource ?? resource) === resource;
}

/** Each namespace's `hard`. What is not stated is split evenly, and the remainder goes to the first names. */
export function splitBudget(
  tenant: ResolvedTenant,
  budget: Budget,
  stated: Map<string, StatedShare[]>,
  diagnostics: Diagnostic[],
): Map<string, StringMap> {
  const shares = new Map<string, StringMap>(budget.namespaces.map(name => [name, {}]));
  const report = (resource: string, problem: Omit<Diagnostic, 'at'>): void => {
    diagnostics.push({
      ...problem,
      at: tenant.source.locate([...budget.path, 'hard', resource]),
      tenant: tenant.name,
    });
  };

  for (const [resource, written] of Object.entries(budget.hard)) {
    const total: Quantity = parseQuantity(written) ?? {nanos: 0n, format: 'DecimalSI'};
    const step = stepOf(resource);
    const spell = (steps: bigint): string => storedQuantity({nanos: steps * step, format: total.format});

    let left = total.nanos / step;
    const open: [string, StringMap][] = [];
    const claimants: string[] = [];
    for (const [name, hard] of shares) {
      const share = stated.get(name)?.find(share => concerns(share, budget, resource));
      if (!share) {
        open.push([name, hard]);
        continue;
      }
      const steps = share.of(total.nanos) / step;
      hard[resource] = spell(steps);
      claimants.push(`${name} ${hard[resource]}`);
      left -= steps;
    }
    if (left < 0n) {
      report(resource, {
        severity: 'error',
        code: 'quota-overspent',
        message: `the shares of ${resource} (${claimants.join(', ')}) exceed the budget of ${written} in ${budget.field}`,
        fix: `lower a share in the Namespaces' annotation ${annotationKeys.quotaShare}, or raise the budget`,
      });
      continue;
    }

    const count = BigInt(open.length);
    for (const [position, [, hard]] of open.entries())
      hard[resource] = spell(left / count + (BigInt(position) < left % count ? 1n : 0n));
    if (total.nanos > 0n && left < count) {
      const starved = open.slice(Number(left)).map(([name]) => name);
      report(resource, {
        severity: 'warning',
        code: 'quota-share-zero',
        message: `the budget of ${written} for ${resource} in ${budget.field} leaves nothing for ${someOf(starved)}`,
        fix: `raise the budget, or state the shares in each Namespace's annotation ${annotationKeys.quotaShare}, such as "${resource}=0"`,
      });
    }
  }
  return shares;
}
