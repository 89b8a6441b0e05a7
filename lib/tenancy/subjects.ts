// Whom a Tenant's own fields name.

import {bindingsNamedBy} from '../compiler/model/bindings.js';
import type {Tenant} from '../compiler/model/types.js';
import {subjectOf} from '../compiler/render/rbac.js';
import {canonicalSubject} from '../kube/core/bindings.js';
import {subjectKey} from '../kube/core/subjects.js';
import type {Subject} from '../kube/core/types.js';
import {shellWord} from '../util/terminal.js';

/** The subjects of a Tenant's `additionalRoleBindings` and of its rules' bindings, each with its role. */
export function boundBy({spec = {}}: Tenant): {subject: Subject; role: string}[] {
  return bindingsNamedBy(spec).flatMap(({clusterRoleName: role, subjects}) =>
    subjects.map(subject => ({subject, role})),
  );
}

/** Its listed owners and the subjects of its bindings. An account without a namespace has none here either. */
export function subjectsNamedBy(tenant: Tenant): Subject[] {
  return [...(tenant.spec?.owners ?? []).map(subjectOf), ...boundBy(tenant).map(({subject}) => subject)].map(
    subject => canonicalSubject(subject),
  );
}

/** In a RoleBinding, an account with no namespace is one of the binding's own, so it matches that name in any. */
export function standsFor(named: Subject, subject: Subject): boolean {
  return subjectKey({...named, namespace: named.namespace ?? subject.namespace}) === subjectKey(subject);
}

export function revokeCommand({kind, name, namespace}: Subject, tenant: string): string {
  const type = kind === 'ServiceAccount' ? 'sa' : kind.toLowerCase();
  const flags = `${namespace ? `-n ${shellWord(namespace)} ` : ''}--tenant ${shellWord(tenant)}`;
  return `kubectl capsule revoke ${type} ${name.startsWith('-') ? `${flags} -- ${shellWord(name)}` : `${shellWord(name)} ${flags}`}`;
}
