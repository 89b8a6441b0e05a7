// Judges manifests as the API server would, and then what controllers would make of them.
import {labelKeys} from '../../compiler/format/keys.js';
import type {Model, ResolvedTenant} from '../../compiler/model/types.js';
import type {Sourced} from '../../compiler/source/objects.js';
import {admit} from '../../kube/admission/admit.js';
import {kindKey} from '../../kube/admission/state.js';
import type {AdmissionRequest, ClusterState, Verdict} from '../../kube/admission/types.js';
import {dependentsOf} from '../../kube/admission/workloads.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import type {UserInfo} from '../../kube/core/types.js';
import type {Position} from '../../util/diagnostic.js';
import {Refusal} from '../../util/errors.js';
import type {FieldPath} from '../../util/field-path.js';
import {isRecord} from '../../util/json.js';
import {nearest} from '../../util/spelling.js';
import {defaultCaller, defaultOwner} from './caller.js';
import {type ClusterSources, simulateCluster, type SimulatedCluster} from './simulated-cluster.js';

export type CheckInput = Pick<ClusterSources, 'tenants' | 'clusterObjects'> & {
  manifests: Sourced<KubeObject>[];
  /** Earlier revisions. A manifest that has one here is an update. */
  old: Sourced<KubeObject>[];
  namespace?: string;
  user?: UserInfo;
};

/** What a request is judged against: a cluster, real or simulated, and the tenant that it concerns. */
export type EvaluationContext = {state: ClusterState; model?: Model; tenant?: ResolvedTenant};

/** One request with its verdict. */
export type AdmissionResult = EvaluationContext & {
  request: AdmissionRequest & {object: KubeObject};
  verdict: Verdict;
  /** Where a field of the request's object stands in the manifest, if it came from one. */
  locate?(path: FieldPath): Position;
};

/** A manifest, and apart from it what controllers would create for it. */
export type ManifestResult = AdmissionResult & {dependents: AdmissionResult[]};

export function checkManifests(input: CheckInput): ManifestResult[] {
  const {tenants, clusterObjects: given, namespace = 'default'} = input;
  const cluster = simulateCluster({
    tenants,
    clusterObjects: given,
    namespace,
    manifests: input.manifests.map(({value}) => value),
  });
  const tenantsByNamespace = new Map(
    tenants?.model.tenants.flatMap(tenant => tenant.namespaces.map(({name}) => [name, tenant] as const)),
  );
  const tenantOf = ({apiVersion, kind, metadata}: KubeObject): ResolvedTenant | undefined =>
    kindKey({apiVersion, kind}) === 'Namespace'
      ? (tenantsByNamespace.get(metadata.name) ??
        tenants?.model.tenants.find(({name}) => name === metadata.labels?.[labelKeys.capsuleTenant]))
      : tenantsByNamespace.get(metadata.namespace ?? '');

  const manifests = input.manifests.map(source => ({
    source,
    object: withNamespace(cluster.state, source, input.namespace),
  }));
  const old = pairOld(input, cluster.state, manifests);
  // Whoever applies the namespaced manifests applies the cluster-scoped ones beside them.
  const applier =
    tenantsByNamespace.get(namespace) ?? manifests.map(({object}) => tenantOf(object)).find(Boolean);

  return manifests.map(({source, object}) => {
    const tenant = tenantOf(object);
    const sender = object.metadata.namespace ? tenant : (tenant ?? applier);
    const user = input.user ?? (sender && defaultOwner(sender));
    // Whoever installs a custom kind says who may write it, and that is seldom in a repository of tenants.
    const isOpen = !input.user && !cluster.state.kindOf(object);
    const request = {
      ...operationOn(object, old.get(identityOf(object)), cluster),
      user: user ?? defaultCaller,
      authorized: !user || !cluster.hasRbac || isOpen,
    };
    const obstacle = unknownNamespace(input, cluster.state, object) ?? selfService(input, request);
    const verdict = obstacle ? unknownVerdict(obstacle) : admitWithAssumptions(cluster, request, input);
    const isUnserved = verdict.reasons.some(reason => reason.stage === 'invalid' && reason.path === 'kind');
    if (user && isOpen && !isUnserved) verdict.assumptions.push(`owners may write a ${object.kind}`);

    const context = {state: cluster.state, model: tenants?.model, tenant};
    const isSound = verdict.object && !verdict.reasons.some(({stage}) => stage === 'invalid');
    const dependents = (verdict.object && isSound ? dependentsOf(verdict.object) : []).map(each => ({
      request: each,
      verdict: admitWithAssumptions(cluster, each, input),
      ...context,
      locate: (path: FieldPath) => source.locate([...each.from, ...path]),
    }));
    return {request, verdict, ...context, locate: path => source.locate(path), dependents};
  });
}

function admitWithAssumptions(
  {state, bareNamespaces}: SimulatedCluster,
  request: AdmissionResult['request'],
  {tenants}: CheckInput,
): Verdict {
  const verdict = admit(state, request);
  const {namespace = ''} = request.object.metadata;
  if (bareNamespaces.has(namespace))
    verdict.assumptions.push(`the namespace "${namespace}" exists and has no labels`);
  if (tenants?.model.settings.webhook.enabled) verdict.assumptions.push('the webhook has no objection');
  return verdict;
}

/** Puts a manifest into its namespace as kubectl does. */
export function withNamespace(
  state: ClusterState,
  {value, locate}: Sourced<KubeObject>,
  flag: string | undefined,
): KubeObject {
  const {namespace: written, ...metadata} = value.metadata;
  const looksClusterWide = !written && /^Cluster[A-Z]|Class$/.test(value.kind);
  if (!(state.kindOf(value)?.namespaced ?? !looksClusterWide)) return {...value, metadata};
  if (written && flag && written !== flag) {
    const {file, line} = locate(['metadata', 'namespace']);
    throw new Refusal(
      `${file}:${line}: ${value.kind} "${metadata.name}" is in the namespace "${written}", but -n says "${flag}"`,
      'leave out -n, or take the namespace out of the manifest',
    );
  }
  return {...value, metadata: {...metadata, namespace: written || flag || 'default'}};
}

function pairOld(
  input: CheckInput,
  state: ClusterState,
  manifests: {object: KubeObject}[],
): Map<string, KubeObject> {
  const objects = input.old.map(source => withNamespace(state, source, input.namespace));
  const old = new Map(objects.map(object => [identityOf(object), object]));
  if (old.size > 0 && !manifests.some(({object}) => old.has(identityOf(object)))) {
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
