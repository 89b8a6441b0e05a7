import {labelKeys, promotionKeys, type PromotionKind, promotionKinds} from '../../compiler/format/keys.js';
import {namePrefixes} from '../../compiler/format/names.js';
import type {Cluster} from '../../kube/client/connect.js';
import {bindsAccount, type LiveRoleBinding} from '../../tenancy/bindings.js';
import {inParallel} from '../../util/async.js';
import {commandFor} from './command.js';
import {awaitBindings, confirmInForce, controllerHint, hiddenNotes} from './confirm.js';
import {cannotBind, declaredInGit} from './preconditions.js';
import {formatRoles, type PromotionRequest, type PromotionResult, roleChanges, timedOut} from './result.js';
import {readAccount, snapshotOfNamespace, withFreshBindings} from './snapshot.js';
import {
  isDeclaredInGit,
  isLabelled,
  isMarkedBound,
  type LiveAccount,
  livePromotionRules,
  managedBindings,
  type NamespacedRole,
  namespacedRoleOf,
  planSlots,
  promotionStatusOf,
  rolesByName,
  rolesExcept,
  type TenantSnapshot,
} from './status.js';
import {patchAccount, setInSlot} from './writes.js';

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
  const labels = marked.filter(
    kind => account.object?.metadata.labels?.[promotionKeys[kind].label] !== undefined,
  );
  const annotations = marked.filter(kind => isMarkedBound(account, kind));
  const removal = (some: PromotionKind[], key: 'label' | 'annotation'): Record<string, null> =>
    Object.fromEntries(some.map(kind => [promotionKeys[kind][key], null]));
  const leaveSlots = async (from: TenantSnapshot): Promise<LiveRoleBinding[]> => {
    const slots = kinds.flatMap(kind => planSlots(from, account, kind, false).leave);
    await inParallel(slots, slot => setInSlot(cluster, slot, account, false, request.dryRun));
    return slots;
  };

  // The rights go first and the label last, so an account never looks demoted while it is not.
  const removed = await leaveSlots(snapshot);
  if (annotations.length > 0)
    await patchAccount(cluster, account, {annotations: removal(annotations, 'annotation')}, request.dryRun);
  // In a dry run the annotation is still there, for which the guard would refuse this.
  if (labels.length > 0 && !(request.dryRun && annotations.length > 0))
    await patchAccount(cluster, account, {labels: removal(labels, 'label')}, request.dryRun);

  if (snapshot.mechanism !== 'slots')
    removed.push(...(await awaitController(cluster, snapshot, account, kinds, request)));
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
    .filter(binding => !removed.includes(binding))
    .map(namespacedRoleOf);
}

/** Waits for the webhook or Capsule to delete the bindings, and returns them. */
async function awaitController(
  cluster: Cluster,
  snapshot: TenantSnapshot,
  account: LiveAccount,
  kinds: PromotionKind[],
  {dryRun, deadline}: PromotionRequest,
): Promise<LiveRoleBinding[]> {
  const before = managedBindings(snapshot, account);
  const toDelete = snapshot.mechanism === 'webhook' ? madeForPromotion(snapshot, account, kinds) : undefined;
  if (dryRun) return toDelete ?? [];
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

function madeForPromotion(
  snapshot: TenantSnapshot,
  account: LiveAccount,
  kinds: PromotionKind[],
): LiveRoleBinding[] {
  const bindings = managedBindings(snapshot, account);
  const fromGit = bindings.filter(({metadata}) => metadata.labels?.[labelKeys.managedBy] === 'git');
  const lasting = [...rolesByName(snapshot, account), ...fromGit.map(({roleRef}) => roleRef.name)];
  const roles = kinds.flatMap(kind => livePromotionRules(snapshot, kind)).flatMap(rule => rule.roles);
  const kept = rolesFromOtherPromotion(snapshot, account, kinds);
  return bindings.filter(
    binding =>
      roles.includes(binding.roleRef.name) &&
      !lasting.includes(binding.roleRef.name) &&
      rolesExcept([namespacedRoleOf(binding)], kept).length > 0,
  );
}
