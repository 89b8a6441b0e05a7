// What Kubernetes' controllers send to the server on behalf of a workload.
import type {KubeObject, StringMap} from '../core/object.js';
import type {ObjectMeta, PodSpec, Toleration} from '../core/types.js';
import {randomSuffix, someUid} from './prepare.js';
import {userNamed} from './review.js';
import type {JsonObject} from './shapes.js';
import {kindKey} from './state.js';
import type {AdmissionRequest} from './types.js';

/** A controller's request. `from` is where the object's template stands in the workload. */
export type Dependent = AdmissionRequest & {object: KubeObject; copies: number; from: (string | number)[]};

type Template = {metadata?: Partial<ObjectMeta>; spec?: JsonObject};
type WorkloadSpec = JsonObject & {
  template?: Template;
  jobTemplate?: Template;
  volumeClaimTemplates?: Template[];
  selector?: {matchLabels?: StringMap};
  replicas?: number;
  parallelism?: number;
  completions?: number;
};

const hash = 'xxxxxxxxxx';

const daemonTolerations: Toleration[] = [
  ...['not-ready', 'unreachable'].map(name => ({name, effect: 'NoExecute'})),
  ...['disk-pressure', 'memory-pressure', 'pid-pressure', 'unschedulable'].map(name => ({
    name,
    effect: 'NoSchedule',
  })),
].map(({name, effect}) => ({key: `node.kubernetes.io/${name}`, operator: 'Exists', effect}));

/**
 * Everything that controllers would create for an object, each before what comes of it: a Deployment's
 * ReplicaSet and then its Pods, a StatefulSet's claims. Pass the object of its verdict, so that defaults
 * and mutations count. A workload scaled to zero still gives one Pod, since it is there to be scaled up.
 */
export function dependentsOf(workload: KubeObject): Dependent[] {
  return madeBy(workload).flatMap(child => [
    child,
    ...dependentsOf(child.object).map(next => ({
      ...next,
      copies: next.copies * child.copies,
      from: [...child.from, ...next.from],
    })),
  ]);
}

/** The Pods of a workload as their controller would send them, if it makes any. */
export function podsOf(workload: KubeObject): Dependent | undefined {
  return dependentsOf(workload).find(({object}) => object.kind === 'Pod');
}

