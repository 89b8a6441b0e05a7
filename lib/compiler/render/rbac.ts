// RBAC objects in the form in which the API server stores them.
import {type KubeObject, rbacGroup} from '../../kube/core/object.js';
import type {ObjectMeta, PolicyRule, Subject} from '../../kube/core/types.js';
import type {Identity} from '../model/types.js';

const apiVersion = `${rbacGroup}/v1`;

export function clusterRole(metadata: ObjectMeta, rules: PolicyRule[]): KubeObject {
  return {apiVersion, kind: 'ClusterRole', metadata, rules};
}

/** A RoleBinding if the metadata has a namespace, else a ClusterRoleBinding. */
export function binding(metadata: ObjectMeta, role: string, subjects: readonly Subject[]): KubeObject {
  const object: KubeObject = {
    apiVersion,
    kind: metadata.namespace === undefined ? 'ClusterRoleBinding' : 'RoleBinding',
    metadata,
    roleRef: {apiGroup: rbacGroup, kind: 'ClusterRole', name: role},
  };
  // Even an empty list would claim the field, and a sync would then empty each slot.
  if (subjects.length > 0) object['subjects'] = subjects;
  return object;
}

export function subjectOf({kind, name}: Identity): Subject {
  if (kind !== 'ServiceAccount') return {apiGroup: rbacGroup, kind, name};
  const [, , namespace = '', account = ''] = name.split(':');
  return {kind, name: account, namespace};
}

/** A subject as a Tenant spells it, with the server's defaults. */
export function storedSubject({kind, name, namespace}: Subject): Subject {
  if (kind !== 'ServiceAccount') return {apiGroup: rbacGroup, kind, name};
  return namespace ? {kind, name, namespace} : {kind, name};
}
