// Takes a cluster over from Capsule. Each step looks at what is there, so that a stopped takeover can be run again.
import type {Output} from '../../../compiler/compile.js';
import {isCopy} from '../../../compiler/format/copies.js';
import type {Client} from '../../../kube/client/client.js';
import {isKind, kinds} from '../../../kube/core/kinds.js';
import {identityOf, type KubeObject} from '../../../kube/core/object.js';
import {
  type CapsuleOperator,
  evidenceOfCapsule,
  findOperator,
  isStopped,
  operatorUsername,
} from '../../../tenancy/capsule-operator.js';
import {Refusal} from '../../../util/errors.js';
import {shellWord} from '../../../util/terminal.js';
import {prepareApply, type PreparedApply} from '../../apply/apply.js';
import {type DesiredAndLive, fieldManager} from '../../apply/compare.js';
import {execute} from '../../apply/execute.js';
import {type AppliedChange, type ApplyPlan, planApply} from '../../apply/plan.js';
import {awaitCaches, awaitPolicies} from '../../apply/readiness.js';
import {formatRef} from '../../apply/report.js';
import type {ApplyObserver} from '../../apply/run.js';
import {findTakeoverLock, takeoverLockObjects} from '../../apply/takeover-lock.js';
import {checkCovered, helmNotices, leftoversOf, provisionerBindings} from './capsule-objects.js';
import {copiedResources, replicationWarnings} from './replications.js';
import {
  awaitOurCrds,
  checkEnforced,
  disableManagedMetadataOnly,
  removeCapsuleReferences,
  stopOperator,
  storeAsV1beta2,
  writesBesideCapsule,
} from './steps.js';

export async function prepareTakeover(
  cluster: Client,
  output: Output,
  operatorUser?: string,
): Promise<PreparedApply> {
  const [operator, lock] = await Promise.all([findOperator(cluster), findTakeoverLock(cluster)]);
  if (!evidenceOfCapsule(operator) && lock?.done !== false) return prepareApply(cluster, output);
  if (!(await cluster.discover(kinds.tenant.apiVersion))?.some(({kind}) => kind === 'Tenant'))
    throw new Refusal('this Capsule does not serve Tenants as v1beta2', 'upgrade it to v0.2 or later first');

  const users = [
    ...new Set([
      ...(lock?.users ?? []),
      ...operator.workloads.map(operatorUsername),
      ...(operatorUser ? [operatorUser] : []),
    ]),
  ];
  if (users.length === 0 && operator.hooks.length > 0) {
    throw new Refusal(
      "Capsule's webhooks are registered, but no Deployment or DaemonSet runs its operator",
      'name the user that it acts as with --operator-user, and stop it yourself after the takeover',
    );
  }
  if (users.includes((await cluster.whoAmI()).username))
    throw new Refusal(
      "you act as Capsule's operator, which the takeover shuts out",
      'choose another identity with --context or --as',
    );

  const replan = async (): Promise<ApplyPlan> => {
    const plan = await planApply(cluster, output);
    checkCovered(plan.inventory, output.model);
    plan.prunes.unshift(...leftoversOf(plan));
    return plan;
  };
  const plan = await replan();
  plan.warnings.push(...helmNotices(plan), ...(await replicationWarnings(cluster, output)));
  const provisioners = provisionerBindings(plan.inventory);

  async function run(observer: ApplyObserver): Promise<AppliedChange[]> {
    const step = (activity: string): void => observer.progress(0, plan.writes.length, activity);
    const writeOnly = (writes: DesiredAndLive[]): Promise<AppliedChange[]> =>
      execute(
        cluster,
        {
          ...plan,
          writes,
          unchanged: [],
          prunes: [],
          keyRemovals: [],
          revocations: {git: [], webhook: []},
          webhookStart: undefined,
        },
        observer,
      );
    const writeLock = async (done: boolean): Promise<void> => {
      for (const object of takeoverLockObjects({done, users}, await copiedResources(cluster, output)))
        await cluster.apply(object, {fieldManager});
    };

    step('shutting out the operator');
    await writeLock(false);
    await awaitPolicies(cluster);
    await disableManagedMetadataOnly(cluster, plan);
    const early = await writeOnly(writesBesideCapsule(plan));
    if (early.some(({action}) => action === 'failed')) return early;

    step("retiring Capsule's webhooks");
    for (const binding of provisioners) await cluster.delete(binding);
    await awaitCaches();
    // Until just now owners could make namespaces.
    await checkEnforced(cluster, await replan());
    if (operator.runner === 'capsule') await storeAsV1beta2(cluster);
    for (const hooks of operator.hooks) await cluster.delete(hooks);
    await awaitCaches();
    for (const workload of operator.workloads) await stopOperator(cluster, workload);

    step('cutting the ties to Capsule');
    await removeCapsuleReferences(cluster);
    const middle = await writeOnly(plan.writes.filter(({desired}) => isKind(desired, kinds.crd)));
    if (middle.some(({action}) => action === 'failed')) return [...early, ...middle];
    await awaitOurCrds(cluster);

    const late = await execute(cluster, await replan(), observer);
    if (!late.some(({action}) => action === 'failed')) await writeLock(true);
    const gone = [...provisioners, ...operator.hooks].map((object): AppliedChange => ({
      action: 'pruned',
      object,
    }));
    return merged([...early, ...gone, ...middle, ...late]);
  }

  return {
    plan,
    run,
    steps: stepsOf(operator, provisioners, users, output.objects.some(isCopy)),
    next: nextStep(operator),
  };
}

/** One change for each object: the first that did something, unless a later one failed. */
function merged(changes: AppliedChange[]): AppliedChange[] {
  const byObject = new Map<string, AppliedChange>();
  for (const change of changes) {
    const earlier = byObject.get(identityOf(change.object));
    if (!earlier || earlier.action === 'unchanged' || change.action === 'failed')
      byObject.set(identityOf(change.object), change);
  }
  return [...byObject.values()];
}

function stepsOf(
  {hooks, workloads}: CapsuleOperator,
  provisioners: KubeObject[],
  users: string[],
  hasCopies: boolean,
): string[] {
  const named = (objects: KubeObject[]): string => objects.map(formatRef).join(' and ');
  const running = workloads.filter(workload => !isStopped(workload));
  return [
    users.length > 0 && `refuse further writes by ${users.join(' and ')}`,
    "put our policies and each namespace's rules in force",
    provisioners.length > 0 && `delete ${named(provisioners)}, by which owners create namespaces`,
    hooks.length > 0 && `delete ${named(hooks)}`,
    running.length > 0 && `stop ${named(running)}`,
    "remove Capsule's ownerReferences and finalizers",
    'replace the CRDs of Tenant, TenantOwner and CapsuleConfiguration in place',
    "adopt Capsule's bindings, quotas, limits and network policies, or prune them",
    hasCopies && 'adopt the copies that its replications made',
  ].filter(step => step !== false);
}

function nextStep({workloads: [workload]}: CapsuleOperator): string {
  const {'meta.helm.sh/release-name': release, 'meta.helm.sh/release-namespace': namespace = ''} =
    workload?.metadata.annotations ?? {};
  const removal = release
    ? `helm uninstall ${shellWord(release)} -n ${shellWord(namespace)} --no-hooks`
    : "remove Capsule's operator, but none of its CRDs or ClusterRoles";
  return `When you no longer want a way back: ${removal}, then apply once more.`;
}
