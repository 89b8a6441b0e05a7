// The live objects that an apply may write or prune, read with one list for each kind.
import {isCopy, isKindRecord, recordedKinds} from '../../compiler/format/copies.js';
import {hookLabels, labelKeys} from '../../compiler/format/keys.js';
import {webhookNamespace} from '../../compiler/format/names.js';
import {withRenderedStatus} from '../../compiler/format/tenant-status.js';
import {ApiError, ignoreStatus} from '../../kube/client/api-error.js';
import type {Client, ListOptions} from '../../kube/client/client.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject, type TypeMeta} from '../../kube/core/object.js';
import {inParallel} from '../../util/async.js';
import {Refusal, UserError} from '../../util/errors.js';
import {fullyRenderedKinds} from './compare.js';
import {isWebhookState, unmarkedStateKinds} from './webhook-state.js';

/** Listed whole: an object that lacks our marker may hold a name that we render. */
const listedKinds = [kinds.namespace, ...fullyRenderedKinds.filter(kind => kind !== kinds.crd)];

const workloadKinds: TypeMeta[] = [
  kinds.deployment,
  kinds.serviceAccount,
  {apiVersion: 'v1', kind: 'Service'},
  kinds.configMap,
  {apiVersion: 'policy/v1', kind: 'PodDisruptionBudget'},
  {apiVersion: 'cert-manager.io/v1', kind: 'Certificate'},
  {apiVersion: 'cert-manager.io/v1', kind: 'Issuer'},
];

/** Live objects by `identityOf`. */
export type Inventory = Map<string, KubeObject>;

/** Flux never writes a Tenant's `status`, so its absence is no drift. */
function isTenantOfFlux(live: KubeObject): boolean {
  return isKind(live, kinds.tenant) && 'kustomize.toolkit.fluxcd.io/name' in (live.metadata.labels ?? {});
}

/** Hears of a failure to read one object or kind, in place of its being thrown. */
type Tolerate = (error: UserError) => void;

async function tolerating<T>(read: Promise<T>, tolerate: Tolerate | undefined): Promise<T | undefined> {
  try {
    return await read;
  } catch (error) {
    if (!tolerate || !isAboutOneObject(error)) throw error;
    tolerate(error);
    return undefined;
  }
}

/** The server's answer, or a name that no request can hold. Anything else means that the cluster is out of reach. */
export function isAboutOneObject(error: unknown): error is ApiError | Refusal {
  return error instanceof ApiError || error instanceof Refusal;
}

export async function readInventory(
  cluster: Client,
  desired: KubeObject[],
  tolerate?: Tolerate,
): Promise<Inventory> {
  const inventory: Inventory = new Map();
  const list = async (kind: TypeMeta, options?: ListOptions): Promise<void> => {
    // Before the first apply there are no Tenants, and before 1.36 no mutating policies.
    for (const live of (await ignoreStatus([404], cluster.list(kind, options))) ?? [])
      inventory.set(identityOf(live), isTenantOfFlux(live) ? withRenderedStatus(live) : live);
  };
  const listState = async (kind: TypeMeta): Promise<void> => {
    const listed = cluster.list(kind, {namespace: webhookNamespace, metadataOnly: true});
    for (const live of (await ignoreStatus([403], listed))?.filter(isWebhookState) ?? [])
      inventory.set(identityOf(live), live);
  };
  const labelSelector = labelKeys.managedBy;
  await Promise.all([
    ...listedKinds.map(kind => list(kind)),
    ...[kinds.validatingWebhooks, kinds.mutatingWebhooks].map(kind => list(kind, {labelSelector})),
  ]);
  if (inventory.has(identityOf({...kinds.namespace, metadata: {name: webhookNamespace}})))
    await Promise.all([
      ...workloadKinds.map(kind => list(kind, {labelSelector, namespace: webhookNamespace})),
      ...unmarkedStateKinds.map(listState),
      ignoreStatus(
        [403],
        list(kinds.secret, {labelSelector: hookLabels.replications, namespace: webhookNamespace}),
      ),
    ]);

  const recorded = [...inventory.values()].filter(isKindRecord).flatMap(recordedKinds);
  await inParallel(recorded, kind => tolerating(list(kind, {labelSelector: labelKeys.copy}), tolerate));

  const unlisted = desired.filter(
    object =>
      !listedKinds.some(kind => isKind(object, kind)) &&
      !(isCopy(object) && inventory.has(identityOf(object))),
  );
  await inParallel(unlisted, async object => {
    const live = await tolerating(cluster.find(object), tolerate);
    if (live) inventory.set(identityOf(object), live);
  });
  return inventory;
}

/** The objects with the namespace that the server will give them, as kubectl would send them. */
export async function withNamespaces(
  cluster: Client,
  objects: KubeObject[],
  tolerate?: Tolerate,
): Promise<KubeObject[]> {
  const scopes = new Map<string, boolean | undefined>();
  const result: KubeObject[] = [];
  for (const object of objects) {
    const key = `${object.apiVersion}/${object.kind}`;
    if (!scopes.has(key))
      scopes.set(
        key,
        (await tolerating(ignoreStatus([404], cluster.resourceOf(object)), tolerate))?.namespaced,
      );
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
