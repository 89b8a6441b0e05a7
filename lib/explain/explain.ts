// From a reason to findings that say which rule decided, what the sender can do, and what an administrator can.
import type {PolicyReason, Reason} from '../admission/index.js';
import type {Cause} from '../cel/types.js';
import type {Judged} from '../check/check.js';
import {type Finding, findingsOf, homeOf} from '../check/findings.js';
import {findingsOf as policyFindingsOf} from '../policies/findings.js';
import {explainAccess} from './access.js';
import {ideasElsewhere, ideasForLimit, ideasForPodSecurity, ideasForRule} from './ideas.js';
import {explainQuota} from './quota.js';
import {rulingOf, stepsOf} from './rules.js';
import {firstThatWorks, type Idea, objectionsOf} from './trial.js';
import type {Explanation, FailingPart, Fix} from './types.js';

const mostParts = 8;

export function explain(reason: Reason, judged: Judged): Finding[] {
  return findingsOf([reason], judged).map((finding, index) => ({
    ...finding,
    ...explanationOf(reason, finding, index, judged),
  }));
}

function explanationOf(reason: Reason, finding: Finding, index: number, judged: Judged): Explanation {
  const tried = (ideas: Idea[]): Fix[] => firstThatWorks(ideas, objectionsOf(reason)[index] ?? '', judged);
  switch (reason.stage) {
    case 'rbac':
      return explainAccess(judged, judged.request.user, reason.access);
    case 'escalation':
      return {administrator: escalationWayOut};
    case 'quota':
      return explainQuota(reason, judged);
    case 'limit-range':
      return {
        fixes: tried(ideasForLimit(reason)),
        administrator: `change ${reason.bound}.${reason.resource} for a ${reason.type} in ${finding.rule?.field ?? 'the LimitRange'}`,
      };
    case 'pod-security':
      return {
        fixes: tried(ideasForPodSecurity(reason)),
        administrator: podSecurityWayOut(homeOf(judged)?.metadata.name),
      };
    case 'invalid':
    case 'plugin':
      return {};
    default: {
      const found = policyFindingsOf(reason)[index];
      if (!found) return explainForeign(reason);
      const ruling = rulingOf(found, judged);
      if (!ruling) return {};
      const rules = stepsOf(ruling);
      return {
        rules: rules.length > 0 ? rules : undefined,
        fixes: [...tried(ideasForRule(ruling)), ...tried(ideasElsewhere(ruling, rules))],
        administrator: ruleWayOut(found.field, found.problem),
      };
    }
  }
}

export const escalationWayOut =
  'grant the sender those rights first, since nobody may hand on more than they hold';

export function podSecurityWayOut(namespace: string | undefined): string {
  return `lower the label pod-security.kubernetes.io/enforce of ${namespace ?? 'the Namespace'}`;
}

export function ruleWayOut(field: string, problem: string): string {
  if (!field.startsWith('rules[') || !/^is (denied|not allowed)/.test(problem))
    return `change ${field} in the Tenant`;
  return problem === 'is denied'
    ? `add an allow rule after ${field}, or narrow that rule`
    : `add it to ${field}, or add an allow rule`;
}

function explainForeign(reason: PolicyReason): Explanation {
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
