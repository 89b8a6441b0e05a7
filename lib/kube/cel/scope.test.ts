import test from 'ava';
import {authorizer} from './library/authorizer.js';
import {costLimits} from './limits.js';
import {createScope, evaluate, unknownValue} from './scope.js';

const run = (expression, inputs = {}, variables = []) => evaluate(expression, createScope(inputs, variables));

const partly = {
  object: {uid: unknownValue('not assigned yet'), name: 'a', list: [1, unknownValue('not assigned yet')]},
};

for (const expression of [
  "object.uid == 'x'",
  'has(object.uid)',
  "object.?uid.orValue('')",
  "object.uid == 'x' && true",
  "object.nope == 'x' || object.uid == 'x'",
  "object.uid == 'x' ? true : true",
  'object.list == [1, 2]',
  '2 in object.list',
  'object.list.all(n, n > 0)',
  'object.list.sum()',
  "[dyn('a'), object.uid].join()",
  "'%s'.format([object])",
  'object',
]) {
  test(`cannot tell ${expression}`, t => {
    t.like(run(expression, partly), {kind: 'unknown', reason: 'not assigned yet'});
  });
}

for (const [expression, value] of [
  ["object.uid == 'x' && false", false],
  ["object.uid == 'x' || object.name == 'a'", true],
  ['object.list.exists(n, n == 1)', true],
  ['size(object.list)', 2],
]) {
  test(`needs no unknown input for ${expression}`, t => {
    t.like(run(expression, partly), {value});
  });
}

test('tells a fault in the expression from a function that a newer server may have', t => {
  t.like(run("1 + 'a'"), {kind: 'error', stage: 'compile'});
  t.like(run('1 / 0'), {kind: 'error', stage: 'run', message: 'division by zero'});
  t.like(run('[1].includes(1)'), {kind: 'unknown', reason: "unknown function 'includes'"});
});

test('reads only own fields, and takes undefined for absent', t => {
  const object = {...JSON.parse('{"__proto__": 1}'), gone: undefined};
  t.deepEqual(
    run("[has(object.toString), has(object.gone), '__proto__' in object, size(object) == 1]", {object}).value,
    [false, false, true, true],
  );
  t.deepEqual(Object.keys(run("{'__proto__': {'a': 1}}").value), ['__proto__']);
});

test('gives the literals of a mutation as plain data', t => {
  const patch =
    "[JSONPatch{op: 'add', path: '/' + jsonpatch.escapeKey('a/b~'), value: Object.spec{n: 1, ?no: optional.none()}}]";
  t.deepEqual(run(patch).value, [{op: 'add', path: '/a~1b~0', value: {n: 1}}]);
  t.like(run("Object{data: {'a': b'hi'}}"), {type: 'Object', value: {data: {a: 'aGk='}}});
});

test('computes a variable when it is first read, once a scope, and charges for it then', t => {
  const asked = [];
  const inputs = {authorizer: authorizer(question => (asked.push(question), {allowed: true}))};
  const scope = createScope(inputs, [
    {name: 'may', expression: "authorizer.path('/x').check('get').allowed()"},
  ]);
  t.like(evaluate('true || variables.may', scope), {value: true, cost: 0});
  t.like(evaluate('variables.may', scope), {value: true, cost: 350_005});
  t.like(evaluate('variables.may', scope), {value: true, cost: 2});
  t.deepEqual(asked, [{path: '/x', verb: 'get'}]);
});

test('lets a variable see only those before it', t => {
  const variables = [
    {name: 'a', expression: 'variables.b'},
    {name: 'b', expression: 'variables.a'},
  ];
  t.regex(run('variables.b', {}, variables).message, /variable "a" fails to compile/);
});

test('passes every attribute to the authorizer, which may not know', t => {
  const asked = [];
  const inputs = {
    authorizer: authorizer(question => (asked.push(question), {unknown: 'no RBAC'}), {
      resource: 'pods',
      name: 'a',
    }),
  };
  t.like(run("authorizer.requestResource.subresource('log').check('get').allowed()", inputs), {
    reason: 'no RBAC',
  });
  run(
    "authorizer.serviceAccount('n', 's').group('apps').resource('jobs').namespace('m').check('list')",
    inputs,
  );
  t.deepEqual(asked, [
    {group: '', resource: 'pods', subresource: 'log', namespace: '', name: 'a', verb: 'get'},
    {
      serviceAccount: {namespace: 'n', name: 's'},
      group: 'apps',
      resource: 'jobs',
      subresource: '',
      namespace: 'm',
      name: '',
      verb: 'list',
    },
  ]);
});

test('stops at the cost limit, before it allocates', t => {
  const outcome = run('lists.range(9000000000).size() > 0 || true');
  t.like(outcome, {kind: 'error', message: 'operation cancelled: actual cost limit exceeded'});
  t.true(outcome.cost > costLimits.expression);
});

for (const [what, seed, step] of [
  ['text', "'ab'", 'dyn(X + X)'],
  ['lists', '[1]', 'dyn(X + X)'],
  ['shared structure', '[1]', 'dyn([X, X])'],
]) {
  test(`gives up on ${what} doubling at little cost`, t => {
    const variables = Array.from({length: 60}, (_, n) => ({
      name: `v${n}`,
      expression: n === 0 ? `dyn(${seed})` : step.replaceAll('X', `variables.v${n - 1}`),
    }));
    t.like(run('variables.v59', {}, variables), {kind: 'unknown'});
  });
}

test('gives up on input too deep to compare', t => {
  let object = {};
  for (let depth = 0; depth < 100_000; depth++) object = {object};
  t.like(run('object == object', {object}), {kind: 'unknown'});
});

test('reads time zones by name', t => {
  t.is(run("timestamp('2026-07-01T00:00:00Z').getHours('America/New_York')").value, 20);
});
