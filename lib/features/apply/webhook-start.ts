// What keeps tenants at work from the apply that turns the webhook on until its first replica runs.
import {shareTokens} from '../../compiler/format/budgets.js';
import {hookLabels, labelKeys} from '../../compiler/format/keys.js';
import {hooksName} from '../../compiler/format/names.js';
import {readList, storedKey} from '../../compiler/format/namespace-data.js';
import {writerOf} from '../../compiler/format/ownership.js';
import {hasMutatingPolicies} from '../../compiler/model/mutation.js';
import type {Model} from '../../compiler/model/types.js';
import {neededDefaults} from '../../compiler/policies/encode.js';
import {hasStatus, ignoreStatus} from '../../kube/client/api-error.js';
import {type Client, refTo} from '../../kube/client/client.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import {findWebhookLease, isLeading} from '../../tenancy/webhook-lease.js';
import {inParallel, poll} from '../../util/async.js';
import {valueAt} from '../../util/field-path.js';
import {groupBy} from '../../util/group-by.js';
import {fieldManager} from './compare.js';
import {
  expectedShareWrites,
  fixedBudgets,
  type FixedShares,
  hasSameScopes,
  isFixedShare,
  nextShareWrites,
  type ShareWrite,
} from './fixed-shares.js';
import {type Inventory, ofKind} from './inventory.js';
import type {ApplyAction, ApplyPlan} from './plan.js';
import {awaitCaches, isQuotaSynced} from './readiness.js';
import type {ApplyRun} from './run.js';

export type WebhookStart = FixedShares & {
  /** The fixed shares that are to be written, unless a replica comes first. */
  shares: ShareWrite[];
  /** The namespaces with one of these labels would wait for a hook for defaults that no replica has ever served. */
  unservedLabels: string[];
  /** Whether a replica leads, and so gives new namespaces their shares in a moment. */
  isLed: boolean;
};

/** A write that loses against a quota's status is planned again. */
const mostRounds = 10;
const shareTime = 20_000;

export async function planWebhookStart(
  cluster: Client,
  model: Model,
  inventory: Inventory,
): Promise<WebhookStart> {
  const lease = await findWebhookLease(cluster);
  const hasRun = lease !== undefined && inventory.has(identityOf(refTo(kinds.mutatingWebhooks, hooksName)));
  const hooked = hasRun || hasMutatingPolicies(model.settings) ? [] : neededDefaults(model);
  const budgets = fixedBudgets(model);
  return {
    budgets,
    hasRun,
    shares: expectedShareWrites({budgets, hasRun}, ofKind(inventory, kinds.resourceQuota)),
    unservedLabels: hooked.map(({label}) => label),
    isLed: isLeading(lease),
  };
}

/** Before the Namespaces come under the webhook, so that no request falls between. */
export async function keepFixedShares(cluster: Client, run: ApplyRun, plan: ApplyPlan): Promise<void> {
  if (!plan.webhookStart) return;
  const pairs = plan.writes.flatMap(({desired, live}) =>
    isKind(desired, kinds.namespace) && live && writerOf(live) === 'git' ? [{desired, live}] : [],
  );
  await listFixedShares(
    cluster,
    run,
    pairs,
    inScope(plan.webhookStart, ofKind(plan.inventory, kinds.resourceQuota)),
  );
}

/** After the Namespaces are written, and before the hooks and whatever passes through into those namespaces. */
export async function prepareNamespaces(cluster: Client, run: ApplyRun, plan: ApplyPlan): Promise<void> {
  if (!plan.webhookStart) return;
  const {budgets, unservedLabels, isLed} = plan.webhookStart;
  if (budgets.length + unservedLabels.length === 0) return;
  const readNamespaces = (): Promise<KubeObject[]> =>
    cluster.list(kinds.namespace, {labelSelector: labelKeys.tenant, metadataOnly: true});

  const quotas = inScope(plan.webhookStart, await writeFixedShares(cluster, run, plan.webhookStart));
  const namespaces = (await readNamespaces()).filter(({metadata}) => !metadata.deletionTimestamp);
  const listed = await listFixedShares(
    cluster,
    run,
    namespaces.map(live => ({desired: live, live})),
    quotas,
  );
  const unserved = namespaces.filter(
    ({metadata: {labels = {}}}) =>
      !(hookLabels.pending in labels) && unservedLabels.some(label => label in labels),
  );
  await inParallel(unserved, live =>
    setMetadata(cluster, run, live, {labels: {[hookLabels.pending]: 'true'}}),
  );

  const receiving = new Set(
    plan.writes.flatMap(({desired}) => (writerOf(desired) ? [] : [desired.metadata.namespace])),
  );
  const waits = (namespace: KubeObject): boolean =>
    receiving.has(namespace.metadata.name) && missingTokens(namespace, namespace).length > 0;
  if (isLed && namespaces.some(waits))
    await poll(async () => !(await readNamespaces()).some(waits), shareTime);
  if (listed + unserved.length > 0 || namespaces.some(waits)) await awaitCaches();
}

