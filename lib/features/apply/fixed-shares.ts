// With the webhook on, a budget has fixed shares until a replica takes it over. This works out their quotas.
import {quotaKeys} from '../../compiler/format/keys.js';
import {tenantLabelOf, writerOf} from '../../compiler/format/ownership.js';
import type {Model} from '../../compiler/model/types.js';
import {fixedQuotas, splitBudgets} from '../../compiler/render/quota.js';
import {identityOf, type KubeObject, type StringMap} from '../../kube/core/object.js';
import {hardOf, nanosOf} from '../../kube/core/quota.js';
import {valueAt} from '../../util/field-path.js';
import {isSame} from '../../util/json.js';
import {needsRecreating} from './compare.js';

export type ShareWrite = {desired: KubeObject; live: KubeObject | undefined};

export type FixedShares = {
  /** The quotas of each budget. */
  budgets: KubeObject[][];
  /** Whether a replica has run since the webhook was turned on. */
  hasRun: boolean;
};

/** For each budget, its quotas as Git would render them without the webhook. */
export function fixedBudgets({tenants}: Model): KubeObject[][] {
  return tenants.flatMap(tenant =>
    splitBudgets(tenant)
      .splits.filter(({budget}) => Object.keys(budget.hard).length > 0)
      .map(split => fixedQuotas(tenant, [split])),
  );
}

export function isFixedShare(quota: KubeObject): boolean {
  return writerOf(quota) === 'git' && quota.metadata.annotations?.[quotaKeys.budget] !== undefined;
}

export function hasSameScopes(desired: KubeObject, live: KubeObject): boolean {
  const selectorOf = (quota: KubeObject): unknown => valueAt(quota, ['spec', 'scopeSelector']);
  return !needsRecreating(desired, live) && isSame(selectorOf(desired), selectorOf(live));
}

const budgetKey = (quota: KubeObject): string => `${tenantLabelOf(quota)}/${quota.metadata.name}`;
const amountIn = (amounts: unknown, resource: string): bigint =>
  nanosOf((amounts as StringMap | undefined)?.[resource]) ?? 0n;

/** A budget's quotas beside the live ones. Where it is not `isFixed`, those that are still Git's may only fall. */
type Budget = {pairs: ShareWrite[]; isFixed: boolean};

/** Once a replica has run, it gives out the shares, since it knows the use of self-service namespaces too. */
function withLive({budgets, hasRun}: FixedShares, quotas: KubeObject[]): Budget[] {
  const byIdentity = new Map(quotas.map(quota => [identityOf(quota), quota]));
  const takenOver = new Set(quotas.filter(quota => writerOf(quota) === 'webhook').map(budgetKey));
  // Any other quota of that name is Capsule's, for the webhook to adopt, and holds an unknown part.
  const isOurs = ({desired, live}: ShareWrite): boolean =>
    !live || (writerOf(live) === 'git' && hasSameScopes(desired, live));
  return budgets.map(wanted => {
    const all = wanted.map(desired => ({desired, live: byIdentity.get(identityOf(desired))}));
    const pairs = all.filter(isOurs);
    return {
      pairs,
      isFixed:
        !hasRun && pairs.length === all.length && !wanted.some(quota => takenOver.has(budgetKey(quota))),
    };
  });
}

function differs({desired, live}: ShareWrite): boolean {
  return !live || !isFixedShare(live) || !isSame(live['spec'], desired['spec']);
}

/** The writes that are safe now. Once the API server enforces them, more may be. */
export function nextShareWrites(shares: FixedShares, quotas: KubeObject[]): ShareWrite[] {
  return withLive(shares, quotas).flatMap(({pairs, isFixed}) => {
    const falls = pairs.flatMap(lowered);
    return isFixed && falls.length === 0 && fit(pairs, 'hard') && fit(pairs, 'used')
      ? pairs.filter(differs)
      : falls;
  });
}

/** What all those steps will come to, if use stays as it is. */
export function expectedShareWrites(shares: FixedShares, quotas: KubeObject[]): ShareWrite[] {
  return withLive(shares, quotas).flatMap(({pairs, isFixed}) =>
    isFixed && fit(pairs, 'used') ? pairs.filter(differs) : pairs.flatMap(lowered),
  );
}

/** The live quota with each amount that has to fall, and with no other change. What it does not list is unlimited. */
function lowered({desired, live}: ShareWrite): ShareWrite[] {
  if (!live) return [];
  const before = hardOf(live);
  const falling = Object.entries(hardOf(desired)).filter(
    ([resource]) => !(resource in before) || amountIn(hardOf(desired), resource) < amountIn(before, resource),
  );
  const spec = {...(live['spec'] as object), hard: {...before, ...Object.fromEntries(falling)}};
  return falling.length > 0 ? [{desired: {...desired, spec}, live}] : [];
}

/** Where a namespace uses or may use more than its new share, what the others would get is not free. */
function fit(pairs: ShareWrite[], field: 'hard' | 'used'): boolean {
  return pairs.every(({desired, live}) =>
    Object.keys(hardOf(desired)).every(
      resource => amountIn(valueAt(live, ['status', field]), resource) <= amountIn(hardOf(desired), resource),
    ),
  );
}
