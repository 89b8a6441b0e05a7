import {type PromotionKind, promotionKinds} from '../../compiler/format/keys.js';
import {namePrefixes, ownerRole} from '../../compiler/format/names.js';
import {writerOf} from '../../compiler/format/ownership.js';
import {promotionKeysOn} from '../../compiler/format/promotion.js';
import type {LiveTenant} from '../../compiler/model/types.js';
import {hasStatus} from '../../kube/client/api-error.js';
import {refTo} from '../../kube/client/client.js';
import type {Cluster} from '../../kube/client/connect.js';
import {kinds as kubeKinds} from '../../kube/core/kinds.js';
import {identityOf} from '../../kube/core/object.js';
import {accountUsername, isAccount} from '../../kube/core/subjects.js';
import type {Subject} from '../../kube/core/types.js';
import {findAccess} from '../../tenancy/access.js';
import {revokeIn} from '../../tenancy/binding-writes.js';
import {bindsAccount, type LiveRoleBinding} from '../../tenancy/bindings.js';
import {readCallerRights} from '../../tenancy/rights.js';
import {inParallel, poll} from '../../util/async.js';
import {Refusal} from '../../util/errors.js';
import {commandFor} from './command.js';
import {awaitBindings, confirmInForce, controllerHint, hiddenNotes} from './confirm.js';
import {cannotBind, declaredInGit} from './preconditions.js';
import {formatRoles, type PromotionRequest, type PromotionResult, roleChanges, timedOut} from './result.js';
import {readAccount, snapshotOfNamespace, withFreshBindings} from './snapshot.js';
import {
  isDeclaredInGit,
  isLabelled,
  type LiveAccount,
  managedBindings,
  type NamespacedRole,
  namespacedRoleOf,
  planSlots,
  promotionStatusOf,
  rolesExcept,
  type TenantSnapshot,
} from './status.js';
import {patchAccount, promotionManager, setInSlot} from './writes.js';

/** Takes one kind of promotion, or both. The account, and its namespace too, may be gone. */
export async function demoteAccount(
  cluster: Cluster,
  request: PromotionRequest,
  only?: PromotionKind,
): Promise<PromotionResult> {
  const snapshot = await snapshotOfNamespace(cluster, request.namespace);
  const account = await readAccount(cluster, snapshot, request);
  const kinds = only ? [only] : [...promotionKinds];
  if (isDeclaredInGit(snapshot, account) && kinds.some(kind => isLabelled(account, kind)))
    throw declaredInGit('demote', account, only);
  if (snapshot.mechanism === 'slots' && snapshot.hidden.length > 0)
    throw cannotBind(snapshot, commandFor('demote', account, only));

  // An account that Git declares keeps its labels, but may be left in a slot from before.
  const marked = isDeclaredInGit(snapshot, account) ? [] : kinds;
  const {labels, annotations} = account.object
    ? promotionKeysOn(account.object, marked)
    : {labels: [], annotations: []};
  const removal = (keys: string[]): Record<string, null> => Object.fromEntries(keys.map(key => [key, null]));
  const ofWebhook =
    snapshot.mechanism === 'capsule' ? [] : await madeByWebhook(cluster, snapshot, account, kinds);
  const leaveSlots = async (from: TenantSnapshot): Promise<LiveRoleBinding[]> => {
    const slots = kinds.flatMap(kind => planSlots(from, account, kind, false).leave);
    await inParallel(slots, slot => setInSlot(cluster, slot, account, false, request.dryRun));
    return slots;
  };

  // The rights go first and the label last, so an account never looks demoted while it is not.
  const leftBehind = snapshot.mechanism === 'slots' ? ofWebhook : [];
  await removeLeftBehind(cluster, leftBehind, account, only, request.dryRun);
  const removed = [...leftBehind.filter(isShown), ...(await leaveSlots(snapshot))];
  if (annotations.length > 0)
    await patchAccount(cluster, account, {annotations: removal(annotations)}, request.dryRun);
  // In a dry run the annotation is still there, for which the guard would refuse this.
  if (labels.length > 0 && !(request.dryRun && annotations.length > 0))
    await patchAccount(cluster, account, {labels: removal(labels)}, request.dryRun);

  if (snapshot.mechanism !== 'slots')
    removed.push(
      ...(await awaitController(cluster, snapshot, account, kinds, ofWebhook.filter(isShown), request)),
    );
  // A promotion that ran at the same time may have filled a slot since we looked.
  else if (!request.dryRun) removed.push(...(await leaveSlots(await withFreshBindings(cluster, snapshot))));

  const notes = [...hiddenNotes(snapshot), ...unmanagedBindingNotes(snapshot, account)];
  if (!request.dryRun) notes.push(...(await confirmInForce(cluster, request, {added: [], removed})));
  const kept = [
    ...rolesFromOtherPromotion(snapshot, account, kinds),
    ...remainingRoles(snapshot, account, removed),
  ];
  return {
    tenant: snapshot.name,
    changed: removed.length + labels.length + annotations.length > 0,
    rights: roleChanges({
      revoked: removed.map(namespacedRoleOf),
      kept: request.dryRun && !snapshot.tenant ? [] : kept,
    }),
    notes,
  };
}

/** A promoted account may have bound itself, and whoever demotes it will want to know. */
function unmanagedBindingNotes({bindings}: TenantSnapshot, account: LiveAccount): string[] {
  const isRendered = ({metadata}: LiveRoleBinding): boolean =>
    Object.values(namePrefixes).some(prefix => metadata.name.startsWith(prefix));
  return bindings
    .filter(binding => !isRendered(binding) && bindsAccount(binding, account))
    .map(
      ({metadata: {namespace, name}, roleRef}) =>
        `RoleBinding ${namespace}/${name} is no promotion, and still gives the account ${roleRef.name}`,
    );
}

