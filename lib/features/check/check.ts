// Judges manifests as the API server would, and then what controllers would make of them.
import {labelKeys} from '../../compiler/format/keys.js';
import type {Model, ResolvedTenant} from '../../compiler/model/types.js';
import type {Sourced} from '../../compiler/source/objects.js';
import {admit} from '../../kube/admission/admit.js';
import {decode} from '../../kube/admission/decode.js';
import {kindKey} from '../../kube/admission/state.js';
import type {AdmissionRequest, ClusterState, Verdict} from '../../kube/admission/types.js';
import {dependentsOf, podsOf} from '../../kube/admission/workloads.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import type {UserInfo} from '../../kube/core/types.js';
import type {Position} from '../../util/diagnostic.js';
import {Refusal} from '../../util/errors.js';
import type {FieldPath} from '../../util/field-path.js';
import {isRecord} from '../../util/json.js';
import {nearest} from '../../util/spelling.js';
import {shellWord} from '../../util/terminal.js';
import {defaultCaller, defaultOwner} from './caller.js';
import {type Made, madeFor, resourceNameOf, withCustomRights, withDoubts} from './custom-kinds.js';
import {isFromHelm, whyLeftOut} from './install-hooks.js';
import {changesTemplate, chargesOf, inInstallOrder, isLimit, withLimit} from './install.js';
import {type Charge, charged, givenBack, noUsage, type QuotaUsage, withUsage} from './quota-usage.js';
import {claimsOf, type Placement, placeRollout, replicasOf, withoutExistingClaims} from './rollout.js';
import {type ClusterSources, simulateCluster, type SimulatedCluster} from './simulated-cluster.js';
import {unjudgedPolicies} from './unjudged-policies.js';

export type CheckInput = Pick<ClusterSources, 'tenants' | 'clusterObjects'> & {
  manifests: Sourced<KubeObject>[];
  /** Earlier revisions. A manifest that has one here is an update. */
  old: Sourced<KubeObject>[];
  namespace?: string;
  user?: UserInfo;
  /** Judges each manifest as if the others took no quota. */
  separately?: boolean;
  /** `warn` admits an unknown field, as Helm 3 does. */
  validate?: 'strict' | 'warn';
};

/** What a request is judged against: a cluster, real or simulated, and the tenant that it concerns. */
export type EvaluationContext = {state: ClusterState; model?: Model; tenant?: ResolvedTenant};

/** One request with its verdict. */
export type AdmissionResult = EvaluationContext & {
  request: AdmissionRequest & {object: KubeObject};
  verdict: Verdict;
  /** Where a field of the request's object stands in the manifest, if it came from one. */
  locate?(path: FieldPath): Position;
  /** For what a controller creates: the workload, and where the object's template stands in it. */
  origin?: {workload: KubeObject; from: FieldPath};
} & Partial<Pick<Placement, 'usage' | 'surgeFix'>>;

/** A manifest, and apart from it what controllers would create for it. */
export type ManifestResult = AdmissionResult & {
  dependents: AdmissionResult[];
  /** Why the install does not create it. Its verdict then fails nothing. */
  leftOut?: string;
};

type Manifest = {source: Sourced<KubeObject>; object: KubeObject};

/** What all the manifests of one run are judged by. Its cluster gains the limits that they bring. */
type Run = {
  input: CheckInput;
  cluster: SimulatedCluster;
  old: Map<string, KubeObject>;
  tenantOf(object: KubeObject): ResolvedTenant | undefined;
  /** Whoever applies the namespaced manifests applies the cluster-scoped ones beside them. */
  applier?: ResolvedTenant;
  /** The custom resources that owners are taken to hold. */
  assumedRights: Set<string>;
  /** The claims that exist, or that another manifest creates, as `namespace/name`. */
  claims: Set<string>;
  doubts: Omit<Made, 'requests'>;
};

