// Which copies a pass over a tenant writes and removes, and whether a namespace has them all.
import {isCopy, isListedIn, readCopies} from '../../compiler/format/copies.js';
import {annotationKeys, featureLabels} from '../../compiler/format/keys.js';
import {encodeAnnotations, readList} from '../../compiler/format/namespace-data.js';
import {formatFor} from '../../compiler/format/versions.js';
import {checkCopiesIn} from '../../compiler/policies/check-rendered.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import {groupBy} from '../../util/group-by.js';
import {sortedUnique} from '../../util/text.js';
import type {Resolved} from '../tenant.js';
import {ManagedCopies, type StoredCopy} from './copies.js';
import {grantsAccess} from './objects.js';

export type CopyPlan = {
  /** With the bindings, which wait until the namespace's owners get access. */
  wanted: KubeObject[];
  /** By namespace, why some copies cannot be made. */
  errors: Map<string, string[]>;
};

/** `objects` are those that were rendered for the webhook to write. */
export async function planCopies(
  copies: ManagedCopies,
  {model, tenant}: Resolved,
  objects: KubeObject[],
): Promise<CopyPlan> {
  const plan: CopyPlan = {wanted: [], errors: new Map()};
  const byNamespace = groupBy(objects, ({kind, metadata}) =>
    kind === 'Namespace' ? metadata.name : metadata.namespace,
  );
  for (const namespace of tenant.namespaces.filter(({writer}) => writer === 'webhook')) {
    const inside = byNamespace.get(namespace.name) ?? [];
    const own = inside.filter(isCopy);
    // The API server exempts a guarded copy from metadata rules, and Git has not seen this namespace.
    const broken = own.every(copy => copies.current(copy))
      ? []
      : await checkCopiesIn(model, tenant, namespace, inside);
    const errors = [...namespace.copyErrors, ...broken.map(({message}) => message)];
    if (errors.length > 0) plan.errors.set(namespace.name, errors);
    plan.wanted.push(...(broken.length > 0 ? own.filter(copy => copies.current(copy)) : own));
  }
  return plan;
}

export function hasItsCopies(
  copies: ManagedCopies,
  {wanted, errors}: CopyPlan,
  namespace: KubeObject,
): boolean {
  const {name} = namespace.metadata;
  const listed = readCopies(namespace);
  const isInPlace = (copy: KubeObject): boolean =>
    isListedIn(listed, copy) && (grantsAccess(copy) || Boolean(copies.current(copy)?.inForce));
  return !errors.has(name) && wanted.filter(({metadata}) => metadata.namespace === name).every(isInPlace);
}

/** Where some copies cannot be made, only access goes: what is missing from the plan may be one of those. */
export function obsoleteCopies(
  copies: ManagedCopies,
  {wanted, errors}: CopyPlan,
  tenant: string,
): StoredCopy[] {
  const identities = new Set(wanted.map(identityOf));
  return copies
    .ofTenant(tenant)
    .filter(copy => !identities.has(identityOf(copy)) && !copy.isKept)
    .filter(copy => grantsAccess(copy) || !errors.has(copy.metadata.namespace ?? ''));
}

/** While the replications are unknown, a Namespace gets its new rules and keeps all that it says of its copies. */
export function withStoredCopies(rendered: KubeObject, stored: KubeObject): KubeObject {
  const lists = {
    copies: readList(stored, 'copies'),
    'declared-access': readList(stored, 'declared-access'),
    'selector-labels': sortedUnique([rendered, stored].flatMap(each => readList(each, 'selector-labels'))),
  };
  const annotations = {...rendered.metadata.annotations, ...encodeAnnotations({}, lists)};
  annotations[annotationKeys.format] = formatFor(annotations);
  const label = stored.metadata.labels?.[featureLabels.copies];
  const labels = {...rendered.metadata.labels, ...(label && {[featureLabels.copies]: label})};
  return {...rendered, metadata: {...rendered.metadata, labels, annotations}};
}
