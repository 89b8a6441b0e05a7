// Waiting for a promotion or a demotion to take effect, and saying how much of that we saw.
import type {Cluster} from '../../kube/client/connect.js';
import type {AccountName} from '../../kube/core/subjects.js';
import type {LiveRoleBinding} from '../../tenancy/bindings.js';
import {poll} from '../../util/async.js';
import {sortedUnique} from '../../util/text.js';
import {awaitAuthorizer, readRoles} from './await-authorizer.js';
import {formatRoles, type PromotionRequest, timedOut} from './result.js';
import {withFreshBindings} from './snapshot.js';
import {managedBindings, type NamespacedRole, namespacedRoleOf, type TenantSnapshot} from './status.js';

/** How long bindings must stay the same before we take a controller whose rules we cannot read to be done. */
const quietMs = 1500;

/** Watches the bindings that a controller keeps for the account. */
export async function awaitBindings(
  cluster: Cluster,
  snapshot: TenantSnapshot,
  account: AccountName,
  deadline: number,
  {isDone, linger}: {isDone(rights: NamespacedRole[]): boolean; linger: boolean},
): Promise<{bindings: LiveRoleBinding[]; settled: boolean}> {
  let bindings: LiveRoleBinding[] = [];
  let last = {words: '', since: Date.now()};
  await poll(async () => {
    bindings = managedBindings(await withFreshBindings(cluster, snapshot), account);
    const words = formatRoles(bindings.map(namespacedRoleOf));
    if (words !== last.words) last = {words, since: Date.now()};
    const quiet = !linger || Date.now() - last.since >= quietMs;
    return quiet && isDone(bindings.map(namespacedRoleOf));
  }, deadline - Date.now());
  return {bindings, settled: isDone(bindings.map(namespacedRoleOf))};
}

/** Returns notes on what could not be checked. */
export async function confirmInForce(
  cluster: Cluster,
  request: PromotionRequest,
  changes: {added: LiveRoleBinding[]; removed: LiveRoleBinding[]},
): Promise<string[]> {
  const roleNames = (bindings: LiveRoleBinding[]): string[] =>
    sortedUnique(bindings.map(({roleRef}) => roleRef.name));
  const roles = await readRoles(cluster, roleNames([...changes.added, ...changes.removed]));
  const {pending, unchecked} = await awaitAuthorizer(cluster, request, changes, roles, request.deadline);
  if (pending.length > 0) {
    throw timedOut(
      `the bindings are written, but the API server does not go by them yet for ${formatRoles(pending.map(namespacedRoleOf))}`,
      'it may be overloaded',
    );
  }
  if (unchecked.length === 0) return [];
  return [
    `your rights show the bindings of ${roleNames(unchecked).join(', ')}, but do not let us try them; they apply within moments`,
  ];
}

export function controllerHint({mechanism}: TenantSnapshot): string {
  return mechanism === 'capsule'
    ? "Capsule's operator may be down"
    : 'the webhook may be down, which "kubectl capsule doctor" tells an administrator';
}

export function hiddenNotes({mechanism, tenant, name, namespaces, hidden}: TenantSnapshot): string[] {
  const seen = namespaces.map(({metadata}) => metadata.name).join(', ');
  return [
    ...(mechanism === 'capsule' && !tenant
      ? [
          `Capsule does not let you read tenant "${name}", so this shows only the bindings in ${seen}, not its rules or its other namespaces`,
        ]
      : []),
    ...(hidden.length > 0
      ? [`you may not read RoleBindings in ${hidden.join(', ')}, so none was seen there`]
      : []),
  ];
}
