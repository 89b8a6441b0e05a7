import test from 'ava';
import {checkExpression} from '../../kube/cel/check.js';
import {renderMutatingPolicy, renderValidatingPolicy} from './policy.js';
import {mutatingPolicies, validatingPolicies} from './registry.js';

const inputs = ['object', 'oldObject', 'request', 'namespaceObject'];

function problemsIn({spec}: any, minor: number) {
  const {variables, matchConditions = [], validations = [], mutations = []} = spec;
  const mutation = mutations.length > 0;
  const check = (where: string, expression: string, options: object) =>
    checkExpression(expression, {inputs, variables, minor, mutation, ...options}).map(
      problem => `${where}: ${JSON.stringify(problem)}`,
    );
  const asking = {inputs: [...inputs, 'authorizer'], result: ['bool']};
  return [
    // Messages read the variables, and have no authorizer.
    ...variables.flatMap(({name, expression}: any, index: number) =>
      check(name, expression, {variables: variables.slice(0, index)}),
    ),
    ...matchConditions.flatMap(({name, expression}: any) =>
      check(name, expression, {...asking, variables: []}),
    ),
    ...validations.flatMap(({expression, messageExpression}: any) => [
      ...check('validation', expression, asking),
      ...check('message', messageExpression, {result: ['string']}),
    ]),
    ...mutations.flatMap(({jsonPatch}: any) => check('mutation', jsonPatch.expression, {})),
  ];
}

for (const enabled of [false, true]) {
  for (const policy of validatingPolicies({webhook: {enabled}})) {
    test(`${policy.topic} can be written to Kubernetes 1.33, with the webhook ${enabled ? 'on' : 'off'}`, t => {
      t.deepEqual(problemsIn(renderValidatingPolicy(policy)[0], 33), []);
    });
  }
}

for (const policy of mutatingPolicies()) {
  test(`${policy.topic} can be written to Kubernetes 1.36`, t => {
    t.deepEqual(problemsIn(renderMutatingPolicy(policy)[0], 36), []);
  });
}
