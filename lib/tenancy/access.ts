// Who is bound in a tenant's namespaces, and who made each binding.

import {isCopy} from '../compiler/format/copies.js';
import {grantDigest, readDeclaredAccess} from '../compiler/format/declared-access.js';
import {annotationKeys, labelKeys} from '../compiler/format/keys.js';
import {ownerRole} from '../compiler/format/names.js';
import {readList, readOwners} from '../compiler/format/namespace-data.js';
import {tenantOf, writerOf} from '../compiler/format/ownership.js';
import type {LiveTenant} from '../compiler/model/types.js';
import {subjectOf} from '../compiler/render/rbac.js';
import {ignoreStatus} from '../kube/client/api-error.js';
import type {Cluster} from '../kube/client/connect.js';
import {canonicalSubject, roleOf, subjectsOf} from '../kube/core/bindings.js';
import {kinds} from '../kube/core/kinds.js';
import type {KubeObject} from '../kube/core/object.js';
import {subjectKey} from '../kube/core/subjects.js';
import type {RoleBinding, Subject} from '../kube/core/types.js';
import {inParallel} from '../util/async.js';
import {groupBy} from '../util/group-by.js';
import {compareText} from '../util/text.js';
import {bindingsIn} from './bindings.js';
import {findNamespaces, getTenants} from './namespaces.js';
import {type CallerRights, requireOurTenancy} from './rights.js';
import {boundBy, standsFor} from './subjects.js';

export type AccessOrigin = 'git' | 'promotion' | 'person';

/** One subject of one RoleBinding. */
export type Access = {
  tenant: string;
  namespace: string;
  binding: RoleBinding;
  /** In its canonical spelling. */
  subject: Subject;
  role: string;
  origin: AccessOrigin;
  /** The binding's own manifest, or the file of its replication, if Git has one that names the subject. */
  manifest: string | undefined;
};

export type TenantContents = {
  namespaces: KubeObject[];
  bindings: RoleBinding[];
  /** Needed only to tell the webhook's bindings for Git from those for a promotion. */
  tenant: LiveTenant | undefined;
};

/** The access in the namespaces of one tenant. */
export function accessIn({namespaces, bindings, tenant}: TenantContents): Access[] {
  const byName = new Map(namespaces.map(namespace => [namespace.metadata.name, namespace]));

  /** The webhook writes the Tenant's own bindings only in self-service namespaces. */
  const isPromotion = (subject: Subject, role: string, namespace: KubeObject): boolean =>
    subject.kind === 'ServiceAccount' &&
    !(
      writerOf(namespace) === 'webhook' &&
      (!byName.has(subject.namespace ?? '') || isNamedByGit(subject, role))
    );
  const isNamedByGit = (account: Subject, role: string): boolean => {
    const isSelf = (named: Subject): boolean => standsFor(canonicalSubject(named), account);
    const home = byName.get(account.namespace ?? '');
    const ownsByGit =
      tenant?.spec.owners?.map(subjectOf).some(isSelf) ||
      namespaces.some(each => writerOf(each) === 'git' && readOwners(each).some(isSelf));
    const rolesAsOwner = tenant?.status?.owners?.find(owner => isSelf(subjectOf(owner)))?.clusterRoles ?? [];
    return Boolean(
      (home && readList(home, 'declared-accounts').includes(account.name)) ||
      (ownsByGit && [ownerRole, ...rolesAsOwner].includes(role)) ||
      (tenant && boundBy(tenant).some(bound => bound.role === role && isSelf(bound.subject))),
    );
  };

  return bindings.flatMap(binding => {
    const namespace = byName.get(binding.metadata.namespace ?? '');
    if (!namespace) return [];
    const [role, writer] = [roleOf(binding), writerOf(binding)];
    const subjects = new Map(subjectsOf(binding).map(subject => [subjectKey(subject), subject]));
    return [...subjects.values()].map((subject): Access => {
      const copiedFrom = isCopy(binding) ? binding.metadata.annotations?.[annotationKeys.source] : undefined;
      const manifest = writer ? copiedFrom : manifestGranting(namespace, binding, subject);
      const promoted =
        writer === 'webhook'
          ? !isCopy(binding) && isPromotion(subject, role, namespace)
          : binding.metadata.labels?.[labelKeys.slot];
      const origin = !writer && manifest === undefined ? 'person' : writer && promoted ? 'promotion' : 'git';
      const tenant = tenantOf(namespace) ?? '';
      return {tenant, namespace: namespace.metadata.name, binding, subject, role, origin, manifest};
    });
  });
}

/** The file of the manifest that, by what the Namespace says, puts this subject in this binding. */
export function manifestGranting(
  namespace: KubeObject,
  binding: RoleBinding,
  subject: Subject,
): string | undefined {
  return readDeclaredAccess(namespace).find(
    ({kind, name, grants}) =>
      kind === 'RoleBinding' &&
      name === binding.metadata.name &&
      grants.includes(grantDigest(roleOf(binding), subject)),
  )?.file;
}

export type FoundAccess = {
  access: Access[];
  namespaces: KubeObject[];
  /** The namespaces whose bindings the caller may not read. */
  hidden: string[];
  unseen: string[];
};

/** The access in one tenant or in all that the caller can see, sorted. With `about`, only that of these subjects. */
export async function findAccess(
  cluster: Cluster,
  rights: CallerRights,
  {tenant, about = () => true}: {tenant?: string; about?: (subject: Subject) => boolean},
): Promise<FoundAccess> {
  const [found, all] = await Promise.all([
    findNamespaces(cluster, rights, tenant),
    rights.administrator && tenant === undefined
      ? ignoreStatus([403], cluster.list<RoleBinding>(kinds.roleBinding))
      : undefined,
    requireOurTenancy(cluster),
  ]);
  const namespaces = found.namespaces.map(({namespace}) => namespace);
  const names = namespaces.map(({metadata}) => metadata.name);
  const lists = all ? [] : await inParallel(names, name => bindingsIn(cluster, name));
  const bindings = (all ?? lists.flatMap(list => list ?? [])).filter(each => subjectsOf(each).some(about));

  const byWebhook = bindings.some(binding => writerOf(binding) === 'webhook');
  const tenants = byWebhook ? await getTenants(cluster, rights, tenant) : [];
  const tenantsByName = new Map(tenants.map(each => [each.metadata.name, each]));
  const bindingsByNamespace = groupBy(bindings, ({metadata}) => metadata.namespace);
  const access = [...groupBy(namespaces, tenantOf)]
    .flatMap(([name = '', own]) =>
      accessIn({
        namespaces: own,
        bindings: own.flatMap(({metadata}) => bindingsByNamespace.get(metadata.name) ?? []),
        tenant: tenantsByName.get(name),
      }),
    )
    .filter(({subject}) => about(subject))
    .sort(
      (a, b) =>
        compareText(a.tenant, b.tenant) ||
        compareText(subjectKey(a.subject), subjectKey(b.subject)) ||
        compareText(a.namespace, b.namespace) ||
        compareText(a.role, b.role) ||
        compareText(a.binding.metadata.name, b.binding.metadata.name),
    );
  return {
    access,
    namespaces,
    hidden: all ? [] : names.filter((_, index) => !lists[index]),
    unseen: found.unseen,
  };
}
