// Every kind of rule, through every command that reads it.
import test from 'ava';
import {planBetween} from '../../../../test/support/plan.js';
import {rendered, tenant} from '../../../../test/support/repository.js';
import {describeRule, rulesOn} from '../../../features/describe/rules.js';
import {allRuleKinds} from './index.js';

/** For each kind: what a rule lists, and a word of it that `describe` must show. */
const samples: Record<string, [enforce: object, shown: string]> = {
  'workloads.registries': [{workloads: {registries: [{exact: ['quay.io/app']}]}}, 'quay.io/app'],
  'workloads.qosClasses': [{workloads: {qosClasses: ['BestEffort']}}, 'BestEffort'],
  'workloads.schedulers': [{workloads: {schedulers: [{exact: ['batch']}]}}, 'batch'],
  'services.types': [{services: {types: ['NodePort']}}, 'NodePort'],
  'services.loadBalancers.cidrs': [{services: {loadBalancers: {cidrs: ['192.0.2.0/24']}}}, '192.0.2.0/24'],
  'services.externalNames.hostnames': [
    {services: {externalNames: {hostnames: [{exact: ['db.example']}]}}},
    'db.example',
  ],
  'services.nodePorts.ports': [{services: {nodePorts: {ports: [{from: 30000, to: 30010}]}}}, '30000-30010'],
  'ingress.hostnames': [
    {ingress: {types: ['Ingress'], hostnames: [{exact: ['www.example']}]}},
    'www.example',
  ],
  'workloads.resources': [{workloads: {resources: {limits: {cpu: {policy: 'Remove'}}}}}, 'the cpu limit'],
  metadata: [{metadata: [{kinds: ['Pod'], labels: {team: {values: [{exact: ['web']}]}}}]}, 'label team'],
};

const solar = (...rules: object[]) => tenant('solar', ['solar-dev'], {rules});

for (const [field, kind] of allRuleKinds) {
  test(`${field} is linted, rendered, judged, described and planned`, async t => {
    t.truthy(samples[field], 'add a sample of this kind above');
    const [enforce, shown] = samples[field];

    for (const action of ['deny', 'audit']) {
      const rule = {enforce: {action, ...enforce}} as any;
      const {diagnostics, one, all} = await rendered(solar(rule));
      t.deepEqual(diagnostics, []);
      const namespace = one('Namespace', 'solar-dev');
      t.true(describeRule(rule).some(({what}) => what.includes(shown)));
      t.true(rulesOn(namespace).some(([from, , what]) => from === 'rules[0]' && what.includes(shown)));

      const policies = JSON.stringify([
        ...all('ValidatingAdmissionPolicy'),
        ...all('MutatingAdmissionPolicy'),
      ]);
      const tables = Object.entries(namespace.metadata.annotations).filter(([, text]) =>
        String(text).startsWith('rules[0] '),
      );
      t.true(tables.length > 0);
      for (const [key] of tables) t.true(policies.includes(`'${key}'`), `no policy reads ${key}`);
    }

    const {tenants} = await planBetween([solar()], [solar({enforce})]);
    t.like(tenants[0].rules, [{field: 'rules[0]', effect: kind.list && 'narrows'}]);
  });
}
