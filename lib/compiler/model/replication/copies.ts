// Reading the copies of a model.
import {groupKindOf, type KubeObject, type TypeMeta} from '../../../kube/core/object.js';
import {compareText} from '../../../util/text.js';
import type {Copy, Model, Replication} from '../types.js';

/** Every copy that is rendered. */
export function allCopies({copies, tenants}: Model): Copy[] {
  return [
    ...copies.shared,
    ...tenants.flatMap(tenant => [
      ...tenant.outsideCopies,
      ...tenant.namespaces.flatMap(namespace => namespace.copies),
    ]),
  ];
}

/** The rendered copies, and what a further namespace would get. */
export function copiesAndSamples(model: Model): Copy[] {
  return [...allCopies(model), ...model.copies.samples];
}

/** The copy as its author would have written it. */
export function bareCopy({content, namespace}: Copy): KubeObject {
  const {apiVersion, kind, metadata, ...body} = content;
  const {name, ...rest} = metadata;
  return {
    apiVersion,
    kind,
    metadata: namespace === undefined ? metadata : {name, namespace, ...rest},
    ...body,
  };
}

/** Each kind and version of these copies, once. One tenant's wrong version must not stand for the others'. */
export function kindsOfCopies(copies: readonly Copy[]): TypeMeta[] {
  const byKind = new Map<string, TypeMeta>();
  for (const {apiVersion, kind} of new Set(copies.map(({content}) => content))) {
    const key = `${groupKindOf({apiVersion, kind})} ${apiVersion}`;
    if (!byKind.has(key)) byKind.set(key, {apiVersion, kind});
  }
  return [...byKind].sort(([a], [b]) => compareText(a, b)).map(([, type]) => type);
}

export function runsPerNamespace({spec: {scope = 'Namespace'}}: Replication): boolean {
  return scope === 'Namespace';
}
