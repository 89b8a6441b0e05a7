import type {Cluster} from '../../cluster/connect.js';
import {inParallel} from '../../cluster/parallel.js';
import {Refusal} from '../../errors.js';
import type {PromotionKind} from '../../model/keys.js';
import type {Binding} from '../bindings.js';
import {confirm, controllerHint, settle, unseenNotes} from './confirm.js';
import {groundOf, readAccount, withFreshBindings} from './ground.js';
import {readRoles} from './in-force.js';
import {commandFor} from './command.js';
import {absentRoles, declaredInGit, objectionTo} from './objections.js';
import {changesOf, type Outcome, type Request, rightsInWords, timedOut} from './outcome.js';
import {
  type Account,
  type Ground,
  isDeclared,
  isLabelled,
  isMarkedBound,
  managedBindings,
  marks,
  planSlots,
  rightOf,
  rightsOffered,
  standingOf,
  without,
} from './standing.js';
import {patchAccount, setInSlot} from './writes.js';

/** Every step first looks at what is done, so a second run finishes a first, or mends drift. */
export async function promoteAccount(
  cluster: Cluster,
  request: Request,
  kind: PromotionKind,
): Promise<Outcome> {
  const ground = await groundOf(cluster, request.namespace);
  const account = await readAccount(cluster, ground, request);

  if (isDeclared(ground, account)) {
    const {held, missing} = standingOf(ground, account, kind);
    if (!isLabelled(account, kind) || held.length === 0 || missing.length > 0)
      throw declaredInGit('promote', account, kind);
    return {
      tenant: ground.name,
      changed: false,
      rights: changesOf({kept: held}),
      notes: ['Git promotes this account'],
    };
  }

  const objection = objectionTo(ground, account, kind);
  if (objection) throw objection;
  const offered = rightsOffered(ground, account, kind);
  const roles = await readRoles(cluster, offered?.map(({role}) => role) ?? []);
  if (roles.absent.length > 0) throw absentRoles(roles.absent);

  const way = ground.way === 'slots' ? throughSlots : throughLabel;
  const {outcome, added, removed} = await way(cluster, ground, account, kind, request);
  if (!request.dryRun) outcome.notes.push(...(await confirm(cluster, request, {added, removed})));
  return outcome;
}

type Done = {outcome: Outcome; added: Binding[]; removed: Binding[]};

async function throughSlots(
  cluster: Cluster,
  ground: Ground,
  account: Account,
  kind: PromotionKind,
  {dryRun}: Request,
): Promise<Done> {
  const {enter, stay, leave} = planSlots(ground, account, kind, true);
  const {label, annotation} = marks[kind];
  const isMarked = (each: Account): boolean => isLabelled(each, kind) && isMarkedBound(each, kind);
  const write = async (trial: boolean): Promise<void> => {
    // The mark comes first: the guard then keeps the account from being unlabelled or deleted while it is in a slot.
    if (!isMarked(account))
      await patchAccount(
        cluster,
        account,
        {labels: {[label]: 'true'}, annotations: {[annotation]: 'true'}},
        trial,
      );
    await inParallel([...leave, ...enter], slot =>
      setInSlot(cluster, slot, account, enter.includes(slot), trial),
    );
  };

  // A trial of every write, so that a refusal leaves nothing half done.
  await write(true);
  if (!dryRun) {
    await write(false);
    if (!isMarked(await readAccount(cluster, ground, account))) {
      const entered = planSlots(await withFreshBindings(cluster, ground), account, kind, false).leave;
      await inParallel(entered, slot => setInSlot(cluster, slot, account, false));
      throw new Refusal(
        'somebody demoted or deleted the account while it was being promoted, so it was left without these roles',
        `if it should have them: ${commandFor('promote', account, kind)}`,
      );
    }
  }

  const rights = changesOf({
    granted: enter.map(rightOf),
    kept: stay.map(rightOf),
    revoked: leave.map(rightOf),
  });
  const unslotted = without(rightsOffered(ground, account, kind) ?? [], [...enter, ...stay].map(rightOf));
  const notes =
    unslotted.length > 0
      ? [`there is no slot yet for ${rightsInWords(unslotted)}; run this again after the next sync`]
      : [];
  const changed = !isMarked(account) || enter.length + leave.length > 0;
  return {outcome: {tenant: ground.name, changed, rights, notes}, added: [...enter, ...stay], removed: leave};
}

async function throughLabel(
  cluster: Cluster,
  ground: Ground,
  account: Account,
  kind: PromotionKind,
  {dryRun, deadline}: Request,
): Promise<Done> {
  const changed = !isLabelled(account, kind);
  if (changed) await patchAccount(cluster, account, {labels: {[marks[kind].label]: 'true'}}, dryRun);

  const before = managedBindings(ground, account).map(rightOf);
  const offered = rightsOffered(ground, account, kind);
  const notes = unseenNotes(ground);
  const done = (rights = offered ?? [], added: Binding[] = []): Done => {
    const granted = without(rights, before);
    const changes = changesOf({granted, kept: without(rights, granted)});
    return {outcome: {tenant: ground.name, changed, rights: changes, notes}, added, removed: []};
  };
  if (dryRun) return done(offered ?? (changed ? [] : before));
  if (ground.hidden.length === ground.namespaces.length) return done();

  const awaited = offered?.filter(({namespace}) => !ground.hidden.includes(namespace));
  const {bindings, settled} = await settle(cluster, ground, account, deadline, {
    // Where we cannot read the rules, any new binding is the sign that the controller has been at work.
    isDone: now =>
      awaited ? without(awaited, now).length === 0 : without(now, changed ? before : []).length > 0,
    linger: !awaited,
  });
  if (!settled) {
    const missing = awaited && rightsInWords(without(awaited, bindings.map(rightOf)));
    throw timedOut(
      `the label is set, but there is no binding yet${missing ? ` for ${missing}` : ''}`,
      (awaited
        ? ''
        : 'maybe no rule selects this account, or a role does not exist, which only the Tenant shows; or ') +
        controllerHint(ground),
    );
  }
  const own = bindings.filter(binding => !offered || without([rightOf(binding)], offered).length === 0);
  return done(offered ?? own.map(rightOf), own);
}
