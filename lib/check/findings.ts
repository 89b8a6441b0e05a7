// Turns a verdict's reasons into findings: a field, its value, what decided, and where both are written.
import type {PolicyReason, QuotaReason, Reason} from '../admission/index.js';
import type {Position} from '../diagnostic.js';
import type {KubeObject} from '../kube/object.js';
import {labelKeys} from '../model/keys.js';
import type {FieldPath, ResolvedTenant} from '../model/types.js';
import {findingsOf as policyFindingsOf} from '../policies/findings.js';
import {quotaKeys} from '../render/quota.js';
import type {Judged} from './check.js';

export type Finding = {
  stage: Reason['stage'];
  /** The field of the object, its value, and its place in the manifest. */
  path?: string;
  value?: string;
  at: Position;
  /** A whole sentence. */
  problem: string;
  /** The values that would pass, or else the way out. */
  allowed?: string;
  fix?: string;
  /** The object on the cluster that decided. */
  by?: {kind: string; name: string; binding?: string};
  /** The field of the Tenant behind it. */
  rule?: {tenant: string; field: string; at: Position};
  /** In the server's words. Findings of one policy share it. */
  message: string;
};

type Part = Omit<Finding, 'stage' | 'at' | 'rule' | 'message'> & {field?: string};

/** Reads `spec.containers[0].image` and `metadata.labels[example.com/team]`. */
export function parsePath(text: string): FieldPath {
  return [...text.matchAll(/\[(\d+)\]|\[["']?(.*?)["']?\]|([^.[]+)/g)].map(([, index, key, name]) =>
    index === undefined ? (key ?? name ?? '') : Number(index),
  );
}

export function findingsOf(reasons: readonly Reason[], {tenant, locate}: Judged): Finding[] {
  return reasons.flatMap(reason =>
    partsOf(reason).map(({field, ...part}) => ({
      stage: reason.stage,
      ...part,
      at: locate(parsePath(part.path ?? '')),
      rule: tenant && field ? ruleOf(tenant, field) : undefined,
      message: reason.message,
    })),
  );
}

/** A guard's name is no field of the Tenant. */
function ruleOf({name, spec, source}: ResolvedTenant, field: string): Finding['rule'] {
  const path = parsePath(field);
  return String(path[0]) in spec ? {tenant: name, field, at: source.locate(['spec', ...path])} : undefined;
}

const named = ({kind, metadata}: KubeObject): Finding['by'] => ({kind, name: metadata.name});

function partsOf(reason: Reason): Part[] {
  switch (reason.stage) {
    case 'rbac':
    case 'escalation':
      return [{problem: reason.message}];
    case 'invalid':
    case 'plugin':
      return [{path: reason.path, problem: reason.message}];
    case 'pod-security':
      return [{path: reason.path, value: reason.value, problem: reason.message, allowed: reason.allowed}];
    case 'limit-range': {
      const {path, value, message, limitRange} = reason;
      const field = itemField(limitRange, 'limitRanges', 'capsule.clastix.io/limit-range');
      return [{path, value, problem: message, by: named(limitRange), field}];
    }
    case 'quota':
      return [quotaPart(reason)];
    default:
      return policyParts(reason);
  }
}

function itemField({metadata: {labels = {}}}: KubeObject, list: string, label: string): string | undefined {
  return labels[labelKeys.managedBy] && labels[label] ? `${list}.items[${labels[label]}]` : undefined;
}

function quotaPart(reason: QuotaReason): Part {
  const {quota, resource} = reason;
  const annotations = quota.metadata.annotations ?? {};
  const field =
    annotations[quotaKeys.budget] ?? itemField(quota, 'resourceQuotas', 'capsule.clastix.io/resource-quota');
  if (reason.cause !== 'exceeded') return {problem: reason.message, by: named(quota), field};

  const {requested, copies, left, hard} = reason;
  const sharers =
    quota.metadata.labels?.[labelKeys.managedBy] === 'git' ? Number(annotations[quotaKeys.splitOver]) : 0;
  const share = sharers > 1 ? ` (its share of a budget for ${sharers} namespaces)` : '';
  const problem = `${copies > 1 ? `${copies} replicas need` : 'it needs'} ${resource}=${requested}, but the namespace's quota is ${hard}${share}`;
  return {problem, allowed: `${resource} of ${left} or less`, by: named(quota), field};
}

/** Our policies list what they found. Any other has only its message. */
function policyParts(reason: PolicyReason): Part[] {
  const {policy, binding, text} = reason;
  const by = {kind: policy.kind, name: policy.metadata.name, binding: binding?.metadata.name};
  const found = policyFindingsOf(reason);
  if (found.length === 0) return [{problem: text, by}];
  return found.map(({path, value, problem, allowed, field, table}) => ({
    path: path.includes(' ') && !path.includes('[') ? undefined : path,
    value: value || undefined,
    problem: `${path}${value && ` ${JSON.stringify(value)}`} ${problem}`,
    [table ? 'allowed' : 'fix']: allowed || undefined,
    by,
    field,
  }));
}
