// Judges one manifest as the API server would, and then what controllers would make of it.
import {admit} from '../../kube/admission/admit.js';
import {decode} from '../../kube/admission/decode.js';
import {kindKey} from '../../kube/admission/state.js';
import type {ClusterState, Verdict} from '../../kube/admission/types.js';
import {podsOf} from '../../kube/admission/workloads.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import type {FieldPath} from '../../util/field-path.js';
import {nearest} from '../../util/spelling.js';
import {defaultCaller, defaultOwner} from './caller.js';
import {madeFor, withCustomRights, withDoubts} from './custom-kinds.js';
import {whyLeftOut} from './install-hooks.js';
import {changesTemplate, chargesOf} from './install.js';
import {operationOn} from './manifest-request.js';
import {type Charge, charged, givenBack, noUsage, type QuotaUsage, withUsage} from './quota-usage.js';
import type {AdmissionResult, ManifestResult} from './results.js';
import {type Placement, placeRollout, replicasOf, withoutExistingClaims} from './rollout.js';
import {type CheckInput, isOpenKind, type Manifest, type Run} from './run.js';

export function judgeManifest(run: Run, {source, object}: Manifest, usage: QuotaUsage): ManifestResult {
  const {input, cluster, doubts} = run;
  const tenant = run.tenantOf(object);
  const sender = object.metadata.namespace ? tenant : (tenant ?? run.applier);
  const user = input.user ?? (sender && defaultOwner(sender));
  const isOpen = isOpenKind(input, cluster.state, object);
  const request = {
    ...operationOn(object, run.old.get(identityOf(object)), cluster),
    user: user ?? defaultCaller,
    authorized: !user || !cluster.hasRbac || isOpen,
    validate: input.validate ?? 'strict',
  };
  const context = {state: withUsage(cluster.state, usage), usage, model: input.tenants?.model, tenant};
  const obstacle = unknownNamespace(input, cluster.state, object) ?? selfService(input, request);
  const admitted = obstacle ? unknownVerdict(obstacle) : admitWithAssumptions(run, context.state, request);
  const isUnserved = admitted.reasons.some(reason => reason.stage === 'invalid' && reason.path === 'kind');
  if (user && isOpen && !isUnserved) admitted.assumptions.push(`owners may write a ${object.kind}`);

  if (kindKey(object) === 'HorizontalPodAutoscaler' && hasQuota(cluster.state, object))
    admitted.assumptions.push("an autoscaler adds no Pods to a workload's replicas");

  const workload = admitted.reasons.some(({stage}) => stage === 'invalid') ? undefined : admitted.object;
  const made = workload && madeFor(workload);
  const verdict = withDoubts(
    withDoubts(withCustomRights(admitted, cluster.state, run.assumedRights), made ?? {}),
    doubts,
  );
  const own = {request, verdict, ...context, locate: (path: FieldPath) => source.locate(path)};

  const {namespace} = object.metadata;
  const exists = (name: string): boolean =>
    run.claims.has(`${namespace}/${name}`) ||
    cluster.state.get('PersistentVolumeClaim', name, namespace) !== undefined;
  const dependents: AdmissionResult[] = [];
  for (const each of made?.requests.flatMap(next => withoutExistingClaims(next, exists)) ?? []) {
    // A workload with no replicas takes nothing, so its one Pod is judged alone.
    const taken = chargesOf(own, dependents);
    const beside = replicasOf(object) > 0 ? charged(usage, cluster.state, taken) : noUsage;
    dependents.push(judgeDependent(run, own, {request: each, usage: beside}));
  }
  return {...own, dependents, leftOut: whyLeftOut(object, run.old.size > 0)};
}

function hasQuota(state: ClusterState, {metadata}: KubeObject): boolean {
  return state.list('ResourceQuota', metadata.namespace).length > 0;
}