export function checkManifests(input: CheckInput): ManifestResult[] {
  const {tenants, clusterObjects, namespace = 'default'} = input;
  const values = input.manifests.map(({value}) => value);
  const cluster = simulateCluster({tenants, clusterObjects, namespace, manifests: values});
  const isHelm = values.some(isFromHelm);
  const place = (source: Sourced<KubeObject>): KubeObject =>
    withNamespace(cluster.state, source, input.namespace, isHelm);
  const manifests = input.manifests.map(source => ({source, object: place(source)}));
  const run = startRun(input, cluster, manifests, input.old.map(place));

  let usage = charged(noUsage, cluster.state, initialCharges(run, manifests, isHelm));
  const results = new Map<Manifest, ManifestResult>();
  const charges = new Map<string, Charge[]>();
  for (const manifest of inInstallOrder(manifests)) {
    const identity = identityOf(manifest.object);
    // A second manifest for one object replaces the first.
    const before = charged(usage, run.cluster.state, givenBack(charges.get(identity) ?? []));
    const result = judgeManifest(run, manifest, before);
    results.set(manifest, result);
    if (input.separately || result.leftOut) continue;
    const taken = chargesOf(result, result.dependents);
    if (manifest.object.metadata.name) charges.set(identity, taken);
    usage = charged(before, run.cluster.state, taken);
    const {outcome, object} = result.verdict;
    if (object && outcome === 'allowed' && isLimit(object))
      run.cluster = {...run.cluster, state: withLimit(run.cluster.state, object)};
  }
  return manifests.flatMap(manifest => {
    const result = results.get(manifest);
    return result ? [withSurge(run, result, usage, charges.get(identityOf(manifest.object)) ?? [])] : [];
  });
}

function startRun(
  input: CheckInput,
  cluster: SimulatedCluster,
  manifests: Manifest[],
  earlier: KubeObject[],
): Run {
  const {tenants, clusterObjects} = input;
  const tenantsByNamespace = new Map(
    tenants?.model.tenants.flatMap(tenant => tenant.namespaces.map(({name}) => [name, tenant] as const)),
  );
  const tenantOf = ({apiVersion, kind, metadata}: KubeObject): ResolvedTenant | undefined =>
    kindKey({apiVersion, kind}) === 'Namespace'
      ? (tenantsByNamespace.get(metadata.name) ??
        tenants?.model.tenants.find(({name}) => name === metadata.labels?.[labelKeys.capsuleTenant]))
      : tenantsByNamespace.get(metadata.namespace ?? '');
  const objects = manifests.map(({object}) => object);

  return {
    input,
    cluster,
    old: pairOld(earlier, objects),
    tenantOf,
    applier: tenantsByNamespace.get(input.namespace ?? 'default') ?? objects.map(tenantOf).find(Boolean),
    assumedRights: new Set(
      objects.filter(object => isOpenKind(input, cluster.state, object)).map(resourceNameOf),
    ),
    claims: claimsIn(objects, earlier),
    doubts: unjudgedPolicies(clusterObjects, tenants?.objects),
  };
}

/** Whoever installs a custom kind says who may write it, and that is seldom in a repository of tenants. */
function isOpenKind({user}: CheckInput, state: ClusterState, object: KubeObject): boolean {
  return !user && !state.kindOf(object) && object.metadata.namespace !== undefined;
}

function claimsIn(manifests: KubeObject[], earlier: KubeObject[]): Set<string> {
  const ofSets = earlier
    .filter(object => kindKey(object) === 'StatefulSet' && replicasOf(object) > 0)
    .flatMap(object => dependentsOf(decode(object).object).flatMap(claimsOf));
  const written = [...manifests, ...earlier].filter(({kind}) => kind === 'PersistentVolumeClaim');
  return new Set([...ofSets, ...written].map(({metadata}) => `${metadata.namespace}/${metadata.name}`));
}

/** What takes quota before the first manifest does. The Pods of earlier revisions are replaced, so they do not. */
function initialCharges({cluster, old}: Run, manifests: Manifest[], isHelm: boolean): Charge[] {
  const namespaces = [...new Set(manifests.flatMap(({object}) => object.metadata.namespace ?? []))];
  const earlier = manifests
    .flatMap(({object}) => old.get(identityOf(object)) ?? [])
    .map(each => decode(each).object);
  const claims = earlier.flatMap(each => (replicasOf(each) > 0 ? dependentsOf(each).flatMap(claimsOf) : []));
  const release = {apiVersion: 'v1', kind: 'Secret', metadata: {name: '', namespace: namespaces[0]}};
  return [
    ...[...namespaces.flatMap(cluster.residentsOf), ...earlier, ...claims].map(object => ({
      object,
      copies: 1,
    })),
    ...(isHelm ? [{object: release, copies: 1, by: "Helm's record of the release"}] : []),
  ];
}

