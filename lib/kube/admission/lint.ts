// Finds what the API server would refuse in a policy or a binding, and bindings that would do nothing.
import type {Diagnostic, Position} from '../../util/diagnostic.js';
import {formatPath} from '../../util/field-path.js';
import {checkExpression} from '../cel/check.js';
import type {ExpressionOptions, ExpressionProblem} from '../cel/types.js';
import {groupOf, type KubeObject} from '../core/object.js';
import type {MatchResources} from '../core/types.js';
import {decode, type Path} from './decode.js';
import type {AdmissionPolicy, PolicyBinding} from './policy/types.js';

type Located = {value: KubeObject; locate(path: Path): Position};
type PolicyProblem = Pick<Diagnostic, 'code' | 'message' | 'fix'> & {path: Path; severity?: 'warning'};

const fixes: Record<ExpressionProblem['code'], string> = {
  syntax: 'correct the expression',
  'unknown-function': "use a function of Kubernetes' CEL libraries",
  'unknown-variable':
    'check the spelling; a variable can use only those declared before it, and params needs a paramKind',
  'too-new': 'write it another way, or raise kubeVersion in Settings',
  type: 'make the types agree; a field of an object has no type until it is compared or converted',
  literal: 'correct the literal',
};

function invalid(path: Path, problem: string, fix: string): PolicyProblem {
  return {code: 'policy-invalid', path, message: `${formatPath(path)} ${problem}`, fix};
}

function* oneOf(
  path: Path,
  value: string | undefined,
  choices: string[],
  required = false,
): Generator<PolicyProblem> {
  if (value ? choices.includes(value) : !required) return;
  yield invalid(path, value ? `cannot be "${value}"` : 'is required', `write one of ${choices.join(', ')}`);
}

/** `minor` is that of the cluster, 36 for Kubernetes 1.36. Objects of other kinds are ignored. */
export function lintPolicies(objects: readonly Located[], minor?: number): Diagnostic[] {
  const relevant = objects.filter(
    ({value}) =>
      groupOf(value.apiVersion) === 'admissionregistration.k8s.io' &&
      /^(Validating|Mutating)AdmissionPolicy(Binding)?$/.test(value.kind),
  );
  const declared = new Set(relevant.map(({value}) => `${value.kind}/${value.metadata.name}`));
  return relevant.flatMap(source => {
    const {object, errors, unknownFields} = decode(source.value);
    const faults: PolicyProblem[] = [
      ...errors.map(error => ({...error, code: 'policy-invalid', fix: 'correct the value'})),
      ...unknownFields.map(path => invalid(path, 'is not a field', 'check its spelling and its indentation')),
    ];
    if (errors.length === 0) {
      const isBinding = object.kind.endsWith('Binding');
      faults.push(
        ...(isBinding
          ? bindingFaults(object as PolicyBinding, declared)
          : policyFaults(object as AdmissionPolicy, minor)),
      );
    }
    return faults.map(({severity, code, path, message, fix}) => ({
      severity: severity ?? 'error',
      code,
      at: source.locate(path),
      message: `${object.kind} "${object.metadata.name}": ${message}`,
      fix,
    }));
  });
}

function* policyFaults(policy: AdmissionPolicy, minor: number | undefined): Generator<PolicyProblem> {
  const {kind, spec} = policy;
  yield* oneOf(['spec', 'failurePolicy'], spec.failurePolicy, ['Fail', 'Ignore']);
  if (!spec.matchConstraints?.resourceRules) {
    const path = ['spec', 'matchConstraints', 'resourceRules'];
    yield invalid(path, 'is required', 'list the resources and operations that the policy is for');
  }
  yield* matchFaults(['spec', 'matchConstraints'], spec.matchConstraints);
  if (kind === 'MutatingAdmissionPolicy') {
    yield* oneOf(['spec', 'reinvocationPolicy'], spec.reinvocationPolicy, ['Never', 'IfNeeded'], true);
    if (!spec.mutations) yield invalid(['spec', 'mutations'], 'is required', 'add a mutation');
  } else if (!spec.validations && !spec.auditAnnotations) {
    yield invalid(['spec', 'validations'], 'is required', 'add a validation or an audit annotation');
  }
  for (const [index, {reason, message}] of (spec.validations ?? []).entries()) {
    const path = ['spec', 'validations', index];
    yield* oneOf([...path, 'reason'], reason, [
      'Unauthorized',
      'Forbidden',
      'Invalid',
      'RequestEntityTooLarge',
    ]);
    if (message?.trim().includes('\n'))
      yield invalid([...path, 'message'], 'has a line break', 'write it on one line');
  }
  for (const [index, {patchType}] of (spec.mutations ?? []).entries()) {
    yield* oneOf(
      ['spec', 'mutations', index, 'patchType'],
      patchType,
      ['JSONPatch', 'ApplyConfiguration'],
      true,
    );
  }

  for (const [path, expression, options] of expressionsOf(policy)) {
    if (!expression?.trim()) yield invalid(path, 'is required', 'write a CEL expression');
    for (const problem of expression?.trim() ? checkExpression(expression, {...options, minor}) : []) {
      const message = `${formatPath(path)}, at ${problem.line}:${problem.column}: ${problem.message}`;
      yield {code: `policy-${problem.code}`, path, message, fix: fixes[problem.code]};
    }
  }
}

