// The repository's tenants together with what only the cluster knows of them.

import {promotionKeys, promotionKinds} from '../../compiler/format/keys.js';
import {writerOf} from '../../compiler/format/ownership.js';
import {resolve} from '../../compiler/model/resolve/resolve.js';
import type {Model} from '../../compiler/model/types.js';
import {Client} from '../../kube/client/client.js';
import {kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import {type Inventory, ofKind} from './inventory.js';
import type {KeyRemoval} from './key-removal.js';

/** Every ServiceAccount that has a promotion label. */
export async function listPromotedAccounts(cluster: Client): Promise<KubeObject[]> {
  const lists = await Promise.all(
    promotionKinds.map(kind =>
      cluster.list(kinds.serviceAccount, {labelSelector: promotionKeys[kind].label, metadataOnly: true}),
    ),
  );
  return [...new Map(lists.flat().map(account => [identityOf(account), account])).values()];
}

/** With the self-service namespaces, and the accounts whose promotion by label outlasts `removals`. */
export async function liveModel(
  cluster: Client,
  model: Model,
  inventory: Inventory,
  removals: KeyRemoval[],
): Promise<Model> {
  if (![...inventory.values()].some(live => writerOf(live) === 'webhook')) return model;
  const ended = new Set(removals.map(({live}) => identityOf(live)));
  const accounts = (await listPromotedAccounts(cluster)).filter(account => !ended.has(identityOf(account)));
  const namespaces = ofKind(inventory, kinds.namespace).filter(live => writerOf(live) === 'webhook');
  return resolve(model.repository, {namespaces, accounts}).model;
}