function judgeManifest(run: Run, {source, object}: Manifest, usage: QuotaUsage): ManifestResult {
  const {input, cluster, doubts} = run;
  const tenant = run.tenantOf(object);
  const sender = object.metadata.namespace ? tenant : (tenant ?? run.applier);
  const user = input.user ?? (sender && defaultOwner(sender));
  const isOpen = isOpenKind(input, cluster.state, object);
  const request = {
    ...operationOn(object, run.old.get(identityOf(object)), cluster),
    user: user ?? defaultCaller,
    authorized: !user || !cluster.hasRbac || isOpen,
    strict: input.validate !== 'warn',
  };
  const context = {state: withUsage(cluster.state, usage), usage, model: input.tenants?.model, tenant};
  const obstacle = unknownNamespace(input, cluster.state, object) ?? selfService(input, request);
  const admitted = obstacle ? unknownVerdict(obstacle) : admitWithAssumptions(run, context.state, request);
  const isUnserved = admitted.reasons.some(reason => reason.stage === 'invalid' && reason.path === 'kind');
  if (user && isOpen && !isUnserved) admitted.assumptions.push(`owners may write a ${object.kind}`);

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

function judgeDependent(run: Run, own: AdmissionResult, placement: Placement): AdmissionResult {
  const {request, usage} = placement;
  const state = withUsage(run.cluster.state, usage);
  const {locate, model, tenant} = own;
  const verdict = admitWithAssumptions(run, state, request);
  const {kind, metadata} = request.object;
  const isPerNode =
    own.request.object.kind === 'DaemonSet' && state.list('ResourceQuota', metadata.namespace).length > 0;
  if (isPerNode)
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
function withSurge(run: Run, result: ManifestResult, usage: QuotaUsage, taken: Charge[]): ManifestResult {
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

/** Puts a manifest into its namespace as kubectl does. Helm also lets a chart name another one. */
export function withNamespace(
  state: ClusterState,
  {value, locate}: Sourced<KubeObject>,
  flag: string | undefined,
  isHelm = false,
): KubeObject {
  const {namespace: written, ...metadata} = value.metadata;
  if (typeof (written ?? '') !== 'string') {
    const {file, line} = locate(['metadata', 'namespace']);
    throw new Refusal(`${file}:${line}: metadata.namespace is not text`, 'write one name, in quotes');
  }
  const looksClusterWide = !written && /^Cluster[A-Z]|Class$/.test(value.kind);
  if (!(state.kindOf(value)?.namespaced ?? !looksClusterWide)) return {...value, metadata};
  if (written && flag && written !== flag && (!isHelm || written === 'default')) {
    const {file, line} = locate(['metadata', 'namespace']);
    throw new Refusal(
      `${file}:${line}: ${value.kind} "${metadata.name}" is in the namespace "${written}", but -n says "${flag}"`,
      isHelm
        ? `give "helm template" the same -n ${shellWord(flag)}`
        : 'leave out -n, or take the namespace out of the manifest',
    );
  }
  return {...value, metadata: {...metadata, namespace: written || flag || 'default'}};
}

function pairOld(earlier: KubeObject[], manifests: KubeObject[]): Map<string, KubeObject> {
  const old = new Map(earlier.map(object => [identityOf(object), object]));
  if (old.size > 0 && !manifests.some(object => old.has(identityOf(object)))) {
    throw new Refusal(
      'no object in --old has the kind, namespace and name of a manifest',
      'give the earlier revision of the same objects, or leave out --old',
    );
  }
  return old;
}

function operationOn(
  object: KubeObject,
  old: KubeObject | undefined,
  cluster: SimulatedCluster,
): Omit<AdmissionResult['request'], 'user'> {
  if (old) return {operation: 'UPDATE', verb: 'patch', object, oldObject: old};
  const existing = object.metadata.name ? cluster.existing(object) : undefined;
  if (!existing) return {operation: 'CREATE', object};
  return {
    operation: 'UPDATE',
    verb: 'patch',
    object: overlay(existing, object) as KubeObject,
    oldObject: existing,
  };
}

/** As `kubectl apply` treats an object that somebody else made: what the manifest leaves out stays. */
export function overlay(base: unknown, top: unknown): unknown {
  if (!isRecord(base) || !isRecord(top)) return top;
  const entries = Object.entries({...base, ...top}).filter(([, value]) => value !== null);
  return Object.fromEntries(entries.map(([key, value]) => [key, overlay(base[key], value)]));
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
