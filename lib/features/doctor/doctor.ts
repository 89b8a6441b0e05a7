import {isOurPolicy} from '../../compiler/format/names.js';
import {decodeTenantSettings} from '../../compiler/format/tenant-settings.js';
import {kinds} from '../../kube/core/kinds.js';
import {findOperator} from '../../tenancy/capsule-operator.js';
import {CannotTell} from '../../util/errors.js';
import {ofKind, readInventory} from '../apply/inventory.js';
import {administrators, roles} from './access.js';
import {missingCopies} from './copies.js';
import {defaultClasses} from './default-classes.js';
import {canaries, drift, policies, serverVersion} from './enforcement.js';
import {capsuleLeftovers, namespaces, ownerReferences} from './leftovers.js';
import {platform} from './platform.js';
import {quotaUse} from './quotas.js';
import {cordons, strayGrants, tenantEdits} from './revocation.js';
import type {CheckContext, CheckResult} from './types.js';
import {webhookHealth} from './webhook.js';

export type NamedCheckResult = CheckResult & {name: string; status: 'ok' | 'warning' | 'error'};

/** A check that does not apply gives nothing. Scripts go by these names. */
const checks: Record<
  string,
  (context: CheckContext) => CheckResult | undefined | Promise<CheckResult | undefined>
> = {
  version: serverVersion,
  platform,
  policies,
  canaries,
  drift,
  tenants: tenantEdits,
  cordons,
  access: strayGrants,
  quotas: quotaUse,
  copies: missingCopies,
  roles,
  'default-classes': defaultClasses,
  capsule: capsuleLeftovers,
  'owner-references': ownerReferences,
  namespaces,
  webhook: webhookHealth,
  administrators,
};

export async function runChecks(
  given: Pick<CheckContext, 'cluster' | 'version' | 'liveDefaults' | 'output'>,
): Promise<NamedCheckResult[]> {
  const {cluster} = given;
  const [operator, inventory] = await Promise.all([findOperator(cluster), readInventory(cluster, [])]);
  if (
    operator.runner === 'none' &&
    !ofKind(inventory, kinds.validatingPolicy).some(({metadata}) => isOurPolicy(metadata.name))
  )
    throw new CannotTell(
      'this cluster has none of our objects',
      'bring them there with kubectl capsule apply, or look at --context',
    );
  const webhook = ofKind(inventory, kinds.tenant).some(tenant => decodeTenantSettings(tenant)?.webhook);
  const context = {...given, operator, inventory, webhook};

  const results: NamedCheckResult[] = [];
  for (const [name, check] of Object.entries(checks)) {
    // On Capsule's cluster the others would only repeat that nothing of ours is there.
    if (operator.runner === 'capsule' && !['version', 'capsule', 'administrators'].includes(name)) continue;
    const result = await check(context);
    if (!result) continue;
    const has = (severity: string): boolean => result.findings.some(finding => finding.severity === severity);
    results.push({name, status: has('error') ? 'error' : has('warning') ? 'warning' : 'ok', ...result});
  }
  return results;
}
