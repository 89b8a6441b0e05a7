// The server's defaulting functions, by Go type. A struct's fields are defaulted before the struct.
import {type KubeObject, rbacGroup, type StringMap} from '../core/object.js';
import {containersOf} from '../core/pod.js';
import type {Pod, Service} from '../core/types.js';
import {containerTotal, formatAmounts} from './resource-lists.js';
import type {JsonObject} from './shapes.js';

const container = {terminationMessagePath: '/dev/termination-log', terminationMessagePolicy: 'File'};
const fileMode = {defaultMode: 0o644};
const rollingUpdate = {type: 'RollingUpdate'};

const constants: Record<string, JsonObject> = {
  'core/v1.Container': container,
  'core/v1.EphemeralContainer': container,
  'core/v1.PodSpec': {
    dnsPolicy: 'ClusterFirst',
    restartPolicy: 'Always',
    schedulerName: 'default-scheduler',
    terminationGracePeriodSeconds: 30,
  },
  'core/v1.Probe': {timeoutSeconds: 1, periodSeconds: 10, successThreshold: 1, failureThreshold: 3},
  'core/v1.HTTPGetAction': {path: '/', scheme: 'HTTP'},
  'core/v1.ObjectFieldSelector': {apiVersion: 'v1'},
  'core/v1.SecretVolumeSource': fileMode,
  'core/v1.ConfigMapVolumeSource': fileMode,
  'core/v1.DownwardAPIVolumeSource': fileMode,
  'core/v1.ProjectedVolumeSource': fileMode,
  'core/v1.HostPathVolumeSource': {type: ''},
  'core/v1.AzureDiskVolumeSource': {cachingMode: 'ReadWrite', kind: 'Shared'},
  'core/v1.ServiceAccountTokenProjection': {expirationSeconds: 3600},
  'core/v1.Secret': {type: 'Opaque'},
  'core/v1.ServiceSpec': {type: 'ClusterIP', sessionAffinity: 'None'},
  'core/v1.EndpointPort': {protocol: 'TCP'},
  'core/v1.NamespaceStatus': {phase: 'Active'},
  'core/v1.PersistentVolumeSpec': {persistentVolumeReclaimPolicy: 'Retain', volumeMode: 'Filesystem'},
  'core/v1.PersistentVolumeStatus': {phase: 'Pending'},
  'core/v1.PersistentVolumeClaimSpec': {volumeMode: 'Filesystem'},
  'core/v1.PersistentVolumeClaimStatus': {phase: 'Pending'},
  'apps/v1.DeploymentSpec': {replicas: 1, revisionHistoryLimit: 10, progressDeadlineSeconds: 600},
  'apps/v1.DeploymentStrategy': rollingUpdate,
  'apps/v1.DaemonSetSpec': {revisionHistoryLimit: 10},
  'apps/v1.DaemonSetUpdateStrategy': rollingUpdate,
  'apps/v1.ReplicaSetSpec': {replicas: 1},
  'apps/v1.StatefulSetSpec': {replicas: 1, revisionHistoryLimit: 10, podManagementPolicy: 'OrderedReady'},
  'batch/v1.CronJobSpec': {
    concurrencyPolicy: 'Allow',
    suspend: false,
    successfulJobsHistoryLimit: 3,
    failedJobsHistoryLimit: 1,
  },
  'autoscaling/v1.HorizontalPodAutoscalerSpec': {minReplicas: 1},
  'autoscaling/v2.HorizontalPodAutoscalerSpec': {minReplicas: 1},
  'discovery/v1.EndpointPort': {name: '', protocol: 'TCP'},
  'networking/v1.NetworkPolicyPort': {protocol: 'TCP'},
  'networking/v1.IngressClassParametersReference': {scope: 'Cluster'},
  'resource/v1.ExactDeviceRequest': {allocationMode: 'ExactCount'},
  'resource/v1.DeviceSubRequest': {allocationMode: 'ExactCount'},
  'scheduling/v1.PriorityClass': {preemptionPolicy: 'PreemptLowerPriority'},
  'storage/v1.StorageClass': {reclaimPolicy: 'Delete', volumeBindingMode: 'Immediate'},
};

