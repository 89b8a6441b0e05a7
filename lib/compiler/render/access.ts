// Who holds which role in a tenant's namespaces.
import type {KubeObject, StringMap} from '../../kube/core/object.js';
import type {Subject} from '../../kube/core/types.js';
import {compareText} from '../../util/text.js';
import {bindingHash} from '../format/hash.js';
import {itemLabels, type Writer} from '../format/keys.js';
import {namePrefixes, ownerRole} from '../format/names.js';
import type {ResolvedNamespace, ResolvedTenant} from '../model/types.js';
import {objectMeta, tenantLabels} from './metadata.js';
import {binding, storedSubject, subjectOf} from './rbac.js';

type BindingSpec = {
  clusterRoleName: string;
  subjects: Subject[];
  labels?: StringMap;
  annotations?: StringMap;
};

/** What one RoleBinding says. */
export type BindingContent = {
  hash: string;
  role: string;
  subjects: Subject[];
  labels?: StringMap;
  annotations?: StringMap;
};

/** The grants of each namespace by its name, sorted by hash. */
export function bindingsByNamespace(tenant: ResolvedTenant): Map<string, BindingContent[]> {
  const everywhere = [
    ...tenant.owners.flatMap(({clusterRoles, labels, annotations, ...owner}) =>
      clusterRoles.map(role =>
        bindingContent({clusterRoleName: role, subjects: [subjectOf(owner)], labels, annotations}),
      ),
    ),
    ...(tenant.spec.additionalRoleBindings ?? []).map(bindingContent),
  ];
  const byRule = (tenant.spec.rules ?? []).map(rule =>
    (rule.permissions?.bindings ?? []).map(bindingContent),
  );
  const promoted = tenant.promotions.map(account => ({
    targets: new Set(account.targets),
    grants: account.clusterRoles.map(role =>
      bindingContent({clusterRoleName: role, subjects: [subjectOf(account)]}),
    ),
  }));

  return new Map(
    tenant.namespaces.map(({name, rules}) => [
      name,
      distinct([
        ...everywhere,
        ...rules.flatMap(({index}) => byRule[index] ?? []),
        ...promoted.flatMap(({targets, grants}) => (targets.has(name) ? grants : [])),
      ]),
    ]),
  );
}

function bindingContent({clusterRoleName: role, subjects, labels, annotations}: BindingSpec): BindingContent {
  return {
    hash: bindingHash(role, subjects),
    role,
    subjects: subjects.map(storedSubject),
    labels,
    annotations,
  };
}

/** A role and subjects that are named twice make one binding, with the metadata of both. */
function distinct(grants: readonly BindingContent[]): BindingContent[] {
  const byHash = new Map<string, BindingContent>();
  for (const grant of grants) {
    const earlier = byHash.get(grant.hash);
    byHash.set(
      grant.hash,
      earlier
        ? {
            ...grant,
            labels: {...grant.labels, ...earlier.labels},
            annotations: {...grant.annotations, ...earlier.annotations},
          }
        : grant,
    );
  }
  return [...byHash.values()].sort((a, b) => compareText(a.hash, b.hash));
}

export function roleBinding(
  tenant: string,
  namespace: string,
  grant: BindingContent,
  writer: Writer,
): KubeObject {
  const labels = {
    ...grant.labels,
    ...tenantLabels(tenant, writer),
    [itemLabels.roleBinding]: grant.hash,
  };
  const metadata = objectMeta(namePrefixes.binding + grant.hash, namespace, labels, grant.annotations);
  return binding(metadata, grant.role, grant.subjects);
}

/** Every owner may patch the Namespace, whatever their roles. */
export function ownersBinding(
  tenant: string,
  namespace: ResolvedNamespace,
  owners: readonly Subject[],
  writer: Writer,
): KubeObject[] {
  if (owners.length === 0) return [];
  const name = `${namePrefixes.rbac}${writer === namespace.writer ? 'owners' : 'live-owners'}`;
  return [binding(objectMeta(name, namespace.name, tenantLabels(tenant, writer)), ownerRole, owners)];
}
