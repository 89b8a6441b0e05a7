import {promotionKeys, type PromotionKind} from '../../compiler/format/keys.js';
import {tenantIdentity} from '../../compiler/format/promotion.js';
import type {Cluster} from '../../kube/client/connect.js';
import type {LiveRoleBinding} from '../../tenancy/bindings.js';
import {inParallel} from '../../util/async.js';
import {Refusal} from '../../util/errors.js';
import {readRoles} from './await-authorizer.js';
import {commandFor} from './command.js';
import {awaitBindings, confirmInForce, controllerHint, hiddenNotes} from './confirm.js';
import {absentRoles, checkPromotable, declaredInGit} from './preconditions.js';
import {formatRoles, type PromotionRequest, type PromotionResult, roleChanges, timedOut} from './result.js';
import {readAccount, snapshotOfNamespace, withFreshBindings} from './snapshot.js';
import {
  isDeclaredInGit,
  isFromOtherTenant,
  isLabelled,
  isMarkedBound,
  type LiveAccount,
  managedBindings,
  namespacedRoleOf,
  planSlots,
  promotionStatusOf,
  rolesDue,
  rolesExcept,
  type TenantSnapshot,
} from './status.js';
import {patchAccount, setInSlot} from './writes.js';

/** Every step first looks at what is done, so a second run finishes a first, or mends drift. */
export async function promoteAccount(
  cluster: Cluster,
  request: PromotionRequest,
  kind: PromotionKind,
): Promise<PromotionResult> {
  const snapshot = await snapshotOfNamespace(cluster, request.namespace);
  const account = await readAccount(cluster, snapshot, request);

  if (isDeclaredInGit(snapshot, account)) {
    const {held, missing} = promotionStatusOf(snapshot, account, kind);
    if (!isLabelled(account, kind) || held.length === 0 || missing.length > 0)
      throw declaredInGit('promote', account, kind);
    return {
      tenant: snapshot.name,
      changed: false,
      rights: roleChanges({kept: held}),
      notes: ['Git promotes this account'],
    };
  }

  const refusal = checkPromotable(snapshot, account, kind);
  if (refusal) throw refusal;
  const due = rolesDue(snapshot, account, kind);
  const roles = await readRoles(cluster, due?.map(({role}) => role) ?? []);
  if (roles.absent.length > 0) throw absentRoles(roles.absent);

  const promoteWith = snapshot.mechanism === 'slots' ? promoteWithSlots : promoteWithLabel;
  const {outcome, added, removed} = await promoteWith(cluster, snapshot, account, kind, request);
  if (!request.dryRun) outcome.notes.push(...(await confirmInForce(cluster, request, {added, removed})));
  return outcome;
}

type PromotionWrites = {outcome: PromotionResult; added: LiveRoleBinding[]; removed: LiveRoleBinding[]};

async function promoteWithSlots(
  cluster: Cluster,
  snapshot: TenantSnapshot,
  account: LiveAccount,
  kind: PromotionKind,
  {dryRun}: PromotionRequest,
): Promise<PromotionWrites> {
  const {enter, stay, leave} = planSlots(snapshot, account, kind, true);
  const {label, annotation, madeIn} = promotionKeys[kind];
  const tenant = snapshot.tenant ? {[madeIn]: tenantIdentity(snapshot.tenant)} : {};
  const isMarked = (each: LiveAccount): boolean => isLabelled(each, kind) && isMarkedBound(each, kind);
  const write = async (dryRun: boolean): Promise<void> => {
    // The annotation comes first: the guard then keeps the account from being unlabelled or deleted while it is in a slot.
    if (!isMarked(account) || isFromOtherTenant(snapshot, account, kind))
      await patchAccount(
        cluster,
        account,
        {labels: {[label]: 'true'}, annotations: {[annotation]: 'true', ...tenant}},
        dryRun,
      );
    await inParallel([...leave, ...enter], slot =>
      setInSlot(cluster, slot, account, enter.includes(slot), dryRun),
    );
  };

  // Dry-run every write first, so that a refusal leaves nothing half done.
  await write(true);
  if (!dryRun) {
    await write(false);
    if (!isMarked(await readAccount(cluster, snapshot, account))) {
      const entered = planSlots(await withFreshBindings(cluster, snapshot), account, kind, false).leave;
      await inParallel(entered, slot => setInSlot(cluster, slot, account, false));
      throw new Refusal(
        'somebody demoted or deleted the account while it was being promoted, so it was left without these roles',
        `if it should have them: ${commandFor('promote', account, kind)}`,
      );
    }
  }

  const rights = roleChanges({
    granted: enter.map(namespacedRoleOf),
    kept: stay.map(namespacedRoleOf),
    revoked: leave.map(namespacedRoleOf),
  });
  const unslotted = rolesExcept(
    rolesDue(snapshot, account, kind) ?? [],
    [...enter, ...stay].map(namespacedRoleOf),
  );
  const notes =
    unslotted.length > 0
      ? [`there is no slot yet for ${formatRoles(unslotted)}; run this again after the next sync`]
      : [];
  const changed = !isMarked(account) || enter.length + leave.length > 0;
  return {
    outcome: {tenant: snapshot.name, changed, rights, notes},
    added: [...enter, ...stay],
    removed: leave,
  };
}

async function promoteWithLabel(
  cluster: Cluster,
  snapshot: TenantSnapshot,
  account: LiveAccount,
  kind: PromotionKind,
  {dryRun, deadline}: PromotionRequest,
): Promise<PromotionWrites> {
  const changed = !isLabelled(account, kind);
  if (changed) await patchAccount(cluster, account, {labels: {[promotionKeys[kind].label]: 'true'}}, dryRun);

  const before = managedBindings(snapshot, account).map(namespacedRoleOf);
  const due = rolesDue(snapshot, account, kind);
  const notes = hiddenNotes(snapshot);
  const done = (rights = due ?? [], added: LiveRoleBinding[] = []): PromotionWrites => {
    const granted = rolesExcept(rights, before);
    const changes = roleChanges({granted, kept: rolesExcept(rights, granted)});
    return {outcome: {tenant: snapshot.name, changed, rights: changes, notes}, added, removed: []};
  };
  if (dryRun) return done(due ?? (changed ? [] : before));
  if (snapshot.hidden.length === snapshot.namespaces.length) return done();

  const awaited = due?.filter(({namespace}) => !snapshot.hidden.includes(namespace));
  const {bindings, settled} = await awaitBindings(cluster, snapshot, account, deadline, {
    // Where we cannot read the rules, any new binding is the sign that the controller has been at work.
    isDone: now =>
      awaited ? rolesExcept(awaited, now).length === 0 : rolesExcept(now, changed ? before : []).length > 0,
    linger: !awaited,
  });
  if (!settled) {
    const missing = awaited && formatRoles(rolesExcept(awaited, bindings.map(namespacedRoleOf)));
    throw timedOut(
      `the label is set, but there is no binding yet${missing ? ` for ${missing}` : ''}`,
      (awaited
        ? ''
        : 'maybe no rule selects this account, or a role does not exist, which only the Tenant shows; or ') +
        controllerHint(snapshot),
    );
  }
  const own = bindings.filter(binding => !due || rolesExcept([namespacedRoleOf(binding)], due).length === 0);
  return done(due ?? own.map(namespacedRoleOf), own);
}
