import test from 'ava';
import {compiled, settings, tenant} from '../../../../test/support/repository.js';

const owners = [{kind: 'Custom', name: 'TenantOwner'}];
const registries = [{exp: 'quay\\.io/.*'}];
const rule = (action: string, audience?: object[], enforce: object = {workloads: {registries}}) => ({
  ...(audience && {audience}),
  enforce: {action, ...enforce},
});
const label = (kind: string) => ({
  metadata: [{kinds: [kind], labels: {tier: {values: [{exact: ['gold']}]}}}],
});

const cases: [string, boolean, object[], object?][] = [
  ['a deny for owners', true, [rule('deny', owners)]],
  ['a deny for a group', true, [rule('deny', [{kind: 'Group', name: 'interns'}])]],
  ['a deny of a QoS class', true, [rule('deny', owners, {workloads: {qosClasses: ['BestEffort']}})]],
  ['a deny of a label on Pods', true, [rule('deny', owners, label('Pod'))]],
  ['an allow-list for owners alone', true, [rule('allow', owners)]],
  ['an allow that closes nothing', false, [rule('allow', owners)], {unmatched: 'admit'}],
  ['an exception to a rule for everyone', false, [rule('allow'), rule('allow', owners)]],
  ['a deny for everyone', false, [rule('deny')]],
  [
    'a deny that names the controllers too',
    false,
    [rule('deny', [...owners, {kind: 'Group', name: 'system:serviceaccounts:kube-system'}])],
  ],
  [
    'a deny of ephemeral containers',
    false,
    [rule('deny', owners, {workloads: {registries, targets: ['pod/ephemeralcontainers']}})],
  ],
  ['a deny of a Service type', false, [rule('deny', owners, {services: {types: ['NodePort']}})]],
  ['a deny of a label on ConfigMaps', false, [rule('deny', owners, label('ConfigMap'))]],
  ['an audit', false, [rule('audit', owners)]],
];

for (const [name, warns, rules, spec = {}] of cases) {
  test(`${name} ${warns ? 'is' : 'is not'} said to miss controllers' Pods`, async t => {
    const {output, diagnostics} = await compiled(settings(spec), tenant('oak', ['oak-a'], {rules}));
    t.truthy(output);
    t.is(diagnostics.filter(({code}) => code === 'audience-misses-pods').length, Number(warns));
  });
}
