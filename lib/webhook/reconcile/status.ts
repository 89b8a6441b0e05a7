import {isDeepStrictEqual} from 'node:util';
import type {TenantStatus} from '../../compiler/model/generated/types.js';
import {tenantStatus} from '../../compiler/model/status.js';
import type {ResolvedTenant} from '../../compiler/model/types.js';
import {namesEverHeld} from '../trusted-namespaces.js';

export type NotReadyReason = {reason: string; message: string};

/** Beyond these, a former name is kept only while something in the tenant trusts it. */
const mostFormerNames = 100;

/** The status to write, unless the Tenant has it. */
export function nextStatus(
  tenant: ResolvedTenant,
  stored: TenantStatus | undefined,
  notReady: NotReadyReason | undefined,
  isTrusted: (namespace: string) => boolean,
): TenantStatus | undefined {
  const ready = {
    type: 'Ready',
    status: notReady ? 'False' : 'True',
    reason: notReady?.reason ?? 'Succeeded',
    message: notReady?.message.slice(0, 2000) ?? 'reconciled',
  };
  const earlier = stored?.conditions?.find(
    ({type, status}) => type === ready.type && status === ready.status,
  );
  const lastTransitionTime = earlier?.lastTransitionTime ?? new Date().toISOString().replace(/\.\d+/, '');
  const present = new Set(tenant.namespaces.map(({name}) => name));
  const formerNamespaces = namesEverHeld(stored)
    .filter(name => !present.has(name))
    .filter((name, index) => index < mostFormerNames || isTrusted(name));
  const status = {
    ...tenantStatus(tenant),
    ...(formerNamespaces.length > 0 && {formerNamespaces}),
    conditions: [{...ready, lastTransitionTime}],
  };
  return isDeepStrictEqual(status, stored) ? undefined : status;
}
