// Every case of testdata/cases, with no cluster. test/cluster/cases.test.ts runs them on a real API server.
import test from 'ava';
import {parseProblem} from '../lib/compiler/policies/violations.js';
import {loadSuite, refusedOnlyByPolicies, suiteNames, valueAt} from './support/cases.js';
import {judgeCase, renderObjects, simulatedState} from './support/offline-cases.js';

const suites = suiteNames.map(loadSuite);
const renderings = await Promise.all(suites.map(({tenants}) => renderObjects(tenants)));

for (const [index, suite] of suites.entries()) {
  const state = simulatedState(renderings[index], suite.given);

  for (const each of suite.cases) {
    test(`${suite.name}: ${each.name}`, t => {
      const {verdict, detail, body, violations} = judgeCase(state, each);
      t.is(verdict, each.expect, detail);
      if (each.expect === 'deny' && refusedOnlyByPolicies.includes(suite.name))
        t.true(violations.length > 0, detail);
      for (const [pointer, value] of Object.entries(each.result ?? {}))
        t.deepEqual(valueAt(body, pointer), value, pointer);
      // A pasted error has only the words, so they must lead back to the code.
      for (const {code, problem} of violations) t.is(parseProblem(problem)?.code, code);
    });
  }
}
