import test from 'ava';
import {policyScenario, rule} from '../../../test/support/admission-scenario.js';
import {policyScenarios} from '../../../test/support/policy-scenarios.js';
import {formatPath} from '../../util/field-path.js';
import type {KubeObject} from '../core/object.js';
import {lintPolicies} from './lint.js';

function lint(objects: KubeObject[], minor?: number) {
  const located = objects.map(value => ({
    value,
    locate: (path: any) => ({file: formatPath(path), line: 1, column: 1}),
  }));
  return lintPolicies(located, minor).map(({severity, code, at}) => `${severity} ${code} ${at.file}`);
}

const policy = (spec: object) =>
  policyScenario('p', {validations: [{expression: 'true'}], ...spec}, []).given;
const validating = (expression: string) => policy({validations: [{expression}]});
const first = 'spec.validations[0].expression';

test('passes the policies that the real server accepts', t => {
  t.deepEqual(
    lint(
      policyScenarios.flatMap(({given}) => given),
      36,
    ),
    [],
  );
});

const faults: [string, KubeObject[], string][] = [
  ['a syntax error', validating('object.a =='), `error policy-syntax ${first}`],
  ['an unknown function', validating("object.a.startWith('x')"), `error policy-unknown-function ${first}`],
  ['an unknown name', validating('objekt.a == 1'), `error policy-unknown-variable ${first}`],
  ['params with no paramKind', validating('params.a == 1'), `error policy-unknown-variable ${first}`],
  ['a result that is no bool', validating('object.a'), `error policy-type ${first}`],
  [
    'a variable used before it is declared',
    policy({
      variables: [
        {name: 'a', expression: 'variables.b'},
        {name: 'b', expression: '1'},
      ],
    }),
    'error policy-unknown-variable spec.variables[0].expression',
  ],
  [
    'the authorizer in a message',
    policy({
      validations: [{expression: 'true', messageExpression: "authorizer.path('/').check('get').reason()"}],
    }),
    'error policy-unknown-variable spec.validations[0].messageExpression',
  ],
  ['a misspelt field', policy({validation: []}), 'error policy-invalid spec.validation'],
  ['a value of the wrong type', policy({validations: 'true'}), 'error policy-invalid spec.validations'],
  [
    'an operation in lower case',
    policy({matchConstraints: {resourceRules: [rule('pods', {operations: ['create']})]}}),
    'error policy-invalid spec.matchConstraints.resourceRules[0].operations[0]',
  ],
  [
    'Deny together with Warn',
    policy({bindings: [{validationActions: ['Deny', 'Warn']}]}),
    'error policy-deny-and-warn spec.validationActions',
  ],
  [
    'a binding with no action',
    policy({bindings: [{validationActions: []}]}),
    'error policy-invalid spec.validationActions',
  ],
  [
    'a paramRef with no parameterNotFoundAction',
    policy({bindings: [{paramRef: {name: 'x'}}]}),
    'error policy-invalid spec.paramRef.parameterNotFoundAction',
  ],
  [
    'a binding with no policy',
    policy({bindings: [{policyName: 'other'}]}),
    'warning policy-missing spec.policyName',
  ],
];
for (const [name, objects, expected] of faults) {
  test(`finds ${name}`, t => t.deepEqual(lint(objects), [expected]));
}

test('knows which release can take a function', t => {
  const objects = validating('[2, 1].sort() == [1, 2]');
  t.deepEqual([lint(objects, 34), lint(objects, 35)], [[`error policy-too-new ${first}`], []]);
});
