// What the server's storage does to an object between the mutating pass and the validating one.
import {isDeepStrictEqual} from 'node:util';
import {builtInKind} from '../core/kinds.js';
import type {KubeObject} from '../core/object.js';
import {containersOf} from '../core/pod.js';
import type {Pod, Service} from '../core/types.js';
import {decode} from './decode.js';
import {amountsOf, qosClassOf} from './resource-lists.js';
import type {AdmissionRun} from './review.js';
import type {JsonObject} from './shapes.js';
import {kindKey} from './state.js';

/** Stands where the server puts random characters. */
export const randomSuffix = 'xxxxx';
export const someUid = '00000000-0000-4000-8000-000000000000';

const withoutGeneration =
  /^(ConfigMap|Secret|Service|ServiceAccount|Namespace|Endpoints|LimitRange|ResourceQuota|PersistentVolume(Claim)?|(Cluster)?Role(Binding)?|Lease|Event|ResourceClaim(Template)?|StorageClass)$/;

export function prepare(review: AdmissionRun): void {
  const {object, oldObject, request, subresource} = review;
  if (!object) return;
  if (request.operation === 'CREATE' && !subresource) prepareNew(review, object);
  if (request.operation === 'UPDATE' && oldObject) prepareUpdate(review, object, oldObject);
  if (kindKey(object) === 'Service' && !subresource) allocate(review, object as Service);
  if (kindKey(object) === 'Pod') checkResources(review, object as Pod);
}

function prepareNew(review: AdmissionRun, object: KubeObject): void {
  const {apiVersion, kind, metadata} = object;
  if (!metadata.name && metadata.generateName) {
    review.name = metadata.name = `${metadata.generateName.slice(0, 58)}${randomSuffix}`;
  }
  if (!metadata.name) {
    const message = 'metadata.name: Required value: name or generateName is required';
    review.reasons.push({stage: 'invalid', path: 'metadata.name', message});
  }
  delete metadata.resourceVersion;
  delete metadata.deletionTimestamp;
  Object.assign(metadata, {uid: someUid, creationTimestamp: new Date().toISOString().replace(/\.\d+/, '')});
  if (!withoutGeneration.test(kindKey(object))) metadata.generation = 1;

  if (kindKey(object) === 'Pod') {
    // The server keeps a class that the sender wrote into the status.
    const {spec, status} = object as Pod;
    object['status'] = {phase: 'Pending', qosClass: status?.qosClass ?? qosClassOf(spec)};
  } else if (builtInKind(object) && object['status']) {
    object['status'] = decode({apiVersion, kind, metadata: {name: ''}}).object['status'];
  }
  if (kindKey(object) === 'Namespace') {
    const spec = object['spec'] as {finalizers?: string[]};
    spec.finalizers = [...new Set([...(spec.finalizers ?? []), 'kubernetes'])];
  }
  if (kindKey(object) === 'Job') labelJob(object);
  if (kindKey(object) === 'DaemonSet')
    (metadata.annotations ??= {})['deprecated.daemonset.template.generation'] ??= '1';
}

function labelJob(job: KubeObject): void {
  const spec = job['spec'] as JsonObject & {template: KubeObject; selector?: {matchLabels?: object}};
  if (spec['manualSelector']) return;
  const [{name}, {metadata}] = [job.metadata, spec.template];
  const selected = {'batch.kubernetes.io/controller-uid': someUid};
  const labels = {'batch.kubernetes.io/job-name': name, 'job-name': name, 'controller-uid': someUid};
  // In place: a Job with no labels of its own shares this map.
  Object.assign((metadata.labels ??= {}), {...selected, ...labels, ...metadata.labels});
  spec.selector = {...spec.selector, matchLabels: {...selected, ...spec.selector?.matchLabels}};
}

function prepareUpdate({subresource}: AdmissionRun, object: KubeObject, old: KubeObject): void {
  const keep = (to: JsonObject, from: JsonObject, name: string): void => {
    if (from[name] !== undefined) to[name] = structuredClone(from[name]);
  };
  for (const name of ['uid', 'creationTimestamp', 'deletionTimestamp', 'resourceVersion', 'generation']) {
    keep(object.metadata, old.metadata, name);
  }
  // The server also records who sent this update. That entry is not made here.
  if (!object.metadata.managedFields) keep(object.metadata, old.metadata, 'managedFields');
  if (kindKey(old) === 'Pod')
    (old as Pod).status = {qosClass: qosClassOf((old as Pod).spec), ...(old as Pod).status};
  if (subresource !== 'status') keep(object, old, 'status');
  if (subresource === 'status' || (kindKey(old) === 'Namespace' && !subresource)) keep(object, old, 'spec');
  if (object.metadata.generation && !isDeepStrictEqual(object['spec'], old['spec']))
    object.metadata.generation++;
}

/** The server picks a Service's address and node ports before the validating policies see it. */
function allocate(review: AdmissionRun, {spec}: Service): void {
  if (spec.type === 'ExternalName') return;
  const old = (review.oldObject as Service | undefined)?.spec;
  const why = (what: string): string => `the server picks ${what}, since the Service names none`;
  for (const name of ['clusterIP', 'clusterIPs', 'ipFamilies', 'ipFamilyPolicy'] as const) {
    if (old?.[name]) Object.assign(spec, {[name]: spec[name] ?? old[name]});
  }
  if (spec['clusterIP']) spec['clusterIPs'] ??= [spec['clusterIP']];
  spec['ipFamilyPolicy'] ??=
    spec['clusterIP'] === 'None' && !spec['selector'] ? 'RequireDualStack' : 'SingleStack';
  for (const name of ['clusterIP', 'clusterIPs', 'ipFamilies'] as const) {
    if (!spec[name]) review.undecided.push({path: ['spec', name], why: why(`spec.${name}`)});
  }
  if (spec.type !== 'NodePort' && !(spec.type === 'LoadBalancer' && spec.allocateLoadBalancerNodePorts))
    return;
  for (const [index, port] of (spec.ports ?? []).entries()) {
    const held = old?.ports?.find(({name}) => name === port.name)?.nodePort;
    if (held) port.nodePort ??= held;
    if (port.nodePort) continue;
    review.undecided.push({
      path: ['spec', 'ports', index, 'nodePort'],
      why: why(`spec.ports[${index}].nodePort`),
    });
  }
}

/** The one part of the server's own validation that a LimitRange's defaults or a mutation often trips. */
function checkResources({reasons}: AdmissionRun, {spec}: Pod): void {
  for (const {container, path} of containersOf(spec)) {
    const {requests, limits} = container.resources ?? {};
    if (!requests || !limits) continue;
    const most = amountsOf(limits);
    for (const [name, {nanos}] of amountsOf(requests)) {
      if (nanos <= (most.get(name)?.nanos ?? nanos)) continue;
      const message = `${path}.resources.requests: Invalid value: "${requests[name]}": must be less than or equal to ${name} limit of ${limits[name]}`;
      reasons.push({stage: 'invalid', path: `${path}.resources.requests.${name}`, message});
    }
  }
}