/** What the other kind of promotion still gives. */
function rolesFromOtherPromotion(
  snapshot: TenantSnapshot,
  account: LiveAccount,
  kinds: PromotionKind[],
): NamespacedRole[] {
  const others = promotionKinds.filter(kind => !kinds.includes(kind));
  return snapshot.tenant ? others.flatMap(kind => promotionStatusOf(snapshot, account, kind).held) : [];
}

function remainingRoles(
  snapshot: TenantSnapshot,
  account: LiveAccount,
  removed: LiveRoleBinding[],
): NamespacedRole[] {
  return managedBindings(snapshot, account)
    .filter(binding => !removed.some(each => identityOf(each) === identityOf(binding)))
    .map(namespacedRoleOf);
}

/** Waits for the webhook or Capsule to delete the bindings, and returns them. */
async function awaitController(
  cluster: Cluster,
  snapshot: TenantSnapshot,
  account: LiveAccount,
  kinds: PromotionKind[],
  ofWebhook: LiveRoleBinding[],
  {dryRun, deadline}: PromotionRequest,
): Promise<LiveRoleBinding[]> {
  const before = managedBindings(snapshot, account);
  const toDelete = snapshot.mechanism === 'webhook' ? ofWebhook : undefined;
  if (dryRun) return toDelete ?? [];
  if (toDelete && snapshot.hidden.length > 0 && !isDeclaredInGit(snapshot, account))
    await awaitStatus(cluster, snapshot, account, kinds, deadline);
  // Capsule's bindings do not say what they are for, so we wait for some to go, if any should.
  const rules = (kind: PromotionKind): boolean =>
    isLabelled(account, kind) && promotionStatusOf(snapshot, account, kind).held.length > 0;
  if (toDelete ? toDelete.length === 0 : !kinds.some(rules)) return [];

  const awaited = (toDelete ?? before).map(namespacedRoleOf);
  const {bindings, settled} = await awaitBindings(cluster, snapshot, account, deadline, {
    isDone: now => rolesExcept(awaited, now).length >= (toDelete ? awaited.length : 1),
    linger: !toDelete,
  });
  const gone = rolesExcept(awaited, bindings.map(namespacedRoleOf));
  if (!settled) {
    throw timedOut(
      `the label is gone, but the account still holds ${formatRoles(rolesExcept(awaited, gone))}`,
      (toDelete ? '' : 'maybe the Tenant gives it these by name; or ') + controllerHint(snapshot),
    );
  }
  return before.filter(binding => rolesExcept([namespacedRoleOf(binding)], gone).length === 0);
}

/** The binding that lets owners label their Namespace follows from the others. */
const isShown = ({roleRef}: LiveRoleBinding): boolean => roleRef.name !== ownerRole;

/** The bindings that the webhook made for these promotions, be it on or off now. */
async function madeByWebhook(
  cluster: Cluster,
  snapshot: TenantSnapshot,
  account: LiveAccount,
  kinds: PromotionKind[],
): Promise<LiveRoleBinding[]> {
  const about = (subject: Subject): boolean => isAccount(subject, '', account);
  const {access} = await findAccess(cluster, await readCallerRights(cluster), {tenant: snapshot.name, about});
  const kept = rolesFromOtherPromotion(snapshot, account, kinds);
  return access
    .filter(({origin, binding}) => origin === 'promotion' && writerOf(binding) === 'webhook')
    .filter(row => rolesExcept([row], kept).length > 0)
    .map(({binding}) => binding as LiveRoleBinding);
}

/** With the webhook off, nothing else would remove them. The label stays as a trace until they are gone. */
async function removeLeftBehind(
  cluster: Cluster,
  bindings: LiveRoleBinding[],
  account: LiveAccount,
  only: PromotionKind | undefined,
  dryRun: boolean,
): Promise<void> {
  const goes = (subject: Subject): boolean => isAccount(subject, '', account);
  try {
    await inParallel(bindings, each =>
      revokeIn(cluster, each, goes, {dryRun, fieldManager: promotionManager}),
    );
  } catch (error) {
    if (!hasStatus(error, 403)) throw error;
    throw new Refusal(
      `the account is still promoted: the webhook, which is now off, gave it ${formatRoles(bindings.filter(isShown).map(namespacedRoleOf))}, and only an administrator may remove those bindings`,
      `have an administrator run: ${commandFor('demote', account, only)}`,
    );
  }
}

/** For a caller who cannot read every binding. The webhook writes the Tenant's status after the bindings. */
async function awaitStatus(
  cluster: Cluster,
  snapshot: TenantSnapshot,
  account: LiveAccount,
  kinds: PromotionKind[],
  deadline: number,
): Promise<void> {
  const lists = (entries: {name: string}[] = []): boolean =>
    entries.some(({name}) => name === accountUsername(account));
  const ownsByLabel =
    kinds.includes('owner') && isLabelled(account, 'owner') && !lists(snapshot.tenant?.spec.owners);
  const isGone = async (): Promise<boolean> => {
    const {status} = await cluster.get<LiveTenant>(refTo(kubeKinds.tenant, snapshot.name));
    return !(kinds.includes('rules') && lists(status?.promotions)) && !(ownsByLabel && lists(status?.owners));
  };
  if (!(await poll(isGone, deadline - Date.now())))
    throw timedOut(
      'the label is gone, but the Tenant still lists the account as promoted',
      controllerHint(snapshot),
    );
}
