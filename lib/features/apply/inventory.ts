// The live objects that an apply may write or prune, read with one list for each kind.
import {labelKeys} from '../../compiler/format/keys.js';
import {webhookNamespace} from '../../compiler/format/names.js';
import {ignoreStatus} from '../../kube/client/api-error.js';
import type {Client, ListOptions} from '../../kube/client/client.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject, type TypeMeta} from '../../kube/core/object.js';
import {inParallel} from '../../util/async.js';
import {fullyRenderedKinds} from './compare.js';

/** Listed whole: an object that lacks our marker may hold a name that we render. */
const listedKinds = [kinds.namespace, ...fullyRenderedKinds.filter(kind => kind !== kinds.crd)];

const workloadKinds: TypeMeta[] = [
  kinds.deployment,
  kinds.serviceAccount,
  {apiVersion: 'v1', kind: 'Service'},
  {apiVersion: 'v1', kind: 'ConfigMap'},
  {apiVersion: 'policy/v1', kind: 'PodDisruptionBudget'},
  {apiVersion: 'cert-manager.io/v1', kind: 'Certificate'},
  {apiVersion: 'cert-manager.io/v1', kind: 'Issuer'},
];

/** Live objects by `identityOf`. */
export type Inventory = Map<string, KubeObject>;

export async function readInventory(cluster: Client, desired: KubeObject[]): Promise<Inventory> {
  const inventory: Inventory = new Map();
  const list = async (kind: TypeMeta, options?: ListOptions): Promise<void> => {
    // Before the first apply there are no Tenants, and before 1.36 no mutating policies.
    for (const live of (await ignoreStatus([404], cluster.list(kind, options))) ?? [])
      inventory.set(identityOf(live), live);
  };
  const labelSelector = labelKeys.managedBy;
  await Promise.all([
    ...listedKinds.map(kind => list(kind)),
    ...[kinds.validatingWebhooks, kinds.mutatingWebhooks].map(kind => list(kind, {labelSelector})),
  ]);
  if (inventory.has(identityOf({...kinds.namespace, metadata: {name: webhookNamespace}})))
    await Promise.all(workloadKinds.map(kind => list(kind, {labelSelector, namespace: webhookNamespace})));

  const unlisted = desired.filter(object => !listedKinds.some(kind => isKind(object, kind)));
  await inParallel(unlisted, async object => {
    const live = await cluster.find(object);
    if (live) inventory.set(identityOf(object), live);
  });
  return inventory;
}

/** The objects with the namespace that the server will give them, as kubectl would send them. */
export async function withNamespaces(cluster: Client, objects: KubeObject[]): Promise<KubeObject[]> {
  const scopes = new Map<string, boolean | undefined>();
  const result: KubeObject[] = [];
  for (const object of objects) {
    const key = `${object.apiVersion}/${object.kind}`;
    if (!scopes.has(key))
      scopes.set(key, (await ignoreStatus([404], cluster.resourceOf(object)))?.namespaced);
    const {namespace: written} = object.metadata;
    const namespaced = scopes.get(key) ?? written !== undefined;
    const namespace = namespaced ? written || cluster.namespace : undefined;
    result.push(namespace === written ? object : {...object, metadata: {...object.metadata, namespace}});
  }
  return result;
}

export function ofKind(inventory: Inventory, kind: TypeMeta): KubeObject[] {
  return [...inventory.values()].filter(object => isKind(object, kind));
}
