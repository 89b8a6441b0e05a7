export type StringMap = Record<string, string>;

export type ObjectMeta = {
  name: string;
  namespace?: string;
  generateName?: string;
  labels?: StringMap;
  annotations?: StringMap;
  uid?: string;
  resourceVersion?: string;
  generation?: number;
  creationTimestamp?: string;
  deletionTimestamp?: string;
  finalizers?: string[];
  ownerReferences?: {apiVersion: string; kind: string; name: string; uid: string; controller?: boolean}[];
  managedFields?: {manager?: string; operation?: string; subresource?: string; fieldsV1?: unknown}[];
};

/** Any Kubernetes object. Narrow it with an intersection: `KubeObject & {spec: PodSpec}`. */
export type KubeObject = {apiVersion: string; kind: string; metadata: ObjectMeta; [field: string]: unknown};

export type Subject = {kind: string; name: string; namespace?: string; apiGroup?: string};

export const rbacGroup = 'rbac.authorization.k8s.io';

export function groupOf(apiVersion: string): string {
  return apiVersion.includes('/') ? apiVersion.slice(0, apiVersion.indexOf('/')) : '';
}

/** The same for every version and revision of one object. */
export function identityOf({apiVersion, kind, metadata}: KubeObject): string {
  return `${groupOf(apiVersion)}/${kind}/${metadata.namespace ?? ''}/${metadata.name}`;
}
