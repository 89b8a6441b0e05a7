// Whose an object is, as its labels say.

import {groupKindOf, type KubeObject, rbacGroup, type StringMap} from '../../kube/core/object.js';
import {annotationKeys, labelKeys, webhookKeys, type Writer} from './keys.js';

/** The tenant of a Namespace, whether our policies or Capsule enforce it. */
export function tenantOf({metadata}: KubeObject): string | undefined {
  return metadata.labels?.[labelKeys.tenant] ?? metadata.labels?.[labelKeys.capsuleTenant];
}

export function isRunByCapsule({metadata}: KubeObject): boolean {
  return metadata.labels?.[labelKeys.tenant] === undefined;
}

/** `git` or `webhook` for an object with our marker. */
export function writerOf({metadata}: KubeObject): string | undefined {
  return metadata.labels?.[labelKeys.managedBy];
}

/**
 * The kinds, as `Kind.group`, on which only administrators may set the marker, so that it alone shows an object to be
 * rendered. Format 1 stores them with nothing else. Controllers copy labels to objects of any other kind.
 */
export const kindsRenderedByLabel = [
  'LimitRange',
  'ResourceQuota',
  'NetworkPolicy.networking.k8s.io',
  ...['Role', 'RoleBinding', 'ClusterRole', 'ClusterRoleBinding'].map(kind => `${kind}.${rbacGroup}`),
  'Namespace',
  'CustomResourceDefinition.apiextensions.k8s.io',
  ...['CapsuleConfiguration', 'Tenant', 'TenantOwner'].map(kind => `${kind}.capsule.clastix.io`),
  ...['Mutating', 'Validating'].flatMap(type =>
    ['WebhookConfiguration', 'AdmissionPolicy', 'AdmissionPolicyBinding'].map(
      kind => `${type}${kind}.admissionregistration.k8s.io`,
    ),
  ),
];

/** The annotation that an object needs beside the marker in order to count as rendered, if its kind needs one. */
export function renderedMark(object: KubeObject): StringMap {
  const groupKind = groupKindOf(object);
  return kindsRenderedByLabel.includes(groupKind)
    ? {}
    : {[annotationKeys.rendered]: `${groupKind}/${object.metadata.name}`};
}

/** A copy with the marker, and with the mark if its kind needs one. */
export function writtenBy<T extends KubeObject>(writer: Writer, object: T): T {
  const {labels, annotations} = object.metadata;
  const metadata = {
    ...object.metadata,
    labels: {...labels, [labelKeys.managedBy]: writer},
    annotations: {...annotations, ...renderedMark(object)},
  };
  return {...object, metadata};
}

/** Whether Git or the webhook wrote the object. A copy of its labels and annotations on another object does not count. */
export function isRendered(object: KubeObject): boolean {
  const hasMark = Object.entries(renderedMark(object)).every(
    ([key, value]) => object.metadata.annotations?.[key] === value,
  );
  return writerOf(object) !== undefined && hasMark;
}

/** The tenant label of any object that is rendered for a tenant. Empty if it has none. */
export function tenantLabelOf({metadata}: KubeObject): string {
  return metadata.labels?.[labelKeys.capsuleTenant] ?? '';
}

/** What a Tenant says that Git declares: namespaces, and `<namespace>/<name>` for promoted accounts. Only with the webhook. */
export function declaredNamesOf({metadata}: KubeObject): string[] | undefined {
  return metadata.annotations?.[webhookKeys.declared]?.split(' ').filter(Boolean);
}
