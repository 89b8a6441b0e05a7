// What one subject holds in a tenant, split into what Git stands for and what it does not.

import {isCopy} from '../../compiler/format/copies.js';
import {readDeclaredAccess} from '../../compiler/format/declared-access.js';
import {annotationKeys, labelKeys} from '../../compiler/format/keys.js';
import {readList} from '../../compiler/format/namespace-data.js';
import {writerOf} from '../../compiler/format/ownership.js';
import {promotionKeysOn} from '../../compiler/format/promotion.js';
import {isEditedByHand} from '../../compiler/format/spec-digest.js';
import {ownerSelectorsOf} from '../../compiler/model/resolve/owners.js';
import type {CapsuleConfiguration, Identity, LiveTenant, TenantOwner} from '../../compiler/model/types.js';
import {subjectOf} from '../../compiler/render/rbac.js';
import {refTo} from '../../kube/client/client.js';
import type {Cluster} from '../../kube/client/connect.js';
import {canonicalSubject} from '../../kube/core/bindings.js';
import {kinds} from '../../kube/core/kinds.js';
import type {KubeObject} from '../../kube/core/object.js';
import {selects} from '../../kube/core/selector.js';
import {subjectKey} from '../../kube/core/subjects.js';
import type {Subject} from '../../kube/core/types.js';
import {type Access, findAccess} from '../../tenancy/access.js';
import {requireAdministrator} from '../../tenancy/administrators.js';
import {readCallerRights, requireOurTenancy} from '../../tenancy/rights.js';
import {standsFor, subjectsNamedBy} from '../../tenancy/subjects.js';
import {requireTenant} from '../../tenancy/tenants.js';
import {CannotTell} from '../../util/errors.js';
import {sortedUnique} from '../../util/text.js';
import {isProtected} from '../apply/prune.js';
import {formatRef} from '../apply/report.js';

export type Revocable = {
  tenant: string;
  subject: Subject;
  namespaces: KubeObject[];
  /** Everyone's. */
  access: Access[];
  revocable: Access[];
  /** The files by which Git gives the subject access. */
  files: string[];
  /** The subject's ServiceAccount, if it has a promotion in this tenant that is not Git's. */
  promoted: KubeObject | undefined;
};

export async function findRevocable(cluster: Cluster, tenant: string, subject: Subject): Promise<Revocable> {
  await requireOurTenancy(cluster);
  await requireAdministrator(cluster, 'revoke');
  const {access, namespaces, hidden} = await findAccess(cluster, await readCallerRights(cluster), {tenant});
  if (namespaces.length === 0) await requireTenant(cluster, tenant);
  if (hidden.length > 0)
    throw new CannotTell(
      `you may not read RoleBindings in ${hidden.join(', ')}`,
      'choose another identity with --context or --as',
    );

  const home = namespaces.find(({metadata}) => metadata.name === subject.namespace);
  const isDeclared = home !== undefined && readList(home, 'declared-accounts').includes(subject.name);
  const object = await cluster.find<LiveTenant>(refTo(kinds.tenant, tenant));
  const sources = [
    ...(object ? await documentsNaming(cluster, object, subject) : []).map(sourceOf),
    ...(object && isDeclared ? [manifestOfAccount(home, subject.name)] : []),
  ];

  const own = access.filter(row => subjectKey(row.subject) === subjectKey(subject));
  // What the webhook wrote for Git is left over once Git no longer names the subject, and so is what a finalizer holds.
  const isGits = ({origin, binding}: Access): boolean =>
    origin === 'git' &&
    !binding.metadata.deletionTimestamp &&
    (writerOf(binding) !== 'webhook' || isCopy(binding) || sources.length > 0);
  const files = own.filter(isGits).flatMap(({manifest, namespace}) => {
    const fallback = namespaces.filter(({metadata}) => metadata.name === namespace).map(sourceOf);
    return manifest ?? (sources.length > 0 ? [] : fallback);
  });

  const account =
    home && !isDeclared
      ? await cluster.find(refTo(kinds.serviceAccount, subject.name, subject.namespace))
      : undefined;
  return {
    tenant,
    subject,
    namespaces,
    access,
    revocable: own.filter(row => !isGits(row)),
    files: sortedUnique([...sources, ...files]),
    promoted: account && promotionKeysOn(account).labels.length > 0 ? account : undefined,
  };
}

/** Format 1 noted the file only of a Tenant. */
function sourceOf(object: KubeObject): string {
  return object.metadata.annotations?.[annotationKeys.source] ?? `the file of ${formatRef(object)}`;
}

function manifestOfAccount(namespace: KubeObject, name: string): string {
  const entry = readDeclaredAccess(namespace).find(
    each => each.kind === 'ServiceAccount' && each.name === name,
  );
  return entry?.file ?? `the file of ServiceAccount ${namespace.metadata.name}/${name}`;
}

async function documentsNaming(
  cluster: Cluster,
  tenant: LiveTenant,
  subject: Subject,
): Promise<KubeObject[]> {
  // One with `preventDeletion` stays on the cluster after it has left Git, and then has no ClusterRoleBinding.
  const rendered = {labelSelector: labelKeys.managedBy};
  const [owners, configurations, listing] = await Promise.all([
    cluster.list<TenantOwner>(kinds.tenantOwner, rendered),
    cluster.list<CapsuleConfiguration>(kinds.configuration, rendered),
    cluster.list(kinds.clusterRoleBinding, {
      labelSelector: `${labelKeys.managedBy},${labelKeys.capsuleTenant}=${tenant.metadata.name}`,
      metadataOnly: true,
    }),
  ]);
  if (isProtected(tenant) && listing.length === 0) return [];

  const isSubject = (identity: Identity): boolean =>
    standsFor(canonicalSubject(subjectOf(identity)), subject);
  const selectors = ownerSelectorsOf(tenant.metadata.name, tenant.spec);
  const isSelected = ({metadata: {labels}}: TenantOwner): boolean =>
    selectors.some(selector => selects(selector, labels));
  return [
    ...(!isEditedByHand(tenant) && subjectsNamedBy(tenant).some(named => standsFor(named, subject))
      ? [tenant]
      : []),
    ...owners.filter(owner => isSubject(owner.spec) && isSelected(owner)),
    ...configurations.filter(({spec}) => spec?.administrators?.some(isSubject)),
  ];
}
