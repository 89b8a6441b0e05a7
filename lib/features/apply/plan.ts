// What an apply will do, worked out before it writes anything.
import type {Output} from '../../compiler/compile.js';
import type {Writer} from '../../compiler/format/keys.js';
import {inApplyOrder} from '../../compiler/render/order.js';
import {ApiError} from '../../kube/client/api-error.js';
import type {Client, ObjectRef} from '../../kube/client/client.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import {inParallel} from '../../util/async.js';
import {UserError} from '../../util/errors.js';
import {type DesiredAndLive, isUnaltered, isUpToDate, staleKeys} from './compare.js';
import {releaseWarnings, staysInPlaceOfCopy, takenNameWarnings} from './copies.js';
import {type Inventory, readInventory, withNamespaces} from './inventory.js';
import {bookkeepingKeys, copyKeys, type KeyRemoval, planKeyRemovals} from './key-removal.js';
import {liftedCordonWarnings} from './lifted-cordons.js';
import {liveModel} from './live-model.js';
import {missedResourceWarnings} from './missed-resources.js';
import {orphanWarnings, prunable} from './prune.js';
import {gitRevocations, losesAll, type Revocation, webhookRevocations} from './revocations.js';
import {selectedLabels, selectedLabelWarning} from './selected-labels.js';
import {strayAccess, strayAccessWarnings} from './stray-access.js';
import {overQuotaWarnings} from './usage.js';
import {planWebhookStart, type WebhookStart} from './webhook-start.js';
import {write} from './write.js';

export type KeyPrune = {namespace: string; labels: string[]; annotations: string[]};

export type ApplyPlan = {
  /** In the order of applying. Some may turn out to change nothing. */
  writes: DesiredAndLive[];
  unchanged: KubeObject[];
  prunes: KubeObject[];
  keyPrunes: KeyPrune[];
  keyRemovals: KeyRemoval[];
  /** In Git's bindings, and in those that the webhook wrote. */
  revocations: Record<Writer, Revocation[]>;
  warnings: ApplyWarning[];
  /** Those of the warnings that a person at a terminal is asked about. */
  questions: ApplyWarning[];
  /** Why some object that passes through could not be read. It counts as missing, and its write will say more. */
  unreadable: UserError | undefined;
  inventory: Inventory;
  webhook: boolean;
  /** Only with the webhook. */
  webhookStart?: WebhookStart | undefined;
};

export type ApplyWarning = {message: string; fix?: string};

export async function planApply(
  cluster: Client,
  {model, objects}: Pick<Output, 'model' | 'objects'>,
): Promise<ApplyPlan> {
  const webhook = model.settings.webhook.enabled;
  let unreadable: UserError | undefined;
  const tolerate = (error: UserError): void => void (unreadable ??= error);
  const desired = inApplyOrder(await withNamespaces(cluster, objects, tolerate));
  const inventory = await readInventory(cluster, desired, tolerate);

  const writes: DesiredAndLive[] = [];
  const unchanged: KubeObject[] = [];
  for (const object of desired) {
    const pair = {desired: object, live: inventory.get(identityOf(object)), webhook};
    if (isUpToDate(pair)) unchanged.push(object);
    else if (!staysInPlaceOfCopy(pair)) writes.push(pair);
  }
  const keyPrunes = writes
    .filter(pair => isKind(pair.desired, kinds.namespace))
    .map(pair => ({
      namespace: pair.desired.metadata.name,
      labels: staleKeys(pair, 'labels').filter(key => !copyKeys.includes(key)),
      annotations: staleKeys(pair, 'annotations').filter(
        key => !bookkeepingKeys.includes(key) && !copyKeys.includes(key),
      ),
    }))
    .filter(({labels, annotations}) => labels.length + annotations.length > 0);

  const prunes = prunable(inventory, desired, webhook);
  const keyRemovals = await planKeyRemovals(cluster, inventory, desired);
  const withLive = await liveModel(cluster, model, inventory, keyRemovals);
  const context = {inventory, desired, prunes, webhook};
  const revocations = {git: gitRevocations(context), webhook: webhookRevocations(context, withLive)};
  const stray = strayAccess(inventory, {desired, revocations: Object.values(revocations).flat()});
  const webhookStart = webhook ? await planWebhookStart(cluster, model, inventory) : undefined;
  const shares = (webhookStart?.shares ?? []).map(pair => ({...pair, webhook}));
  const questions = [
    ...takenNameWarnings(inventory, desired),
    ...liftedCordonWarnings(inventory, desired),
    ...overQuotaWarnings(withLive, [...writes, ...shares], inventory),
  ];
  const warnings = [
    ...strayAccessWarnings(stray.filter(({reason}) => reason === 'kept')),
    ...questions,
    ...selectedLabels(inventory, desired).map(selectedLabelWarning),
    ...releaseWarnings(keyRemovals),
    ...(await missedResourceWarnings(cluster, model)),
    ...(await orphanWarnings(cluster, context)),
    ...strayAccessWarnings(stray.filter(({reason}) => reason === 'outside' || reason === 'platform')),
  ];
  return {
    writes,
    unchanged,
    prunes,
    keyPrunes,
    keyRemovals,
    revocations,
    warnings,
    questions,
    unreadable,
    inventory,
    webhook,
    webhookStart,
  };
}

/** The revocations in bindings that the plan neither writes nor prunes. */
export function otherRevocations({revocations}: Pick<ApplyPlan, 'revocations'>): Revocation[] {
  return [...revocations.git.filter(({live}) => live.metadata.deletionTimestamp), ...revocations.webhook];
}

export function revocationAction(revocation: Revocation): ApplyAction {
  return losesAll(revocation) && !revocation.live.metadata.deletionTimestamp ? 'pruned' : 'changed';
}

export type ApplyAction = 'created' | 'changed' | 'unchanged' | 'pruned' | 'failed' | 'withheld';
export type AppliedChange = {action: ApplyAction; object: ObjectRef; error?: string};

/** The changes that the plan would make. The server is asked, in dry runs, about each object that exists. */
export async function dryRunApply(cluster: Client, plan: ApplyPlan): Promise<AppliedChange[]> {
  if (plan.unreadable) throw plan.unreadable;
  const changes = plan.writes.map((pair): AppliedChange => ({action: 'created', object: pair.desired}));
  await inParallel([...plan.writes.entries()], async ([index, pair]) => {
    if (!pair.live) return;
    try {
      const result = await write(cluster, pair, {dryRun: true});
      changes[index] = {
        action: isUnaltered(pair.live, result) ? 'unchanged' : 'changed',
        object: pair.desired,
      };
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      // What is refused today may pass once the CRDs and namespaces before it are in place.
      changes[index] = {action: 'changed', object: pair.desired, error: error.message};
    }
  });
  return [
    ...changes,
    ...(plan.webhookStart?.shares ?? []).map(({desired, live}): AppliedChange => ({
      action: live ? 'changed' : 'created',
      object: desired,
    })),
    ...plan.keyRemovals.map(({live}): AppliedChange => ({action: 'changed', object: live})),
    ...otherRevocations(plan).map(each => ({action: revocationAction(each), object: each.live})),
    ...plan.unchanged.map((object): AppliedChange => ({action: 'unchanged', object})),
    ...plan.prunes.map((object): AppliedChange => ({action: 'pruned', object})),
  ];
}
