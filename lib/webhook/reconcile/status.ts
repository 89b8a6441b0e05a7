import {isDeepStrictEqual} from 'node:util';
import type {TenantStatus} from '../../model/generated/types.js';
import type {ResolvedTenant} from '../../model/types.js';
import {tenantStatus} from '../../render/status.js';

export type Trouble = {reason: string; message: string};

/** The status to write, unless the Tenant has it. */
export function nextStatus(
  tenant: ResolvedTenant,
  stored: TenantStatus | undefined,
  trouble: Trouble | undefined,
): TenantStatus | undefined {
  const ready = {
    type: 'Ready',
    status: trouble ? 'False' : 'True',
    reason: trouble?.reason ?? 'Succeeded',
    message: trouble?.message.slice(0, 2000) ?? 'reconciled',
  };
  const earlier = stored?.conditions?.find(
    ({type, status}) => type === ready.type && status === ready.status,
  );
  const lastTransitionTime = earlier?.lastTransitionTime ?? new Date().toISOString().replace(/\.\d+/, '');
  const status = {...tenantStatus(tenant), conditions: [{...ready, lastTransitionTime}]};
  return isDeepStrictEqual(status, stored) ? undefined : status;
}
