import test from 'ava';
import fc from 'fast-check';
import {checkExpression} from './check.js';
import {createScope, evaluate} from './scope.js';
import {trace} from './trace.js';

const options = {inputs: ['object', 'request'], variables: [{name: 'n', expression: '1'}]};

function problems(expression, more = {}) {
  return checkExpression(expression, {...options, ...more}).map(
    ({line, column, code, message}) => `${line}:${column} ${code}: ${message}`,
  );
}

const cases = [
  ['object.a &&\n  (object.b', "2:12 syntax: expected ')', but found the end of the expression"],
  ["object.a = 'b'", "1:10 syntax: unexpected character '='; did you mean '=='?"],
  ["object.a.matches('\\d')", '1:19 syntax: invalid escape; write a backslash as \\\\, or use a raw string'],
  ['('.repeat(300), '1:251 syntax: nested more than 250 deep'],
  ["object.a.startswith('b')", "1:10 unknown-function: unknown function 'startswith'"],
  ['params.a', "1:1 unknown-variable: unknown name 'params'; in scope here: object, request"],
  ['variables.m', "1:11 unknown-variable: no variable 'm' is declared before this expression"],
  ["variables.n + 'a'", "1:13 type: '+' cannot be applied to (int, string)"],
  ['request.user', "1:9 type: kubernetes.AdmissionRequest has no field 'user'"],
  ["['a', object.b]", '1:7 literal: a literal cannot mix string and dyn; convert one, or wrap each in dyn()'],
  ["[?object[?'a']]", "1:9 literal: an entry with '?' cannot be dyn; add .or(optional.none())"],
  ["'%s %s'.format([object.a])", '1:9 literal: invalid argument to format(): index 1 out of range'],
  ["JSONPatch{op: 'add'}", '1:1 unknown-function: JSONPatch{} exists only in a mutating policy'],
];

for (const [expression, expected] of cases) {
  test(`reports ${expected}`, t => {
    t.deepEqual(problems(expression), [expected]);
  });
}

test('reports every problem, in order', t => {
  t.deepEqual(
    checkExpression('a + nope(1) + b', options).map(({column}) => column),
    [1, 5, 15],
  );
});

test('checks the type of the result', t => {
  t.deepEqual(problems('object.a', {result: ['bool']}), [
    '1:1 type: must evaluate to bool, but is dyn; compare it with true',
  ]);
  t.deepEqual(problems('object.a == true', {result: ['bool']}), []);
});

test('accepts the literals of a mutation in one', t => {
  t.deepEqual(problems("[JSONPatch{op: 'add', value: Object.spec{a: 1}}]", {mutation: true}), []);
});

for (const [minor, expression] of [
  [31, "isIP('a')"],
  [32, 'format.uuid()'],
  [33, '[1].all(i, n, i < n)'],
  [34, "isSemver('a')"],
  [35, '[1].sort()'],
  [35, '[1].sortBy(n, n)'],
]) {
  test(`${expression} needs 1.${minor}`, t => {
    t.like(checkExpression(expression, {...options, minor: minor - 1}), [{code: 'too-new'}]);
    t.deepEqual(problems(expression, {minor}), []);
  });
}

test('no soup of tokens throws', t => {
  const tokens = `object variables .n .a .? [ ] [? ( ) { } , : ? ! - + == in && || 1 1u .5 'a' b'a' null has( .all(x, .map(x, x size( dyn( .sort() Object{ optional.none() \\ '`;
  const soup = fc.array(fc.constantFrom(...tokens.split(' ')), {maxLength: 8}).map(parts => parts.join(' '));
  for (const expression of fc.sample(soup, {seed: 1, numRuns: 5000})) {
    const scope = createScope({object: {a: [1]}}, options.variables);
    t.notThrows(
      () => [checkExpression(expression, options), evaluate(expression, scope), trace(expression, scope)],
      expression,
    );
  }
});
