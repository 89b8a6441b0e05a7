import test from 'ava';
import {claim, configMap, globalResource, raw} from '../../../test/support/replication.js';
import {rendered, tenant} from '../../../test/support/repository.js';
import {chaptersOf, planSummary} from './outline.js';
import {planOf} from './plan.js';
import {stateOfRevision} from './state.js';

const tenants = Array.from({length: 100}, (_, i) =>
  tenant(
    `t${i}`,
    ['dev', 'test', 'prod'].map(stage => `t${i}-${stage}`),
  ),
);

async function planFor(before: object[], after: object[]) {
  const [old, current] = await Promise.all(
    [before, after].map(items => rendered(...tenants, globalResource('basics', [raw(...items)]))),
  );
  const plan = planOf(stateOfRevision(old), stateOfRevision(current));
  const words = (parts: any[]) => parts.map(part => part.text ?? part).join('');
  const lines = chaptersOf(plan)
    .flatMap(({sections}) => sections.flatMap(section => section.lines))
    .flatMap(({phrase, details = []}) => [phrase, ...details].map(words));
  return {plan, lines: lines.filter(line => !line.includes('capsule-gitops:copies:'))};
}

test('a copy that changes in 300 namespaces is one line', async t => {
  const data = (level: string) => ({level, home: `{{namespace}}-${level}`});
  const {lines} = await planFor([configMap('t1', data('info'))], [configMap('t1', data('debug'))]);
  t.deepEqual(lines, [
    'ConfigMap/t1 changes in 300 namespaces, from GlobalTenantResource/basics',
    'data.home: differs from copy to copy',
    'data.level: "info" → "debug"',
  ]);
});

test('so are copies whose names hold that of their namespace or tenant', async t => {
  const {lines} = await planFor([], [configMap('{{namespace}}-info'), configMap('of-{{tenant.name}}')]);
  t.deepEqual(lines, [
    'ConfigMap/of-{{tenant.name}} is added in 300 namespaces, from GlobalTenantResource/basics',
    'ConfigMap/{{namespace}}-info is added in 300 namespaces, from GlobalTenantResource/basics',
  ]);
});

test('a copy that stays is not counted as pruned', async t => {
  const {plan, lines} = await planFor([claim('data'), configMap('a')], [configMap('a')]);
  t.deepEqual(lines, [
    'PersistentVolumeClaim/data is no longer rendered, and stays in 300 namespaces, from GlobalTenantResource/basics',
  ]);
  t.regex(planSummary(plan), /, 1 to prune\.$/);
});
