// The small admission plugins that every cluster runs, as far as policies can see their work.
import {isDeepStrictEqual} from 'node:util';
import {compareText} from '../../../util/text.js';
import type {KubeObject, StringMap} from '../../core/object.js';
import {containersOf} from '../../core/pod.js';
import type {PersistentVolumeClaim, Pod, PodSpec, Toleration} from '../../core/types.js';
import type {Path} from '../decode.js';
import {type AdmissionRun, creates, isNamespace, namespaceOf} from '../review.js';
import type {JsonObject} from '../shapes.js';
import {kindKey} from '../state.js';

function refuse(review: AdmissionRun, plugin: string, path: string, message: string): void {
  review.reasons.push({stage: 'plugin', plugin, path, message});
}

export function namespaceLifecycle(review: AdmissionRun): void {
  const {state, namespace, request} = review;
  if (!namespace || isNamespace(review) || request.operation === 'DELETE') return;
  const fail = (message: string): void => refuse(review, 'NamespaceLifecycle', 'metadata.namespace', message);
  if (!state.get('Namespace', namespace) && state.isComplete('Namespace')) {
    return fail(`namespaces "${namespace}" not found`);
  }
  const status = namespaceOf(review)['status'] as {phase?: string} | undefined;
  if (request.operation === 'CREATE' && status?.phase === 'Terminating') {
    fail(`unable to create new content in namespace ${namespace} because it is being terminated`);
  }
}

const tokenPath = '/var/run/secrets/kubernetes.io/serviceaccount';
const tokenPrefix = 'kube-api-access-';
const tokenSources = [
  {serviceAccountToken: {expirationSeconds: 3607, path: 'token'}},
  {configMap: {name: 'kube-root-ca.crt', items: [{key: 'ca.crt', path: 'ca.crt'}]}},
  {
    downwardAPI: {
      items: [{path: 'namespace', fieldRef: {apiVersion: 'v1', fieldPath: 'metadata.namespace'}}],
    },
  },
];

export function serviceAccount(review: AdmissionRun): void {
  if (!creates(review, 'Pod')) return;
  const {state, namespace} = review;
  const {spec} = review.object as Pod;
  const name = (spec['serviceAccount'] = spec.serviceAccountName ??= 'default');
  const account = state.get('ServiceAccount', name, namespace);
  // A controller gives every namespace its default account.
  if (!account && name !== 'default') {
    if (state.isComplete('ServiceAccount')) {
      const message = `error looking up service account ${namespace}/${name}: serviceaccount "${name}" not found`;
      refuse(review, 'ServiceAccount', 'spec.serviceAccountName', message);
    } else review.assumptions.push(`the ServiceAccount "${name}" exists`);
  }
  if (account?.['imagePullSecrets'])
    spec.imagePullSecrets ??= account['imagePullSecrets'] as PodSpec['imagePullSecrets'];
  if ((spec['automountServiceAccountToken'] ?? account?.['automountServiceAccountToken']) === false) return;

  const existing = spec.volumes?.find(volume => volume.name.startsWith(tokenPrefix));
  const mount = {name: existing?.name ?? `${tokenPrefix}xxxxx`, readOnly: true, mountPath: tokenPath};
  const bare = containersOf(spec).filter(
    ({container}) => !container.volumeMounts?.some(({mountPath}) => mountPath === tokenPath),
  );
  for (const {container} of bare) (container.volumeMounts ??= []).push({...mount});
  if (existing || bare.length === 0) return;
  (spec.volumes ??= []).push({name: mount.name, projected: {defaultMode: 0o644, sources: tokenSources}});
}

export function priority(review: AdmissionRun): void {
  const {state, request, type, subresource} = review;
  if (request.operation === 'UPDATE' && kindKey(type) === 'Pod' && !subresource) {
    const [{spec}, old] = [review.object as Pod, review.oldObject as Pod | undefined];
    if (old?.spec.priority !== undefined) spec.priority ??= old.spec.priority;
    if (old?.spec.preemptionPolicy !== undefined) spec.preemptionPolicy ??= old.spec.preemptionPolicy;
  }
  if (!creates(review, 'Pod')) return;

  const {spec} = review.object as Pod;
  const lowestFirst = (a: KubeObject, b: KubeObject): number => Number(a['value']) - Number(b['value']);
  const defaults = (): KubeObject[] => state.list('PriorityClass').filter(each => each['globalDefault']);
  const name = spec.priorityClassName ?? defaults().sort(lowestFirst)[0]?.metadata.name;
  const found = name ? state.get('PriorityClass', name) : undefined;
  if (name) spec.priorityClassName = name;
  if (name && !found && state.isComplete('PriorityClass')) {
    return refuse(
      review,
      'Priority',
      'spec.priorityClassName',
      `no PriorityClass with name ${name} was found`,
    );
  }
  const computed = {priority: found?.['value'] ?? 0, preemptionPolicy: 'PreemptLowerPriority'};
  if (found?.['preemptionPolicy']) computed.preemptionPolicy = String(found['preemptionPolicy']);
  const isKnown = found !== undefined || !name;
  if (!isKnown) review.assumptions.push(`the PriorityClass "${name}" exists`);
  const fields: JsonObject = spec;
  for (const [field, value] of Object.entries(computed)) {
    const path: Path = ['spec', field];
    if (!isKnown) review.undecided.push({path, why: `the PriorityClass "${name}" is not known`});
    else if ((fields[field] ?? value) !== value) {
      const what = field === 'priority' ? 'integer value of priority' : 'string value of PreemptionPolicy';
      const message = `the ${what} (${fields[field]}) must not be provided in pod spec; priority admission controller computed ${value} from the given PriorityClass name`;
      refuse(review, 'Priority', path.join('.'), message);
    }
    fields[field] ??= value;
  }
}

