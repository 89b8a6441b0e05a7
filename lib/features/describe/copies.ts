import {readCopies} from '../../compiler/format/copies.js';
import type {KubeObject} from '../../kube/core/object.js';
import {groupBy} from '../../util/group-by.js';
import {align} from '../../util/table.js';
import type {PageSection} from './layout.js';
import {inSome} from './pod-security.js';

/** The copies that these Namespaces list. One that only some of them have says which. */
export function copiesSection(namespaces: KubeObject[]): PageSection {
  const listed = namespaces.flatMap(namespace =>
    readCopies(namespace).map(copy => ({...copy, namespace: namespace.metadata.name})),
  );
  const rows = [...groupBy(listed, ({origin, kind, name}) => `${kind}/${name} ${origin}`).values()].map(
    same => {
      const {kind, name, origin, isGuarded} = same[0]!;
      const where = inSome(
        same.map(({namespace}) => namespace),
        namespaces.length,
      );
      return [`${kind}/${name}`, `from ${origin}${where}${isGuarded ? '' : ', not guarded'}`];
    },
  );
  const copies = listed.map(({isGuarded, ...copy}) => ({...copy, guarded: isGuarded}));
  return ['Copies', align(rows), copies.length > 0 ? {copies} : {}];
}
