import {refTo} from '../../kube/client/client.js';
import type {Cluster} from '../../kube/client/connect.js';
import {kinds} from '../../kube/core/kinds.js';
import {type AccountName, isAccount} from '../../kube/core/subjects.js';
import type {Subject} from '../../kube/core/types.js';
import {editSubjects} from '../../tenancy/binding-writes.js';
import type {LiveRoleBinding} from '../../tenancy/bindings.js';
import {CannotTell} from '../../util/errors.js';

/** A manager of our own, so that no GitOps tool takes these fields for leftovers of kubectl. */
export const promotionManager = 'capsule-promote';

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

/** Puts the account into a slot, or takes it out. */
export async function setInSlot(
  cluster: Cluster,
  slot: LiveRoleBinding,
  account: AccountName,
  inside: boolean,
  dryRun = false,
): Promise<void> {
  const {namespace} = slot.metadata;
  const own = {kind: 'ServiceAccount', name: account.name, namespace: account.namespace};
  const edit = (subjects: Subject[]): Subject[] => {
    const others = subjects.filter(subject => !isAccount(subject, namespace, account));
    return !inside ? others : others.length < subjects.length ? subjects : [...subjects, own];
  };
  const exists = await editSubjects(cluster, slot, edit, {dryRun, fieldManager: promotionManager});
  if (inside && !exists)
    throw new CannotTell(
      `the promotion rules for namespace "${namespace}" have just changed`,
      'run this again',
    );
}
