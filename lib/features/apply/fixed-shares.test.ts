import test from 'ava';
import {rendered, settings, tenant} from '../../../test/support/repository.js';
import {fixedBudgets, nextShareWrites} from './fixed-shares.js';

const {model} = await rendered(
  settings({webhook: {enabled: true}}),
  tenant('solar', ['a', 'b'], {resourceQuotas: {items: [{hard: {pods: '4'}}]}}),
);
const budgets = fixedBudgets(model);

function quota(namespace: string, pods: string, {used = '0', enforced = pods, writer = 'git'} = {}) {
  const {metadata, ...rest} = budgets[0][0];
  return {
    ...rest,
    metadata: {...metadata, namespace, labels: {...metadata.labels, 'capsule-gitops/managed-by': writer}},
    spec: {hard: {pods}},
    status: {hard: {pods: enforced}, used: {pods: used}},
  };
}

const cases: [string, ReturnType<typeof quota>[], string[], boolean?][] = [
  ['a new budget is split', [], ['a=2', 'b=2']],
  ['a split that stands is left', [quota('a', '2'), quota('b', '2')], []],
  ['a share falls before another is made', [quota('a', '4')], ['a=2']],
  ['nothing is made until the fall is enforced', [quota('a', '2', {enforced: '4'})], []],
  ['then it is made', [quota('a', '2')], ['b=2']],
  ['what is in use is not given away', [quota('a', '2', {used: '3'})], []],
  ['a budget that the webhook has begun to take over is left', [quota('a', '4', {writer: 'webhook'})], []],
  ['so is one with a share in a self-service namespace', [quota('c', '1', {writer: 'webhook'})], []],
  ["but a share that is still Git's falls", [quota('a', '4'), quota('c', '1', {writer: 'webhook'})], ['a=2']],
  ['once a replica has run, a new budget is left to it', [], [], true],
  [
    'a resource that a quota lacks is added, whatever else is in use',
    [quota('a', '2', {used: '3'}), {...quota('b', '2'), spec: {hard: {} as any}}],
    ['b=2'],
  ],
  ["a budget with somebody else's quota is left", [quota('a', '4', {writer: ''})], []],
];
for (const [name, live, expected, hasRun = false] of cases) {
  test(name, t => {
    const writes = nextShareWrites({budgets, hasRun}, live);
    t.deepEqual(
      writes.map(({desired}: any) => `${desired.metadata.namespace}=${desired.spec.hard.pods}`),
      expected,
    );
  });
}
