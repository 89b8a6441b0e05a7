// The quotas of a budget, read as numbers.
import {webhookKeys} from '../../compiler/format/keys.js';
import {storedQuantity} from '../../compiler/model/server-defaults.js';
import {stepOf} from '../../compiler/render/shares.js';
import type {StringMap} from '../../kube/core/object.js';
import {parseQuantity} from '../../kube/core/quantity.js';
import type {ResourceQuota} from '../../kube/core/types.js';
import type {Allocation} from './shares.js';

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
export function formatSteps(resource: string, steps: bigint, budget: string): string {
  return storedQuantity({
    nanos: steps * stepOf(resource),
    format: parseQuantity(budget)?.format ?? 'DecimalSI',
  });
}

/** `id` tells one request from an equal later one. */
export type QuotaRequest = {id: string; hard: StringMap};

export function quotaRequestOf({metadata}: ResourceQuota): QuotaRequest | undefined {
  try {
    return (
      (JSON.parse(metadata.annotations?.[webhookKeys.wanted] ?? 'null') as QuotaRequest | null) ?? undefined
    );
  } catch {
    return undefined;
  }
}

export function allocationOf(quota: ResourceQuota, resource: string): Allocation {
  return {
    share: stepsIn(quota.spec.hard, resource),
    enforced: stepsIn(quota.status?.hard, resource),
    used: stepsIn(quota.status?.used, resource),
    wanted: stepsIn(quotaRequestOf(quota)?.hard, resource),
  };
}

/** Whether the quota controller has counted every resource. Until then the API server limits nothing. */
export function isCounted({spec, status}: ResourceQuota): boolean {
  return Object.keys(spec.hard ?? {}).every(resource => status?.hard?.[resource] !== undefined);
}

/** Whether the API server enforces the share as it was last written. */
export function isShareEnforced(quota: ResourceQuota): boolean {
  const resources = Object.keys(quota.spec.hard ?? {});
  return (
    isCounted(quota) &&
    resources.every(each => stepsIn(quota.spec.hard, each) === stepsIn(quota.status?.hard, each))
  );
}
