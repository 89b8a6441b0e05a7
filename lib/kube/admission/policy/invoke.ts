// Which policies run on a request, under which bindings and with which parameters.
import {CannotTell} from '../../../util/errors.js';
import {groupBy} from '../../../util/group-by.js';
import type {KubeObject} from '../../core/object.js';
import {selects} from '../../core/selector.js';
import type {AdmissionRun} from '../review.js';
import {kindKey} from '../state.js';
import {isExempt, matchedVersion} from './match.js';
import {reportError} from './report.js';
import type {AdmissionPolicy, Invocation, PolicyBinding, PolicyKind} from './types.js';

const bindingIndexes = new WeakMap<readonly KubeObject[], Map<string | undefined, PolicyBinding[]>>();

function byPolicy(bindings: readonly KubeObject[]): Map<string | undefined, PolicyBinding[]> {
  const index =
    bindingIndexes.get(bindings) ?? groupBy(bindings as PolicyBinding[], ({spec}) => spec.policyName);
  bindingIndexes.set(bindings, index);
  return index;
}

/** Runs a step of one policy. What cannot be told is noted under the policy's name. */
export function forPolicy(review: AdmissionRun, policy: AdmissionPolicy, step: () => void): void {
  try {
    step();
  } catch (error) {
    if (!(error instanceof CannotTell)) throw error;
    review.unknowns.push(`${policy.kind} "${policy.metadata.name}": ${error.message}`);
  }
}

/** In order of name. The server's order among policies is not stable. */
export function invocationsOf(review: AdmissionRun, kind: PolicyKind): Invocation[] {
  if (isExempt(review)) return [];
  const {state} = review;
  const index = byPolicy(state.list(`${kind}Binding`));
  const invocations: Invocation[] = [];
  for (const policy of state.list(kind) as AdmissionPolicy[]) {
    const bindings = index.get(policy.metadata.name);
    if (!bindings) continue;
    forPolicy(review, policy, () => {
      const version = matchedVersion(review, policy.spec.matchConstraints);
      if (!version) return;
      const {paramKind} = policy.spec;
      if (paramKind && !state.kindOf(paramKind) && state.isComplete('CustomResourceDefinition')) {
        const text = `failed to find resource referenced by paramKind: '${paramKind.apiVersion}, Kind=${paramKind.kind}'`;
        return misconfigured(review, {policy, version}, text);
      }
      for (const binding of bindings) {
        if (!matchedVersion(review, binding.spec.matchResources)) continue;
        const params = paramsOf(review, policy, binding);
        if (typeof params === 'string') misconfigured(review, {policy, binding, version}, params);
        else invocations.push(...params.map(param => ({policy, binding, param, version})));
      }
    });
  }
  return invocations;
}

function misconfigured(review: AdmissionRun, invocation: Invocation, fault: string): void {
  const text = `failed to configure ${invocation.binding ? 'binding' : 'policy'}: ${fault}`;
  reportError(review, invocation, {cause: 'configuration', text, actions: ['Deny']});
}

/** One entry for each run of the policy, or the server's words for what is wrong. */
function paramsOf(
  review: AdmissionRun,
  policy: AdmissionPolicy,
  binding: PolicyBinding,
): (KubeObject | undefined)[] | string {
  const {state} = review;
  const [{paramKind}, {paramRef}] = [policy.spec, binding.spec];
  if (!paramKind || !paramRef) return [undefined];

  const kind = kindKey(paramKind);
  // Without its definition, a kind's objects tell its scope.
  const namespaced = state.kindOf(paramKind)?.namespaced ?? state.list(kind).length === 0;
  const namespace = namespaced ? (paramRef.namespace ?? review.namespace) : undefined;
  if (namespaced && !namespace) {
    return 'cannot use namespaced paramRef in policy binding that matches cluster-scoped resources';
  }
  if (!namespaced && paramRef.namespace) {
    return 'paramRef.namespace must not be provided for a cluster-scoped `paramKind`';
  }
  const found = paramRef.name
    ? [state.get(kind, paramRef.name, namespace) ?? []].flat()
    : state.list(kind, namespace).filter(({metadata}) => selects(paramRef.selector, metadata.labels));
  if (found.length === 0 && !state.isComplete(kind)) {
    review.assumptions.push(
      `the cluster has no ${paramKind.kind} for the binding "${binding.metadata.name}" either`,
    );
  }
  if (found.length === 0 && paramRef.parameterNotFoundAction !== 'Allow') {
    return 'no params found for policy binding with `Deny` parameterNotFoundAction';
  }
  return found;
}
