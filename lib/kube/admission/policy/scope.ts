// What a policy's expressions can read.
import {CannotTell} from '../../../util/errors.js';
import {authorizer} from '../../cel/library/authorizer.js';
import {costLimits} from '../../cel/limits.js';
import {createScope, evaluate, unknownValue} from '../../cel/scope.js';
import type {AuthorizerCheck, AuthorizerDecision, EvalResult} from '../../cel/types.js';
import {apiVersionOf, versionOf} from '../../core/kinds.js';
import {groupOf, type KubeObject} from '../../core/object.js';
import type {Path} from '../decode.js';
import {authorize} from '../rbac/authorize.js';
import {type AdmissionRun, isNamespace, namespaceOf, userNamed} from '../review.js';
import {withoutSecrets} from '../secrets.js';
import type {JsonObject} from '../shapes.js';
import type {AdmissionPolicy, Invocation} from './types.js';

export type PolicyScope = ReturnType<typeof createScope>;

/** `conditions` has no namespace. `masked` has placeholders for the values of a Secret. */
export type View = 'conditions' | 'whole' | 'masked';

export function policyScopeOf(
  review: AdmissionRun,
  {policy, param, version}: Invocation,
  view: View,
): PolicyScope {
  const {resource, subresource, namespace, name} = review;
  const shown = (object: KubeObject | undefined): KubeObject | null =>
    object ? (view === 'masked' ? withoutSecrets(object) : object) : null;
  const converted = (object: KubeObject | null): KubeObject | null =>
    object && version !== resource.version
      ? {...object, apiVersion: apiVersionOf({...resource, version})}
      : object;
  const target = {group: resource.group, resource: resource.resource, subresource, namespace, name};
  const inputs = {
    object: withUndecided(review, policy, converted(shown(review.object))),
    oldObject: converted(shown(review.oldObject)),
    params: shown(param),
    request: requestOf(review, version),
    namespaceObject: view === 'conditions' ? null : namespaceObjectOf(review),
    authorizer: authorizer(question => answer(review, policy, question), target),
  };
  return createScope(inputs, policy.spec.variables);
}

function requestOf(review: AdmissionRun, version: string): JsonObject {
  const {request, type, resource, subresource, name, namespace} = review;
  const {operation, user, dryRun = false} = request;
  const kind = {group: groupOf(type.apiVersion), version: versionOf(type.apiVersion), kind: type.kind};
  const optionsKind = `${operation[0]}${operation.slice(1).toLowerCase()}Options`;
  return {
    uid: '',
    kind: version === resource.version ? kind : {...kind, version},
    resource: {...resource, version},
    requestKind: kind,
    requestResource: resource,
    ...(subresource && {subResource: subresource, requestSubResource: subresource}),
    ...(name && {name}),
    ...(namespace && {namespace}),
    operation,
    userInfo: user,
    dryRun,
    options: operation === 'CONNECT' ? null : {apiVersion: 'meta.k8s.io/v1', kind: optionsKind},
  };
}

function namespaceObjectOf(review: AdmissionRun): unknown {
  if (!review.namespace || isNamespace(review)) return null;
  try {
    const {metadata, spec, status} = namespaceOf(review);
    const {ownerReferences, managedFields, ...visible} = metadata;
    return {metadata: visible, spec, status};
  } catch (error) {
    if (error instanceof CannotTell) return unknownValue(error.message);
    throw error;
  }
}

function answer(
  {state, request, authorizerChecks}: AdmissionRun,
  policy: AdmissionPolicy,
  {serviceAccount, ...access}: AuthorizerCheck,
): AuthorizerDecision {
  const account =
    serviceAccount && `system:serviceaccount:${serviceAccount.namespace}:${serviceAccount.name}`;
  const named = account && userNamed(account);
  // The server asks about such an account without the group of all who are authenticated.
  const user = named ? {...named, groups: named.groups.slice(0, -1)} : request.user;
  try {
    const allowed = authorize(state, user, access);
    if (!serviceAccount) authorizerChecks.push({policy: policy.metadata.name, access, allowed});
    return {allowed};
  } catch (error) {
    if (error instanceof CannotTell) return {unknown: error.message};
    throw error;
  }
}

const managedFields = {
  path: ['metadata', 'managedFields'],
  why: 'only the server knows metadata.managedFields',
};
const readsManagedFields = new WeakMap<AdmissionPolicy, boolean>();

function withUndecided(
  {undecided, oldObject}: AdmissionRun,
  policy: AdmissionPolicy,
  object: KubeObject | null,
): unknown {
  if (!object) return null;
  // Marked only for a policy that names it, since others may well walk or compare the whole metadata.
  if (!readsManagedFields.has(policy)) {
    readsManagedFields.set(policy, JSON.stringify(policy.spec).includes('managedFields'));
  }
  const isOpen = readsManagedFields.get(policy) && !oldObject && !object.metadata?.managedFields;
  const fields = isOpen ? [...undecided, managedFields] : undecided;
  return fields.reduce<unknown>((value, {path, why}) => withValue(value, path, unknownValue(why)), object);
}

function withValue(parent: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value;
  const inner = withValue((parent as JsonObject | undefined)?.[key], rest, value);
  return Array.isArray(parent) ? parent.with(Number(key), inner) : {...(parent as JsonObject), [key]: inner};
}

export const outOfBudget =
  'validation failed due to running out of cost budget, no further validation rules will be run';

export function errorText(expression: string, {stage, message}: EvalResult & {kind: 'error'}): string {
  if (stage === 'compile') return `compilation error: compilation failed: ${message}`;
  return `expression '${expression}' resulted in error: ${message}`;
}

/** Whether the policy applies, or the server's words for an error. One false condition outweighs the rest. */
export function matchesConditions(review: AdmissionRun, invocation: Invocation): boolean | string {
  const {matchConditions = []} = invocation.policy.spec;
  if (matchConditions.length === 0) return true;
  const scope = policyScopeOf(review, invocation, 'conditions');
  const errors: string[] = [];
  let unknown: string | undefined;
  let cost = 0;
  for (const {expression} of matchConditions) {
    const outcome = evaluate(expression, scope);
    if ((cost += outcome.cost) > costLimits.matchConditions) return outOfBudget;
    if (outcome.kind === 'value' && outcome.value === false) return false;
    if (outcome.kind === 'error') errors.push(errorText(expression, outcome));
    if (outcome.kind === 'unknown') unknown ??= outcome.reason;
  }
  if (unknown) throw new CannotTell(unknown);
  return errors.length > 1 ? `[${errors.join(', ')}]` : (errors[0] ?? true);
}
