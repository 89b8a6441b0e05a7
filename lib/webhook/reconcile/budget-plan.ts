// The next safe step for the quotas of one budget, as patches.
import {isDeepStrictEqual} from 'node:util';
import {quotaAnnotation, quotaKeys} from '../../compiler/format/keys.js';
import {type Budget, budgetQuota} from '../../compiler/render/quota.js';
import type {StringMap} from '../../kube/core/object.js';
import type {ResourceQuota} from '../../kube/core/types.js';
import {allocationOf, budgetSteps, formatSteps, isShareEnforced} from '../budget/quotas.js';
import {committed, maxOf, safeStep, sum, targetShares} from '../budget/shares.js';
import type {Patch} from '../review.js';

/** `moves` says that the patch changes the quota's spec, and not only its annotations. */
export type QuotaPatch = {quota: ResourceQuota; patch: Patch[]; moves: boolean};

export function pointerTo(annotation: string): string {
  return `/metadata/annotations/${annotation.replaceAll('/', '~1')}`;
}

/** One change for each of `members`. What `ending` hold, in namespaces that are being deleted, is not yet free. */
export function planBudget(
  tenant: string,
  budget: Budget,
  members: ResourceQuota[],
  terminating: ResourceQuota[],
): QuotaPatch[] {
  const counted = {...budget, namespaces: members.map(({metadata}) => metadata.namespace ?? '')};
  const newcomer = members.some(({metadata}) => metadata.annotations?.[quotaKeys.splitOver] === undefined);
  const shares = members.map((): StringMap => ({}));
  const totals: StringMap = {};
  for (const [resource, written] of Object.entries(budget.hard)) {
    const allocations = members.map(quota => allocationOf(quota, resource));
    const elsewhere = terminating.map(quota => allocationOf(quota, resource));
    const available = maxOf(budgetSteps(resource, written) - sum(elsewhere.map(committed)), 0n);
    const next = safeStep(available, allocations, targetShares(available, allocations, newcomer));
    next.forEach((steps, i) => (shares[i]![resource] = formatSteps(resource, steps, written)));
    const used = sum([...allocations, ...elsewhere].map(({used}) => used));
    totals[quotaAnnotation('used', resource)] = formatSteps(resource, used, written);
  }

  return members.map((quota, i) => {
    const {namespace = '', annotations: stored = {}} = quota.metadata;
    const {metadata, spec} = budgetQuota({name: tenant}, counted, namespace, shares[i]!, 'webhook');
    const annotations = {...metadata.annotations, ...totals};
    // One change at a time: the quota controller counts anew for each, and a second count would race with requests.
    const moves = isShareEnforced(quota) && !isDeepStrictEqual(spec, quota.spec);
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
