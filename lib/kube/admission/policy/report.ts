import {evaluate} from '../../cel/scope.js';
import {trace} from '../../cel/trace.js';
import type {AdmissionRun} from '../review.js';
import {hideCause, hideError, isSecret} from '../secrets.js';
import type {PolicyReason} from '../types.js';
import {type PolicyScope, policyScopeOf} from './scope.js';
import type {Invocation} from './types.js';

type PolicyFailure = Pick<PolicyReason, 'cause' | 'text' | 'index' | 'expression'> &
  Partial<Pick<PolicyReason, 'actions' | 'statusReason'>> & {scope?: PolicyScope};

export function seesSecret({object, oldObject}: AdmissionRun, {param}: Invocation): boolean {
  return [object, oldObject, param].some(isSecret);
}

/** Files a failure under each of its actions, which are by default the binding's. */
export function report(
  review: AdmissionRun,
  invocation: Invocation,
  {scope, ...failure}: PolicyFailure,
): void {
  const {policy, binding, param} = invocation;
  const {
    actions = binding?.spec.validationActions ?? ['Deny'],
    statusReason = 'Invalid',
    expression,
  } = failure;
  const secret = seesSecret(review, invocation);
  const text = secret && failure.cause === 'error' ? hideError(failure.text) : failure.text;
  const validating = policy.kind === 'ValidatingAdmissionPolicy';
  const bound = binding ? ` with binding '${binding.metadata.name}'` : '';
  const who = `${validating ? policy.kind : 'policy'} '${policy.metadata.name}'${bound}`;
  // Later steps replace the review's object.
  const now = {...review};
  const whole = (): PolicyScope => scope ?? policyScopeOf(now, invocation, 'whole');

  const reason: PolicyReason = {
    ...failure,
    stage: validating ? 'validating-policy' : 'mutating-policy',
    message: actions.includes('Deny')
      ? `${who} denied request: ${text}`
      : `Validation failed for ${who}: ${text}`,
    text,
    policy,
    binding,
    actions,
    statusReason,
    param: param && {kind: param.kind, name: param.metadata.name, namespace: param.metadata.namespace},
    evaluate: source => evaluate(source, secret ? policyScopeOf(now, invocation, 'masked') : whole()),
    trace: () =>
      (expression ? trace(expression, whole()) : []).map(each => (secret ? hideCause(each) : each)),
  };
  if (actions.includes('Deny')) review.reasons.push(reason);
  if (actions.includes('Warn')) review.warnings.push(reason);
  if (actions.includes('Audit')) review.audits.push(reason);
}

/** Errors are subject to the policy's `failurePolicy`. */
export function reportError(review: AdmissionRun, invocation: Invocation, failure: PolicyFailure): void {
  if (invocation.policy.spec.failurePolicy !== 'Ignore') report(review, invocation, failure);
}