function* expressionsOf({
  kind,
  spec,
}: AdmissionPolicy): Generator<[Path, string | undefined, ExpressionOptions]> {
  const {
    variables = [],
    matchConditions = [],
    validations = [],
    auditAnnotations = [],
    mutations = [],
  } = spec;
  const data = ['object', 'oldObject', 'request', 'namespaceObject', ...(spec.paramKind ? ['params'] : [])];
  const inputs = [...data, 'authorizer'];
  const mutation = kind === 'MutatingAdmissionPolicy';

  for (const [index, {expression}] of matchConditions.entries()) {
    yield [['spec', 'matchConditions', index, 'expression'], expression, {inputs, result: ['bool']}];
  }
  for (const [index, {expression}] of variables.entries()) {
    const options = {inputs, mutation, variables: variables.slice(0, index)};
    yield [['spec', 'variables', index, 'expression'], expression, options];
  }
  for (const [index, {expression, messageExpression}] of validations.entries()) {
    const path = ['spec', 'validations', index];
    yield [[...path, 'expression'], expression, {inputs, variables, result: ['bool']}];
    if (!messageExpression) continue;
    yield [[...path, 'messageExpression'], messageExpression, {inputs: data, variables, result: ['string']}];
  }
  for (const [index, {valueExpression}] of auditAnnotations.entries()) {
    const options = {inputs, variables, result: ['string', 'null_type']};
    yield [['spec', 'auditAnnotations', index, 'valueExpression'], valueExpression, options];
  }
  for (const [index, each] of mutations.entries()) {
    const field = each.patchType === 'JSONPatch' ? 'jsonPatch' : 'applyConfiguration';
    yield [
      ['spec', 'mutations', index, field, 'expression'],
      each[field]?.expression,
      {inputs, variables, mutation},
    ];
  }
}

function* matchFaults(path: Path, match: MatchResources = {}): Generator<PolicyProblem> {
  yield* oneOf([...path, 'matchPolicy'], match.matchPolicy, ['Exact', 'Equivalent']);
  for (const list of ['resourceRules', 'excludeResourceRules'] as const) {
    for (const [index, rule] of (match[list] ?? []).entries()) {
      const at = [...path, list, index];
      for (const field of ['apiGroups', 'apiVersions', 'operations', 'resources'] as const) {
        if (!rule[field]) yield invalid([...at, field], 'is required', 'list them, or write ["*"]');
      }
      for (const [position, operation] of (rule.operations ?? []).entries()) {
        yield* oneOf([...at, 'operations', position], operation, [
          'CREATE',
          'UPDATE',
          'DELETE',
          'CONNECT',
          '*',
        ]);
      }
      yield* oneOf([...at, 'scope'], rule.scope, ['Cluster', 'Namespaced', '*']);
    }
  }
}

function* bindingFaults({kind, spec}: PolicyBinding, declared: Set<string>): Generator<PolicyProblem> {
  const {policyName, paramRef, validationActions: actions = []} = spec;
  if (!policyName) yield invalid(['spec', 'policyName'], 'is required', 'name the policy');
  else if (!declared.has(`${kind.replace(/Binding$/, '')}/${policyName}`)) {
    yield {
      severity: 'warning',
      code: 'policy-missing',
      path: ['spec', 'policyName'],
      message: `the policy "${policyName}" is not among these files, and a binding without its policy does nothing`,
      fix: 'add the policy or correct the name, unless the cluster gets the policy from elsewhere',
    };
  }
  yield* matchFaults(['spec', 'matchResources'], spec.matchResources);
  if (paramRef) {
    const path = ['spec', 'paramRef'];
    yield* oneOf(
      [...path, 'parameterNotFoundAction'],
      paramRef.parameterNotFoundAction,
      ['Allow', 'Deny'],
      true,
    );
    if (!paramRef.name === !paramRef.selector)
      yield invalid(path, 'needs a name or a selector', 'give exactly one of them');
  }
  if (kind.startsWith('Mutating')) return;

  const path = ['spec', 'validationActions'];
  for (const action of actions.length > 0 ? actions : [undefined]) {
    yield* oneOf(path, action, ['Deny', 'Warn', 'Audit'], true);
  }
  if (actions.includes('Deny') && actions.includes('Warn')) {
    const message = 'validationActions has both Deny and Warn, which the API server refuses';
    yield {code: 'policy-deny-and-warn', path, message, fix: 'keep one of the two'};
  }
}
