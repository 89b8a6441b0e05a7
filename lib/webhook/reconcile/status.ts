import {isDeepStrictEqual} from 'node:util';
import type {TenantStatus} from '../../compiler/model/generated/types.js';
import type {ResolvedTenant} from '../../compiler/model/types.js';
import {tenantStatus} from '../../compiler/render/status.js';

export type NotReadyReason = {reason: string; message: string};

/** The status to write, unless the Tenant has it. */
export function nextStatus(
  tenant: ResolvedTenant,
  stored: TenantStatus | undefined,
  notReady: NotReadyReason | undefined,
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
  const status = {...tenantStatus(tenant), conditions: [{...ready, lastTransitionTime}]};
  return isDeepStrictEqual(status, stored) ? undefined : status;
}
