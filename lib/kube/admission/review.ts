// One request on its way through the server: what it asks for, and what has been found so far.
import {CannotTell} from '../../util/errors.js';
import {versionOf} from '../core/kinds.js';
import {groupOf, type KubeObject} from '../core/object.js';
import type {UserInfo} from '../core/types.js';
import type {Path} from './decode.js';
import {kindKey} from './state.js';
import type {AdmissionRequest, ClusterState, GroupVersionResource, Reason, Verdict} from './types.js';

export type AdmissionRun = Omit<Verdict, 'outcome'> & {
  state: ClusterState;
  request: AdmissionRequest;
  oldObject?: KubeObject;
  type: {apiVersion: string; kind: string};
  resource: GroupVersionResource;
  subresource: string;
  name: string;
  /** As on the server, a Namespace is in itself. */
  namespace: string;
  /** Fields of `object` whose values only the real server knows. */
  undecided: {path: Path; why: string}[];
};

export function startAdmission(state: ClusterState, request: AdmissionRequest): AdmissionRun {
  const {object, oldObject, subresource = ''} = request;
  const subject = object ?? oldObject;
  if (!subject) throw new CannotTell('a request needs an object or an old object');
  const {apiVersion, kind, metadata} = subject;
  const info = state.kindOf(subject);
  const resource = request.resource ?? {
    group: groupOf(apiVersion),
    version: versionOf(apiVersion),
    resource: info?.resource ?? usualPlural(kind),
  };
  const name = request.name ?? metadata?.name ?? '';
  const given = request.namespace ?? metadata?.namespace ?? '';
  const within = info?.namespaced === false && !request.resource ? '' : given;
  const namespace = kindKey(subject) === 'Namespace' ? name : within;
  return {
    state,
    request,
    object,
    oldObject,
    type: {apiVersion, kind},
    resource,
    subresource,
    name,
    namespace,
    reasons: [],
    warnings: [],
    audits: [],
    auditAnnotations: {},
    unknowns: [],
    assumptions: [],
    authorizerChecks: [],
    undecided: [],
  };
}

/** The resource that nearly every CustomResourceDefinition gives its kind. */
export function usualPlural(kind: string): string {
  const word = kind.toLowerCase();
  if (/(s|x|ch|sh)$/.test(word)) return `${word}es`;
  return /[^aeiou]y$/.test(word) ? `${word.slice(0, -1)}ies` : `${word}s`;
}

export function isNamespace({resource}: AdmissionRun): boolean {
  return resource.group === '' && resource.resource === 'namespaces';
}

/** Whether the request creates an object of this built-in kind. */
export function creates(review: AdmissionRun, kind: string): boolean {
  return review.request.operation === 'CREATE' && !review.subresource && kindKey(review.type) === kind;
}

/** The namespace that the request is in. Throws if the state does not have it. */
export function namespaceOf({state, namespace}: AdmissionRun): KubeObject {
  const found = state.get('Namespace', namespace);
  if (!found) throw new CannotTell(`the namespace "${namespace}" is not known`);
  return found;
}

/** Runs a step. If it cannot tell, that is noted, and the next step still runs. */
export function runStep(review: AdmissionRun, step: (review: AdmissionRun) => void): void {
  try {
    step(review);
  } catch (error) {
    if (!(error instanceof CannotTell)) throw error;
    review.unknowns.push(error.message);
  }
}

export function verdictOf(review: AdmissionRun): Verdict {
  const {audits, auditAnnotations, authorizerChecks, object} = review;
  const [reasons, warnings] = [distinct(review.reasons), distinct(review.warnings)];
  const [unknowns, assumptions] = [[...new Set(review.unknowns)], [...new Set(review.assumptions)]];
  const outcome = reasons.length > 0 ? 'refused' : unknowns.length > 0 ? 'unknown' : 'allowed';
  return {
    outcome,
    reasons,
    warnings,
    audits,
    auditAnnotations,
    unknowns,
    assumptions,
    authorizerChecks,
    object,
  };
}

/** The mutating pass may run twice, and find the same fault each time. */
function distinct(reasons: Reason[]): Reason[] {
  const keyOf = (reason: Reason): string => {
    if ('policy' in reason) return JSON.stringify([reason.message, reason.index, reason.param]);
    return `${reason.message}\n${'path' in reason ? reason.path : ''}`;
  };
  return [...new Map(reasons.map(reason => [keyOf(reason), reason])).values()];
}

/** A user with the groups that authentication, or impersonation, adds to the name. */
export function userNamed(username: string, groups: readonly string[] = []): UserInfo {
  const [, namespace] = /^system:serviceaccount:([^:]+):[^:]+$/.exec(username) ?? [];
  const implied = namespace ? ['system:serviceaccounts', `system:serviceaccounts:${namespace}`] : [];
  const anonymous = username === 'system:anonymous' || groups.includes('system:unauthenticated');
  const everyone = anonymous ? 'system:unauthenticated' : 'system:authenticated';
  return {username, groups: [...new Set([...(groups.length > 0 ? groups : implied), everyone])]};
}
