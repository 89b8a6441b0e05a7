import type {Cluster} from '../../cluster/connect.js';
import {inParallel} from '../../cluster/parallel.js';
import {labelKeys, namePrefixes, type PromotionKind} from '../../model/keys.js';
import {type Binding, bindsAccount} from '../bindings.js';
import {confirm, controllerHint, settle, unseenNotes} from './confirm.js';
import {groundOf, readAccount, withFreshBindings} from './ground.js';
import {commandFor} from './command.js';
import {cannotBind, declaredInGit} from './objections.js';
import {changesOf, type Outcome, type Request, rightsInWords, timedOut} from './outcome.js';
import {
  type Account,
  type Ground,
  isDeclared,
  isLabelled,
  isMarkedBound,
  managedBindings,
  marks,
  offersOf,
  planSlots,
  promotionKinds,
  type Right,
  rightOf,
  rolesByName,
  standingOf,
  without,
} from './standing.js';
import {patchAccount, setInSlot} from './writes.js';

/** Takes one kind of promotion, or both. The account, and its namespace too, may be gone. */
export async function demoteAccount(
  cluster: Cluster,
  request: Request,
  only?: PromotionKind,
): Promise<Outcome> {
  const ground = await groundOf(cluster, request.namespace);
  const account = await readAccount(cluster, ground, request);
  const kinds = only ? [only] : [...promotionKinds];
  if (isDeclared(ground, account) && kinds.some(kind => isLabelled(account, kind)))
    throw declaredInGit('demote', account, only);
  if (ground.way === 'slots' && ground.hidden.length > 0)
    throw cannotBind(ground, commandFor('demote', account, only));

  // An account that Git declares keeps its labels, but may be left in a slot from before.
  const marked = isDeclared(ground, account) ? [] : kinds;
  const labels = marked.filter(kind => account.object?.metadata.labels?.[marks[kind].label] !== undefined);
  const annotations = marked.filter(kind => isMarkedBound(account, kind));
  const removal = (some: PromotionKind[], key: 'label' | 'annotation'): Record<string, null> =>
    Object.fromEntries(some.map(kind => [marks[kind][key], null]));
  const leaveSlots = async (from: Ground): Promise<Binding[]> => {
    const slots = kinds.flatMap(kind => planSlots(from, account, kind, false).leave);
    await inParallel(slots, slot => setInSlot(cluster, slot, account, false, request.dryRun));
    return slots;
  };

  // The rights go first and the label last, so an account never looks demoted while it is not.
  const removed = await leaveSlots(ground);
  if (annotations.length > 0)
    await patchAccount(cluster, account, {annotations: removal(annotations, 'annotation')}, request.dryRun);
  // In a dry run the annotation is still there, for which the guard would refuse this.
  if (labels.length > 0 && !(request.dryRun && annotations.length > 0))
    await patchAccount(cluster, account, {labels: removal(labels, 'label')}, request.dryRun);

  if (ground.way !== 'slots')
    removed.push(...(await throughController(cluster, ground, account, kinds, request)));
  // A promotion that ran at the same time may have filled a slot since we looked.
  else if (!request.dryRun) removed.push(...(await leaveSlots(await withFreshBindings(cluster, ground))));

  const notes = [...unseenNotes(ground), ...handMade(ground, account)];
  if (!request.dryRun) notes.push(...(await confirm(cluster, request, {added: [], removed})));
  const kept = [...keptRights(ground, account, kinds), ...staying(ground, account, removed)];
  return {
    tenant: ground.name,
    changed: removed.length + labels.length + annotations.length > 0,
    rights: changesOf({revoked: removed.map(rightOf), kept: request.dryRun && !ground.tenant ? [] : kept}),
    notes,
  };
}

/** A promoted account may have bound itself, and whoever demotes it will want to know. */
function handMade({bindings}: Ground, account: Account): string[] {
  const isRendered = ({metadata}: Binding): boolean =>
    Object.values(namePrefixes).some(prefix => metadata.name.startsWith(prefix));
  return bindings
    .filter(binding => !isRendered(binding) && bindsAccount(binding, account))
    .map(
      ({metadata: {namespace, name}, roleRef}) =>
        `RoleBinding ${namespace}/${name} is no promotion, and still gives the account ${roleRef.name}`,
    );
}

/** What the other kind of promotion still gives. */
function keptRights(ground: Ground, account: Account, kinds: PromotionKind[]): Right[] {
  const others = promotionKinds.filter(kind => !kinds.includes(kind));
  return ground.tenant ? others.flatMap(kind => standingOf(ground, account, kind).held) : [];
}

function staying(ground: Ground, account: Account, removed: Binding[]): Right[] {
  return managedBindings(ground, account)
    .filter(binding => !removed.includes(binding))
    .map(rightOf);
}

/** Waits for the webhook or Capsule to delete the bindings, and returns them. */
async function throughController(
  cluster: Cluster,
  ground: Ground,
  account: Account,
  kinds: PromotionKind[],
  {dryRun, deadline}: Request,
): Promise<Binding[]> {
  const before = managedBindings(ground, account);
  const doomed = ground.way === 'webhook' ? madeForPromotion(ground, account, kinds) : undefined;
  if (dryRun) return doomed ?? [];
  // Capsule's bindings do not say what they are for, so we wait for some to go, if any should.
  const offers = (kind: PromotionKind): boolean =>
    isLabelled(account, kind) && standingOf(ground, account, kind).held.length > 0;
  if (doomed ? doomed.length === 0 : !kinds.some(offers)) return [];

  const awaited = (doomed ?? before).map(rightOf);
  const {bindings, settled} = await settle(cluster, ground, account, deadline, {
    isDone: now => without(awaited, now).length >= (doomed ? awaited.length : 1),
    linger: !doomed,
  });
  const gone = without(awaited, bindings.map(rightOf));
  if (!settled) {
    throw timedOut(
      `the label is gone, but the account still holds ${rightsInWords(without(awaited, gone))}`,
      (doomed ? '' : 'maybe the Tenant gives it these by name; or ') + controllerHint(ground),
    );
  }
  return before.filter(binding => without([rightOf(binding)], gone).length === 0);
}

function madeForPromotion(ground: Ground, account: Account, kinds: PromotionKind[]): Binding[] {
  const bindings = managedBindings(ground, account);
  const fromGit = bindings.filter(({metadata}) => metadata.labels?.[labelKeys.managedBy] === 'git');
  const lasting = [...rolesByName(ground, account), ...fromGit.map(({roleRef}) => roleRef.name)];
  const roles = kinds.flatMap(kind => offersOf(ground, kind)).flatMap(offer => offer.roles);
  const kept = keptRights(ground, account, kinds);
  return bindings.filter(
    binding =>
      roles.includes(binding.roleRef.name) &&
      !lasting.includes(binding.roleRef.name) &&
      without([rightOf(binding)], kept).length > 0,
  );
}
