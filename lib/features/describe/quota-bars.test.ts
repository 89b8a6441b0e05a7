import test from 'ava';
import {barOf, quotaLines} from './quota-bars.js';

const bars = [
  ['shows the smallest use', [1n, 500n, 1000n], '█▒▒▒▒▒▒▒▒▒··········'],
  ['is not full until it is', [999n, 1000n, 1000n], '███████████████████▒'],
  ['marks a share that is used up', [5n, 5n, 10n], '██████████·········· full'],
  ['shows use beyond a lowered share', [8n, 5n, 10n], '████████████████···· over'],
  ['copes with a budget of nothing', [0n, 0n, 0n], '···················· full'],
] as const;

for (const [name, [used, share, budget], bar] of bars) {
  test(`a bar ${name}`, t => {
    t.is(barOf(used, share, budget), bar);
  });
}

test('a quota of one namespace has no budget, and use that is not counted yet shows as unknown', t => {
  const quota = {
    apiVersion: 'v1',
    kind: 'ResourceQuota',
    metadata: {name: 'own', namespace: 'a'},
    spec: {hard: {pods: '4'}},
  };
  t.deepEqual(quotaLines([quota], (_, text) => text).slice(0, 3), [
    'own, in each namespace by itself',
    '  RESOURCE  NAMESPACE  USED  LIMIT',
    '  pods      a          ?     4      ▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒',
  ]);
});
