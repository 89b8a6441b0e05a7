import {valueAt} from '../../util/field-path.js';
import type {ObjectMeta} from './types.js';

export type StringMap = Record<string, string>;

/** Any Kubernetes object. Narrow it with an intersection: `KubeObject & {spec: PodSpec}`. */
export type KubeObject = {apiVersion: string; kind: string; metadata: ObjectMeta; [field: string]: unknown};

export const rbacGroup = 'rbac.authorization.k8s.io';

export function groupOf(apiVersion: string): string {
  return apiVersion.includes('/') ? apiVersion.slice(0, apiVersion.indexOf('/')) : '';
}

/** The same for every version and revision of one object. */
export function identityOf({apiVersion, kind, metadata}: KubeObject): string {
  return `${groupOf(apiVersion)}/${kind}/${metadata.namespace ?? ''}/${metadata.name}`;
}

export type TypeMeta = {apiVersion: string; kind: string};

/** Such as `ConfigMap` or `Deployment.apps`. */
export function groupKindOf({apiVersion, kind}: TypeMeta): string {
  const group = groupOf(apiVersion);
  return group ? `${kind}.${group}` : kind;
}

export const metadataFields = ['labels', 'annotations'] as const;

export type MetadataField = (typeof metadataFields)[number];

type FieldManager = NonNullable<ObjectMeta['managedFields']>[number];

/** Whether this entry of `managedFields` holds a label or an annotation. */
export function managesKey({fieldsV1}: FieldManager, field: MetadataField, key: string): boolean {
  return valueAt(fieldsV1, ['f:metadata', `f:${field}`, `f:${key}`]) !== undefined;
}

/** The merge patch that removes these labels and annotations. */
export function patchRemoving({labels, annotations}: Record<MetadataField, string[]>): object {
  const nulls = (keys: string[]): object => Object.fromEntries(keys.map(key => [key, null]));
  return {metadata: {labels: nulls(labels), annotations: nulls(annotations)}};
}

export const namespaceNameLabel = 'kubernetes.io/metadata.name';

export const lastApplied = 'kubectl.kubernetes.io/last-applied-configuration';

export const descriptionAnnotation = 'kubernetes.io/description';
