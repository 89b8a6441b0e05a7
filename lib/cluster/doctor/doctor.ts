import type {Output} from '../../compile.js';
import {CannotTell} from '../../errors.js';
import {decodeTenantSettings} from '../../model/tenant-settings.js';
import {ofKind, takeInventory} from '../apply/inventory.js';
import {findOperator} from '../capsule/operator.js';
import type {Client, ServerVersion} from '../client.js';
import {kinds} from '../resources.js';
import {administrators, roles} from './access.js';
import {canaries, drift, policies, serverVersion} from './enforcement.js';
import {capsuleLeftovers, namespaces, ownerReferences} from './leftovers.js';
import type {Examined, Patient} from './types.js';
import {webhookHealth} from './webhook.js';

export type Check = Examined & {name: string; status: 'ok' | 'warning' | 'error'};

/** A check that does not apply gives nothing. Scripts go by these names. */
const checks: Record<string, (patient: Patient) => Examined | undefined | Promise<Examined | undefined>> = {
  version: serverVersion,
  policies,
  canaries,
  drift,
  roles,
  capsule: capsuleLeftovers,
  'owner-references': ownerReferences,
  namespaces,
  webhook: webhookHealth,
  administrators,
};

export async function examine(
  cluster: Client,
  version: ServerVersion,
  output: Output | undefined,
): Promise<Check[]> {
  const [operator, inventory] = await Promise.all([findOperator(cluster), takeInventory(cluster, [])]);
  if (
    operator.runner === 'none' &&
    !ofKind(inventory, kinds.validatingPolicy).some(({metadata}) =>
      metadata.name.startsWith('capsule-gitops-'),
    )
  )
    throw new CannotTell(
      'this cluster has none of our objects',
      'bring them there with kubectl capsule apply, or look at --context',
    );
  const webhook = ofKind(inventory, kinds.tenant).some(tenant => decodeTenantSettings(tenant)?.webhook);
  const patient = {cluster, version, operator, inventory, webhook, output};

  const results: Check[] = [];
  for (const [name, check] of Object.entries(checks)) {
    // On Capsule's cluster the others would only repeat that nothing of ours is there.
    if (operator.runner === 'capsule' && !['version', 'capsule', 'administrators'].includes(name)) continue;
    const examined = await check(patient);
    if (!examined) continue;
    const has = (severity: string): boolean =>
      examined.findings.some(finding => finding.severity === severity);
    results.push({name, status: has('error') ? 'error' : has('warning') ? 'warning' : 'ok', ...examined});
  }
  return results;
}
