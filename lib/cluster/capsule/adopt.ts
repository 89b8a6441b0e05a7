// Takes a cluster over from Capsule. Each step looks at what is there, so that a stopped takeover can be run again.
import type {Output} from '../../compile.js';
import {Refusal} from '../../errors.js';
import {identityOf, type KubeObject} from '../../kube/object.js';
import {shellWord} from '../../terminal.js';
import {type Prepared, prepareApply} from '../apply/apply.js';
import {fieldManager, type Pair} from '../apply/compare.js';
import {execute, type Observer} from '../apply/execute.js';
import {type Change, type Plan, planApply} from '../apply/plan.js';
import {cachesCaughtUp, policiesInForce} from '../apply/readiness.js';
import {nameOf} from '../apply/report.js';
import type {Client} from '../client.js';
import {isKind, kinds} from '../resources.js';
import {fenceObjects, findFence} from './fence.js';
import {accountOf, findOperator, isStopped, type Operator, signOfCapsule} from './operator.js';
import {
  besideCapsule,
  checkEnforced,
  cutTies,
  definitionsReplaced,
  letMetadataThrough,
  stopOperator,
  storeAsV1beta2,
} from './steps.js';
import {checkCovered, helmNotices, leftoversOf, provisionerBindings} from './survey.js';

export async function prepareTakeover(
  cluster: Client,
  output: Output,
  operatorUser?: string,
): Promise<Prepared> {
  const [operator, fence] = await Promise.all([findOperator(cluster), findFence(cluster)]);
  if (!signOfCapsule(operator) && fence?.done !== false) return prepareApply(cluster, output);
  if (!(await cluster.discover(kinds.tenant.apiVersion))?.some(({kind}) => kind === 'Tenant'))
    throw new Refusal('this Capsule does not serve Tenants as v1beta2', 'upgrade it to v0.2 or later first');

  const users = [
    ...new Set([
      ...(fence?.users ?? []),
      ...operator.workloads.map(accountOf),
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

  const survey = async (): Promise<Plan> => {
    const plan = await planApply(cluster, output);
    checkCovered(plan.inventory, output.model);
    plan.prunes.unshift(...leftoversOf(plan));
    return plan;
  };
  const plan = await survey();
  plan.warnings.push(...helmNotices(plan));
  const provisioners = provisionerBindings(plan.inventory);

  async function run(observer: Observer): Promise<Change[]> {
    const step = (activity: string): void => observer.progress(0, plan.writes.length, activity);
    const writeOnly = (writes: Pair[]): Promise<Change[]> =>
      execute(cluster, {...plan, writes, unchanged: [], prunes: [], retractions: []}, observer);
    const raiseFence = async (done: boolean): Promise<void> => {
      for (const object of fenceObjects({done, users})) await cluster.apply(object, {fieldManager});
    };

    step('shutting out the operator');
    await raiseFence(false);
    await policiesInForce(cluster);
    await letMetadataThrough(cluster, plan);
    const early = await writeOnly(besideCapsule(plan));
    if (early.some(({action}) => action === 'failed')) return early;

    step("retiring Capsule's webhooks");
    for (const binding of provisioners) await cluster.delete(binding);
    await cachesCaughtUp();
    // Until just now owners could make namespaces.
    await checkEnforced(cluster, await survey());
    if (operator.runner === 'capsule') await storeAsV1beta2(cluster);
    for (const hooks of operator.hooks) await cluster.delete(hooks);
    await cachesCaughtUp();
    for (const workload of operator.workloads) await stopOperator(cluster, workload);

    step('cutting the ties to Capsule');
    await cutTies(cluster);
    const middle = await writeOnly(plan.writes.filter(({desired}) => isKind(desired, kinds.crd)));
    if (middle.some(({action}) => action === 'failed')) return [...early, ...middle];
    await definitionsReplaced(cluster);

    const late = await execute(cluster, await survey(), observer);
    if (!late.some(({action}) => action === 'failed')) await raiseFence(true);
    const gone = [...provisioners, ...operator.hooks].map((object): Change => ({action: 'pruned', object}));
    return merged([...early, ...gone, ...middle, ...late]);
  }

  return {plan, run, steps: stepsOf(operator, provisioners, users), next: nextStep(operator)};
}

/** One change for each object: the first that did something, unless a later one failed. */
function merged(changes: Change[]): Change[] {
  const byObject = new Map<string, Change>();
  for (const change of changes) {
    const earlier = byObject.get(identityOf(change.object));
    if (!earlier || earlier.action === 'unchanged' || change.action === 'failed')
      byObject.set(identityOf(change.object), change);
  }
  return [...byObject.values()];
}

function stepsOf({hooks, workloads}: Operator, provisioners: KubeObject[], users: string[]): string[] {
  const named = (objects: KubeObject[]): string => objects.map(nameOf).join(' and ');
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
  ].filter(step => step !== false);
}

function nextStep({workloads: [workload]}: Operator): string {
  const {'meta.helm.sh/release-name': release, 'meta.helm.sh/release-namespace': namespace = ''} =
    workload?.metadata.annotations ?? {};
  const removal = release
    ? `helm uninstall ${shellWord(release)} -n ${shellWord(namespace)} --no-hooks`
    : "remove Capsule's operator, but none of its CRDs or ClusterRoles";
  return `When you no longer want a way back: ${removal}, then apply once more.`;
}
