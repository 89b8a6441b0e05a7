// Turns a description of a policy into the policy and its binding, with the defaults that the server would add.
import type {KubeObject} from '../../kube/core/object.js';
import type {LabelSelector} from '../../kube/core/types.js';
import {annotationKeys, formatVersion, labelKeys} from '../format/keys.js';
import {annotation, cel, metadataIn, stringMap} from './cel.js';

export type Operation = 'CREATE' | 'UPDATE' | 'DELETE';

export type MatchRule = {
  apiGroups: string[];
  apiVersions: string[];
  operations: Operation[];
  resources: string[];
  scope: 'Namespaced' | 'Cluster' | '*';
};

export type PolicyDefinition = {
  topic: string;
  resources: MatchRule[];
  exclude?: MatchRule[];
  /** One binding each. Selectors stand in bindings, where the server parses them only for a matching kind. */
  bindings?: {suffix?: string; namespaceSelector?: LabelSelector; objectSelector?: LabelSelector}[];
  /** Requests that fail one of these are skipped. They see neither variables nor the namespace. */
  conditions?: Record<string, string>;
  /** The object whose annotations hold the rules. By default the request's namespace. */
  holder?: string;
  /** In order: each may read the ones before it, and `rules`. */
  variables?: Record<string, string>;
  /** Requests that pass without a look at the rules, whatever their format. */
  skip?: string;
};

export type ValidatingPolicy = PolicyDefinition & {
  findings: string;
  /** Warn where the default is to deny. */
  warns?: boolean;
  /** Stands between the tenant's name and the findings in the message. */
  lead?: string;
  /** Lets a request pass in spite of findings. Evaluated only then, so it may ask the authorizer. */
  unless?: string;
  /** Whether the findings depend on the annotations, whose format must then be known. By default they do. */
  readsRules?: string;
};

export type MutatingPolicy = PolicyDefinition & {
  /** The label on the namespaces that need it. */
  label: string;
  patches: string;
};

/** What a policy lists in its variable `findings`. */
export type Violation = {
  /** Where in the object. */
  path: string;
  value: string;
  /** The Tenant field that decided, or the name of a guard. */
  field: string;
  problem: string;
  /** With `table`, what is allowed; else the way out. May be empty. */
  allowed: string;
  /** The annotation that holds the rows, without our prefix. */
  table?: string;
  /** Every field that matched, the deciding one first, space-separated. */
  matched?: string;
};

/** Each value is a CEL expression. */
export function finding(parts: Violation): string {
  return stringMap(parts);
}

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

export function policyName(topic: string): string {
  return `capsule-gitops-${topic}`;
}

/** An update of finalizers or ownerReferences alone. It must pass the rules, or a deletion could get stuck. */
export const onlyBookkeeping = cel`
  oldObject != null
  && dyn(object).all(k, k == 'metadata' || (k in dyn(oldObject) && dyn(object)[k] == dyn(oldObject)[k]))
  && size(dyn(object)) == size(dyn(oldObject))
  && ${metadataIn('object', 'labels')} == ${metadataIn('oldObject', 'labels')}
  && ${metadataIn('object', 'annotations')} == ${metadataIn('oldObject', 'annotations')}`;

const knownFormat = `${annotation(annotationKeys.format)} == '${formatVersion}'`;

const unknownFormat = finding({
  path: `'the format of the rules'`,
  value: annotation(annotationKeys.format),
  field: `'format'`,
  problem: `'is not one that this policy knows'`,
  allowed: `'An administrator has to apply the shared objects and the tenant with one release of capsule-gitops'`,
});

const findingsShown = 3;

/** The server drops a message of more than 5,120 bytes, or one with a line break. */
function clipped(text: string, length: number): string {
  return `(size(${text}) > ${length} ? ${text}.substring(0, ${length}) + '...' : ${text})`;
}

function messageExpression(policy: ValidatingPolicy): string {
  // The server evaluates this for admitted requests too, so that case has to end early.
  return cel`
    size(variables.findings) == 0 ? '' :
    (variables.tenant == '' ? '' : 'tenant ' + variables.tenant + ': ') + ${policy.lead ? `'${policy.lead}: ' +` : ''}
    variables.findings.transformList(i, f, i < ${findingsShown},
      ${clipped('f.path', 400)} + (f.value == '' ? '' : ' ' + strings.quote(${clipped('f.value', 300)}))
      + ' ' + ${clipped('f.problem', 400)} + ' (' + f.field + ')'
      + (f.allowed == '' ? '' : ('table' in f ? '. Allowed: ' : '. ') + ${clipped('f.allowed', 450)}
        + (f.problem == 'is denied' ? ', apart from what ' + f.field + ' denies' : ''))
    ).join('; ')
    + (size(variables.findings) > ${findingsShown}
      ? '; and ' + string(size(variables.findings) - ${findingsShown}) + ' more, which kubectl capsule explain-deny lists'
      : '')`;
}

