import {isBinding, roleOf, subjectsOf} from '../../kube/core/bindings.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import type {KubeObject, StringMap} from '../../kube/core/object.js';
import {groupBy} from '../../util/group-by.js';
import {type DeclaredAccess, encodeDeclaredAccess, grantDigest} from '../format/declared-access.js';
import {encodeAnnotations} from '../format/namespace-data.js';
import {promotionKeysOn} from '../format/promotion.js';
import {bareCopy} from '../model/replication/copies.js';
import type {LoadedRepository, ResolvedNamespace} from '../model/types.js';
import type {Sourced} from '../source/objects.js';

const manifestsByNamespace = new WeakMap<LoadedRepository, Map<string | undefined, Sourced<KubeObject>[]>>();

/** The annotation by which `list access` and `revoke` know the manifests that give access in a namespace. */
export function declaredAccessAnnotation(
  repository: LoadedRepository,
  {name: namespace, writer, declaredAccounts, copies}: ResolvedNamespace,
): StringMap {
  const manifests =
    manifestsByNamespace.get(repository) ?? groupBy(repository.others, ({value}) => value.metadata.namespace);
  manifestsByNamespace.set(repository, manifests);

  // An unguarded copy has no marker either.
  const unguarded = copies.flatMap(copy =>
    copy.isGuarded ? [] : {value: bareCopy(copy), file: copy.origin.file},
  );
  const entries = [...((writer === 'git' && manifests.get(namespace)) || []), ...unguarded].flatMap(
    ({value, file}): DeclaredAccess[] => {
      const {name} = value.metadata;
      if (isKind(value, kinds.serviceAccount) && declaredAccounts.includes(name))
        return [{kind: 'ServiceAccount', name, file, grants: promotionKeysOn(value).labels}];
      if (!isKind(value, kinds.roleBinding) || !isBinding(value)) return [];
      const grants = subjectsOf(value).map(subject => grantDigest(roleOf(value), subject));
      return [{kind: 'RoleBinding', name, file, grants}];
    },
  );
  return encodeAnnotations({}, {'declared-access': encodeDeclaredAccess(entries)});
}
