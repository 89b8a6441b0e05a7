// Carries out a plan, in an order that is safe to stop at any point: revocations, restraints, access, then pruning.

import {isCopy, isKindRecord} from '../../compiler/format/copies.js';
import {annotationKeys, labelKeys} from '../../compiler/format/keys.js';
import {Client} from '../../kube/client/client.js';
import {isBinding} from '../../kube/core/bindings.js';
import {isKind, isPolicyOrBinding, kinds} from '../../kube/core/kinds.js';
import type {KubeObject} from '../../kube/core/object.js';
import {groupBy} from '../../util/group-by.js';
import {awaitMoves} from './await-moves.js';
import type {DesiredAndLive} from './compare.js';
import type {AppliedChange, ApplyPlan} from './plan.js';
import {grantsBind, webhookShutdown} from './prune.js';
import {awaitCaches, awaitCrds, awaitPolicies} from './readiness.js';
import {type ApplyObserver, ApplyRun} from './run.js';
import {keepFixedShares, prepareNamespaces} from './webhook-start.js';

const documentKinds = [kinds.configuration, kinds.tenantOwner, kinds.tenant];
const limitKinds = [kinds.namespace, kinds.resourceQuota, kinds.limitRange, kinds.networkPolicy];

const isDocument = (object: KubeObject): boolean => documentKinds.some(kind => isKind(object, kind));

type Stage = 'rules' | 'documents' | 'restraints' | 'definitions' | 'access' | 'listing' | 'releases';

function stageOf({desired, live}: DesiredAndLive): Stage {
  // A copy that is refused must not hold back every tenant, as a policy or a definition of ours does.
  if (isCopy(desired) && isKind(desired, kinds.crd)) return 'definitions';
  if (isCopy(desired)) return limitKinds.some(kind => isKind(desired, kind)) ? 'restraints' : 'access';
  if (isPolicyOrBinding(desired) || isKind(desired, kinds.crd) || isKindRecord(desired)) return 'rules';
  if (isDocument(desired)) return 'documents';
  // A namespace that leaves its tenant loses its rules only after its owners have lost their access.
  const isTenants = (object?: KubeObject): boolean =>
    object?.metadata.labels?.[labelKeys.tenant] !== undefined;
  if (isKind(desired, kinds.namespace) && isTenants(live) && !isTenants(desired)) return 'releases';
  // The API server walks all ClusterRoleBindings to authorize a request, so a thousand of them come last.
  if (isKind(desired, kinds.clusterRoleBinding) && desired.metadata.labels?.[labelKeys.capsuleTenant])
    return 'listing';
  return limitKinds.some(kind => isKind(desired, kind)) ? 'restraints' : 'access';
}

/** Policies that do not know a format refuse it, so such a Namespace waits for the new ones. */
function changesFormat({desired, live}: DesiredAndLive): boolean {
  const [now, before = '1'] = [desired, live].map(
    each => each?.metadata.annotations?.[annotationKeys.format],
  );
  return now !== undefined && now !== before;
}

/** What happened to each object. An object that the server refuses is a change that `failed`, and the rest go on. */
export async function execute(
  cluster: Client,
  plan: ApplyPlan,
  observer: ApplyObserver,
): Promise<AppliedChange[]> {
  const run = new ApplyRun(cluster, plan, observer);
  const stages = groupBy(plan.writes, stageOf);
  const stage = (name: Stage): DesiredAndLive[] => stages.get(name) ?? [];

  await run.revoke(plan.revocations.git);
  // The bindings that a Namespace's old annotations restrict are gone before those annotations are replaced.
  const binds = plan.prunes.filter(grantsBind);
  await run.prune(binds);
  await run.removeKeys(plan.keyRemovals);
  const settled = binds.length + plan.keyRemovals.length > 0 ? awaitCaches() : undefined;

  let rules: KubeObject[] | undefined;
  try {
    rules = await writeRules(cluster, run, plan, stage('rules'));
  } finally {
    await settled;
    await writeDocuments(run, plan, rules ? stage('documents') : stage('documents').filter(({live}) => live));
  }
  if (!rules) return run.changes;

  // A probe that is still there tells of an apply that was stopped while it waited.
  const probes = [...plan.inventory.values()].filter(
    live => isPolicyOrBinding(live) && live.metadata.labels?.[labelKeys.probe],
  );
  const unproven = [...rules.filter(isPolicyOrBinding), ...probes];
  const mutating = unproven.some(({kind}) => kind.startsWith('Mutating'));
  const inForce = unproven.length > 0 ? awaitPolicies(cluster, {mutating}) : undefined;
  const restrain = async (): Promise<KubeObject[]> => {
    if (stage('restraints').some(changesFormat)) await inForce;
    await keepFixedShares(cluster, run, plan);
    return run.write(stage('restraints'), {restrains: true});
  };
  const [limits] = await Promise.all([restrain(), inForce]);
  await Promise.all(probes.map(probe => cluster.delete(probe)));
  await run.awaitQuotas(limits);
  await prepareNamespaces(cluster, run, plan);
  await awaitMoves(cluster, run, plan);

  await awaitCrds(cluster, await run.write(stage('definitions')));
  await run.write(stage('access'));
  await run.write(stage('listing'));

  // Where something failed, an object may have no successor. Bindings go all the same; restraints stay.
  await run.prune(plan.prunes.filter(isBinding));
  await run.prune(plan.prunes.filter(live => !run.hasFailedAround(live) && !isKindRecord(live)));
  // Without the record of a kind, no later apply would find its copies.
  if (!run.hasFailed() && !plan.unreadable) await run.prune(plan.prunes.filter(isKindRecord));
  await run.write(stage('releases').filter(({desired}) => !run.hasFailedAround(desired)));
  return run.changes;
}

/** The policies and CRDs that changed. Undefined if one was refused, or the webhook could not be stopped. */
async function writeRules(
  cluster: Client,
  run: ApplyRun,
  plan: ApplyPlan,
  pairs: DesiredAndLive[],
): Promise<KubeObject[] | undefined> {
  const shutdown = plan.webhook ? [] : webhookShutdown(plan.prunes);
  for (const batch of shutdown) if (!run.hasFailed(shutdown.flat())) await run.prune(batch);

  // The server compiles each policy within the time limit of its request, so these must not crowd each other.
  const rules = await run.write(pairs, {workers: 3});
  if (run.hasFailed([...shutdown.flat(), ...pairs.map(({desired}) => desired)])) return undefined;
  await awaitCrds(
    cluster,
    rules.filter(object => isKind(object, kinds.crd)),
  );
  return rules;
}

/** The webhook grants what these say, so what it granted can be revoked only after them. */
async function writeDocuments(run: ApplyRun, plan: ApplyPlan, pairs: DesiredAndLive[]): Promise<void> {
  await run.write(pairs, {restrains: true});
  // A configuration also restrains, so the old one stays until its successor is there.
  const isConfiguration = (object: KubeObject): boolean => isKind(object, kinds.configuration);
  const successors = plan.writes.map(({desired}) => desired).filter(isConfiguration);
  const written = pairs.map(({desired}) => desired);
  const waits = successors.some(each => !written.includes(each)) || run.hasFailed(successors);
  await run.prune(plan.prunes.filter(live => isDocument(live) && !(waits && isConfiguration(live))));
  await run.revoke(plan.revocations.webhook);
}
