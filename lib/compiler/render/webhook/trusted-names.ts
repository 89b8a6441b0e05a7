// Whoever created a namespace that something trusts by name would gain that trust, so such a name is not free.
import {isBinding, subjectsOf} from '../../../kube/core/bindings.js';
import {isKind, kinds} from '../../../kube/core/kinds.js';
import {peerNamesOf} from '../../../kube/core/network-policy.js';
import type {KubeObject} from '../../../kube/core/object.js';
import {namespaceOfSubject} from '../../../kube/core/subjects.js';
import {sortedUnique} from '../../../util/text.js';
import {namespaceOfDeletionRole} from '../../format/names.js';
import {allCopies, bareCopy} from '../../model/replication/copies.js';
import {isTenantResource} from '../../model/replication/target.js';
import type {Model} from '../../model/types.js';

/** The other namespaces whose accounts a binding names or whose deletion it shows, or that a NetworkPolicy admits by name. */
export function namesTrustedBy(object: KubeObject): string[] {
  const names = isBinding(object)
    ? [
        ...subjectsOf(object).map(namespaceOfSubject),
        isKind(object, kinds.clusterRoleBinding) && namespaceOfDeletionRole(object.metadata.name),
      ]
    : isKind(object, kinds.networkPolicy)
      ? peerNamesOf(object['spec'] ?? {})
      : [];
  return sortedUnique(
    names.filter((name): name is string => typeof name === 'string' && name !== object.metadata.namespace),
  );
}

/**
 * The names that Git trusts or uses outside its Tenants, and that no tenant declares. The webhook cannot learn them from
 * the cluster, where the manifests may arrive later or be changed.
 */
export function namesReservedByGit(model: Model): string[] {
  const {repository, configuration, tenants} = model;
  // A TenantResource is a tenant's own, and reserves nothing against the others.
  const copies = allCopies(model).filter(({origin}) => !isTenantResource(origin.value));
  const declared = new Set(tenants.flatMap(({namespaces}) => namespaces.map(({name}) => name)));
  return sortedUnique([
    ...repository.others.flatMap(({value}) => namesTrustedBy(value)),
    ...copies.flatMap(copy => [
      ...namesTrustedBy(bareCopy(copy)),
      ...(copy.namespace ? [copy.namespace] : []),
    ]),
    ...repository.namespaces.map(({value}) => value.metadata.name),
    ...configuration.administrators.flatMap(administrator => namespaceOfSubject(administrator) ?? []),
  ]).filter(name => !declared.has(name));
}
