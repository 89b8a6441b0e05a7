import type {Output} from '../../compiler/compile.js';
import {isCopy} from '../../compiler/format/copies.js';
import {annotationKeys, labelKeys, webhookKeys} from '../../compiler/format/keys.js';
import {storedKey} from '../../compiler/format/namespace-data.js';
import {documentsIn} from '../../compiler/model/document-kinds.js';
import type {Settings, Tenant} from '../../compiler/model/types.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';

/** One side of a comparison: what a revision renders, or what a cluster holds. */
export type PlanState = {
  objects: Map<string, KubeObject>;
  tenants: Map<string, Tenant>;
  /** The Namespaces of tenants, by name. */
  namespaces: Map<string, {tenant: string; object: KubeObject}>;
  /** The identities of the objects that the repository holds as they stand. */
  written: ReadonlySet<string>;
  /** A cluster does not tell them. */
  settings?: Settings;
};

export function stateOfRevision(output: Output | undefined): PlanState {
  if (!output) return stateOf([], new Set());
  const {repository, tenants, settings} = output.model;
  const claimed = new Set(tenants.flatMap(({namespaces}) => namespaces.map(({name}) => name)));
  const isCompiled = (object: KubeObject): boolean =>
    isKind(object, kinds.tenant) || (isKind(object, kinds.namespace) && claimed.has(object.metadata.name));
  const written = documentsIn(repository).filter(({value}) => !isCompiled(value));
  return {...stateOf(output.objects, new Set(written.map(({value}) => identityOf(value)))), settings};
}

export function stateOf(objects: KubeObject[], written: ReadonlySet<string>): PlanState {
  const state: PlanState = {objects: new Map(), tenants: new Map(), namespaces: new Map(), written};
  for (const object of objects.map(comparable)) {
    const {name, labels} = object.metadata;
    state.objects.set(identityOf(object), object);
    if (isKind(object, kinds.tenant)) state.tenants.set(name, {spec: {}, ...object});
    const tenant = labels?.[labelKeys.tenant];
    if (isKind(object, kinds.namespace) && tenant) state.namespaces.set(name, {tenant, object});
  }
  return state;
}

/** Undefined for a shared object. */
export function partOfObject(state: PlanState, object: KubeObject): string | undefined {
  const {name, namespace, labels} = object.metadata;
  if (isKind(object, kinds.tenant)) return name;
  const own =
    state.written.has(identityOf(object)) || isCopy(object) ? undefined : labels?.[labelKeys.capsuleTenant];
  return own ?? state.namespaces.get(namespace ?? '')?.tenant;
}

/** These follow from file names or from the rest of the object, so moving a file is no change. */
const incidental: string[] = [
  annotationKeys.source,
  annotationKeys.warnings,
  annotationKeys.status,
  annotationKeys.statusDigest,
  annotationKeys.specDigest,
  annotationKeys.copyDigest,
  webhookKeys.replications,
  storedKey('declared-access'),
];

function comparable(object: KubeObject): KubeObject {
  const {annotations = {}, ...metadata} = object.metadata;
  const kept = Object.entries(annotations).filter(([key]) => !incidental.includes(key));
  return {
    ...object,
    metadata: kept.length > 0 ? {...metadata, annotations: Object.fromEntries(kept)} : metadata,
  };
}