export function renderValidatingPolicy(policy: ValidatingPolicy): KubeObject[] {
  const {findings, skip, unless, readsRules, holder = 'namespaceObject'} = policy;
  const readable = readsRules ? `!(${readsRules}) || ${knownFormat}` : knownFormat;
  const checked = `${readable} ? ${findings} : [${unknownFormat}]`;
  const variables = {
    tenant: `${holder} == null ? '' : string(dyn(${holder}).metadata.?labels[?'${labelKeys.capsuleTenant}'].orValue(''))`,
    findings: skip ? `(${skip}) ? [] : (${checked})` : checked,
  };
  const validation = {
    expression: `size(variables.findings) == 0${unless ? ` || ${unless}` : ''}`,
    messageExpression: messageExpression(policy),
    message: 'the request breaks a rule of the tenant; kubectl capsule explain-deny says which',
    reason: 'Forbidden',
  };
  const validationActions = policy.warns ? ['Warn', 'Audit'] : ['Deny'];
  return objectsOf(
    'ValidatingAdmissionPolicy',
    policy,
    variables,
    {validations: [validation]},
    {validationActions},
  );
}

export function renderMutatingPolicy(policy: MutatingPolicy): KubeObject[] {
  // A format that we do not know is left to the validating policies, which refuse it.
  const patches = `${policy.skip ? `(${policy.skip}) || ` : ''}!(${knownFormat}) ? [] : ${policy.patches}`;
  const expression = cel`
    variables.patches.map(p,
      'value' in p ? JSONPatch{op: p.op, path: p.path, value: p.value} : JSONPatch{op: p.op, path: p.path})`;
  return objectsOf(
    'MutatingAdmissionPolicy',
    {...policy, bindings: [{namespaceSelector: hasLabels(policy.label)}]},
    {patches},
    {mutations: [{patchType: 'JSONPatch', jsonPatch: {expression}}], reinvocationPolicy: 'IfNeeded'},
    {},
  );
}

/** An entry of a mutating policy's `patches`. Both arguments are CEL expressions; with no value it removes. */
export function patch(path: string, value?: string): string {
  return value === undefined
    ? `{'op': dyn('remove'), 'path': dyn(${path})}`
    : `{'op': dyn('add'), 'path': dyn(${path}), 'value': dyn(${value})}`;
}

/** A key as a step of a JSON pointer. Variables cannot call `jsonpatch.escapeKey`, and no valid key holds a `~`. */
export function pointerStep(key: string): string {
  return `${key}.replace('/', '~1')`;
}

function objectsOf(
  kind: string,
  policy: PolicyDefinition,
  lastVariables: Record<string, string>,
  spec: object,
  bindingSpec: object,
): KubeObject[] {
  const {topic, resources, exclude, conditions, holder = 'namespaceObject'} = policy;
  const apiVersion = 'admissionregistration.k8s.io/v1';
  const name = policyName(topic);
  const named = (expressions: Record<string, string>): object[] =>
    Object.entries(expressions).map(([name, expression]) => ({name, expression}));
  const everything = {matchPolicy: 'Equivalent', namespaceSelector: {}, objectSelector: {}};
  const rules = `${holder} == null ? {} : dyn(${holder}).metadata.?annotations.orValue({})`;
  const bindings = policy.bindings ?? [{namespaceSelector: hasLabels(labelKeys.tenant)}];

  return [
    {
      apiVersion,
      kind,
      metadata: {name, annotations: {[annotationKeys.format]: formatVersion}},
      spec: {
        failurePolicy: 'Fail',
        matchConstraints: {
          ...everything,
          resourceRules: resources,
          ...(exclude && {excludeResourceRules: exclude}),
        },
        ...(conditions && {matchConditions: named(conditions)}),
        variables: named({rules, ...policy.variables, ...lastVariables}),
        ...spec,
      },
    },
    ...bindings.map(({suffix = '', ...selectors}) => ({
      apiVersion,
      kind: `${kind}Binding`,
      metadata: {name: name + suffix},
      spec: {policyName: name, matchResources: {...everything, ...selectors}, ...bindingSpec},
    })),
  ];
}
