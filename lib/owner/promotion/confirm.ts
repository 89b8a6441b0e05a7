// Waiting for a promotion or a demotion to take effect, and saying how much of that we saw.
import type {Cluster} from '../../cluster/connect.js';
import {poll} from '../../cluster/parallel.js';
import {sortedUnique} from '../../kube/object.js';
import type {AccountName, Binding} from '../bindings.js';
import {withFreshBindings} from './ground.js';
import {awaitAuthorizer, readRoles} from './in-force.js';
import {type Request, rightsInWords, timedOut} from './outcome.js';
import {type Ground, managedBindings, type Right, rightOf} from './standing.js';

/** How long bindings must stay the same before we take a controller whose rules we cannot read to be done. */
const quietMs = 1500;

/** Watches the bindings that a controller keeps for the account. */
export async function settle(
  cluster: Cluster,
  ground: Ground,
  account: AccountName,
  deadline: number,
  {isDone, linger}: {isDone(rights: Right[]): boolean; linger: boolean},
): Promise<{bindings: Binding[]; settled: boolean}> {
  let bindings: Binding[] = [];
  let last = {words: '', since: Date.now()};
  await poll(async () => {
    bindings = managedBindings(await withFreshBindings(cluster, ground), account);
    const words = rightsInWords(bindings.map(rightOf));
    if (words !== last.words) last = {words, since: Date.now()};
    const quiet = !linger || Date.now() - last.since >= quietMs;
    return quiet && isDone(bindings.map(rightOf));
  }, deadline - Date.now());
  return {bindings, settled: isDone(bindings.map(rightOf))};
}

/** Returns notes on what could not be checked. */
export async function confirm(
  cluster: Cluster,
  request: Request,
  changes: {added: Binding[]; removed: Binding[]},
): Promise<string[]> {
  const roleNames = (bindings: Binding[]): string[] =>
    sortedUnique(bindings.map(({roleRef}) => roleRef.name));
  const roles = await readRoles(cluster, roleNames([...changes.added, ...changes.removed]));
  const {pending, unchecked} = await awaitAuthorizer(cluster, request, changes, roles, request.deadline);
  if (pending.length > 0) {
    throw timedOut(
      `the bindings are written, but the API server does not go by them yet for ${rightsInWords(pending.map(rightOf))}`,
      'it may be overloaded',
    );
  }
  if (unchecked.length === 0) return [];
  return [
    `your rights show the bindings of ${roleNames(unchecked).join(', ')}, but do not let us try them; they apply within moments`,
  ];
}

export function controllerHint({way}: Ground): string {
  return way === 'capsule'
    ? "Capsule's operator may be down"
    : 'the webhook may be down, which "kubectl capsule doctor" tells an administrator';
}

export function unseenNotes({way, tenant, name, namespaces, hidden}: Ground): string[] {
  const seen = namespaces.map(({metadata}) => metadata.name).join(', ');
  return [
    ...(way === 'capsule' && !tenant
      ? [
          `Capsule does not let you read tenant "${name}", so this shows only the bindings in ${seen}, not its rules or its other namespaces`,
        ]
      : []),
    ...(hidden.length > 0
      ? [`you may not read RoleBindings in ${hidden.join(', ')}, so none was seen there`]
      : []),
  ];
}
