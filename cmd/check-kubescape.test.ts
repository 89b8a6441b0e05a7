// Other people's policies with their own verdicts. Set KUBESCAPE_DIR to a folder with the policies and
// cases.jsonl of kubescape/cel-admission-library.
import test from 'ava';
import {capsule, folderWith} from '../test/support/cli.js';
import {listOf} from '../test/support/differential.js';
import {kubescapeFolder, kubescapeGroups} from '../test/support/kubescape.js';

(kubescapeFolder ? test : test.skip)("kubescape's cases get their authors' verdict", async t => {
  let count = 0;
  for (const {objects, cases} of kubescapeGroups()) {
    const policies = folderWith({'policies.json': listOf(objects)});
    // One by one, since manifests that are checked together can refer to each other.
    for (const {policy, name, expected, object} of cases) {
      const args = ['check', '-f', '-', '--policies', policies, '-o', 'json'];
      const {stdout, stderr} = await capsule(args, {stdin: JSON.stringify(object)});
      t.is(stderr, '');
      const [{outcome, reasons, warnings}] = JSON.parse(stdout).results;
      const byPolicy = (findings: {stage: string}[]) =>
        findings.some(({stage}) => stage === 'validating-policy');
      const verdict = byPolicy(reasons)
        ? 'fail'
        : outcome !== 'allowed'
          ? outcome
          : byPolicy(warnings)
            ? 'warn'
            : 'pass';
      t.is(verdict, expected, `${policy}: ${name}`);
      count++;
    }
  }
  t.log(`${count} cases`);
  t.true(count > 0);
});
