// The quotas of a budget, read as numbers.
import type {StringMap} from '../kube/object.js';
import {parseQuantity} from '../kube/quantity.js';
import {webhookKeys} from '../policies/webhook/keys.js';
import {storedQuantity} from '../render/defaults.js';
import {stepOf} from '../render/shares.js';
import type {Holding} from './shares.js';
import type {Quota} from './state.js';

/** Rounded up, so that no use is overlooked. */
export function inSteps(resource: string, nanos: bigint): bigint {
  const step = stepOf(resource);
  return (nanos + step - 1n) / step;
}

export function stepsIn(amounts: StringMap | undefined, resource: string): bigint {
  return inSteps(resource, parseQuantity(amounts?.[resource] ?? 0)?.nanos ?? 0n);
}

/** Rounded down, so that shares never add up to more. */
export function budgetSteps(resource: string, budget: string): bigint {
  return (parseQuantity(budget)?.nanos ?? 0n) / stepOf(resource);
}

/** In the units in which the budget is written. */
export function spell(resource: string, steps: bigint, budget: string): string {
  return storedQuantity({
    nanos: steps * stepOf(resource),
    format: parseQuantity(budget)?.format ?? 'DecimalSI',
  });
}

/** `id` tells one wish from an equal later one. */
export type Wish = {id: string; hard: StringMap};

export function wishOf({metadata}: Quota): Wish | undefined {
  try {
    return (JSON.parse(metadata.annotations?.[webhookKeys.wanted] ?? 'null') as Wish | null) ?? undefined;
  } catch {
    return undefined;
  }
}

export function holdingOf(quota: Quota, resource: string): Holding {
  return {
    share: stepsIn(quota.spec.hard, resource),
    enforced: stepsIn(quota.status?.hard, resource),
    used: stepsIn(quota.status?.used, resource),
    wanted: stepsIn(wishOf(quota)?.hard, resource),
  };
}

/** Whether the quota controller has counted every resource. Until then the API server limits nothing. */
export function isCounted({spec, status}: Quota): boolean {
  return Object.keys(spec.hard ?? {}).every(resource => status?.hard?.[resource] !== undefined);
}

/** Whether the API server enforces the share as it was last written. */
export function hasLanded(quota: Quota): boolean {
  const resources = Object.keys(quota.spec.hard ?? {});
  return (
    isCounted(quota) &&
    resources.every(each => stepsIn(quota.spec.hard, each) === stepsIn(quota.status?.hard, each))
  );
}
