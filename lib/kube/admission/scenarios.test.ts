import test from 'ava';
import jsonPatch from 'fast-json-patch';
import {requestOf} from '../../../test/support/admission-scenario.js';
import {pluginScenarios} from '../../../test/support/plugin-scenarios.js';
import {commonObjects, policyScenarios} from '../../../test/support/policy-scenarios.js';
import {admit} from './admit.js';
import {userNamed} from './review.js';
import {clusterState} from './state.js';

const scenarios = [...policyScenarios, ...pluginScenarios];
const state = clusterState([...commonObjects, ...scenarios.flatMap(({given}) => given)]);

for (const scenario of scenarios) {
  for (const example of scenario.examples) {
    test(`${scenario.name}: ${example.name}`, t => {
      const {as, groups, refused = [], warned = [], result = {}} = example;
      const user = as ? userNamed(as, groups) : userNamed('admin', ['system:masters']);
      const verdict = admit(state, {...requestOf(example), user});

      t.deepEqual(verdict.unknowns, []);
      t.is(verdict.outcome, refused.length > 0 ? 'refused' : 'allowed');
      for (const [found, parts] of [
        [verdict.reasons, refused],
        [verdict.warnings, warned],
      ] as const) {
        t.deepEqual(
          found.map(({message}, index) => (message.includes(parts[index]) ? parts[index] : message)),
          parts,
        );
      }
      for (const [pointer, value] of Object.entries(result)) {
        t.deepEqual(jsonPatch.getValueByPointer(verdict.object, pointer), value, pointer);
      }
    });
  }
}
