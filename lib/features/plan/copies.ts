// One change to a replication changes a copy in every namespace, and a plan says it once.
import {isCopy, isKeptCopy} from '../../compiler/format/copies.js';
import {annotationKeys, labelKeys} from '../../compiler/format/keys.js';
import type {KubeObject} from '../../kube/core/object.js';
import {groupBy} from '../../util/group-by.js';
import {isSame} from '../../util/json.js';
import {compareText, sortedUnique} from '../../util/text.js';
import {changedFields, fieldChange} from './fields.js';
import type {ObjectPair} from './objects.js';
import {commaList, phrase, type Phrase, type PlanLine} from './phrase.js';
import type {CopyChange, FieldChange} from './types.js';

const namespacesShown = 3;

function changeOf({before, after, object}: ObjectPair): CopyChange['change'] {
  return !before ? 'added' : after ? 'changed' : isKeptCopy(object) ? 'kept' : 'removed';
}

/** The name, with placeholders where it holds that of the copy's namespace or tenant. */
function namePattern({metadata: {name, namespace, labels}}: KubeObject): string {
  const tenant = labels?.[labelKeys.capsuleTenant];
  const parts = namespace ? name.split(namespace) : [name];
  return parts
    .map(part => (tenant ? part.replaceAll(tenant, '{{tenant.name}}') : part))
    .join('{{namespace}}');
}

function commonFields(pairs: ObjectPair[]): FieldChange[] {
  const changes = pairs.flatMap(({before, after}) =>
    before && after ? changedFields(before, after).map(fieldChange) : [],
  );
  return [...groupBy(changes, ({field}) => field)].map(([field, [first, ...others]]) =>
    first && others.length === pairs.length - 1 && others.every(other => isSame(other, first))
      ? first
      : {field},
  );
}

/** The values of Secrets are hidden in `pairs` already. */
export function copyChanges(pairs: ObjectPair[]): CopyChange[] {
  const copies = pairs.filter(({object}) => isCopy(object));
  const itemOf = (pair: ObjectPair, name: string): string =>
    JSON.stringify([
      pair.object.metadata.annotations?.[annotationKeys.copiedBy],
      pair.object.kind,
      name,
      changeOf(pair),
    ]);
  const byName = groupBy(copies, pair => itemOf(pair, pair.object.metadata.name));
  const byPattern = groupBy(copies, pair => itemOf(pair, namePattern(pair.object)));
  // A fixed name may hold that of a tenant by chance, so each copy joins the larger of its two groups.
  const nameOf = (pair: ObjectPair): string => {
    const [name, pattern] = [pair.object.metadata.name, namePattern(pair.object)];
    return byPattern.get(itemOf(pair, pattern))!.length > byName.get(itemOf(pair, name))!.length
      ? pattern
      : name;
  };
  return [...groupBy(copies, pair => itemOf(pair, nameOf(pair)))]
    .sort(([a], [b]) => compareText(a, b))
    .map(([, same]) => ({
      change: changeOf(same[0]!),
      origin: same[0]!.object.metadata.annotations?.[annotationKeys.copiedBy] ?? '',
      kind: same[0]!.object.kind,
      name: nameOf(same[0]!),
      count: same.length,
      namespaces: sortedUnique(same.flatMap(({object}) => object.metadata.namespace ?? [])),
      fields: commonFields(same),
    }));
}

export function copyLine(
  {change, origin, kind, name, namespaces, fields}: CopyChange,
  fieldPhrase: (field: FieldChange) => Phrase,
): PlanLine {
  const where =
    namespaces.length > namespacesShown
      ? phrase` in ${[String(namespaces.length)]} namespaces`
      : namespaces.length > 0
        ? phrase` in ${commaList(namespaces)}`
        : [];
  const [mark, verb] = (
    {
      added: ['+', 'is added'],
      changed: ['~', 'changes'],
      removed: ['-', 'is pruned'],
      kept: ['!', 'is no longer rendered, and stays'],
    } as const
  )[change];
  return {
    mark,
    phrase: phrase`${`${kind}/${name}`} ${[verb]}${where}, from ${origin}`,
    details: fields.map(each =>
      'before' in each || 'after' in each
        ? fieldPhrase(each)
        : phrase`${each.field}: differs from copy to copy`,
    ),
  };
}
