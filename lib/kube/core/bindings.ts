import {isKind, kinds} from './kinds.js';
import type {KubeObject} from './object.js';
import {accountOf} from './subjects.js';
import type {RoleBinding, Subject} from './types.js';

export function isBinding(object: KubeObject): object is RoleBinding {
  return (
    (isKind(object, kinds.roleBinding) || isKind(object, kinds.clusterRoleBinding)) &&
    Boolean(object['roleRef'])
  );
}

/** The name of a ClusterRole, or `Role/<name>`. */
export function roleOf({roleRef}: RoleBinding): string {
  return roleRef.kind === 'Role' ? `Role/${roleRef.name}` : String(roleRef.name);
}

/** In one spelling: an account may be named as a User, or without its namespace. */
export function canonicalSubject(subject: Subject, boundIn = ''): Subject {
  const account = accountOf(subject, boundIn);
  if (!account) return {kind: subject.kind, name: subject.name};
  return {kind: 'ServiceAccount', name: account.name, namespace: account.namespace || undefined};
}

/** Each in its canonical spelling. A binding that only passes through a repository is not validated. */
export function subjectsOf({subjects, metadata}: RoleBinding): Subject[] {
  return (Array.isArray(subjects) ? subjects : [])
    .filter(subject => typeof subject?.name === 'string')
    .map(subject => canonicalSubject(subject, metadata.namespace));
}
