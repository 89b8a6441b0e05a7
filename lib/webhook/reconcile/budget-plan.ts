// The next safe step for the quotas of one budget, as patches.
import {isDeepStrictEqual} from 'node:util';
import type {StringMap} from '../../kube/object.js';
import {type Budget, budgetQuota, quotaAnnotation, quotaKeys} from '../../render/quota.js';
import {budgetSteps, hasLanded, holdingOf, spell} from '../amounts.js';
import type {Patch} from '../review.js';
import {committed, most, safeStep, sum, targetShares} from '../shares.js';
import type {Quota} from '../state.js';

/** `moves` says that the patch changes the quota's spec, and not only its annotations. */
export type Change = {quota: Quota; patch: Patch[]; moves: boolean};

export function pointerTo(annotation: string): string {
  return `/metadata/annotations/${annotation.replaceAll('/', '~1')}`;
}

/** One change for each of `members`. What `ending` hold, in namespaces that are being deleted, is not yet free. */
export function planBudget(tenant: string, budget: Budget, members: Quota[], ending: Quota[]): Change[] {
  const counted = {...budget, namespaces: members.map(({metadata}) => metadata.namespace ?? '')};
  const newcomer = members.some(({metadata}) => metadata.annotations?.[quotaKeys.splitOver] === undefined);
  const shares = members.map((): StringMap => ({}));
  const totals: StringMap = {};
  for (const [resource, written] of Object.entries(budget.hard)) {
    const holdings = members.map(quota => holdingOf(quota, resource));
    const elsewhere = ending.map(quota => holdingOf(quota, resource));
    const available = most(budgetSteps(resource, written) - sum(elsewhere.map(committed)), 0n);
    const next = safeStep(available, holdings, targetShares(available, holdings, newcomer));
    next.forEach((steps, i) => (shares[i]![resource] = spell(resource, steps, written)));
    const used = sum([...holdings, ...elsewhere].map(({used}) => used));
    totals[quotaAnnotation('used', resource)] = spell(resource, used, written);
  }

  return members.map((quota, i) => {
    const {namespace = '', annotations: stored = {}} = quota.metadata;
    const {metadata, spec} = budgetQuota({name: tenant}, counted, namespace, shares[i]!, 'webhook');
    const annotations = {...metadata.annotations, ...totals};
    // One change at a time: the quota controller counts anew for each, and a second count would race with requests.
    const moves = hasLanded(quota) && !isDeepStrictEqual(spec, quota.spec);
    const patch = [
      ...Object.entries(annotations)
        .filter(([key, value]) => stored[key] !== value)
        .map(([key, value]) => ({op: 'add', path: pointerTo(key), value})),
      ...Object.keys(stored)
        .filter(key => key.startsWith('quota.capsule.clastix.io/') && !(key in annotations))
        .map(key => ({op: 'remove', path: pointerTo(key)})),
      ...(moves ? [{op: 'add', path: '/spec', value: spec}] : []),
    ];
    return {quota, patch, moves};
  });
}
