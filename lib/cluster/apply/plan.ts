// What an apply will do, worked out before it writes anything.
import type {Output} from '../../compile.js';
import {identityOf, type KubeObject} from '../../kube/object.js';
import {inApplyOrder} from '../../render/order.js';
import {ApiError} from '../api-error.js';
import type {Client, Ref} from '../client.js';
import {inParallel} from '../parallel.js';
import {isKind, kinds} from '../resources.js';
import {isUnaltered, isUpToDate, type Pair, staleKeys} from './compare.js';
import {type Inventory, placed, takeInventory} from './inventory.js';
import {leftBehind, prunable} from './prune.js';
import {type Retraction, retractions} from './retract.js';
import {write} from './write.js';

export type KeyPrune = {namespace: string; labels: string[]; annotations: string[]};

export type Plan = {
  /** In the order of applying. Some may turn out to change nothing. */
  writes: Pair[];
  unchanged: KubeObject[];
  prunes: KubeObject[];
  keyPrunes: KeyPrune[];
  retractions: Retraction[];
  warnings: Notice[];
  inventory: Inventory;
  webhook: boolean;
};

export type Notice = {message: string; fix?: string};

export async function planApply(
  cluster: Client,
  {model, objects}: Pick<Output, 'model' | 'objects'>,
): Promise<Plan> {
  const webhook = model.settings.webhook.enabled;
  const desired = inApplyOrder(await placed(cluster, objects));
  const inventory = await takeInventory(cluster, desired);

  const writes: Pair[] = [];
  const unchanged: KubeObject[] = [];
  for (const object of desired) {
    const pair = {desired: object, live: inventory.get(identityOf(object)), webhook};
    if (isUpToDate(pair)) unchanged.push(object);
    else writes.push(pair);
  }
  const keyPrunes = writes
    .filter(pair => isKind(pair.desired, kinds.namespace))
    .map(pair => ({
      namespace: pair.desired.metadata.name,
      labels: staleKeys(pair, 'labels'),
      annotations: staleKeys(pair, 'annotations'),
    }))
    .filter(({labels, annotations}) => labels.length + annotations.length > 0);

  const prunes = prunable(inventory, desired, webhook);
  const warnings = await leftBehind(cluster, {inventory, desired, prunes, webhook});
  return {
    writes,
    unchanged,
    prunes,
    keyPrunes,
    retractions: await retractions(cluster, inventory, desired),
    warnings,
    inventory,
    webhook,
  };
}

export type Action = 'created' | 'changed' | 'unchanged' | 'pruned' | 'failed' | 'withheld';
export type Change = {action: Action; object: Ref; error?: string};

/** The changes that the plan would make. The server is asked, in dry runs, about each object that exists. */
export async function rehearse(cluster: Client, plan: Plan): Promise<Change[]> {
  const changes = plan.writes.map((pair): Change => ({action: 'created', object: pair.desired}));
  await inParallel([...plan.writes.entries()], async ([index, pair]) => {
    if (!pair.live) return;
    try {
      const result = await write(cluster, pair, {dryRun: true});
      changes[index] = {
        action: isUnaltered(pair.live, result) ? 'unchanged' : 'changed',
        object: pair.desired,
      };
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      // What is refused today may pass once the CRDs and namespaces before it are in place.
      changes[index] = {action: 'changed', object: pair.desired, error: error.message};
    }
  });
  return [
    ...changes,
    ...plan.retractions.map(({live}): Change => ({action: 'changed', object: live})),
    ...plan.unchanged.map((object): Change => ({action: 'unchanged', object})),
    ...plan.prunes.map((object): Change => ({action: 'pruned', object})),
  ];
}
