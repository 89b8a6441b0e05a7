// Nobody grants more than they hold, unless they may `escalate` the role or `bind` it.
import {isDeepStrictEqual} from 'node:util';
import {CannotTell} from '../../../util/errors.js';
import {type KubeObject, rbacGroup} from '../../core/object.js';
import {uncoveredRules} from '../../core/rbac.js';
import type {PolicyRule, RoleRef} from '../../core/types.js';
import type {AdmissionRun} from '../review.js';
import {authorize, bindingsOf, isPrivileged, requireKnownRoles, rulesOfRole} from './authorize.js';

const everything: PolicyRule[] = [
  {verbs: ['*'], apiGroups: ['*'], resources: ['*']},
  {verbs: ['*'], nonResourceURLs: ['*']},
];

export function checkEscalation(review: AdmissionRun): void {
  const {state, request, resource, object, oldObject, namespace} = review;
  const {user} = request;
  if (resource.group !== rbacGroup || !object || isPrivileged(user)) return;
  if (oldObject && isDeepStrictEqual(withoutCollection(object), withoutCollection(oldObject))) return;

  const wanted = object.kind.endsWith('Binding') ? boundRules(review, object) : ownRules(review, object);
  if (wanted.length === 0) return;
  const held =
    state.rulesOf?.(user, namespace) ??
    bindingsOf(state, user, namespace).flatMap(({roleRef}) => rulesOfRole(state, roleRef, namespace) ?? []);
  const missing = uncoveredRules(held, wanted);
  if (missing.length === 0) return;
  if (!state.rulesOf) requireKnownRoles(state, user, namespace);

  const who = `user "${user.username}" (groups=${goList(user.groups)})`;
  const lines = missing.map(describe).sort();
  const message = `${who} is attempting to grant RBAC permissions not currently held:\n${lines.join('\n')}`;
  review.reasons.push({stage: 'escalation', message, missing});
}

/** The garbage collector's changes to an object grant nothing. */
function withoutCollection(object: KubeObject): object {
  const {finalizers, ownerReferences, managedFields, ...metadata} = object.metadata;
  return {...object, metadata};
}

function ownRules(
  {state, request, resource, namespace, name, oldObject}: AdmissionRun,
  role: KubeObject,
): PolicyRule[] {
  const access = {verb: 'escalate', group: rbacGroup, resource: resource.resource, namespace};
  if (authorize(state, request.user, {...access, name: oldObject ? name : ''})) return [];
  const aggregates = role['aggregationRule'] ?? oldObject?.['aggregationRule'];
  return aggregates ? everything : ((role['rules'] ?? []) as PolicyRule[]);
}

function boundRules({state, request, namespace, reasons}: AdmissionRun, binding: KubeObject): PolicyRule[] {
  const ref = binding['roleRef'] as RoleRef;
  const resource = ref.kind === 'Role' ? 'roles' : 'clusterroles';
  if (authorize(state, request.user, {verb: 'bind', group: rbacGroup, resource, namespace, name: ref.name}))
    return [];
  const rules = rulesOfRole(state, ref, namespace);
  if (rules) return rules;
  if (!state.isComplete(ref.kind)) {
    throw new CannotTell(`the ${ref.kind} "${ref.name}" is not known, so neither is what binding it grants`);
  }
  const message = `${resource.slice(0, -1)}.${rbacGroup} "${ref.name}" not found`;
  reasons.push({stage: 'invalid', message, path: 'roleRef.name'});
  return [];
}

function goList(items: string[]): string {
  return `[${items.map(item => JSON.stringify(item)).join(' ')}]`;
}

function describe({apiGroups, resources, nonResourceURLs, resourceNames, verbs}: PolicyRule): string {
  const parts = {
    APIGroups: apiGroups,
    Resources: resources,
    NonResourceURLs: nonResourceURLs,
    ResourceNames: resourceNames,
    Verbs: verbs,
  };
  const given = Object.entries(parts).flatMap(([name, items]) => (items ? [`${name}:${goList(items)}`] : []));
  return `{${given.join(', ')}}`;
}
