// A Namespace, and the objects that the Tenant copies into it.
import type {KubeObject, StringMap} from '../../kube/core/object.js';
import type {Diagnostic} from '../../util/diagnostic.js';
import {withSortedKeys} from '../../util/json.js';
import {compareText} from '../../util/text.js';
import {annotationKeys, itemLabels, labelKeys, type Writer} from '../format/keys.js';
import {itemName} from '../format/names.js';
import type {Model, ResolvedNamespace, ResolvedTenant} from '../model/types.js';
import {encodeNamespace} from '../policies/encode.js';
import {annotationBudget} from '../policies/guards/namespace-keys.js';
import {declaredAccessAnnotation} from './declared-access.js';
import {objectMeta, tenantLabels, withPruneProtection} from './metadata.js';
import {storedLimitRange, storedNetworkPolicy} from '../model/server-defaults.js';
import {webhookNamespaceKeys} from './webhook/metadata.js';

export function namespaceObject(
  model: Model,
  tenant: ResolvedTenant,
  namespace: ResolvedNamespace,
  diagnostics: Diagnostic[],
): KubeObject {
  const rules = encodeNamespace(model, tenant, namespace);
  diagnostics.push(...rules.diagnostics);
  const hooks = webhookNamespaceKeys(model, tenant, namespace);
  const labels = {
    ...namespace.labels,
    ...rules.labels,
    ...hooks.labels,
    [labelKeys.managedBy]: namespace.writer,
    ...(tenant.spec.cordoned && {[labelKeys.cordoned]: 'true'}),
  };
  const own = {
    ...namespace.annotations,
    ...derivedAnnotations(tenant),
    ...rules.annotations,
    ...hooks.annotations,
  };
  const annotations = namespace.writer === 'git' ? withPruneProtection(own) : own;

  // As JSON, in which client-side apply keeps a second copy of them.
  const bytes = Buffer.byteLength(JSON.stringify(annotations));
  if (bytes > annotationBudget.ours) {
    diagnostics.push({
      severity: 'error',
      code: 'rules-too-large',
      at: tenant.source.locate(['spec', 'rules']),
      message: `the rules and annotations of namespace "${namespace.name}" take ${Math.ceil(bytes / 1024)} KiB, and ${annotationBudget.ours / 1024} KiB fit`,
      fix: `replace long lists with a pattern, or give rules${namespace.copies.length > 0 ? ' and copies' : ''} a namespaceSelector so that fewer apply here`,
      tenant: tenant.name,
    });
  }
  // It has a limit of its own, within the room that the budgets for annotations leave.
  Object.assign(annotations, declaredAccessAnnotation(model.repository, namespace));
  return {
    apiVersion: 'v1',
    kind: 'Namespace',
    metadata: objectMeta(namespace.name, undefined, withSortedKeys(labels), withSortedKeys(annotations)),
  };
}

/** What Capsule shows on a Namespace. No policy of ours reads these, but people and other tools do. */
function derivedAnnotations({spec}: ResolvedTenant): StringMap {
  const selector = Object.entries(spec.nodeSelector ?? {}).map(pair => pair.join('='));
  const entries = {
    [annotationKeys.nodeSelector]: selector.sort(compareText).join(),
    'capsule.clastix.io/ingress-classes': spec.ingressOptions?.allowedClasses?.allowed?.join(),
    'capsule.clastix.io/ingress-classes-regexp': spec.ingressOptions?.allowedClasses?.allowedRegex,
    'capsule.clastix.io/storage-classes': spec.storageClasses?.allowed?.join(),
    'capsule.clastix.io/storage-classes-regexp': spec.storageClasses?.allowedRegex,
    'capsule.clastix.io/allowed-registries': spec.containerRegistries?.allowed?.join(),
    'capsule.clastix.io/allowed-registries-regexp': spec.containerRegistries?.allowedRegex,
    // The spelling of Capsule's older manual.
    'capsule.clastix.io/registries': spec.containerRegistries?.allowed?.join(),
  };
  return Object.fromEntries(
    Object.entries(entries).filter((entry): entry is [string, string] => Boolean(entry[1])),
  );
}

/** The tenant's LimitRanges and NetworkPolicies, for each of the namespaces. */
export function tenantItems(
  tenant: ResolvedTenant,
  namespaces: readonly string[],
  writer: Writer,
): KubeObject[] {
  const copies = (apiVersion: string, kind: string, indexLabel: string, specs: object[]): KubeObject[] =>
    specs.flatMap((spec, index) => {
      const labels = {...tenantLabels(tenant.name, writer), [indexLabel]: String(index)};
      const name = itemName(tenant.name, index);
      return namespaces.map(namespace => ({
        apiVersion,
        kind,
        metadata: objectMeta(name, namespace, labels),
        spec,
      }));
    });
  const limits = tenant.spec.limitRanges?.items ?? [];
  const policies = tenant.spec.networkPolicies?.items ?? [];
  return [
    ...copies('v1', 'LimitRange', itemLabels.limitRange, limits.map(storedLimitRange)),
    ...copies(
      'networking.k8s.io/v1',
      'NetworkPolicy',
      itemLabels.networkPolicy,
      policies.map(storedNetworkPolicy),
    ),
  ];
}
