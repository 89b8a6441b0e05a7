// Brings quota to a request that is about to lack it. It never refuses: the API server's own check is the gate.
import {randomUUID} from 'node:crypto';
import {inScopeOf, usageOf} from '../../admission/plugins/usage.js';
import {webhookKeys} from '../../policies/webhook/keys.js';
import {quotaAnnotation, quotaKeys} from '../../render/quota.js';
import {budgetSteps, holdingOf, inSteps, spell, wishOf} from '../amounts.js';
import type {Api} from '../api.js';
import type {Hook, ReviewRequest} from '../review.js';
import {least, most, sum} from '../shares.js';
import {type Quota, type State, tenantOf} from '../state.js';

/** How long a request waits for a move. After that it meets the share as it is, and a retry finds the new one. */
const longestWait = 3000;
/** How long an admitted request may take to show in the quota's status. */
const chargeDelay = 500;

/** One resource that a request takes. `level` is the share at which it fits behind the requests ahead of it. */
type Need = {resource: string; amount: bigint; level: bigint; budget: string};

export function demandHook(state: State, api: Api): Hook {
  /** For each quota and resource, the amounts of the requests that its status may not show yet. */
  const pending = new Map<string, {level: bigint; amounts: bigint}>();
  const posting = new Map<string, Promise<unknown>>();
  const keyOf = ({metadata}: Quota, resource = ''): string =>
    `${metadata.namespace}/${metadata.name}/${resource}`;

  /** The most that this namespace could hold, given what the others use. */
  function reach(quota: Quota, {resource, budget}: Need): bigint {
    const {name, namespace} = quota.metadata;
    const others = state.shares
      .find(`tenant/${tenantOf(quota)}`)
      .filter(({metadata}) => metadata.name === name && metadata.namespace !== namespace);
    return budgetSteps(resource, budget) - sum(others.map(other => holdingOf(other, resource).used));
  }

  /** Puts the need behind the pending ones, and returns the function that takes it out again. */
  function enqueue(quota: Quota, need: Need): () => void {
    const key = keyOf(quota, need.resource);
    const entry = pending.get(key) ?? {level: 0n, amounts: 0n};
    // The cap forgets earlier requests that were refused, or whose objects are gone again.
    need.level = entry.level = least(most(entry.level + need.amount, need.level), need.level + entry.amounts);
    entry.amounts += need.amount;
    pending.set(key, entry);
    return () => (entry.amounts -= need.amount) === 0n && pending.delete(key);
  }

  /** The levels that the share falls short of and could still reach. */
  function shortfall(quota: Quota, needs: Need[]): Need[] {
    const fitsTenant = needs.every(
      need => holdingOf(quota, need.resource).used + need.amount <= reach(quota, need),
    );
    return (fitsTenant ? needs : [])
      .map(need => ({...need, level: least(need.level, reach(quota, need))}))
      .filter(({resource, level}) => {
        const {share, enforced} = holdingOf(quota, resource);
        return level > least(share, enforced);
      });
  }

  /** One write speaks for all requests that wait here. */
  function wish(quota: Quota, needs: Need[]): Promise<unknown> {
    const key = keyOf(quota);
    if (!posting.has(key)) {
      const hard = {...wishOf(quota)?.hard};
      for (const need of needs) {
        const {resource, level, budget} = need;
        const forAll = least(pending.get(keyOf(quota, resource))?.level ?? 0n, reach(quota, need));
        hard[resource] = spell(resource, most(level, forAll, holdingOf(quota, resource).wanted), budget);
      }
      const annotations = {[webhookKeys.wanted]: JSON.stringify({id: randomUUID().slice(0, 8), hard})};
      const posted = api
        .patch(quota, 'merge', {metadata: {annotations}})
        .then(written => state.shares.shows(written));
      posting.set(
        key,
        posted.finally(() => posting.delete(key)),
      );
    }
    return posting.get(key)!;
  }

  async function provide(
    {metadata: {name, namespace}}: Quota,
    needs: Need[],
    signal: AbortSignal,
  ): Promise<void> {
    const deadline = performance.now() + longestWait;
    const look = (): {quota?: Quota; lacking: Need[]; asked: boolean} => {
      const quota = state.shares.get(name, namespace);
      const lacking = quota ? shortfall(quota, needs) : [];
      const asked = lacking.every(({resource, level}) => quota && holdingOf(quota, resource).wanted >= level);
      return {quota, lacking, asked};
    };
    const isNews = ({lacking, asked} = look()): boolean => lacking.length === 0 || !asked;
    while (!signal.aborted && performance.now() < deadline) {
      const {quota, lacking, asked} = look();
      if (!quota || lacking.length === 0) return;
      if (asked) await state.shares.until(isNews, deadline - performance.now(), signal);
      else await wish(quota, lacking);
    }
  }

  async function meet(quota: Quota, request: ReviewRequest, signal: AbortSignal): Promise<string[]> {
    const needs = needsOf(quota, request);
    const beyond = needs.filter(need => need.level > reach(quota, need));
    const field = quota.metadata.annotations?.[quotaKeys.budget];
    if (beyond.length > 0) {
      return beyond.map(need => {
        const {resource, budget, amount, level} = need;
        const left = spell(resource, most(reach(quota, need) - level + amount, 0n), budget);
        return `tenant ${tenantOf(quota)} has ${left} of ${budget} ${resource} left in all its namespaces (${field})`;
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
      await provide(quota, needs, signal);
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
      return {warnings: (await Promise.all(quotas.map(quota => meet(quota, request, signal)))).flat()};
    },
  };
}

function needsOf(quota: Quota, {object, oldObject, resource: {resource: plural}}: ReviewRequest): Need[] {
  const before = oldObject ? usageOf(oldObject, plural) : undefined;
  return [...usageOf(object, plural)].flatMap(([resource, {nanos}]) => {
    const budget = quota.metadata.annotations?.[quotaAnnotation('hard', resource)];
    const amount = inSteps(resource, nanos - (before?.get(resource)?.nanos ?? 0n));
    if (budget === undefined || amount <= 0n) return [];
    return [{resource, amount, budget, level: holdingOf(quota, resource).used + amount}];
  });
}
