import jsonPatch, {type Operation} from 'fast-json-patch';
import {CannotTell} from '../../util/errors.js';
import {formatPath} from '../../util/field-path.js';
import {apiVersionOf, builtInApiVersion, builtInKind, mayBeCustomGroup, nearestKind} from '../core/kinds.js';
import type {KubeObject} from '../core/object.js';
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
import {type AdmissionRun, isNamespace, runStep, startAdmission, verdictOf} from './review.js';
import {goTypeOf, shapes} from './shapes.js';
import {crdSchemaOf} from './state.js';
import type {AdmissionRequest, ClusterState, Reason, Verdict} from './types.js';
import {type InvalidValue, invalidValuesIn, missingValuesIn, unknownFieldFix} from './validate-object.js';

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

const validatingSteps = [
  checkValues,
  prepare,
  checkLimits,
  checkPodSecurity,
  runValidatingPolicies,
  checkQuotas,
];

/** What an API server with no webhooks would say to a request as a client sends it, with every reason. */
export function admit(state: ClusterState, request: AdmissionRequest): Verdict {
  const review = startAdmission(state, request);
  runStep(review, checkKind);
  if (review.reasons.length + review.unknowns.length > 0) return verdictOf(review);
  if (!request.authorized) runStep(review, checkAccess);
  if (!readObjects(review)) return verdictOf(review);

  const [wasRefused, unknownBefore] = [review.reasons.length > 0, review.unknowns.length];
  const plugins = (): void => mutatingPlugins.forEach(plugin => runStep(review, plugin));
  runStep(review, () => runMutatingPass(review, {plugins, settle: object => settle(review, object)}));
  // A step that we could not follow may have changed the object, and so have met every later objection.
  const isInDoubt = !wasRefused && review.unknowns.length > unknownBefore;

  if (!request.authorized) runStep(review, checkEscalation);
  for (const step of validatingSteps) runStep(review, step);
  return {...verdictOf(review), ...(isInDoubt && {outcome: 'unknown'})};
}

/** Only the validating policies, on objects as the server holds them: from a webhook, or stored. */
export function runValidation(state: ClusterState, request: AdmissionRequest): Verdict {
  const review = startAdmission(state, request);
  runStep(review, runValidatingPolicies);
  return verdictOf(review);
}

/** Only the mutating policies, on objects as a webhook gets them. `patch` leads from the object to the result. */
export function runMutation(state: ClusterState, request: AdmissionRequest): Verdict & {patch: Operation[]} {
  const review = startAdmission(state, request);
  // Nothing is decoded, so that the fields of a newer server stay as they are.
  runStep(review, () => runMutatingPass(review, {plugins: () => {}, settle: object => object}));
  const patch = request.object && review.object ? jsonPatch.compare(request.object, review.object) : [];
  return {...verdictOf(review), patch};
}

function checkKind(review: AdmissionRun): void {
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
  const served = builtInApiVersion(type.kind);
  if (served) return `write apiVersion: ${served}`;
  const meant = nearestKind(type);
  return meant && `write kind: ${meant}`;
}

/** False if the server could not even read the object. */
function readObjects(review: AdmissionRun): boolean {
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
  const strict = review.request.validate === 'strict';
  for (const field of unknownFields) {
    const path = formatPath(field);
    const fix = unknownFieldFix(object, field);
    (strict ? review.reasons : review.warnings).push({
      stage: 'invalid',
      path,
      message: `unknown field "${path}"`,
      fix,
    });
  }
  for (const {path, message} of errors)
    review.reasons.push({stage: 'invalid', path: formatPath(path), message});
  return errors.length === 0;
}

/** It runs after the mutating pass, which may supply what a manifest lacks. */
function checkValues({request, object, reasons, warnings}: AdmissionRun): void {
  if (!request.validate || !object) return;
  reasons.push(...[...invalidValuesIn(object)].map(reasonFor));
  warnings.push(...[...missingValuesIn(object)].map(reasonFor));
}

function reasonFor({path: field, problem, fix}: InvalidValue): Reason {
  const path = formatPath(field);
  return {stage: 'invalid', path, message: `${path}: ${problem}`, fix};
}

function knownSchema(review: AdmissionRun, object: KubeObject): ReturnType<typeof crdSchemaOf> {
  let schema;
  runStep(review, () => (schema = crdSchemaOf(review.state, object)));
  return schema;
}

/** The server reads a mutation's result strictly, and fails whatever the policy's `failurePolicy`. */
function settle(review: AdmissionRun, mutated: KubeObject): KubeObject {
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
