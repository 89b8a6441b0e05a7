import test from 'ava';
import {tokenize} from '../../kube/cel/lexer.js';
import {layOutCel} from './cel-layout.js';
import {mutatingPolicies, validatingPolicies} from './registry.js';
import {commonVariables} from './variables.js';

test('leaves a short expression on one line', t => {
  t.is(layOutCel('(\n  size( a )\n    .b == 0\n)'), 'size(a).b == 0');
});

test('breaks at the loosest operator, and keeps each comment above its operand', t => {
  const source = "// First.\na && b // Second, with a quote' and a (bracket.\n || c";
  t.is(layOutCel(source), "// First.\na && b\n// Second, with a quote' and a (bracket.\n|| c");
});

test('leaves text in quotes alone', t => {
  const source = String.raw`a.matches('^( x //|\' )$') + "  ["`;
  t.is(layOutCel(source), source);
});

test('changes nothing in any policy but white space and needless parentheses', t => {
  const tokensOf = (source: string) =>
    tokenize(source).flatMap(({text}) => ('()'.includes(text) ? [] : [text]));
  const commentsOf = (source: string) => source.match(/\/\/ .*/g) ?? [];
  for (const policy of [...validatingPolicies(false), ...validatingPolicies(true), ...mutatingPolicies]) {
    const sources = [
      ...Object.values({...commonVariables, ...policy.variables}),
      'violations' in policy ? policy.violations : policy.patches,
    ];
    for (const source of sources) {
      t.deepEqual(tokensOf(layOutCel(source)), tokensOf(source));
      t.deepEqual(commentsOf(layOutCel(source)), commentsOf(source));
    }
  }
});
