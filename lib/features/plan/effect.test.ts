import test from 'ava';
import fc from 'fast-check';
import {compiled, namespace, tenant} from '../../../test/support/plan.js';
import type {Output} from '../../compiler/compile.js';
import {admit} from '../../kube/admission/admit.js';
import {userNamed} from '../../kube/admission/review.js';
import {clusterState} from '../../kube/admission/state.js';
import {planOf} from './plan.js';
import {stateOfRevision} from './state.js';

const pods = ['a.io/x', 'a.io/y', 'b.io/x', 'c.io/x'].flatMap(image =>
  ['Always', 'Never'].map(imagePullPolicy => ({
    apiVersion: 'v1',
    kind: 'Pod',
    metadata: {name: 'p', namespace: 'solar-dev'},
    spec: {containers: [{name: 'c', image, imagePullPolicy}]},
  })),
);

function admitted({objects}: Output): boolean[] {
  const state = clusterState(objects, {partial: true});
  return pods.map(
    object =>
      admit(state, {operation: 'CREATE', object, user: userNamed('alice'), authorized: true}).outcome ===
      'allowed',
  );
}

const match = fc.constantFrom(
  {exp: 'a.io/.*'},
  {exp: '.*/x'},
  {exact: ['a.io/x']},
  {exact: ['a.io/x', 'b.io/x']},
  {exp: 'b.io/.*', negate: true},
);
const rule = fc
  .record({
    action: fc.constantFrom('allow', 'allow', 'deny', 'audit'),
    entries: fc.array(match, {minLength: 1, maxLength: 2}),
    policy: fc.constantFrom(false, false, true),
    target: fc.constantFrom(undefined, undefined, undefined, ['pod/initcontainers']),
    who: fc.constantFrom(undefined, undefined, undefined, 'bob'),
  })
  .map(({action, entries, policy, target, who}) => ({
    audience: who && [{kind: 'User', name: who}],
    enforce: {
      action,
      workloads: {
        targets: target,
        registries: entries.map(entry =>
          policy && action === 'allow' ? {...entry, policy: ['Always']} : entry,
        ),
      },
    },
  }));

test('the policies agree with every "widens" and "narrows"', async t => {
  const seen = new Set<string>();
  const edits = fc.tuple(
    fc.array(rule, {maxLength: 3}),
    fc.nat(3),
    rule,
    fc.option(match),
    fc.boolean(),
    fc.constantFrom('deny', 'deny', 'admit'),
  );
  for (const [rules, index, added, entry, reversed, unmatched] of fc.sample(edits, {seed: 1, numRuns: 120})) {
    const edited: any[] = structuredClone(rules);
    if (entry && index % 2 && edited[0]) edited.at(-1).enforce.workloads.registries.push(entry);
    else edited.splice(index, 0, added);

    const settings = {apiVersion: 'capsule-gitops/v1', kind: 'Settings', spec: {unmatched}};
    const sides = reversed ? [edited, rules] : [rules, edited];
    const [before, after] = await Promise.all(
      sides.map(each => compiled([settings, tenant({rules: each}), namespace('solar-dev')])),
    );
    const effect = planOf(stateOfRevision(before), stateOfRevision(after)).tenants[0].rules[0].effect;
    if (!effect) continue;

    const [less, more] = (effect === 'widens' ? [before, after] : [after, before]).map(admitted);
    t.true(
      less.every((isAdmitted, pod) => !isAdmitted || more[pod]),
      `${effect}: ${JSON.stringify(sides)}`,
    );
    if (String(less) !== String(more)) seen.add(effect);
  }
  t.is(seen.size, 2);
});