const functions: Record<string, (value: JsonObject) => void> = {
  'core/v1.Container': value => void (value['imagePullPolicy'] ??= pullPolicyFor(value['image'])),
  'core/v1.EphemeralContainer': value => void (value['imagePullPolicy'] ??= pullPolicyFor(value['image'])),
  'core/v1.ImageVolumeSource': value => void (value['pullPolicy'] ??= pullPolicyFor(value['reference'])),
  'core/v1.Volume': value => void (Object.keys(value).length === 1 && (value['emptyDir'] = {})),
  'core/v1.PodSpec': spec => {
    fill(spec, 'securityContext', {});
    const account = spec['serviceAccountName'] ?? spec['serviceAccount'];
    if (account) Object.assign(spec, {serviceAccountName: account, serviceAccount: account});
  },
  'core/v1.Pod': value => defaultPod(value as Pod),
  'core/v1.Service': value => defaultService(value as Service),
  'core/v1.Secret': secret => {
    for (const [key, text] of Object.entries((secret['stringData'] ?? {}) as StringMap)) {
      fill(secret, 'data', {})[key] = Buffer.from(text).toString('base64');
    }
    delete secret['stringData'];
  },
  'core/v1.Namespace': value => {
    const {metadata} = value as KubeObject;
    if (metadata.name) metadata.labels = {...metadata.labels, 'kubernetes.io/metadata.name': metadata.name};
  },
  'core/v1.LimitRangeItem': item => {
    if (item['type'] !== 'Container') return;
    if (item['max']) fill(item, 'default', item['max']);
    for (const from of ['default', 'min']) if (item[from]) fill(item, 'defaultRequest', item[from]);
  },
  'core/v1.ReplicationController': value => {
    const labels = inheritLabels(value);
    if (labels) (value['spec'] as JsonObject)['selector'] ??= {...labels};
  },
  'core/v1.ReplicationControllerSpec': spec =>
    void (spec['minReadySeconds'] === 0 && delete spec['minReadySeconds']),
  'core/v1.PersistentVolumeClaim': claim =>
    void Object.assign(claim, {apiVersion: 'v1', kind: 'PersistentVolumeClaim'}),
  'apps/v1.DeploymentStrategy': value => roll(value, {maxUnavailable: '25%', maxSurge: '25%'}),
  'apps/v1.DaemonSetUpdateStrategy': value => roll(value, {maxUnavailable: 1, maxSurge: 0}),
  'apps/v1.StatefulSetUpdateStrategy': value => {
    if (!value['type'] || value['rollingUpdate']) roll(Object.assign(value, rollingUpdate), {partition: 0});
  },
  'apps/v1.StatefulSetSpec': spec =>
    void fill(spec, 'persistentVolumeClaimRetentionPolicy', {whenDeleted: 'Retain', whenScaled: 'Retain'}),
  'batch/v1.Job': job => {
    const spec = job['spec'] as JsonObject;
    if (spec['parallelism'] === undefined) spec['completions'] ??= 1;
    fill(job, 'spec', {
      parallelism: 1,
      backoffLimit: spec['backoffLimitPerIndex'] === undefined ? 6 : 2 ** 31 - 1,
      completionMode: 'NonIndexed',
      suspend: false,
      manualSelector: false,
      podReplacementPolicy: spec['podFailurePolicy'] ? 'Failed' : 'TerminatingOrFailed',
    });
    inheritLabels(job);
  },
  'networking/v1.NetworkPolicySpec': spec =>
    void (spec['policyTypes'] ??= spec['egress'] ? ['Ingress', 'Egress'] : ['Ingress']),
  'rbac/v1.RoleRef': ref => void (ref['apiGroup'] ||= rbacGroup),
  'rbac/v1.Subject': subject =>
    void (subject['kind'] !== 'ServiceAccount' && (subject['apiGroup'] ??= rbacGroup)),
  'resource/v1.ExactDeviceRequest': countOneDevice,
  'resource/v1.DeviceSubRequest': countOneDevice,
};

export function setDefaults(type: string, value: JsonObject): void {
  const fixed = constants[type];
  for (const name in fixed) value[name] ??= fixed[name];
  functions[type]?.(value);
}

/** Gives the map at `name` each entry that it lacks, and returns it. */
function fill(parent: JsonObject, name: string, entries: object): JsonObject {
  return (parent[name] = {...entries, ...(parent[name] as JsonObject | undefined)});
}

function roll(strategy: JsonObject, bounds: JsonObject): void {
  if (strategy['type'] === 'RollingUpdate') fill(strategy, 'rollingUpdate', bounds);
}

function countOneDevice(request: JsonObject): void {
  if (request['allocationMode'] === 'ExactCount') request['count'] ??= 1;
}

function inheritLabels(workload: JsonObject): StringMap | undefined {
  const {metadata, spec} = workload as KubeObject & {spec: {template?: KubeObject}};
  const labels = spec.template?.metadata.labels;
  if (labels) metadata.labels ??= labels;
  return labels;
}

const host = String.raw`(?:[a-zA-Z\d](?:[a-zA-Z\d.-]*[a-zA-Z\d])?|\[[a-fA-F\d:]+\])(?::\d+)?`;
const component = String.raw`[a-z\d]+(?:(?:[._]|__|-+)[a-z\d]+)*`;
const reference = new RegExp(
  String.raw`^(?:${host}/)?${component}(?:/${component})*(?::(\w[\w.-]{0,127}))?(@sha\d+:[a-f\d]{64,})?$`,
);

/** A reference that does not parse has no tag, so it is not `latest` either. */
function pullPolicyFor(image: unknown): string {
  const [parsed, tag, digest] = reference.exec(String(image ?? '')) ?? [];
  return parsed && (tag === 'latest' || (!tag && !digest)) ? 'Always' : 'IfNotPresent';
}

function defaultPod({spec}: Pod): void {
  for (const {container} of containersOf(spec)) {
    const {resources, ports = []} = container;
    if (resources?.limits) resources.requests = {...resources.limits, ...resources.requests};
    if (spec['hostNetwork']) for (const port of ports) port.hostPort ??= port.containerPort;
  }
  if (spec.resources?.limits) {
    const total = [...containerTotal(spec, 'requests')].filter(([name]) => /^(cpu|memory)$/.test(name));
    const {limits, requests} = spec.resources;
    spec.resources.requests = {...limits, ...formatAmounts(new Map(total)), ...requests};
  }
  spec['enableServiceLinks'] ??= true;
}

function defaultService({spec}: Service): void {
  for (const port of spec.ports ?? []) port.targetPort ||= port.port;
  if (spec['sessionAffinity'] === 'None') delete spec['sessionAffinityConfig'];
  else fill(fill(spec, 'sessionAffinityConfig', {}), 'clientIP', {timeoutSeconds: 10800});
  if (spec.type === 'ExternalName') return;
  if (spec.type !== 'ClusterIP' || spec['externalIPs']) spec['externalTrafficPolicy'] ??= 'Cluster';
  spec['internalTrafficPolicy'] ??= 'Cluster';
  if (spec.type === 'LoadBalancer') spec.allocateLoadBalancerNodePorts ??= true;
}
