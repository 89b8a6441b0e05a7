// Puts each expression of testdata/cel to the API server: does it compile, what does it come to, and
// what does it cost? With UPDATE_GOLDEN=1 the answers are recorded for the unit tests.
import {writeFileSync} from 'node:fs';
import test from 'ava';
import {costLimits} from '../../lib/kube/cel/limits.js';
import {evaluate} from '../../lib/kube/cel/scope.js';
import {comparable, object, ourAnswer, scopeWith, shown, topics, variables} from '../support/cel-cases.js';
import {randomExpressions} from '../support/cel-random.js';
import {readSpecCases} from '../support/cel-spec.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';

const cluster = await useControlPlane();
const apiVersion = 'admissionregistration.k8s.io/v1';

await cluster.applyObjects([
  {
    apiVersion: 'apiextensions.k8s.io/v1',
    kind: 'CustomResourceDefinition',
    metadata: {name: 'samples.example.com'},
    spec: {
      group: 'example.com',
      scope: 'Namespaced',
      names: {kind: 'Sample', plural: 'samples'},
      versions: [
        {
          name: 'v1',
          served: true,
          storage: true,
          schema: {openAPIV3Schema: {type: 'object', 'x-kubernetes-preserve-unknown-fields': true}},
        },
      ],
    },
  },
]);

function policy(name, validations) {
  const matchConstraints = {
    objectSelector: {matchLabels: {topic: name}},
    resourceRules: [
      {apiGroups: ['example.com'], apiVersions: ['v1'], resources: ['samples'], operations: ['CREATE']},
    ],
  };
  return {
    apiVersion,
    kind: 'ValidatingAdmissionPolicy',
    metadata: {name},
    spec: {matchConstraints, variables, validations},
  };
}

/** Adds 1,001 to the cost for each of `object.rows`, and 1 for each of `object.rest`, in little time. */
const padding =
  'sets.intersects(lists.range(object.rows), lists.range(1000)) == (lists.range(object.rest).size() > 0)';

/** Fails, with the expression's value as its message, for the request that asks for this index. */
function validation(expression, index) {
  // A message cannot use the authorizer, so those cases are all true, and only then is there a message.
  const blind = expression.includes('authorizer');
  const messageExpression = `object.index != ${index} ? '' : ${shown(blind ? 'true' : expression)}`;
  const check = `!optional.of(${expression}\n).${blind ? 'value' : 'hasValue'}()`;
  return {
    message: 'unprintable',
    expression: `object.index != ${index} || (${padding}) == dyn(0) || ${check}`,
    messageExpression,
  };
}

async function refusedAmong(name, expressions) {
  const validations = expressions.map(expression => ({
    expression: `optional.of(${expression}\n).hasValue()`,
  }));
  const {body} = await cluster.create(policy(name, validations), {dryRun: true});
  return new Set((body.details?.causes ?? []).map(({field}) => Number(/validations\[(\d+)/.exec(field)[1])));
}

async function ask(topic, index, extraCost = 0) {
  const metadata = {...object.metadata, labels: {topic}};
  const request = {...object, metadata, index, rows: Math.floor(extraCost / 1001), rest: extraCost % 1001};
  const {body} = await cluster.create(request, {dryRun: true});
  return body.message?.split('denied request: ')[1];
}

/** The server tells only whether the limit was passed, so the cost is found by how much padding fits. */
async function costOf(topic, index, guess) {
  const {cost: overhead} = evaluate(validation('0', 0).expression, scopeWith({index: 0, rows: 0, rest: 0}));
  const atMost = async cost =>
    !(await ask(topic, index, costLimits.expression - overhead - cost)).includes('cost limit');
  if ((await atMost(guess)) && !(await atMost(guess - 1))) return guess;
  let [low, high] = [-1, costLimits.expression - overhead];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (await atMost(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/** Both answers to each expression. */
async function compare(name, expressions) {
  const refused = await refusedAmong(name, expressions);
  const validations = expressions.map((each, index) => validation(refused.has(index) ? '0' : each, index));
  const spec = {policyName: name, validationActions: ['Deny']};
  const objects = [
    policy(name, validations),
    {apiVersion, kind: 'ValidatingAdmissionPolicyBinding', metadata: {name}, spec},
  ];
  for (const each of objects) succeeded(await cluster.create(each));
  await eventually(() => ask(name, 0));

  const answers = [];
  for (const [index, expression] of expressions.entries()) {
    const ours = ourAnswer(expression);
    let theirs = 'refused';
    if (!refused.has(index)) {
      const message = await ask(name, index);
      const [, error] = message.split("' resulted in error: ");
      const guess = Number(/ costs (\d+)$/.exec(ours)?.[1] ?? 0);
      theirs = error ? `error: ${error}` : `${message} costs ${await costOf(name, index, guess)}`;
    }
    answers.push({expression, ours, theirs});
  }
  for (const each of objects) succeeded(await cluster.delete(each));
  return answers;
}

function inBatches(expressions) {
  return Array.from({length: Math.ceil(expressions.length / 100)}, (_, n) =>
    expressions.slice(n * 100, n * 100 + 100),
  );
}

async function compareMany(name, expressions) {
  const answers = [];
  for (const [index, batch] of inBatches(expressions).entries())
    answers.push(...(await compare(`${name}-${index}`, batch)));
  return answers;
}

function differences(answers) {
  return answers.filter(({ours, theirs}) => comparable(ours) !== comparable(theirs));
}

for (const {name, file, cases} of topics) {
  test.serial(`${name}: agrees with the API server`, async t => {
    const answers = await compare(
      name,
      cases.map(({expression}) => expression),
    );
    if (process.env['UPDATE_GOLDEN']) {
      writeFileSync(file, answers.map(({expression, theirs}) => `${expression}\n  ${theirs}\n`).join(''));
    }
    t.deepEqual(differences(answers), []);
  });
}

test.serial('random expressions: agrees with the API server', async t => {
  const answers = await compareMany(
    'random',
    randomExpressions(Number(process.env['CEL_RANDOM_COUNT'] ?? 400)),
  );
  t.log(
    `${answers.filter(({theirs}) => theirs.includes(' costs ')).length} of ${answers.length} have a value`,
  );
  t.deepEqual(differences(answers), []);
});

const specCases = readSpecCases().filter(({bindings}) => !bindings);
const withSpec = specCases.length > 0 ? test.serial : test.serial.skip;
const specExpressions = reachable =>
  specCases.filter(({unreachable}) => !unreachable === reachable).map(({expression}) => expression);

withSpec('cel-spec: agrees with the API server (needs CEL_SPEC_DIR)', async t => {
  t.deepEqual(differences(await compareMany('spec', specExpressions(true))), []);
});

withSpec('cel-spec: the server refuses the cases that we leave out (needs CEL_SPEC_DIR)', async t => {
  const accepted = [];
  for (const batch of inBatches(specExpressions(false))) {
    const refused = await refusedAmong('left-out', batch);
    accepted.push(...batch.filter((_, index) => !refused.has(index)));
  }
  // An Any compiles, but the server knows no message that it could hold. We answer "could not tell".
  t.deepEqual(
    accepted.filter(each => !each.includes('google.protobuf.Any{')),
    [],
  );
});
