import type {KubeObject, StringMap} from '../../kube/core/object.js';
import {keyPrefix, type PromotionKind} from './keys.js';

/** What owners need to know of the configuration and the Settings, neither of which they can read. */
export type TenantSettings = {
  gates: Record<PromotionKind, boolean>;
  /** The roles of an account that is promoted to owner. */
  ownerRoles: string[];
  webhook: boolean;
  unmatched: 'deny' | 'admit';
};

const key = `${keyPrefix}settings`;

/** The annotation to merge into a rendered Tenant. */
export function encodeTenantSettings({gates, ownerRoles, webhook, unmatched}: TenantSettings): StringMap {
  const ordered = {gates: {rules: gates.rules, owner: gates.owner}, ownerRoles, webhook, unmatched};
  return {[key]: JSON.stringify(ordered)};
}

/** Undefined for a Tenant that we did not render. */
export function decodeTenantSettings(tenant: KubeObject): TenantSettings | undefined {
  try {
    const settings = JSON.parse(tenant.metadata.annotations?.[key] ?? '') as Partial<TenantSettings>;
    return settings.gates && Array.isArray(settings.ownerRoles) ? (settings as TenantSettings) : undefined;
  } catch {
    return undefined;
  }
}
