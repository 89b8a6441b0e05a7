import test from 'ava';
import {capsule} from './support/cli.js';
import {assertOutcome, commandCases} from './support/command-cases.js';

for (const each of commandCases.filter(({needsCluster}) => !needsCluster)) {
  test(each.name, async t => assertOutcome(t, each, await capsule(each.args, {stdin: each.stdin})));
}