/** Returns the cluster's quotas as they then are. */
async function writeFixedShares(cluster: Client, run: ApplyRun, shares: FixedShares): Promise<KubeObject[]> {
  const counted = new Set<string>();
  const writeOne = async ({desired, live}: ShareWrite): Promise<ApplyAction | undefined> => {
    const merged = (map: 'labels' | 'annotations'): object => ({
      [map]: {...live?.metadata[map], ...desired.metadata[map]},
    });
    try {
      // Never a forced apply: a replica may take the quota over at any moment, and then its share must stand.
      if (!live) await cluster.create(desired, {fieldManager});
      else {
        const metadata = {...live.metadata, ...merged('labels'), ...merged('annotations')};
        await cluster.replace({...live, metadata, spec: desired['spec']}, {fieldManager});
      }
    } catch (error) {
      if (hasStatus(error, 409)) return undefined;
      throw error;
    }
    const isFirst = !counted.has(identityOf(desired));
    counted.add(identityOf(desired));
    return isFirst ? (live ? 'changed' : 'created') : undefined;
  };

  const wanted = new Set(shares.budgets.flat().map(identityOf));
  let quotas = await cluster.list(kinds.resourceQuota);
  for (let round = 0; round < mostRounds; round++) {
    const writes = nextShareWrites(shares, quotas).filter(({desired}) => !run.hasFailed([desired]));
    // An apply that was stopped may have left some that are not counted yet.
    const uncounted = quotas.filter(
      quota =>
        wanted.has(identityOf(quota)) &&
        isFixedShare(quota) &&
        !isQuotaSynced(quota) &&
        !run.hasFailed([quota]),
    );
    if (writes.length + uncounted.length === 0) break;
    await inParallel(writes, each => run.attempt(each.desired, 'applying', () => writeOne(each)));
    await run.awaitQuotas([...writes.map(({desired}) => desired), ...uncounted]);
    quotas = await cluster.list(kinds.resourceQuota);
  }
  return quotas;
}

/** A quota with other scopes than its budget does not limit what the budget does, so it is no share of it. */
function inScope({budgets}: FixedShares, quotas: KubeObject[]): KubeObject[] {
  const wanted = new Map(budgets.flat().map(quota => [identityOf(quota), quota]));
  return quotas.filter(live => {
    const desired = wanted.get(identityOf(live));
    return !desired || hasSameScopes(desired, live);
  });
}

/** The shares that `desired` needs and that `live` does not list as in force. */
function missingTokens(desired: KubeObject, live: KubeObject): string[] {
  const inForce = [...readList(live, 'live-shares'), ...readList(live, 'live-fixed-shares')];
  return readList(desired, 'budgets').filter(token => !inForce.includes(token));
}

/** The API server limits what a quota's status lists. */
function tokensOf(quotas: KubeObject[]): string[] {
  return shareTokens(
    quotas.map(quota => ({name: quota.metadata.name, hard: valueAt(quota, ['status', 'hard']) ?? {}})),
  ).split(' ');
}

/** Tells the policy `budget-share` which fixed shares each Namespace has. Returns how many it wrote. */
async function listFixedShares(
  cluster: Client,
  run: ApplyRun,
  namespaces: {desired: KubeObject; live: KubeObject}[],
  quotas: KubeObject[],
): Promise<number> {
  const byNamespace = groupBy(quotas, ({metadata}) => metadata.namespace);
  const changes = namespaces.flatMap(({desired, live}) => {
    const present = byNamespace.get(live.metadata.name) ?? [];
    const [listed, missing] = [readList(live, 'live-fixed-shares'), missingTokens(desired, live)];
    // A listed share stays so when the webhook adopts its quota, until the webhook lists it as its own.
    const [limited, fixed] = [tokensOf(present), tokensOf(present.filter(isFixedShare))];
    const tokens = readList(desired, 'budgets').filter(token =>
      listed.includes(token) ? limited.includes(token) : missing.includes(token) && fixed.includes(token),
    );
    return String(tokens) === String(listed) ? [] : [{live, text: tokens.join(' ') || null}];
  });
  await inParallel(changes, ({live, text}) =>
    setMetadata(cluster, run, live, {annotations: {[storedKey('live-fixed-shares')]: text}}),
  );
  return changes.length;
}

/** Under a manager of its own, so that no later apply of the Namespace takes these keys for Git's. */
function setMetadata(
  cluster: Client,
  run: ApplyRun,
  namespace: KubeObject,
  metadata: object,
): Promise<boolean> {
  return run.attempt(namespace, 'applying', async () => {
    await ignoreStatus(
      [404],
      cluster.patch(namespace, 'merge', {metadata}, {fieldManager: `${fieldManager}-start`}),
    );
    return undefined;
  });
}
