import test from 'ava';
import fc from 'fast-check';
import {createScope, evaluate} from '../../../kube/cel/scope.js';
import {decodeTable, encodeTable, row} from '../../format/rule-table.js';
import {judgedValue, tableCheckVariables, tableViolations} from '../../policies/table-check.js';
import {matchesAnywhere, patternProblem, wholeUnlessAnchored} from '../pattern.js';
import {type Matcher, rowTestsFor} from './matcher.js';

const cheapest = [
  {exp: 'harbor/.*', action: 'allow', test: 'starts-with', operand: 'harbor/'},
  {exp: 'harbor/.*', action: 'deny', test: 'contains', operand: 'harbor/'},
  {exp: String.raw`^ghcr\.io/`, action: 'deny', test: 'starts-with', operand: 'ghcr.io/'},
  {exp: 'batch', action: 'allow', test: 'is', operand: 'batch'},
  {exp: 'ghcr.io/.*', action: 'allow', test: 'matches', operand: 'ghcr.io/.*'},
  {exp: 'latest$', action: 'allow', test: 'finds', operand: 'latest$'},
];

for (const {exp, action, ...comparison} of cheapest) {
  test(`${action} ${exp} becomes ${comparison.test}`, t => {
    t.deepEqual(rowTestsFor({exp}, action), [comparison]);
  });
}

const variables = tableCheckVariables([
  {table: 'schedulers', values: `[${judgedValue({path: `'p'`, value: 'object.value'})}]`},
]);
const declared = Object.entries({rules: 'object.rules', audiences: '[]', ...variables}).map(
  ([name, expression]) => ({
    name,
    expression,
  }),
);

/** Whether the entry matches, by the CEL that we render. */
function matchesInCel(entry: Matcher, action: string, value: string, freeText: boolean): boolean {
  const rows = rowTestsFor(entry, action, freeText).map(comparison => row('rules[0]', 'deny', comparison));
  const object = {value, rules: {'capsule-gitops/schedulers': encodeTable(rows)}};
  const outcome = evaluate(tableViolations, createScope({object}, declared));
  if (outcome.kind !== 'value') throw new Error(JSON.stringify(outcome));
  return (outcome.value as unknown[]).length > 0;
}

function matchesByDefinition(
  {exact = [], exp, negate = false}: Matcher,
  action: string,
  value: string,
): boolean {
  const admits = (action === 'allow') !== negate;
  const byPattern = exp !== undefined && matchesAnywhere(admits ? wholeUnlessAnchored(exp) : exp, value);
  return (exact.includes(value) || byPattern) !== negate;
}

for (const freeText of [false, true]) {
  test(`any ${freeText ? 'text' : 'name'} in an entry means in CEL what it means in the Tenant`, t => {
    const letters = ['a', 'b', '/', '.', '-', ' ', "'", '"', '\\', ',', 'é', ...(freeText ? ['\n'] : [])];
    const joined = (pieces: string[], maxLength: number) =>
      fc.array(fc.constantFrom(...pieces), {minLength: 1, maxLength}).map(parts => parts.join(''));
    const text = joined(letters, 3);
    const syntax = ['.*', '.*', '^', '$', '\\.', '|', '[a-b ]', '\\Q', '\\E', '(?i)', '+', '\\z', '\n'];
    const entry = fc
      .record(
        {
          exact: fc.array(text, {minLength: 1, maxLength: 3}),
          exp: joined([...letters, ...syntax], 4).filter(pattern => !patternProblem(pattern)),
          negate: fc.boolean(),
        },
        {requiredKeys: []},
      )
      .filter(({exact, exp}) => Boolean(exact ?? exp));

    fc.assert(
      fc.property(entry, fc.constantFrom('allow', 'deny'), text, (each, action, other) => {
        for (const value of [other, ...(each.exact ?? []), `a${other}`]) {
          const expected = matchesByDefinition(each, action, value);
          if (matchesInCel(each, action, value, freeText) !== expected) return false;
        }
        return true;
      }),
      {seed: 7, numRuns: 1500},
    );
    t.is(matchesInCel({exact: [`"a" it's`]}, 'allow', `"a" it's`, freeText), true);
  });
}

test('reading a table never fails, and gives back the rows that were written', t => {
  const operand = fc.string({unit: 'binary'}).filter(text => !text.includes('\n'));
  fc.assert(
    fc.property(fc.array(operand), fc.string({unit: 'binary'}), (operands, noise) => {
      const rows = operands.map(text => row('rules[0]', 'allow', {test: 'finds', operand: text}));
      t.deepEqual(decodeTable(encodeTable(rows)), rows);
      t.true(Array.isArray(decodeTable(noise)));
    }),
    {seed: 7},
  );
});
