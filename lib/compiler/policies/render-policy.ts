// Turns a definition into the policy and its bindings, with the defaults that the API server would add.

import {kinds} from '../../kube/core/kinds.js';
import {descriptionAnnotation, type KubeObject} from '../../kube/core/object.js';
import {annotationKeys, labelKeys} from '../format/keys.js';
import {policyName} from '../format/names.js';
import {knownFormats, newestFormat} from '../format/versions.js';
import {layOutCel} from './cel-layout.js';
import {cel, literal, literals} from './cel.js';
import {
  hasLabels,
  type MutatingPolicy,
  type PolicyDefinition,
  type ValidatingPolicy,
  type Variables,
} from './policy.js';
import {commonVariables, variablesReadBy} from './variables.js';
import {pseudoPaths, violation} from './violations.js';

const storedFormat = `variables.rules[?'${annotationKeys.format}'].orValue('')`;
const isFormatKnown = `${storedFormat} in ${literals(knownFormats)}`;

const unknownFormat = violation('unknown-format', {
  path: literal(pseudoPaths.format),
  value: storedFormat,
  allowed: literal(
    'An administrator has to apply the shared objects and the tenant with one release of capsule-gitops',
  ),
});

const violationsShown = 3;

function clipped(text: string, length: number): string {
  return `(size(${text}) > ${length} ? ${text}.substring(0, ${length}) + '...' : ${text})`;
}

function messageExpression({lead}: ValidatingPolicy): string {
  return cel`
    // The API server evaluates this for admitted requests too.
    size(variables.findings) == 0 ? '' :
      (variables.tenant == '' ? '' : 'tenant ' + variables.tenant + ': ')
      ${lead ? `+ '${lead}: '` : ''}
      // The API server drops a message of more than 5,120 bytes.
      + variables.findings.transformList(i, f, i < ${violationsShown},
        ${clipped('f.path', 400)}
        + (f.value == '' ? '' : ' ' + strings.quote(${clipped('f.value', 300)}))
        + ' ' + ${clipped('f.problem', 400)} + ' (' + f.field + ')'
        + (f.allowed == '' ? '' : ('table' in f ? '. Allowed: ' : '. ') + ${clipped('f.allowed', 450)}
          + (f.code == 'denied' ? ', apart from what ' + f.field + ' denies' : ''))
      ).join('; ')
      + (size(variables.findings) > ${violationsShown}
        ? '; and ' + string(size(variables.findings) - ${violationsShown}) + ' more, which kubectl capsule explain-deny lists'
        : '')`;
}

function validationExpression({limits, unless, platformMay}: ValidatingPolicy): string {
  // No message can be given for a request that is past the cost limit, but the API server quotes this expression.
  const comment = limits
    ? `${wrapped(`If the cost limit is exceeded, the object is too large for the rules of its tenant. ${limits}`).replace(/^/gm, '// ')}\n`
    : '';
  const platform = platformMay && '(variables.platformMay && variables.isPlatform)';
  return comment + ['size(variables.findings) == 0', unless, platform].filter(Boolean).join(' || ');
}

export function renderValidatingPolicy(policy: ValidatingPolicy): KubeObject[] {
  const {violations, skip, readsRules} = policy;
  const checkFormat = cel`
    // Rules in a format that this policy does not know could forbid more than it sees.
    ${readsRules ? `${readsRules} && ` : ''}!(${isFormatKnown}) ? [${unknownFormat}] :`;
  const findings = cel`
    // Everything that this policy objects to. kubectl capsule check and explain-deny read this variable too.
    ${skip ? 'variables.isSkipped ? [] :' : ''} ${readsRules === false ? '' : checkFormat} ${violations}`;
  const validation = {
    expression: layOutCel(validationExpression(policy)),
    messageExpression: layOutCel(messageExpression(policy)),
    message: 'the request breaks a rule of the tenant; kubectl capsule explain-deny says which',
    reason: 'Forbidden',
  };
  const variables = variablesOf(
    policy,
    {findings, ...(policy.platformMay && {platformMay: policy.platformMay})},
    ['variables.tenant', validation.expression],
  );
  const validationActions = policy.warns ? ['Warn', 'Audit'] : ['Deny'];
  return objectsOf(
    'ValidatingAdmissionPolicy',
    policy,
    {variables, validations: [validation]},
    {validationActions},
  );
}

export function renderMutatingPolicy(policy: MutatingPolicy): KubeObject[] {
  const patches = cel`
    ${policy.skip ? 'variables.isSkipped ? [] :' : ''}
    // A format that this policy does not know is left to the validating policies, which refuse it.
    !(${isFormatKnown}) ? [] : ${policy.patches}`;
  const expression = layOutCel(cel`
    variables.patches.map(p,
      'value' in p ? JSONPatch{op: p.op, path: p.path, value: p.value} : JSONPatch{op: p.op, path: p.path})`);
  const spec = {
    variables: variablesOf(policy, {patches}, [expression]),
    mutations: [{patchType: 'JSONPatch', jsonPatch: {expression}}],
    reinvocationPolicy: 'IfNeeded',
  };
  return objectsOf(
    'MutatingAdmissionPolicy',
    {...policy, bindings: [{namespaceSelector: hasLabels(policy.label)}]},
    spec,
    {},
  );
}

/** Variables or match conditions, as a policy or a hook lists them. */
export function namedExpressions(expressions: Record<string, string>): {name: string; expression: string}[] {
  return Object.entries(expressions).map(([name, expression]) => ({name, expression: layOutCel(expression)}));
}

function variablesOf(
  {rulesFrom = 'namespaceObject', variables, skip}: PolicyDefinition,
  results: Variables,
  readers: string[],
): object[] {
  const declared = {
    rules: cel`
      // A Namespace carries its tenant's rules in annotations, which only an administrator may change.
      ${rulesFrom} == null ? {} : dyn(${rulesFrom}).metadata.?annotations.orValue({})`,
    tenant: `${rulesFrom} == null ? '' : string(dyn(${rulesFrom}).metadata.?labels[?'${labelKeys.capsuleTenant}'].orValue(''))`,
    ...(skip && {isSkipped: skip}),
    ...commonVariables,
    ...variables,
    ...results,
  };
  return namedExpressions(variablesReadBy(readers, declared));
}

/** Breaks text at spaces, so that kubectl prints it in lines that fit a terminal. */
function wrapped(text: string): string {
  return text.replace(/(.{1,100})(?: |$)/g, '$1\n').trimEnd();
}

function objectsOf(kind: string, policy: PolicyDefinition, spec: object, bindingSpec: object): KubeObject[] {
  const {topic, description, resources, exclude, conditions} = policy;
  const {apiVersion} = kinds.validatingPolicy;
  const name = policyName(topic);
  const everything = {matchPolicy: 'Equivalent', namespaceSelector: {}, objectSelector: {}};
  const bindings = policy.bindings ?? [{namespaceSelector: hasLabels(labelKeys.tenant)}];
  return [
    {
      apiVersion,
      kind,
      metadata: {
        name,
        annotations: {[annotationKeys.format]: newestFormat, [descriptionAnnotation]: wrapped(description)},
      },
      spec: {
        failurePolicy: 'Fail',
        matchConstraints: {
          ...everything,
          resourceRules: resources,
          ...(exclude && {excludeResourceRules: exclude}),
        },
        ...(conditions && {matchConditions: namedExpressions(conditions)}),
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
