// Raises a namespace's share for a request that would exceed it. It never refuses: the API server's quota check does.
import {randomUUID} from 'node:crypto';
import {quotaAnnotation, quotaKeys, webhookKeys} from '../../compiler/format/keys.js';
import {tenantLabelOf} from '../../compiler/format/ownership.js';
import {inScopeOf, usageOf} from '../../kube/admission/plugins/usage.js';
import type {ResourceQuota} from '../../kube/core/types.js';
import {allocationOf, budgetSteps, formatSteps, inSteps, quotaRequestOf} from '../budget/quotas.js';
import {maxOf, minOf, sum} from '../budget/shares.js';
import type {Hook, ReviewRequest} from '../review.js';
import type {Api} from '../runtime/api.js';
import type {WebhookCache} from '../state.js';

/** How long a request waits for a move. After that it meets the share as it is, and a retry finds the new one. */
const longestWait = 3000;
/** How long an admitted request may take to show in the quota's status. */
const chargeDelay = 500;

/** One resource that a request takes. `level` is the share at which it fits behind the requests ahead of it. */
type Need = {resource: string; amount: bigint; level: bigint; budget: string};

export function budgetsHook(state: WebhookCache, api: Api): Hook {
  /** For each quota and resource, the amounts of the requests that its status may not show yet. */
  const pending = new Map<string, {level: bigint; amounts: bigint}>();
  const posting = new Map<string, Promise<unknown>>();
  const keyOf = ({metadata}: ResourceQuota, resource = ''): string =>
    `${metadata.namespace}/${metadata.name}/${resource}`;

  /** The most that this namespace could hold, given what the others use. */
  function maxShare(quota: ResourceQuota, {resource, budget}: Need): bigint {
    const {name, namespace} = quota.metadata;
    const others = state.shares
      .find(`tenant/${tenantLabelOf(quota)}`)
      .filter(({metadata}) => metadata.name === name && metadata.namespace !== namespace);
    return budgetSteps(resource, budget) - sum(others.map(other => allocationOf(other, resource).used));
  }

  /** Puts the need behind the pending ones, and returns the function that takes it out again. */
  function enqueue(quota: ResourceQuota, need: Need): () => void {
    const key = keyOf(quota, need.resource);
    const entry = pending.get(key) ?? {level: 0n, amounts: 0n};
    // The cap forgets earlier requests that were refused, or whose objects are gone again.
    need.level = entry.level = minOf(
      maxOf(entry.level + need.amount, need.level),
      need.level + entry.amounts,
    );
    entry.amounts += need.amount;
    pending.set(key, entry);
    return () => (entry.amounts -= need.amount) === 0n && pending.delete(key);
  }

  /** The levels that the share falls short of and could still reach. */
  function shortfall(quota: ResourceQuota, needs: Need[]): Need[] {
    const fitsTenant = needs.every(
      need => allocationOf(quota, need.resource).used + need.amount <= maxShare(quota, need),
    );
    return (fitsTenant ? needs : [])
      .map(need => ({...need, level: minOf(need.level, maxShare(quota, need))}))
      .filter(({resource, level}) => {
        const {share, enforced} = allocationOf(quota, resource);
        return level > minOf(share, enforced);
      });
  }

  /** One write records the need of all requests that wait here. */
  function requestQuota(quota: ResourceQuota, needs: Need[]): Promise<unknown> {
    const key = keyOf(quota);
    if (!posting.has(key)) {
      const hard = {...quotaRequestOf(quota)?.hard};
      for (const need of needs) {
        const {resource, level, budget} = need;
        const forAll = minOf(pending.get(keyOf(quota, resource))?.level ?? 0n, maxShare(quota, need));
        hard[resource] = formatSteps(
          resource,
          maxOf(level, forAll, allocationOf(quota, resource).wanted),
          budget,
        );
      }
      const annotations = {[webhookKeys.wanted]: JSON.stringify({id: randomUUID().slice(0, 8), hard})};
      const posted = api
        .patch(quota, 'merge', {metadata: {annotations}})
        .then(written => state.shares.awaitVersion(written));
      posting.set(
        key,
        posted.finally(() => posting.delete(key)),
      );
    }
    return posting.get(key)!;
  }

  async function awaitShare(
    {metadata: {name, namespace}}: ResourceQuota,
    needs: Need[],
    signal: AbortSignal,
  ): Promise<void> {
    const deadline = performance.now() + longestWait;
    const look = (): {quota?: ResourceQuota; lacking: Need[]; asked: boolean} => {
      const quota = state.shares.get(name, namespace);
      const lacking = quota ? shortfall(quota, needs) : [];
      const asked = lacking.every(
        ({resource, level}) => quota && allocationOf(quota, resource).wanted >= level,
      );
      return {quota, lacking, asked};
    };
    const isNews = ({lacking, asked} = look()): boolean => lacking.length === 0 || !asked;
    while (!signal.aborted && performance.now() < deadline) {
      const {quota, lacking, asked} = look();
      if (!quota || lacking.length === 0) return;
      if (asked) await state.shares.until(isNews, deadline - performance.now(), signal);
      else await requestQuota(quota, lacking);
    }
  }

  async function ensureShare(
    quota: ResourceQuota,
    request: ReviewRequest,
    signal: AbortSignal,
  ): Promise<string[]> {
    const needs = needsOf(quota, request);
    const beyond = needs.filter(need => need.level > maxShare(quota, need));
    const field = quota.metadata.annotations?.[quotaKeys.budget];
    if (beyond.length > 0) {
      return beyond.map(need => {
        const {resource, budget, amount, level} = need;
        const left = formatSteps(resource, maxOf(maxShare(quota, need) - level + amount, 0n), budget);
        return `tenant ${tenantLabelOf(quota)} has ${left} of ${budget} ${resource} left in all its namespaces (${field})`;
      });
    }
    if (request.dryRun) {
      const short = shortfall(quota, needs).map(({resource}) => resource);
      return short.length > 0
        ? [`a dry run moves no quota: a real request would get the ${short.join(' and ')} that it lacks here`]
        : [];
    }
    const releases = needs.map(need => enqueue(quota, need));
    try {
      await awaitShare(quota, needs, signal);
    } finally {
      setTimeout(() => releases.forEach(release => release()), chargeDelay).unref();
    }
    return [];
  }

  return {
    failsOpen: true,
    async review(request, signal) {
      const quotas = state.shares
        .find(`namespace/${request.namespace}`)
        .filter(quota => inScopeOf(quota, request.object));
      return {warnings: (await Promise.all(quotas.map(quota => ensureShare(quota, request, signal)))).flat()};
    },
  };
}

function needsOf(
  quota: ResourceQuota,
  {object, oldObject, resource: {resource: plural}}: ReviewRequest,
): Need[] {
  const before = oldObject ? usageOf(oldObject, plural) : undefined;
  return [...usageOf(object, plural)].flatMap(([resource, {nanos}]) => {
    const budget = quota.metadata.annotations?.[quotaAnnotation('hard', resource)];
    const amount = inSteps(resource, nanos - (before?.get(resource)?.nanos ?? 0n));
    if (budget === undefined || amount <= 0n) return [];
    return [{resource, amount, budget, level: allocationOf(quota, resource).used + amount}];
  });
}
