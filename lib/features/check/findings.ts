// Turns a verdict's reasons into findings: a field, its value, what decided, and where both are written.
import {isCopy} from '../../compiler/format/copies.js';
import {annotationKeys, itemLabels, labelKeys, quotaKeys} from '../../compiler/format/keys.js';
import {policyName} from '../../compiler/format/names.js';
import {tenantOf} from '../../compiler/format/ownership.js';
import {validatingPolicies} from '../../compiler/policies/registry.js';
import {
  formatViolation,
  isPseudoPath,
  isTenantField,
  type ViolationCode,
  violationsOf,
} from '../../compiler/policies/violations.js';
import type {PolicyReason, QuotaReason, Reason} from '../../kube/admission/types.js';
import type {KubeObject} from '../../kube/core/object.js';
import type {Position} from '../../util/diagnostic.js';
import {ifKnown} from '../../util/errors.js';
import {parsePath} from '../../util/field-path.js';
import type {AdmissionResult, EvaluationContext} from './results.js';
import {quotaFacts, quotaProblem} from './explain/quota.js';
import type {Explanation} from './explain/types.js';

/** A place in the tenants' repository. A cluster knows the file, but not the line. */
export type RulePosition = Pick<Position, 'file'> & Partial<Position>;

export type Finding = Explanation & {
  /** `webhook` and `server` are for what only a real server says. */
  stage: Reason['stage'] | 'webhook' | 'server';
  /** For a violation of one of our policies. */
  code?: ViolationCode;
  /** The field of the object, its value, and its place in the manifest. */
  path?: string;
  value?: string;
  at?: Position;
  /** A whole sentence. */
  problem: string;
  /** The values that would pass, or else the way out. */
  allowed?: string;
  fix?: string;
  /** The object on the cluster that decided. */
  by?: {kind: string; name: string; binding?: string; copiedBy?: string; file?: string};
  /** The field of the Tenant behind it. */
  rule?: {tenant: string; field: string; at?: RulePosition};
  /** In the server's words. Findings of one policy share it. */
  message: string;
};

type FindingDetails = Omit<Finding, 'stage' | 'at' | 'rule' | 'message'> & {field?: string};

export function findingsOf(reasons: readonly Reason[], admission: AdmissionResult): Finding[] {
  const namespace = requestNamespace(admission);
  return reasons.flatMap(reason =>
    detailsOf(reason).map(({field, ...part}) => ({
      stage: reason.stage,
      ...part,
      at: admission.locate?.(parsePath(part.path ?? '')),
      rule: field ? ruleSourceOf(admission, namespace, field) : undefined,
      message: reason.message,
    })),
  );
}

/** The Namespace whose rules bind a request, if it may be read. */
export function requestNamespace({state, request: {object}}: AdmissionResult): KubeObject | undefined {
  const name = object.kind === 'Namespace' ? object.metadata.name : object.metadata.namespace;
  return name ? ifKnown(() => state.get('Namespace', name)) : undefined;
}

/** Where a field of the Tenant is written. Without the Tenant, its Namespace still tells the file. */
export function ruleSourceOf(
  {tenant}: Pick<EvaluationContext, 'tenant'>,
  namespace: KubeObject | undefined,
  field: string,
): Finding['rule'] {
  const name = tenant?.name ?? (namespace && tenantOf(namespace));
  if (!name || !isTenantField(field)) return undefined;
  const at = tenant?.source.locate(['spec', ...parsePath(field)]);
  const file = at?.file ?? namespace?.metadata.annotations?.[annotationKeys.source];
  return {tenant: name, field, at: at?.line ? at : file ? {file} : undefined};
}

/** A copy also says which replication makes it. */
export function named(object: KubeObject): Finding['by'] {
  const {name, annotations = {}} = object.metadata;
  const origin = isCopy(object) && {
    copiedBy: annotations[annotationKeys.copiedBy],
    file: annotations[annotationKeys.source],
  };
  return {kind: object.kind, name, ...origin};
}

function detailsOf(reason: Reason): FindingDetails[] {
  switch (reason.stage) {
    case 'rbac':
    case 'escalation':
      return [{problem: reason.message}];
    case 'invalid':
      return [{path: reason.path, problem: reason.message, fix: reason.fix}];
    case 'plugin':
      return [{path: reason.path, problem: reason.message}];
    case 'pod-security':
      return [{path: reason.path, value: reason.value, problem: reason.message, allowed: reason.allowed}];
    case 'limit-range': {
      const {path, value, message, limitRange} = reason;
      const field = itemField(limitRange, 'limitRanges', itemLabels.limitRange);
      return [{path, value, problem: message, by: named(limitRange), field}];
    }
    case 'quota':
      return [quotaDetails(reason)];
    default:
      return policyDetails(reason);
  }
}

export function itemField(
  {metadata: {labels = {}}}: KubeObject,
  list: string,
  label: string,
): string | undefined {
  return labels[labelKeys.managedBy] && labels[label] ? `${list}.items[${labels[label]}]` : undefined;
}

function quotaDetails(reason: QuotaReason): FindingDetails {
  const {quota, resource} = reason;
  const annotations = quota.metadata.annotations ?? {};
  const field = annotations[quotaKeys.budget] ?? itemField(quota, 'resourceQuotas', itemLabels.resourceQuota);
  if (reason.cause !== 'exceeded') return {problem: reason.message, by: named(quota), field};

  const facts = quotaFacts(reason);
  const allowed = `${resource} of ${reason.left} or less`;
  return {problem: quotaProblem(facts), quota: facts, allowed, by: named(quota), field};
}

/** The limits that one of our policies states, if it ran past the API server's cost limit. */
export function exceededLimits({policy, cause, text}: PolicyReason): string | undefined {
  if (cause !== 'error' || !/cost (limit|budget)/.test(text)) return undefined;
  return validatingPolicies(false).find(({topic}) => policyName(topic) === policy.metadata.name)?.limits;
}

/** Our policies list what they found. Any other has only its message. */
function policyDetails(reason: PolicyReason): FindingDetails[] {
  const {policy, binding, text} = reason;
  const by = {kind: policy.kind, name: policy.metadata.name, binding: binding?.metadata.name};
  const found = violationsOf(reason);
  const limits = exceededLimits(reason);
  if (limits)
    return [
      {
        problem: 'the object is too large for the API server to judge by the rules of its tenant',
        fix: limits,
        by,
      },
    ];
  if (found.length === 0) return [{problem: text, by}];
  return found.map(each => ({
    code: each.code,
    path: isPseudoPath(each.path) ? undefined : each.path,
    value: each.value || undefined,
    problem: formatViolation(each),
    [each.table ? 'allowed' : 'fix']: each.allowed || undefined,
    by,
    field: each.field,
  }));
}
