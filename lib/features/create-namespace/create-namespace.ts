// Self-service namespaces, which the webhook or Capsule takes into a tenant.
import {annotationKeys, labelKeys} from '../../compiler/format/keys.js';
import {decodeTenantSettings} from '../../compiler/format/tenant-settings.js';
import type {LiveTenant} from '../../compiler/model/types.js';
import {ignoreStatus} from '../../kube/client/api-error.js';
import {refTo} from '../../kube/client/client.js';
import type {Cluster} from '../../kube/client/connect.js';
import {kinds} from '../../kube/core/kinds.js';
import type {KubeObject, StringMap} from '../../kube/core/object.js';
import {getTenants} from '../../tenancy/namespaces.js';
import {awaitUsable} from '../../tenancy/new-namespace.js';
import {readCallerRights, requireTenancy} from '../../tenancy/rights.js';
import {CannotTell, Refusal} from '../../util/errors.js';
import {shellWord} from '../../util/terminal.js';

export type NamespaceRequest = {
  name: string;
  tenant: string | undefined;
  labels: StringMap;
  annotations: StringMap;
  dryRun: boolean;
  deadline: number;
  onWarning(text: string): void;
};

/** Returns once the caller can work in it. */
export async function createOwnNamespace(cluster: Cluster, request: NamespaceRequest): Promise<KubeObject> {
  const {name, annotations, dryRun, onWarning} = request;
  const [runner, rights] = await Promise.all([requireTenancy(cluster), readCallerRights(cluster)]);
  const named = request.tenant ?? request.labels[labelKeys.capsuleTenant];
  if (rights.administrator && named === undefined)
    throw new Refusal('as an administrator you could add it to any tenant', 'name one with --tenant');

  // Capsule finds the tenant itself, and lets no owner read it.
  const tenant =
    runner === 'capsule' ? undefined : chooseTenant(await getTenants(cluster, rights, named), request, named);

  const labels = {
    ...request.labels,
    ...((tenant ?? named) && {[labelKeys.capsuleTenant]: tenant?.metadata.name ?? named ?? ''}),
    // The hook skips administrators, and the webhook takes up their namespace by this label.
    ...(tenant && {[labelKeys.managedBy]: 'webhook'}),
  };
  const manifest = {apiVersion: 'v1', kind: 'Namespace', metadata: {name, labels, annotations}};
  const created = await cluster.create(manifest, {dryRun, onWarning, fieldManager: 'capsule-create'});
  if (dryRun) return created;

  const lacking = await awaitUsable(cluster, created, tenant, request.deadline);
  if (lacking.length > 0) {
    throw new CannotTell(
      `timed out: namespace "${name}" was created, but still lacks ${lacking.join(' and ')}`,
      `${tenant ? 'the webhook' : "Capsule's operator"} may be down; see how far it has got with: kubectl capsule describe namespace ${name}`,
    );
  }
  return (await ignoreStatus([403], cluster.get(refTo(kinds.namespace, name)))) ?? created;
}

function chooseTenant(owned: LiveTenant[], {name}: NamespaceRequest, named: string | undefined): LiveTenant {
  if (owned.length === 0) {
    throw new Refusal(
      named === undefined
        ? 'you own no tenant'
        : `you are no owner of tenant "${named}", or it does not exist`,
      'only owners add namespaces; "kubectl capsule list tenants" shows your role in each tenant',
    );
  }
  // As in Capsule, the longest name that is a prefix decides.
  const [prefixed] = owned
    .filter(({metadata}) => name.startsWith(`${metadata.name}-`))
    .sort((a, b) => b.metadata.name.length - a.metadata.name.length);
  const tenant = owned.length === 1 ? owned[0] : prefixed;

  if (!owned.some(each => decodeTenantSettings(each)?.webhook)) {
    const file = tenant?.metadata.annotations?.[annotationKeys.source];
    const command = `kubectl capsule create namespace ${name} --tenant ${shellWord(tenant?.metadata.name ?? 'NAME')} --git DIR --push`;
    throw new Refusal(
      'in this cluster namespaces come from Git, since the webhook is off',
      `propose it, with DIR the folder of tenants in your checkout${file ? ` (it holds ${file})` : ''}: ${command}`,
    );
  }
  if (tenant) return tenant;
  const names = owned.map(({metadata}) => metadata.name).join(', ');
  throw new Refusal(`you own several tenants: ${names}`, 'name one with --tenant');
}
