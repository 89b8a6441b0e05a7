// What a policy is made of. render-policy.ts turns it into Kubernetes objects.

import {metadataFields} from '../../kube/core/object.js';
import type {LabelSelector} from '../../kube/core/types.js';
import {featureLabels, labelKeys} from '../format/keys.js';
import type {ListName, Mode, TableName} from '../format/namespace-data.js';
import {isKubernetes} from './callers.js';
import {cel, dynMap, metadataIn, subresource} from './cel.js';

export type Operation = 'CREATE' | 'UPDATE' | 'DELETE' | 'CONNECT';

export type MatchRule = {
  apiGroups: string[];
  apiVersions: string[];
  operations: Operation[];
  resources: string[];
  scope: 'Namespaced' | 'Cluster' | '*';
};

/** CEL by the name under which other CEL reads it, as `variables.<name>`. */
export type Variables = Record<string, string>;

export type PolicyDefinition = {
  /** The end of its name. */
  topic: string;
  /** What it protects and from whom, for the administrator who reviews it. */
  description: string;
  resources: MatchRule[];
  exclude?: MatchRule[];
  /** One binding each. Selectors stand in bindings, where the server parses them only for a matching kind. */
  bindings?: {suffix?: string; namespaceSelector?: LabelSelector; objectSelector?: LabelSelector}[];
  /** Match conditions: a request that fails one is skipped. They see neither variables nor the namespace. */
  conditions?: Record<string, string>;
  /** The object whose annotations hold the rules. By default the request's namespace. */
  rulesFrom?: string;
  /** In any order, beside the `commonVariables`. Only those that are read are rendered. */
  variables?: Variables;
  /** Requests that pass without a look at the rules, whatever their format. */
  skip?: string;
};

export type ValidatingPolicy = PolicyDefinition & {
  /** CEL for the list of violations. */
  violations: string;
  /** Warn where the default is to deny. */
  warns?: boolean;
  /** Stands between the tenant's name and the violations in the message. */
  lead?: string;
  /** Lets a request pass in spite of violations. It is evaluated only then, so it may ask the authorizer. */
  unless?: string;
  /** Whether the platform may make a request that has violations. Only then is the authorizer asked who the caller is. */
  platformMay?: string;
  /** The largest request that the policy is sure to judge within the API server's cost limit, as a sentence. */
  limits?: string;
  /** Stored rules must be in a known format. False if the policy reads none, or CEL if it reads them only sometimes. */
  readsRules?: false | string;
};

export type MutatingPolicy = PolicyDefinition & {
  /** The label on the namespaces that need it. */
  label: string;
  /** The stored tables and lists that it acts on. A Namespace that has any of them gets the label. */
  reads: (TableName | ListName)[];
  /** CEL for a list of `patch`es. */
  patches: string;
};

export function resourceRule(
  apiGroup: string,
  resources: string[],
  operations: Operation[] = ['CREATE', 'UPDATE'],
  scope: MatchRule['scope'] = 'Namespaced',
): MatchRule {
  return {apiGroups: [apiGroup], apiVersions: ['*'], operations, resources, scope};
}

export function hasLabels(...keys: string[]): LabelSelector {
  return {matchExpressions: keys.map(key => ({key, operator: 'Exists'}))};
}

export const onlyFinalizersOrOwners = cel`
  // An update of finalizers or ownerReferences alone always passes, or a deletion could get stuck.
  oldObject != null
  && dyn(object).all(k, k == 'metadata' || (k in dyn(oldObject) && dyn(object)[k] == dyn(oldObject)[k]))
  && size(dyn(object)) == size(dyn(oldObject))
  && dyn(object).metadata.?labels.orValue({}) == dyn(oldObject).metadata.?labels.orValue({})
  && dyn(object).metadata.?annotations.orValue({}) == dyn(oldObject).metadata.?annotations.orValue({})`;

export const isStatusWrite = `${subresource} == 'status'`;

/** For a policy that also matches `/status`, through which a caller can change an object's labels and annotations. */
export const statusChangesMetadata = {
  'not-a-plain-status-write': cel`
    // A write to /status can change labels and annotations too, and is judged only if it does.
    ${subresource} != 'status'
    || (!${isKubernetes} && (${metadataFields.map(part => `${metadataIn('object', part)} != ${metadataIn('oldObject', part)}`).join(' || ')}))`,
};

/** CEL for whether to judge a value that this annotation can set. A write to `/status` cannot change the spec. */
export function isJudgedWith(annotation: string): string {
  return `(${subresource} != 'status' || '${annotation}' in variables.changedKeys.annotations)`;
}

/** What the policies for a Tenant's rules share. Rules bind all but the exempt, and auditing is the same CEL on other tables. */
export function rulePolicy(
  mode: Mode,
  {
    judges,
    ...policy
  }: Omit<ValidatingPolicy, 'description'> & {/** What of a request it judges. */ judges: string},
): ValidatingPolicy {
  const audits = mode === 'audit';
  return {
    description: audits
      ? `Warns any caller when an audit rule of the tenant matches ${judges}. It refuses nothing.`
      : `Protects the cluster from what a tenant may not use: holds ${judges} to the Tenant, whoever writes them, unless Settings exempts the caller.`,
    unless: `(variables.isExempt && variables.findings.all(f, f.code != 'unknown-format'))`,
    skip: onlyFinalizersOrOwners,
    bindings: [{namespaceSelector: hasLabels(audits ? featureLabels.audit : labelKeys.tenant)}],
    ...policy,
    ...(audits && {topic: `audit-${policy.topic}`, warns: true}),
  };
}

/** An item of a mutating policy's `patches`. Both arguments are CEL; with no value it removes the field. */
export function patch(path: string, value?: string): string {
  return dynMap(value === undefined ? {op: "'remove'", path} : {op: "'add'", path, value});
}

/** A key as a step of a JSON pointer. Variables cannot call `jsonpatch.escapeKey`, and no valid key holds a `~`. */
export function pointerStep(key: string): string {
  return `${key}.replace('/', '~1')`;
}
