import type {JsonObject} from '../admission/shapes.js';
import type {KubeObject, StringMap} from './object.js';

export type Resources = {requests?: StringMap; limits?: StringMap};

export type Container = JsonObject & {
  name: string;
  image?: string;
  resources?: Resources;
  restartPolicy?: string;
  ports?: {containerPort: number; hostPort?: number}[];
  volumeMounts?: {name: string; mountPath: string; readOnly?: boolean}[];
};

export type Toleration = {key?: string; operator?: string; effect?: string; tolerationSeconds?: number};

export type PodSpec = JsonObject & {
  containers?: Container[];
  initContainers?: Container[];
  ephemeralContainers?: Container[];
  volumes?: (JsonObject & {name: string})[];
  resources?: Resources;
  overhead?: StringMap;
  nodeSelector?: StringMap;
  tolerations?: Toleration[];
  serviceAccountName?: string;
  priorityClassName?: string;
  runtimeClassName?: string;
};

export type Pod = KubeObject & {spec: PodSpec; status?: {phase?: string; qosClass?: string}};

export type PersistentVolumeClaim = KubeObject & {
  spec: {storageClassName?: string; volumeAttributesClassName?: string; resources?: Resources};
};

export type ServicePort = {name?: string; port: number; targetPort?: number | string; nodePort?: number};

export type Service = KubeObject & {
  spec: JsonObject & {type?: string; ports?: ServicePort[]; allocateLoadBalancerNodePorts?: boolean};
};

type ContainerList = 'containers' | 'initContainers' | 'ephemeralContainers';

/** Containers with their paths. Ephemeral ones have no resources, so they come only when asked for. */
export function containersOf(
  spec: PodSpec,
  lists: ContainerList[] = ['containers', 'initContainers'],
): {container: Container; path: string}[] {
  return lists.flatMap(list =>
    (spec[list] ?? []).map((container, index) => ({container, path: `spec.${list}[${index}]`})),
  );
}
