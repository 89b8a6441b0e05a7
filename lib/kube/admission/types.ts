import type {Cause, EvalResult, Json} from '../cel/types.js';
import type {KindInfo} from '../core/kinds.js';
import type {KubeObject, StringMap} from '../core/object.js';
import type {AccessAttributes} from '../core/rbac.js';
import type {PolicyRule, UserInfo} from '../core/types.js';

export type GroupVersionResource = {group: string; version: string; resource: string};

export type AdmissionRequest = {
  operation: 'CREATE' | 'UPDATE' | 'DELETE' | 'CONNECT';
  /** Absent on DELETE. */
  object?: KubeObject;
  oldObject?: KubeObject;
  user: UserInfo;
  subresource?: string;
  /** Needed only where the object is not of the resource's own kind, as on `deployments/scale`. */
  resource?: GroupVersionResource;
  /** By default the object's. */
  namespace?: string;
  name?: string;
  /** The verb that RBAC sees. By default `create`, `update` or `delete`; `kubectl apply` sends `patch`. */
  verb?: string;
  /** Takes the request as authorized, so that RBAC and its escalation checks are left out. */
  authorized?: boolean;
  /** How many such objects are made, such as a workload's replicas. Only quota counts them. */
  copies?: number;
  dryRun?: boolean;
  /** Refuses the commonest invalid values. `strict` refuses an unknown field too, as kubectl and Helm 4 ask the server to. */
  validate?: 'strict' | 'warn';
};

/**
 * What admission reads of a cluster. A `kind` is a built-in kind's name, or `Kind.group` for any other.
 * Replace a piece by spreading: `{...clusterState(objects), authorize}`. A piece that does not know
 * throws `CannotTell`: the step that asked then counts as unknown, and the others still run.
 */
export type ClusterState = {
  /** Pass no namespace for a cluster-scoped kind. Return the same array each time: callers cache indexes by it. */
  list(kind: string, namespace?: string): readonly KubeObject[];
  get(kind: string, name: string, namespace?: string): KubeObject | undefined;
  /** Whether an object of this kind that `get` does not find is sure not to exist. */
  isComplete(kind: string): boolean;
  kindOf(type: {apiVersion: string; kind: string}): KindInfo | undefined;
  /** In place of RBAC over the state's roles and bindings. */
  authorize?(user: UserInfo, access: AccessAttributes): boolean;
  /** In place of the rules of the state's bindings, for the escalation checks. */
  rulesOf?(user: UserInfo, namespace: string | undefined): PolicyRule[];
};

export type ValidationAction = 'Deny' | 'Warn' | 'Audit';

export type PolicyReason = {
  stage: 'mutating-policy' | 'validating-policy';
  message: string;
  /** The policy's own words, without the server's preamble. */
  text: string;
  /** `false`: a validation was false. `error`: an expression failed. `configuration`: none was run. */
  cause: 'false' | 'error' | 'configuration';
  policy: KubeObject;
  binding?: KubeObject;
  /** Which parameter object was in use. */
  param?: {kind: string; name: string; namespace?: string};
  actions: ValidationAction[];
  /** The place in `validations` or `mutations`, and the expression there. */
  index?: number;
  expression?: string;
  statusReason: string;
  /** Evaluates as the policy would, such as `variables.findings`. A Secret's values read as a placeholder. */
  evaluate(expression: string): EvalResult;
  /** The parts that decided `expression`. What may come from a Secret's values is hidden. */
  trace(): Cause[];
};

export type LimitRangeReason = {
  stage: 'limit-range';
  message: string;
  limitRange: KubeObject;
  /** The field that is out of range or missing, and its value. */
  path: string;
  value?: string;
  type: string;
  resource: string;
  bound: 'min' | 'max' | 'maxLimitRequestRatio';
  limit: string;
};

export type QuotaReason = {stage: 'quota'; message: string; quota: KubeObject; resource: string} & (
  | {cause: 'exceeded'; requested: string; used: string; hard: string; left: string; copies: number}
  | {cause: 'unspecified'; containers: string[]}
  | {cause: 'uncounted'}
);

export type PodSecurityReason = {
  stage: 'pod-security';
  message: string;
  /** Such as `restricted:latest`. */
  level: string;
  /** The server's name for the check, such as `privileged`. */
  check: string;
  path: string;
  value?: string;
  allowed: string;
  /** A value that passes the check. With none inside, leaving the field out does. Absent if neither is enough. */
  fix?: {value?: Json};
};

/** Why a request is refused, or warned about. `message` follows the server's wording, where it has one. */
export type Reason =
  | {stage: 'rbac'; message: string; access: AccessAttributes}
  | {stage: 'escalation'; message: string; missing: PolicyRule[]}
  | {stage: 'invalid'; message: string; path: string; fix?: string}
  | {stage: 'plugin'; message: string; plugin: string; path: string}
  | PodSecurityReason
  | LimitRangeReason
  | PolicyReason
  | QuotaReason;

export type Verdict = {
  outcome: 'allowed' | 'refused' | 'unknown';
  /** Every reason to refuse, in the server's order. The server itself stops at the first. */
  reasons: Reason[];
  warnings: Reason[];
  /** Failures under a binding with the Audit action. */
  audits: PolicyReason[];
  auditAnnotations: StringMap;
  /** What could not be told. A refusal that does not depend on these still stands. */
  unknowns: string[];
  /** What was taken for granted because the state is not complete. */
  assumptions: string[];
  /** What policies asked the authorizer about the caller, with its answers. */
  authorizerChecks: {policy: string; access: AccessAttributes; allowed: boolean}[];
  /** The object after defaults and mutation. */
  object?: KubeObject;
};