function madeBy(owner: KubeObject): Dependent[] {
  const spec = (owner['spec'] ?? {}) as WorkloadSpec;
  const {apiVersion, kind, metadata} = owner;
  const name = metadata.name || `${metadata.generateName}${randomSuffix}`;
  const replicas = Math.max(spec.replicas ?? 1, 1);

  function make(controller: string, type: string, template: Template, from: Dependent['from']): Dependent {
    const [childVersion = '', childKind = ''] = type.split(' ');
    const {labels, annotations, finalizers, name: childName} = template.metadata ?? {};
    const object = {
      apiVersion: childVersion,
      kind: childKind,
      metadata: {
        name: childName ?? '',
        namespace: metadata.namespace,
        labels,
        annotations,
        finalizers,
        ...(childKind === 'Pod' && {generateName: `${name}-`}),
        ownerReferences: [{apiVersion, kind, name, uid: someUid, controller: true, blockOwnerDeletion: true}],
      },
      spec: template.spec ?? {},
    };
    const user = userNamed(`system:serviceaccount:kube-system:${controller}-controller`);
    const sent = JSON.parse(JSON.stringify(object)) as KubeObject;
    return {operation: 'CREATE', object: sent, user, authorized: true, copies: 1, from};
  }
  const pods = (
    controller: string,
    copies: number,
    labels: StringMap = {},
    more: JsonObject = {},
    podName = '',
  ): Dependent => {
    const template = extend(spec.template, podName, labels, more);
    return {...make(controller, 'v1 Pod', template, ['spec', 'template']), copies};
  };
  const podSpec: Partial<PodSpec> = spec.template?.spec ?? {};

  switch (kindKey(owner)) {
    case 'Deployment': {
      const labels = {'pod-template-hash': hash};
      const template = extend(spec.template, '', labels);
      const selector = {...spec.selector, matchLabels: {...spec.selector?.matchLabels, ...labels}};
      const annotations = {...metadata.annotations, 'deployment.kubernetes.io/revision': '1'};
      const set = {
        metadata: {name: `${name}-${hash}`, labels: template.metadata?.labels, annotations},
        spec: {replicas, selector, template},
      };
      return [make('deployment', 'apps/v1 ReplicaSet', set, [])];
    }
    case 'ReplicaSet':
      return [pods('replicaset', replicas)];
    case 'ReplicationController':
      return [pods('replication', replicas)];
    case 'DaemonSet': {
      const labels = {'controller-revision-hash': hash, 'pod-template-generation': '1'};
      return [
        pods('daemon-set', 1, labels, {tolerations: [...(podSpec.tolerations ?? []), ...daemonTolerations]}),
      ];
    }
    case 'StatefulSet': {
      const first = `${name}-0`;
      const claims = (spec.volumeClaimTemplates ?? []).map((template, index) => {
        const claim = extend(template, `${template.metadata?.name}-${first}`, spec.selector?.matchLabels);
        const made = make('statefulset', 'v1 PersistentVolumeClaim', claim, [
          'spec',
          'volumeClaimTemplates',
          index,
        ]);
        delete made.object.metadata.ownerReferences;
        return {...made, copies: replicas};
      });
      const names = (spec.volumeClaimTemplates ?? []).map(template => template.metadata?.name);
      // The controller puts these first. Here they come last, so that a path names the template's volume.
      const volumes = [
        ...(podSpec.volumes ?? []).filter(volume => !names.includes(volume.name)),
        ...names.map(each => ({name: each, persistentVolumeClaim: {claimName: `${each}-${first}`}})),
      ];
      const labels = {
        'controller-revision-hash': `${name}-${hash}`,
        'statefulset.kubernetes.io/pod-name': first,
        'apps.kubernetes.io/pod-index': '0',
      };
      const more = {hostname: first, subdomain: spec['serviceName'], volumes};
      return [...claims, pods('statefulset', replicas, labels, more, first)];
    }
    case 'Job': {
      const own = {'job-name': name, 'controller-uid': someUid};
      const prefixed = {'batch.kubernetes.io/job-name': name, 'batch.kubernetes.io/controller-uid': someUid};
      // A Job waits for room and runs its Pods in turn, so quota needs to hold only one of them.
      const made = pods('job', 1, spec['manualSelector'] ? {} : {...own, ...prefixed});
      (made.object.metadata.finalizers ??= []).push('batch.kubernetes.io/job-tracking');
      return [made];
    }
    case 'CronJob':
      return [
        make('cronjob', 'batch/v1 Job', extend(spec.jobTemplate, `${name}-00000000`), [
          'spec',
          'jobTemplate',
        ]),
      ];
    case 'Pod':
      return ((spec as PodSpec).volumes ?? []).flatMap((volume, index) => {
        const template = (volume['ephemeral'] as {volumeClaimTemplate?: Template} | undefined)
          ?.volumeClaimTemplate;
        if (!template) return [];
        const from = ['spec', 'volumes', index, 'ephemeral', 'volumeClaimTemplate'];
        return [
          make(
            'ephemeral-volume',
            'v1 PersistentVolumeClaim',
            extend(template, `${name}-${volume.name}`),
            from,
          ),
        ];
      });
    default:
      return [];
  }
}

function extend(
  template: Template | undefined,
  name: string,
  labels: StringMap = {},
  more: JsonObject = {},
): Template {
  const metadata = {...template?.metadata, name, labels: {...template?.metadata?.labels, ...labels}};
  return {metadata, spec: {...template?.spec, ...more}};
}
