// Changes to objects that stay on the cluster, so that nothing goes on acting on what Git no longer says.

import {
  annotationKeys,
  featureLabels,
  promotionKeys,
  promotionKinds,
  webhookKeys,
} from '../../compiler/format/keys.js';
import {readList, storedKey} from '../../compiler/format/namespace-data.js';
import {isRunByCapsule, tenantOf, writerOf} from '../../compiler/format/ownership.js';
import {promotionKeysOn} from '../../compiler/format/promotion.js';
import {Client, refTo} from '../../kube/client/client.js';
import {kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import {releasedCopies} from './copies.js';
import {type Inventory, ofKind} from './inventory.js';
import {listPromotedAccounts} from './live-model.js';
import {isProtected} from './prune.js';

/** Keys to remove from an object that is neither written nor pruned. */
export type KeyRemoval = {
  live: KubeObject;
  labels: string[];
  annotations: string[];
  /** Set where an owner may have put the keys there. */
  unasked?: boolean;
  /** Set for a copy that stays after it has left Git. */
  isRelease?: boolean;
};

/** Removing these from a Namespace lifts no rule and takes nothing from anyone, so it needs no consent. */
export const bookkeepingKeys: string[] = [annotationKeys.released, storedKey('declared-access')];

/** These follow from the copies, whose pruning is what an administrator is asked about. */
export const copyKeys: string[] = [featureLabels.copies, storedKey('copies')];

export async function planKeyRemovals(
  cluster: Client,
  inventory: Inventory,
  desired: KubeObject[],
): Promise<KeyRemoval[]> {
  const wanted = new Map(desired.map(object => [identityOf(object), object]));
  const withAnnotations = (keys: string[], objects: KubeObject[]): KeyRemoval[] =>
    objects
      .filter(live => !wanted.has(identityOf(live)))
      .map(live => ({
        live,
        labels: [],
        annotations: keys.filter(key => key in (live.metadata.annotations ?? {})),
      }))
      .filter(({annotations}) => annotations.length > 0);
  const namespaces = ofKind(inventory, kinds.namespace).filter(live => tenantOf(live) !== undefined);
  return [
    // The webhook serves only a Tenant that says which namespaces Git declares.
    ...withAnnotations([webhookKeys.declared], ofKind(inventory, kinds.tenant).filter(isProtected)),
    ...withAnnotations(
      bookkeepingKeys,
      namespaces.filter(live => !isRunByCapsule(live) && writerOf(live) !== 'webhook'),
    ),
    // The webhook writes the other one on a self-service namespace.
    ...withAnnotations(
      [annotationKeys.released],
      namespaces.filter(live => writerOf(live) === 'webhook'),
    ),
    ...releasedCopies(inventory, live => wanted.has(identityOf(live))),
    ...(await endedPromotions(cluster, inventory, namespaces, wanted)),
  ];
}

/** An account is not pruned, and one that kept its label would count as promoted by an owner of its next tenant. */
async function endedPromotions(
  cluster: Client,
  inventory: Inventory,
  namespaces: KubeObject[],
  wanted: Map<string, KubeObject>,
): Promise<KeyRemoval[]> {
  const leavesItsTenant = (live: KubeObject): boolean => {
    const next = wanted.get(identityOf(live));
    const tenant = identityOf(refTo(kinds.tenant, tenantOf(live) ?? ''));
    return next ? tenantOf(next) !== tenantOf(live) : inventory.has(tenant) && !wanted.has(tenant);
  };
  const leaving = new Set(namespaces.filter(leavesItsTenant).map(({metadata}) => metadata.name));
  const labelsInGit = (identity: string): string[] => {
    const manifest = wanted.get(identity);
    return manifest ? promotionKeysOn(manifest).labels : [];
  };
  const undeclared = new Set(
    namespaces
      .flatMap(live =>
        readList(live, 'declared-accounts').map(name =>
          identityOf(refTo(kinds.serviceAccount, name, live.metadata.name)),
        ),
      )
      .filter(identity => labelsInGit(identity).length === 0),
  );
  if (leaving.size + undeclared.size === 0) return [];

  return (await listPromotedAccounts(cluster)).flatMap(live => {
    const identity = identityOf(live);
    const leaves = leaving.has(live.metadata.namespace ?? '');
    if (!leaves && !undeclared.has(identity)) return [];
    const ended = promotionKinds.filter(kind => !labelsInGit(identity).includes(promotionKeys[kind].label));
    // In its own tenant, an account that Git no longer declares may still be in slots, which its annotations say.
    const {labels, annotations} = promotionKeysOn(live, ended);
    return labels.length > 0 ? [{live, labels, annotations: leaves ? annotations : [], unasked: leaves}] : [];
  });
}
