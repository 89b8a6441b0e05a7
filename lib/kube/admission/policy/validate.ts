import {CannotTell} from '../../../util/errors.js';
import {costLimits} from '../../cel/limits.js';
import {evaluate} from '../../cel/scope.js';
import type {EvalResult} from '../../cel/types.js';
import type {Validation} from '../../core/types.js';
import type {AdmissionRun} from '../review.js';
import {forPolicy, invocationsOf} from './invoke.js';
import {report, reportError, seesSecret} from './report.js';
import {errorText, matchesConditions, outOfBudget, type PolicyScope, policyScopeOf} from './scope.js';
import type {Invocation} from './types.js';

const longestMessage = 5 * 1024;
const longestAnnotation = 10 * 1024;

export function runValidatingPolicies(review: AdmissionRun): void {
  for (const invocation of invocationsOf(review, 'ValidatingAdmissionPolicy')) {
    forPolicy(review, invocation.policy, () => {
      const matches = matchesConditions(review, invocation);
      if (typeof matches === 'string') reportError(review, invocation, {cause: 'error', text: matches});
      else if (matches) runValidations(review, invocation);
    });
  }
}

function runValidations(review: AdmissionRun, invocation: Invocation): void {
  const {validations = []} = invocation.policy.spec;
  const scope = policyScopeOf(review, invocation, 'whole');
  const shown = seesSecret(review, invocation) ? policyScopeOf(review, invocation, 'masked') : scope;
  const results = validations.map(validation => ({
    validation,
    outcome: evaluate(validation.expression, scope),
  }));
  if (results.reduce((cost, {outcome}) => cost + outcome.cost, 0) > costLimits.policy) {
    return reportError(review, invocation, {cause: 'error', text: outOfBudget, scope});
  }

  let unknown: string | undefined;
  for (const [index, {validation, outcome}] of results.entries()) {
    const {expression, reason: statusReason} = validation;
    const common = {index, expression, scope};
    if (outcome.kind === 'unknown') unknown ??= outcome.reason;
    else if (outcome.kind === 'error') {
      reportError(review, invocation, {...common, cause: 'error', text: errorText(expression, outcome)});
    } else if (outcome.value !== true) {
      report(review, invocation, {
        ...common,
        cause: 'false',
        text: messageOf(validation, shown),
        statusReason,
      });
    }
  }
  annotate(review, invocation, shown);
  // A binding that only warns or audits refuses nothing, whatever the answer.
  if (unknown && invocation.binding?.spec.validationActions?.includes('Deny')) throw new CannotTell(unknown);
  if (unknown) review.assumptions.push(`"${invocation.policy.metadata.name}" gives no warning (${unknown})`);
}

function textOf(outcome: EvalResult): string {
  return outcome.kind === 'value' && typeof outcome.value === 'string' ? outcome.value.trim() : '';
}

function messageOf({expression, message, messageExpression}: Validation, scope: PolicyScope): string {
  const computed = messageExpression ? textOf(evaluate(messageExpression, scope)) : '';
  const isUsable = !computed.includes('\n') && Buffer.byteLength(computed) <= longestMessage;
  return (isUsable && computed) || message?.trim() || `failed expression: ${expression.trim()}`;
}

function annotate(review: AdmissionRun, invocation: Invocation, scope: PolicyScope): void {
  const {metadata, spec} = invocation.policy;
  for (const {key, valueExpression: expression} of spec.auditAnnotations ?? []) {
    const outcome = evaluate(expression, scope);
    if (outcome.kind === 'unknown') throw new CannotTell(outcome.reason);
    if (outcome.kind === 'error') {
      const text = errorText(expression, outcome);
      reportError(review, invocation, {cause: 'error', text, expression, actions: ['Deny']});
    }
    const [name, value] = [`${metadata.name}/${key}`, textOf(outcome).slice(0, longestAnnotation)];
    const earlier = review.auditAnnotations[name];
    if (!value || earlier === value || earlier?.split(', ').includes(value)) continue;
    review.auditAnnotations[name] = earlier ? `${earlier}, ${value}` : value;
  }
}