export function defaultTolerations(review: AdmissionRun): void {
  if (kindKey(review.type) !== 'Pod' || review.subresource || !review.object) return;
  const tolerations = ((review.object as Pod).spec.tolerations ??= []);
  for (const key of ['node.kubernetes.io/not-ready', 'node.kubernetes.io/unreachable']) {
    if (tolerations.some(each => (each.key ?? key) === key && (each.effect ?? 'NoExecute') === 'NoExecute'))
      continue;
    tolerations.push({key, operator: 'Exists', effect: 'NoExecute', tolerationSeconds: 300});
  }
}

/** Of several classes marked as the default, the newest counts. */
function defaultClass({state}: AdmissionRun, kind: string, marks: string[]): string | undefined {
  const age = (each: KubeObject): string => each.metadata.creationTimestamp ?? '';
  return state
    .list(kind)
    .filter(({metadata}) => marks.some(mark => metadata.annotations?.[mark] === 'true'))
    .sort((a, b) => compareText(age(b), age(a)))[0]?.metadata.name;
}

export const claimClassAnnotation = 'volume.beta.kubernetes.io/storage-class';

export function storageDefaults(review: AdmissionRun): void {
  if (!creates(review, 'PersistentVolumeClaim')) return;
  const {metadata, spec} = review.object as PersistentVolumeClaim;
  metadata.finalizers = [...new Set([...(metadata.finalizers ?? []), 'kubernetes.io/pvc-protection'])];
  if ((spec.storageClassName ?? metadata.annotations?.[claimClassAnnotation]) !== undefined) return;
  const marks = ['', 'beta.'].map(stage => `storageclass.${stage}kubernetes.io/is-default-class`);
  const name = defaultClass(review, 'StorageClass', marks);
  if (name) spec.storageClassName = name;
}

export function defaultIngressClass(review: AdmissionRun): void {
  if (!creates(review, 'Ingress')) return;
  const {metadata, spec} = review.object as KubeObject & {spec: JsonObject};
  if ((spec['ingressClassName'] ?? metadata.annotations?.['kubernetes.io/ingress.class']) !== undefined)
    return;
  const name = defaultClass(review, 'IngressClass', ['ingressclass.kubernetes.io/is-default-class']);
  if (name) spec['ingressClassName'] = name;
}

type RuntimeClass = KubeObject & {
  overhead?: {podFixed?: StringMap};
  scheduling?: {nodeSelector?: StringMap; tolerations?: Toleration[]};
};

export function runtimeClass(review: AdmissionRun): void {
  if (!creates(review, 'Pod')) return;
  const {spec} = review.object as Pod;
  const name = spec.runtimeClassName;
  const fail = (field: string, message: string): void =>
    refuse(review, 'RuntimeClass', `spec.${field}`, message);
  const found: RuntimeClass | undefined = name ? review.state.get('RuntimeClass', name) : undefined;
  if (name !== undefined && !found) {
    if (!review.state.isComplete('RuntimeClass')) {
      return void review.assumptions.push(`the RuntimeClass "${name}" exists and adds nothing to its Pods`);
    }
    return fail('runtimeClassName', `pod rejected: RuntimeClass "${name}" not found`);
  }

  const overhead = found?.overhead?.podFixed;
  if (spec.overhead && !isDeepStrictEqual(spec.overhead, overhead)) {
    const fault = overhead
      ? "Pod's Overhead doesn't match RuntimeClass's defined Overhead"
      : 'Pod Overhead set without corresponding RuntimeClass defined Overhead';
    fail('overhead', `pod rejected: ${fault}`);
  } else if (overhead) spec.overhead = {...overhead};
  for (const [key, value] of Object.entries(found?.scheduling?.nodeSelector ?? {})) {
    const asked = ((spec.nodeSelector ??= {})[key] ??= value);
    const message = `conflict: runtimeClass.scheduling.nodeSelector[${key}] = ${value}; pod.spec.nodeSelector[${key}] = ${asked}`;
    if (asked !== value) fail('nodeSelector', message);
  }
  for (const added of found?.scheduling?.tolerations ?? []) {
    if (!spec.tolerations?.some(each => isDeepStrictEqual(each, added)))
      (spec.tolerations ??= []).push(added);
  }
}
