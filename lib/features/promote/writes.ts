import {setTimeout as sleep} from 'node:timers/promises';
import {hasStatus} from '../../kube/client/api-error.js';
import {refTo} from '../../kube/client/client.js';
import type {Cluster} from '../../kube/client/connect.js';
import {kinds} from '../../kube/core/kinds.js';
import {type AccountName, isAccount} from '../../kube/core/subjects.js';
import type {LiveRoleBinding} from '../../tenancy/bindings.js';
import {CannotTell} from '../../util/errors.js';

/** A manager of our own, so that no GitOps tool takes these fields for leftovers of kubectl. */
export const promotionManager = 'capsule-promote';
const mostAttempts = 30;

type Changes = Record<string, string | null>;

/** Null removes a key. */
export async function patchAccount(
  cluster: Cluster,
  {namespace, name}: AccountName,
  metadata: {labels?: Changes; annotations?: Changes},
  dryRun = false,
): Promise<void> {
  await cluster.patch(
    refTo(kinds.serviceAccount, name, namespace),
    'merge',
    {metadata},
    {dryRun, fieldManager: promotionManager},
  );
}

/** Puts the account into a slot, or takes it out, and keeps whoever else came or went meanwhile. */
export async function setInSlot(
  cluster: Cluster,
  slot: LiveRoleBinding,
  account: AccountName,
  inside: boolean,
  dryRun = false,
): Promise<void> {
  const {name, namespace} = slot.metadata;
  const ref = refTo(kinds.roleBinding, name, namespace);
  let current: LiveRoleBinding | undefined = slot;
  for (let attempt = 1; current; attempt++) {
    const {subjects = [], metadata} = current;
    const others = subjects.filter(subject => !isAccount(subject, namespace, account));
    if (others.length < subjects.length === inside) return;

    const own = {kind: 'ServiceAccount', name: account.name, namespace: account.namespace};
    // The version makes the server refuse a list that somebody has changed since we read it.
    const patch = {
      metadata: {resourceVersion: metadata.resourceVersion},
      subjects: inside ? [...others, own] : others.length > 0 ? others : null,
    };
    try {
      await cluster.patch(ref, 'merge', patch, {dryRun, fieldManager: promotionManager});
      return;
    } catch (error) {
      if (!hasStatus(error, 404, 409) || attempt === mostAttempts) throw error;
      await sleep(Math.random() * 20 * attempt);
      current = await cluster.find<LiveRoleBinding>(ref);
      // The server also answers 404 for a role that does not exist.
      if (current && error.status === 404) throw error;
    }
  }
  if (inside)
    throw new CannotTell(
      `the promotion rules for namespace "${namespace}" have just changed`,
      'run this again',
    );
}
