import test from 'ava';
import {checkExpression} from '../../kube/cel/check.js';
import {mutatingPolicies, validatingPolicies} from './registry.js';
import {renderMutatingPolicy, renderValidatingPolicy} from './render-policy.js';
import {variablesReadBy} from './variables.js';
import {violationKinds} from './violations.js';

const inputs = ['object', 'oldObject', 'request', 'namespaceObject'];

function problemsIn({spec}: any, minor: number) {
  const {variables, matchConditions = [], validations = [], mutations = []} = spec;
  const mutation = mutations.length > 0;
  const check = (where: string, expression: string, options: object) =>
    checkExpression(expression, {inputs, variables, minor, mutation, ...options}).map(
      problem => `${where}: ${JSON.stringify(problem)}`,
    );
  const asking = {inputs: [...inputs, 'authorizer'], result: ['bool']};
  // A message has no authorizer, so neither may a variable that it reads.
  const declared = Object.fromEntries(variables.map(({name, expression}: any) => [name, expression]));
  const inMessages = variablesReadBy(
    validations.map(({messageExpression}: any) => messageExpression),
    declared,
  );
  return [
    ...variables.flatMap(({name, expression}: any, index: number) =>
      check(name, expression, {
        variables: variables.slice(0, index),
        ...(!mutation && !(name in inMessages) && {inputs: asking.inputs}),
      }),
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
  for (const policy of validatingPolicies(enabled)) {
    test(`${policy.topic} can be written to Kubernetes 1.33, with the webhook ${enabled ? 'on' : 'off'}`, t => {
      t.deepEqual(problemsIn(renderValidatingPolicy(policy)[0], 33), []);
    });
  }
}

for (const policy of mutatingPolicies) {
  test(`${policy.topic} can be written to Kubernetes 1.36`, t => {
    t.deepEqual(problemsIn(renderMutatingPolicy(policy)[0], 36), []);
  });
}

const rendered = [
  ...[false, true].flatMap(enabled =>
    validatingPolicies(enabled).map(policy => renderValidatingPolicy(policy)[0]),
  ),
  ...mutatingPolicies.map(policy => renderMutatingPolicy(policy)[0]),
] as any[];

function expressionsIn(value: any): string[] {
  if (typeof value !== 'object') return [];
  return Object.entries(value).flatMap(([key, item]) =>
    /^(expression|messageExpression)$/.test(key) ? [item as string] : expressionsIn(item),
  );
}

test('an administrator can read every expression', t => {
  for (const {metadata, spec} of rendered) {
    for (const expression of expressionsIn(spec)) {
      const where = `${metadata.name}: ${expression.slice(0, 80)}`;
      t.true(expression.length <= 4000, `${expression.length} characters in ${where}`);
      for (const line of expression.split('\n')) t.true(line.length <= 160, `${metadata.name}: ${line}`);
      // With a space at the end of a line, kubectl would print the whole expression as one quoted line.
      t.notRegex(expression, /[ \t]$|^\s+$/m, where);
    }
  }
});

test('every policy says what it protects and from whom', t => {
  const descriptions = new Map(
    rendered.map(({metadata}) => [metadata.name, metadata.annotations['kubernetes.io/description']]),
  );
  for (const [name, description] of descriptions)
    t.regex(description, /^(Protects|Keeps|Warns) .{60}/s, name);
  t.is(new Set(descriptions.values()).size, descriptions.size);
});

test('every violation code is one that a policy can give', t => {
  const text = JSON.stringify(rendered);
  t.deepEqual(
    Object.keys(violationKinds).filter(code => !text.includes(`'${code}'`)),
    [],
  );
});
