// From a reason to findings that say which rule decided, what the sender can do, and what an administrator can.
import {ruleIndexOf} from '../../../compiler/format/rule-table.js';
import {type ViolationCode, violationsOf} from '../../../compiler/policies/violations.js';
import type {PolicyReason, Reason} from '../../../kube/admission/types.js';
import type {Cause} from '../../../kube/cel/types.js';
import type {AdmissionResult} from '../results.js';
import {exceededLimits, type Finding, findingsOf, requestNamespace} from '../findings.js';
import {
  isImageViolation,
  limitRangeFixes,
  otherNamespaceFixes,
  podSecurityFixes,
  podSecurityWayOut,
  ruleFixes,
} from './candidate-fixes.js';
import {explainDefaultClass} from './default-class.js';
import {explainFilledIn, requestAboveLimitFixes} from './default-limits.js';
import {anyAllowedImage} from './image-fixes.js';
import {manifestPath} from './manifest-paths.js';
import {explainQuota} from './quota.js';
import {explainAccess} from './rbac.js';
import {ruleViolationOf, traceRules} from './rule-trace.js';
import {advice, type Explanation, type FailingPart, type Fix} from './types.js';
import {type CandidateFix, firstVerifiedFix, reasonKeys} from './verify-fix.js';

const mostParts = 8;

export function explain(reason: Reason, admission: AdmissionResult): Finding[] {
  return findingsOf([reason], admission).map((finding, index) => ({
    ...finding,
    ...explanationOf(reason, finding, index, admission),
  }));
}

function explanationOf(
  reason: Reason,
  finding: Finding,
  index: number,
  admission: AdmissionResult,
): Explanation {
  const verified = (candidates: CandidateFix[]): Fix[] =>
    firstVerifiedFix(candidates, reasonKeys(reason)[index] ?? '', admission);
  const orElse = (fixes: Fix[], fallback: (path: string) => Fix): Fix[] =>
    fixes.length > 0 ? fixes : [fallback(manifestPath(finding.path ?? '', admission.origin))];
  switch (reason.stage) {
    case 'rbac':
      return explainAccess(admission, admission.request.user, reason.access);
    case 'escalation':
      return escalationAdvice;
    case 'quota':
      return explainQuota(reason, admission);
    case 'limit-range':
      return {
        remarks: explainFilledIn(reason.path, admission)?.remarks,
        fixes: orElse(verified(limitRangeFixes(reason)), path =>
          advice(`change ${path}, to keep to ${reason.bound} ${reason.limit} for a ${reason.type}`),
        ),
        administrator: `change ${reason.bound}.${reason.resource} for a ${reason.type} in ${finding.rule?.field ?? 'the LimitRange'}`,
      };
    case 'pod-security':
      return {
        fixes: orElse(verified(podSecurityFixes(reason)), path => podSecurityWayOut(reason, path)),
        administrator: podSecurityAdvice(requestNamespace(admission)?.metadata.name),
      };
    case 'invalid':
      if (!reason.message.includes('must be less than or equal to')) return {};
      return {
        fixes: requestAboveLimitFixes(reason.path, admission).flatMap(verified),
        ...explainFilledIn(reason.path.replace('.requests.', '.limits.'), admission),
      };
    case 'plugin':
      return {};
    default: {
      const found = violationsOf(reason)[index];
      if (!found) return exceededLimits(reason) ? {} : explainOtherPolicy(reason);
      const ruleViolation = ruleViolationOf(found, admission);
      if (!ruleViolation) return {};
      const rules = traceRules(ruleViolation);
      const fixes = [
        ...verified(ruleFixes(ruleViolation)),
        ...verified(otherNamespaceFixes(ruleViolation, rules)),
      ];
      return {
        rules: rules.length > 0 ? rules : undefined,
        fixes: isImageViolation(found) ? orElse(fixes, anyAllowedImage) : fixes,
        administrator: ruleAdvice(found.field, found.code),
        ...explainDefaultClass(ruleViolation),
      };
    }
  }
}

export const escalationAdvice: Explanation = {
  fixes: [advice('leave those rights out of the role, or bind a smaller one')],
  administrator: 'create it, since nobody may hand on more than they hold',
};

export function podSecurityAdvice(namespace: string | undefined): string {
  return `lower the label pod-security.kubernetes.io/enforce of ${namespace ?? 'the Namespace'}`;
}

export function ruleAdvice(field: string, code: ViolationCode | undefined): string {
  const isRule = ruleIndexOf(field) !== undefined;
  if (isRule && code === 'denied') return `add an allow rule after ${field}, or narrow that rule`;
  if (isRule && code === 'not-allowed') return `add it to ${field}, or add an allow rule`;
  return `change ${field} in the Tenant`;
}

function explainOtherPolicy(reason: PolicyReason): Explanation {
  const {policy, binding, param, cause, index, stage} = reason;
  const list = stage === 'validating-policy' ? 'validations' : 'mutations';
  const part = index === undefined ? 'the policy' : `${list}[${index}] of ${policy.metadata.name}`;
  const parameters = param
    ? ` or its parameters, ${param.kind} ${[param.namespace, param.name].filter(Boolean).join('/')}`
    : '';
  const failing = reason.trace().map(partOf);
  return {
    failing: failing.slice(0, mostParts),
    remarks: [
      ...(failing.length > mostParts ? [`${failing.length - mostParts} more parts fail`] : []),
      ...(cause === 'false'
        ? []
        : ['the policy itself failed, and its failurePolicy refuses such a request']),
    ],
    administrator:
      cause === 'configuration'
        ? 'supply the parameters that the policy asks for, or mend its binding'
        : `change ${part}${parameters}${binding ? `, or narrow the binding ${binding.metadata.name}` : ''}`,
  };
}

function partOf({text, outcome, seen}: Cause): FailingPart {
  const result =
    outcome.kind === 'value'
      ? JSON.stringify(outcome.value)
      : outcome.kind === 'error'
        ? `an error: ${outcome.message}`
        : 'unknown';
  return {
    expression: text.replace(/\s+/g, ' '),
    result,
    seen: seen.map(({text: written, path, value}) => ({path: path ?? written.replace(/\s+/g, ' '), value})),
  };
}
