// Turns a verdict's reasons into findings: a field, its value, what decided, and where both are written.
import type {PolicyReason, QuotaReason, Reason} from '../admission/index.js';
import type {Position} from '../diagnostic.js';
import {quotaFacts, quotaProblem} from '../explain/quota.js';
import {ifKnown} from '../explain/trial.js';
import type {Explanation} from '../explain/types.js';
import type {KubeObject} from '../kube/object.js';
import {annotationKeys, labelKeys} from '../model/keys.js';
import type {FieldPath} from '../model/types.js';
import {tenantOf} from '../owner/places.js';
import {findingsOf as policyFindingsOf} from '../policies/findings.js';
import {quotaKeys} from '../render/quota.js';
import type {Judged, Scene} from './check.js';

/** A place in the tenants' repository. A cluster knows the file, but not the line. */
export type Source = Pick<Position, 'file'> & Partial<Position>;

export type Finding = Explanation & {
  /** `webhook` and `server` are for what only a real server says. */
  stage: Reason['stage'] | 'webhook' | 'server';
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
  by?: {kind: string; name: string; binding?: string};
  /** The field of the Tenant behind it. */
  rule?: {tenant: string; field: string; at?: Source};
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

export function findingsOf(reasons: readonly Reason[], judged: Judged): Finding[] {
  const namespace = homeOf(judged);
  return reasons.flatMap(reason =>
    partsOf(reason).map(({field, ...part}) => ({
      stage: reason.stage,
      ...part,
      at: judged.locate?.(parsePath(part.path ?? '')),
      rule: field ? ruleOf(judged, namespace, field) : undefined,
      message: reason.message,
    })),
  );
}

/** The Namespace whose rules bind a request, if it may be read. */
export function homeOf({state, request: {object}}: Judged): KubeObject | undefined {
  const name = object.kind === 'Namespace' ? object.metadata.name : object.metadata.namespace;
  return name ? ifKnown(() => state.get('Namespace', name)) : undefined;
}

/** A guard puts its own name where a rule puts its field. */
export function isTenantField(field: string): boolean {
  return !/[ -]|^(promotion|format)$/.test(field);
}

/** Where a field of the Tenant is written. Without the Tenant, its Namespace still tells the file. */
export function ruleOf(
  {tenant}: Pick<Scene, 'tenant'>,
  namespace: KubeObject | undefined,
  field: string,
): Finding['rule'] {
  const name = tenant?.name ?? (namespace && tenantOf(namespace));
  if (!name || !isTenantField(field)) return undefined;
  const at = tenant?.source.locate(['spec', ...parsePath(field)]);
  const file = at?.file ?? namespace?.metadata.annotations?.[annotationKeys.source];
  return {tenant: name, field, at: at?.line ? at : file ? {file} : undefined};
}

const named = ({kind, metadata}: KubeObject): Finding['by'] => ({kind, name: metadata.name});

function partsOf(reason: Reason): Part[] {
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

  const facts = quotaFacts(reason);
  const allowed = `${resource} of ${reason.left} or less`;
  return {problem: quotaProblem(facts), quota: facts, allowed, by: named(quota), field};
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
