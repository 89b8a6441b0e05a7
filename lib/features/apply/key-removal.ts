// Changes to objects that stay on the cluster, so that the webhook stops acting on what Git no longer says.
import {labelKeys, webhookKeys} from '../../compiler/format/keys.js';
import {readList} from '../../compiler/format/namespace-data.js';
import {type Client, refTo} from '../../kube/client/client.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import {type Inventory, ofKind} from './inventory.js';
import {isProtected} from './prune.js';

/** Keys to remove from an object that is neither written nor pruned. */
export type KeyRemoval = {live: KubeObject; labels: string[]; annotations: string[]};

const promotionLabels = [labelKeys.promote, labelKeys.promoteOwner];

function promotionLabelsOn(account: KubeObject | undefined): string[] {
  return promotionLabels.filter(label => account?.metadata.labels?.[label] !== undefined);
}

export async function planKeyRemovals(
  cluster: Client,
  inventory: Inventory,
  desired: KubeObject[],
): Promise<KeyRemoval[]> {
  const wanted = new Map(desired.map(object => [identityOf(object), object]));
  // The webhook serves only a Tenant that says which namespaces Git declares.
  const found = ofKind(inventory, kinds.tenant)
    .filter(
      live =>
        !wanted.has(identityOf(live)) &&
        isProtected(live) &&
        webhookKeys.declared in (live.metadata.annotations ?? {}),
    )
    .map((live): KeyRemoval => ({live, labels: [], annotations: [webhookKeys.declared]}));

  // An account is not pruned, and one that kept its label would count as promoted by an owner.
  for (const namespace of desired.filter(object => isKind(object, kinds.namespace))) {
    const stored = inventory.get(identityOf(namespace));
    for (const name of stored ? readList(stored, 'declared-accounts') : []) {
      const ref = refTo(kinds.serviceAccount, name, namespace.metadata.name);
      if (promotionLabelsOn(wanted.get(identityOf(ref))).length > 0) continue;
      const live = await cluster.find(ref);
      const labels = promotionLabelsOn(live);
      if (live && labels.length > 0) found.push({live, labels, annotations: []});
    }
  }
  return found;
}

export async function removeKeys(cluster: Client, {live, labels, annotations}: KeyRemoval): Promise<void> {
  const removing = (keys: string[]): object => Object.fromEntries(keys.map(key => [key, null]));
  await cluster.patch(live, 'merge', {
    metadata: {labels: removing(labels), annotations: removing(annotations)},
  });
}