function judgeDependent(run: Run, own: AdmissionResult, placement: Placement): AdmissionResult {
  const {request, usage} = placement;
  const state = withUsage(run.cluster.state, usage);
  const {locate, model, tenant} = own;
  const verdict = admitWithAssumptions(run, state, request);
  const {kind} = request.object;
  if (own.request.object.kind === 'DaemonSet' && hasQuota(state, request.object))
    verdict.assumptions.push('a DaemonSet takes the quota of one Pod, though it makes one for each node');
  return {
    ...placement,
    state,
    model,
    tenant,
    // What stands between a workload and its Pods would only repeat the doubt.
    verdict: /^(ReplicaSet|Job)$/.test(kind) ? verdict : withDoubts(verdict, run.doubts),
    origin: {workload: own.request.object, from: request.from},
    locate: locate && (path => locate([...request.from, ...path])),
  };
}

/** Judges the first new Pod of an update beside the old ones and all the other manifests, if the rollout surges. */
export function withSurge(
  run: Run,
  result: ManifestResult,
  usage: QuotaUsage,
  taken: Charge[],
): ManifestResult {
  const {state} = run.cluster;
  const [{oldObject}, workload] = [result.request, result.verdict.object];
  const pods = result.dependents.find(({request}) => request.object.kind === 'Pod');
  if (!oldObject || !workload || !pods || pods.verdict.outcome !== 'allowed') return result;
  const before = decode(oldObject).object;
  const [oldPods, request] = [podsOf(before), podsOf(workload)];
  const oldPod = oldPods && replicasOf(before) > 0 ? admit(state, oldPods).object : undefined;
  if (!oldPods || !oldPod || !request) return result;

  const running = [{object: oldPod, copies: oldPods.copies}];
  const during = charged(usage, state, [
    ...givenBack(taken.filter(({object}) => object.kind === 'Pod')),
    ...running,
  ]);
  const placement = placeRollout(
    state,
    {usage: during, request},
    {workload, running, isChanged: changesTemplate(before, workload)},
  );
  if (!placement.surgeFix) return result;
  return {
    ...result,
    dependents: result.dependents.map(each =>
      each === pods ? judgeDependent(run, result, placement) : each,
    ),
  };
}

function admitWithAssumptions(
  {cluster: {bareNamespaces}, input: {tenants}}: Run,
  state: ClusterState,
  request: AdmissionResult['request'],
): Verdict {
  const verdict = admit(state, request);
  const {namespace = ''} = request.object.metadata;
  if (bareNamespaces.has(namespace))
    verdict.assumptions.push(`the namespace "${namespace}" exists and has no labels`);
  if (tenants?.model.settings.webhook.enabled) verdict.assumptions.push('the webhook has no objection');
  return verdict;
}

/** No rule of a tenant applies there, so "allowed" would pass a forgotten -n or a slip in the name. */
function unknownNamespace(
  {tenants}: CheckInput,
  state: ClusterState,
  object: KubeObject,
): string | undefined {
  const {namespace} = object.metadata;
  if (!tenants || !namespace || state.get('Namespace', namespace)) return undefined;
  const names = state.list('Namespace').map(({metadata}) => metadata.name);
  const near = nearest(namespace, names);
  const wayOut = near
    ? `did you mean "${near}"?`
    : namespace === 'default'
      ? "name a tenant's namespace with -n"
      : 'add it to a Tenant, or give its manifest with --policies';
  return `the repository has no namespace "${namespace}"; ${wayOut}`;
}

function selfService(
  {tenants}: CheckInput,
  {operation, object}: AdmissionResult['request'],
): string | undefined {
  if (!tenants?.model.settings.webhook.enabled || operation !== 'CREATE' || kindKey(object) !== 'Namespace')
    return undefined;
  return 'the webhook decides who may create a namespace, from what the cluster holds';
}

function unknownVerdict(why: string): Verdict {
  const empty = {
    reasons: [],
    warnings: [],
    audits: [],
    auditAnnotations: {},
    assumptions: [],
    authorizerChecks: [],
  };
  return {outcome: 'unknown', unknowns: [why], ...empty};
}
