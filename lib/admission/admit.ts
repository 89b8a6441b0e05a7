import jsonPatch, {type Operation} from 'fast-json-patch';
import {CannotTell} from '../errors.js';
import {apiVersionOf, builtInApiVersion, builtInKind, mayBeCustomGroup} from '../kube/kinds.js';
import type {KubeObject} from '../kube/object.js';
import {nearestKind} from '../source/spelling.js';
import {formatPath} from '../source/problem.js';
import {decode} from './decode.js';
import * as builtIn from './plugins/built-in.js';
import {checkLimits, defaultLimits} from './plugins/limit-ranger.js';
import {checkPodSecurity} from './plugins/pod-security.js';
import {checkQuotas} from './plugins/quota.js';
import {runMutatingPass} from './policy/mutate.js';
import {runValidatingPolicies} from './policy/validate.js';
import {prepare} from './prepare.js';
import {checkAccess} from './rbac/authorize.js';
import {checkEscalation} from './rbac/escalation.js';
import {attempt, isNamespace, type Review, startReview, verdictOf} from './review.js';
import {goTypeOf, shapes} from './shapes.js';
import {schemaOf} from './state.js';
import type {ClusterState, Request, Verdict} from './types.js';

const mutatingPlugins = [
  builtIn.namespaceLifecycle,
  defaultLimits,
  builtIn.serviceAccount,
  builtIn.priority,
  builtIn.defaultTolerations,
  builtIn.storageDefaults,
  builtIn.runtimeClass,
  builtIn.defaultIngressClass,
];

const validatingSteps = [prepare, checkLimits, checkPodSecurity, runValidatingPolicies, checkQuotas];

/** What an API server with no webhooks would say to a request as a client sends it, with every reason. */
export function admit(state: ClusterState, request: Request): Verdict {
  const review = startReview(state, request);
  attempt(review, checkKind);
  if (review.reasons.length + review.unknowns.length > 0) return verdictOf(review);
  if (!request.authorized) attempt(review, checkAccess);
  if (!readObjects(review)) return verdictOf(review);

  const [wasRefused, unknownBefore] = [review.reasons.length > 0, review.unknowns.length];
  const plugins = (): void => mutatingPlugins.forEach(plugin => attempt(review, plugin));
  attempt(review, () => runMutatingPass(review, {plugins, settle: object => settle(review, object)}));
  // A step that we could not follow may have changed the object, and so have met every later objection.
  const isInDoubt = !wasRefused && review.unknowns.length > unknownBefore;

  if (!request.authorized) attempt(review, checkEscalation);
  for (const step of validatingSteps) attempt(review, step);
  return {...verdictOf(review), ...(isInDoubt && {outcome: 'unknown'})};
}

/** Only the validating policies, on objects as the server holds them: from a webhook, or stored. */
export function validate(state: ClusterState, request: Request): Verdict {
  const review = startReview(state, request);
  attempt(review, runValidatingPolicies);
  return verdictOf(review);
}

/** Only the mutating policies, on objects as a webhook gets them. `patch` leads from the object to the result. */
export function mutate(state: ClusterState, request: Request): Verdict & {patch: Operation[]} {
  const review = startReview(state, request);
  // Nothing is decoded, so that the fields of a newer server stay as they are.
  attempt(review, () => runMutatingPass(review, {plugins: () => {}, settle: object => object}));
  const patch = request.object && review.object ? jsonPatch.compare(request.object, review.object) : [];
  return {...verdictOf(review), patch};
}

function checkKind(review: Review): void {
  const {state, type, request, resource} = review;
  if (request.resource) return;
  const info = state.kindOf(type);
  const {apiVersion, kind} = type;
  const isOtherVersion =
    info && builtInKind(type) && info.version !== resource.version && !shapes[goTypeOf(type)];
  if (isOtherVersion) {
    throw new CannotTell(
      `clusters do not serve a ${kind} as ${apiVersion} by default; write ${apiVersionOf(info)}`,
    );
  }
  if (info) return;
  if (mayBeCustomGroup(resource.group) && !state.isComplete('CustomResourceDefinition')) {
    const scope = review.namespace ? 'namespaced' : 'cluster-scoped';
    review.assumptions.push(
      `the cluster serves ${kind} as the ${scope} resource ${resource.resource}.${resource.group}`,
    );
  } else {
    const message = `no matches for kind "${kind}" in version "${apiVersion}"`;
    review.reasons.push({stage: 'invalid', path: 'kind', message, fix: headerFix(type)});
  }
}

function headerFix(type: {apiVersion: string; kind: string}): string | undefined {
  const home = builtInApiVersion(type.kind);
  if (home) return `write apiVersion: ${home}`;
  const meant = nearestKind(type);
  return meant && `write kind: ${meant}`;
}

/** False if the server could not even read the object. */
function readObjects(review: Review): boolean {
  const read = (input: KubeObject): ReturnType<typeof decode> => {
    const decoded = decode(input, knownSchema(review, input));
    const {metadata} = decoded.object;
    if (review.namespace && !isNamespace(review)) metadata.namespace = review.namespace;
    else delete metadata.namespace;
    return decoded;
  };
  review.oldObject &&= read(review.oldObject).object;
  if (!review.object) return true;

  const {object, errors, unknownFields} = read(review.object);
  review.object = object;
  for (const path of unknownFields.map(formatPath)) {
    review.warnings.push({stage: 'invalid', path, message: `unknown field "${path}"`});
  }
  for (const {path, message} of errors)
    review.reasons.push({stage: 'invalid', path: formatPath(path), message});
  return errors.length === 0;
}

function knownSchema(review: Review, object: KubeObject): ReturnType<typeof schemaOf> {
  let schema;
  attempt(review, () => (schema = schemaOf(review.state, object)));
  return schema;
}

/** The server reads a mutation's result strictly, and fails whatever the policy's `failurePolicy`. */
function settle(review: Review, mutated: KubeObject): KubeObject {
  const {object, errors, unknownFields} = decode(mutated, knownSchema(review, mutated));
  const unknown = builtInKind(object) ? unknownFields : [];
  const faults = [
    ...errors,
    ...unknown.map(path => ({path, message: `unknown field "${formatPath(path)}"`})),
  ];
  for (const {path, message} of faults) {
    review.reasons.push({stage: 'invalid', path: formatPath(path), message: `after mutation, ${message}`});
  }
  return object;
}
