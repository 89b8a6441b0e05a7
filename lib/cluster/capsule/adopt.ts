// Takes a cluster over from Capsule. Each step looks at what is there, so that a stopped takeover can be run again.
import {setTimeout as sleep} from 'node:timers/promises';
import type {Output} from '../../compile.js';
import {CannotTell, Refusal} from '../../errors.js';
import {identityOf, type KubeObject} from '../../kube/object.js';
import {labelKeys} from '../../model/keys.js';
import {shellWord} from '../../terminal.js';
import {unless} from '../api-error.js';
import {type Prepared, prepareApply} from '../apply/apply.js';
import {fieldManager, type Pair} from '../apply/compare.js';
import {execute, type Observer} from '../apply/execute.js';
import {ofKind} from '../apply/inventory.js';
import {type Change, type Plan, planApply} from '../apply/plan.js';
import {policiesInForce} from '../apply/readiness.js';
import {nameOf} from '../apply/report.js';
import {type Client, refTo} from '../client.js';
import {runnerOf} from '../installation.js';
import {inParallel, poll} from '../parallel.js';
import {isKind, kinds} from '../resources.js';
import {fenceObjects, findFence} from './fence.js';
import {
  accountOf,
  findOperator,
  isStopped,
  type Operator,
  signOfCapsule,
  stoppedLabel,
  type Workload,
} from './operator.js';
import {checkCovered, helmNotices, leftoversOf, provisionerBindings} from './survey.js';
import {bearsCapsuleTies, withoutCapsuleTies} from './ties.js';

/** API servers read bindings and webhook configurations from caches, and nothing tells when all have caught up. */
const cacheLag = 2000;

const capsuleKinds = [kinds.tenant, kinds.tenantOwner, kinds.configuration];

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
    const raiseFence = async (done: boolean): Promise<void> => {
      for (const object of fenceObjects({done, users})) await cluster.apply(object, {fieldManager});
    };

    step('shutting out the operator');
    await raiseFence(false);
    await policiesInForce(cluster);
    await letMetadataThrough(cluster, plan);
    const early = await execute(
      cluster,
      {
        ...plan,
        writes: plan.writes.filter(comesEarly).map(pair => ({...pair, keepsTies: true})),
        unchanged: [],
        prunes: [],
      },
      observer,
    );
    if (early.some(({action}) => action === 'failed')) return early;

    step("retiring Capsule's webhooks");
    for (const binding of provisioners) await cluster.delete(binding);
    await sleep(cacheLag);
    // Until just now owners could make namespaces.
    await checkEnforced(cluster, await survey());
    if (operator.runner === 'capsule') await storeAsV1beta2(cluster);
    for (const hooks of operator.hooks) await cluster.delete(hooks);
    await sleep(cacheLag);
    for (const workload of operator.workloads) await stop(cluster, workload);

    step('cutting the ties to Capsule');
    await cutTies(cluster);
    const definitions = await survey();
    const crds = definitions.writes.filter(({desired}) => isKind(desired, kinds.crd));
    const middle = await execute(
      cluster,
      {...definitions, writes: crds, unchanged: [], prunes: []},
      observer,
    );
    if (middle.some(({action}) => action === 'failed')) return [...early, ...middle];
    await definitionsReplaced(cluster);

    const late = await execute(cluster, await survey(), observer);
    if (!late.some(({action}) => action === 'failed')) await raiseFence(true);
    const gone = [...provisioners, ...operator.hooks].map((object): Change => ({action: 'pruned', object}));
    return merged([...early, ...gone, ...middle, ...late]);
  }

  return {plan, run, steps: stepsOf(operator, provisioners, users), next: nextStep(operator)};
}

/** What can stand beside Capsule: policies, the rules on each Namespace, and objects whose names are free. */
function comesEarly({desired, live}: Pair): boolean {
  if ([kinds.crd, ...capsuleKinds].some(kind => isKind(desired, kind))) return false;
  if (desired.kind.includes('AdmissionPolicy') || isKind(desired, kinds.namespace)) return true;
  const isGrant =
    desired.apiVersion === kinds.role.apiVersion && desired.metadata.labels?.[labelKeys.capsuleTenant];
  return !live && Boolean(isGrant || desired.kind === 'ClusterRole');
}

/** Under `managedMetadataOnly`, Capsule's webhook would drop our keys from a Namespace. */
async function letMetadataThrough(cluster: Client, {inventory}: Plan): Promise<void> {
  for (const tenant of ofKind(inventory, kinds.tenant)) {
    const {namespaceOptions} = tenant['spec'] as {namespaceOptions?: {managedMetadataOnly?: boolean}};
    if (namespaceOptions?.managedMetadataOnly)
      await cluster.patch(tenant, 'merge', {spec: {namespaceOptions: {managedMetadataOnly: false}}});
  }
}

async function checkEnforced(cluster: Client, {writes}: Plan): Promise<void> {
  for (const {desired} of writes.filter(pair => isKind(pair.desired, kinds.namespace))) {
    const tenant = desired.metadata.labels?.[labelKeys.tenant];
    if (tenant && (await cluster.find(desired))?.metadata.labels?.[labelKeys.tenant] !== tenant)
      throw new Refusal(
        `namespace "${desired.metadata.name}" did not keep our rules, so Capsule's webhooks stay`,
        'run this again',
      );
  }
}

/** Our CRD has no other version, and only the operator can convert a Tenant that is stored in one. */
async function storeAsV1beta2(cluster: Client): Promise<void> {
  for (const kind of [kinds.tenant, kinds.configuration]) {
    const ref = refTo(kinds.crd, `${kind.plural}.capsule.clastix.io`);
    const crd = await cluster.find<KubeObject & {status: {storedVersions: string[]}}>(ref);
    if (!crd || crd.status.storedVersions.every(version => version === 'v1beta2')) continue;
    // A write that changes nothing still stores the object in the current version.
    await inParallel(await cluster.list(kind), object => cluster.patch(object, 'merge', {}));
    await cluster.patch(ref, 'merge', {status: {storedVersions: ['v1beta2']}}, {subresource: 'status'});
  }
}

async function stop(cluster: Client, workload: Workload): Promise<void> {
  const spec =
    workload.kind === 'Deployment'
      ? {replicas: 0}
      : {template: {spec: {nodeSelector: {[stoppedLabel]: 'true'}}}};
  await cluster.patch(workload, 'merge', {spec});
}

/** After this, deleting a Tenant or its CRD deletes no namespace. */
async function cutTies(cluster: Client): Promise<void> {
  for (const kind of [kinds.namespace, ...capsuleKinds]) {
    const objects = (await unless([404], cluster.list(kind, {metadataOnly: true}))) ?? [];
    await inParallel(objects, async object => {
      for (
        let live: KubeObject | undefined = object;
        live && bearsCapsuleTies(live);
        live = await cluster.find(object)
      ) {
        const {
          resourceVersion,
          ownerReferences = null,
          finalizers = null,
        } = withoutCapsuleTies(live.metadata);
        const patch = {metadata: {resourceVersion, ownerReferences, finalizers}};
        if (await unless([404, 409], cluster.patch(live, 'merge', patch))) return;
      }
    });
  }
}

/** Until the servers go by our CRD, they drop the status that we render. */
async function definitionsReplaced(cluster: Client): Promise<void> {
  if (!(await poll(async () => (await runnerOf(cluster)) === 'capsule-gitops')))
    throw new CannotTell("the API server still goes by Capsule's Tenant CRD", 'run this again');
  await sleep(cacheLag);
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
