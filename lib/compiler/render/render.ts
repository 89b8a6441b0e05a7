import {builtInKind} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import type {Diagnostic} from '../../util/diagnostic.js';
import {addTo, groupBy} from '../../util/group-by.js';
import {withSortedKeys} from '../../util/json.js';
import {isCopy} from '../format/copies.js';
import {annotationKeys} from '../format/keys.js';
import type {Model} from '../model/types.js';
import type {Sourced} from '../source/objects.js';
import {checkCopyNames} from './copies.js';
import {withPruneProtection} from './metadata.js';
import {inApplyOrder} from './order.js';
import {sharedObjects} from './shared.js';
import {renderTenant} from './tenant.js';
import {checkSecretCopies} from './webhook/replications.js';

/** Disjoint parts, each in an order that `kubectl apply` can take. Objects share values, so copy one to change it. */
export type Rendering = {shared: KubeObject[]; tenants: Map<string, KubeObject[]>};

/** The objects for a model. Warnings in `earlier` are written on their Tenants, and are not returned again. */
export function renderModel(
  model: Model,
  earlier: readonly Diagnostic[] = [],
): Rendering & {diagnostics: Diagnostic[]} {
  const diagnostics: Diagnostic[] = [];
  const warnings = groupBy(earlier, ({tenant}) => tenant);
  const passed = passedThrough(model);

  const shared = sharedObjects(model);
  const tenants = new Map<string, KubeObject[]>();
  for (const tenant of model.tenants) {
    const part = renderTenant(model, tenant, warnings.get(tenant.name));
    tenants.set(tenant.name, part.objects);
    diagnostics.push(...part.diagnostics);
  }
  checkNamesFree([...passed.values()].flat(), [shared, ...tenants.values()], diagnostics);

  diagnostics.push(
    ...checkCopyNames(
      model,
      shared.filter(object => !isCopy(object)),
    ),
    ...checkSecretCopies(model),
  );

  const withPassed = (objects: KubeObject[], tenant?: string): KubeObject[] =>
    inApplyOrder(objects.concat((passed.get(tenant) ?? []).map(({value}) => asPassed(value))));
  for (const [name, objects] of tenants) if (passed.has(name)) tenants.set(name, withPassed(objects, name));
  return {shared: withPassed(shared), tenants, diagnostics};
}

/** The whole: the shared part, then each tenant's. */
export function allObjects({shared, tenants}: Rendering): KubeObject[] {
  return [shared, ...tenants.values()].flat();
}

/** The repository's other objects, by the tenant in whose namespace they stand. */
function passedThrough({repository, tenants}: Model): Map<string | undefined, Sourced<KubeObject>[]> {
  const tenantOf = new Map(tenants.flatMap(tenant => tenant.namespaces.map(({name}) => [name, tenant.name])));
  const passed = new Map<string | undefined, Sourced<KubeObject>[]>();
  for (const source of repository.namespaces)
    if (!tenantOf.has(source.value.metadata.name)) addTo(passed, undefined, source);
  for (const source of repository.others)
    addTo(passed, tenantOf.get(namespaceOf(source.value) ?? ''), source);
  return passed;
}

/** Kustomize puts its `namespace` on objects that have none, and the API server ignores it there. */
function namespaceOf(object: KubeObject): string | undefined {
  return builtInKind(object)?.namespaced === false ? undefined : object.metadata.namespace;
}

/** A Namespace of no tenant may have been a tenant's a commit ago. So it is never pruned, and says that it has no rules on purpose. */
function asPassed(object: KubeObject): KubeObject {
  if (object.kind !== 'Namespace' || object.apiVersion !== 'v1') return withSortedKeys(object);
  const annotations = {
    ...withPruneProtection(object.metadata.annotations),
    [annotationKeys.released]: 'true',
  };
  return withSortedKeys({...object, metadata: {...object.metadata, annotations}});
}

function checkNamesFree(
  passed: Sourced<KubeObject>[],
  parts: KubeObject[][],
  diagnostics: Diagnostic[],
): void {
  const identity = (object: KubeObject): string =>
    identityOf({...object, metadata: {name: object.metadata.name, namespace: namespaceOf(object)}});
  const names = new Set(passed.map(({value}) => value.metadata.name));
  const sources = new Map(passed.map(source => [identity(source.value), source]));
  for (const part of parts) {
    for (const ours of part) {
      const source = names.has(ours.metadata.name) ? sources.get(identity(ours)) : undefined;
      if (!source || isCopy(ours)) continue;
      diagnostics.push({
        severity: 'error',
        code: 'name-taken',
        at: source.locate(['metadata', 'name']),
        message: `${ours.kind} "${ours.metadata.name}" is one of the objects that are rendered, and is also in this file`,
        fix: 'remove or rename it. If this is rendered output, list its folder under "ignore" in Settings',
      });
    }
  }
}
