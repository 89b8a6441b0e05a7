import test from 'ava';
import fc from 'fast-check';
import {compiled, namespace, rendered, tenant} from '../../../test/support/repository.js';
import {parseQuantity} from '../../kube/core/quantity.js';
import {quotaAnnotation} from '../format/keys.js';

const share = (name: string, text: string) => namespace(name, {}, {'capsule-gitops/quota-share': text});
const solar = (hard: object, spec = {}, names = ['a', 'b', 'c']) =>
  tenant('solar', names, {resourceQuotas: {items: [{hard}]}, ...spec});

const splits: [name: string, resource: string, budget: string | number, stated: object[], shares: string][] =
  [
    ['splits cpu in millicores, the remainder to the first', 'requests.cpu', 1, [], '334m 333m 333m'],
    ['splits counts in whole objects', 'pods', '11', [], '4 4 3'],
    ['keeps a binary suffix where one fits', 'limits.memory', '3072Mi', [], '1Gi 1Gi 1Gi'],
    ['splits memory in bytes', 'limits.memory', '1Gi', [], '357913942 357913941 357913941'],
    [
      'spells bytes as the server will',
      'limits.memory',
      '1Mi',
      [share('a', 'limits.memory=48576')],
      '48576 500k 500k',
    ],
    ['gives a stated amount, and splits the rest', 'cpu', '8', [share('b', 'cpu=5')], '1500m 5 1500m'],
    ['takes a percentage for every resource', 'pods', '10', [share('c', '55%')], '3 2 5'],
    ['prefers the entry that names the resource', 'pods', '10', [share('a', '10%, pods = 8')], '8 1 1'],
    [
      'leaves unused what nobody takes',
      'pods',
      '10',
      ['a', 'b', 'c'].map(name => share(name, 'pods=1')),
      '1 1 1',
    ],
  ];

for (const [name, resource, budget, stated, shares] of splits) {
  test(name, async t => {
    const {all, diagnostics} = await rendered(solar({[resource]: budget}), ...stated);
    t.is(
      all('ResourceQuota')
        .map(({spec}) => spec.hard[resource])
        .join(' '),
      shares,
    );
    t.deepEqual(diagnostics, []);
  });
}

for (const [name, stated, code, words] of [
  [
    'refuses shares above the budget',
    [share('a', 'pods=6'), share('b', '50%')],
    'quota-overspent',
    'a 6, b 5',
  ],
  ['refuses a resource that no budget has', [share('a', 'cpu=1')], 'quota-share', 'name one of pods'],
  ['refuses an amount with no resource', [share('a', '4')], 'quota-share', 'RESOURCE=AMOUNT'],
  ['refuses a negative share', [share('a', 'pods=-4')], 'quota-share', 'is no share'],
  ['refuses a share that is stated twice', [share('a', 'pods=1,pods=2')], 'quota-share', 'repeats'],
  ['warns of a namespace that gets nothing', [share('b', 'pods=9')], 'quota-share-zero', 'nothing for c'],
] as const) {
  test(name, async t => {
    const {diagnostics} = await compiled(solar({pods: 10}), ...stated);
    t.deepEqual(
      diagnostics.map(({code}) => code),
      [code],
    );
    t.true(`${diagnostics[0].message} ${diagnostics[0].fix}`.includes(words));
  });
}

test("splits a rule's quota over the namespaces that it selects, under Capsule's name", async t => {
  const rules = [
    {
      namespaceSelector: {matchLabels: {env: 'prod'}},
      quota: [{name: 'prod', hard: {pods: 4}, scopes: ['NotTerminating']}],
    },
  ];
  const {all} = await rendered(
    solar({pods: 9}, {rules}),
    namespace('a', {env: 'prod'}, {'capsule-gitops/quota-share': 'prod:pods=1'}),
    namespace('c', {env: 'prod'}),
  );
  const name = 'capsule-global-quota-755f0d2889a0980daca8';
  t.deepEqual(
    all('ResourceQuota').map(({metadata, spec}) => [metadata.namespace, metadata.name, spec]),
    [
      ['a', name, {hard: {pods: '1'}, scopes: ['NotTerminating']}],
      ['a', 'capsule-solar-0', {hard: {pods: '3'}}],
      ['b', 'capsule-solar-0', {hard: {pods: '3'}}],
      ['c', name, {hard: {pods: '3'}, scopes: ['NotTerminating']}],
      ['c', 'capsule-solar-0', {hard: {pods: '3'}}],
    ],
  );
});

test('gives each namespace the whole of a quota with scope Namespace', async t => {
  const {all} = await rendered(
    tenant('solar', ['a', 'b'], {resourceQuotas: {scope: 'Namespace', items: [{hard: {cpu: 0.5}}]}}),
  );
  t.deepEqual(
    all('ResourceQuota').map(({spec}) => spec.hard.cpu),
    ['500m', '500m'],
  );
});

test('names the annotation of a total as Capsule does', t => {
  t.is(quotaAnnotation('hard', 'count/jobs.batch'), 'quota.capsule.clastix.io/hard-count_jobs.batch');
  t.regex(
    quotaAnnotation('used', 'gold.storageclass.storage.k8s.io/requests.storage'),
    /\/used-[0-9a-f]{32}$/,
  );
});

test('the shares add up to the budget, whatever is stated', async t => {
  const amount = (units: string[]) =>
    fc.tuple(fc.nat(5000), fc.constantFrom(...units)).map(parts => parts.join(''));
  const budgets = fc.record({cpu: amount(['', 'm']), memory: amount(['', 'M', 'Gi']), pods: amount([''])});
  await fc.assert(
    fc.asyncProperty(budgets, fc.integer({min: 2, max: 7}), fc.nat(100), async (hard, count, percent) => {
      const names = Array.from({length: count}, (_, index) => `n${index}`);
      const {all} = await rendered(solar(hard, {}, names), share('n1', `${percent}%`));
      for (const [resource, budget] of Object.entries(hard)) {
        const sum = all('ResourceQuota').reduce(
          (sum, {spec}) => sum + parseQuantity(spec.hard[resource])!.nanos,
          0n,
        );
        t.is(sum, parseQuantity(budget)!.nanos);
      }
    }),
    {seed: 7, numRuns: 40},
  );
});
