import test from 'ava';
import type {Budget} from '../../compiler/render/quota.js';
import type {ResourceQuota} from '../../kube/core/types.js';
import {planBudget} from './budget-plan.js';

const budget: Budget = {
  id: '0',
  name: 'capsule-solar-0',
  field: 'resourceQuotas.items[0]',
  path: [],
  hard: {pods: '10'},
  scoping: {},
  labels: {},
  namespaces: [],
};
const quota = (namespace: string, share: string, used: string): ResourceQuota => ({
  apiVersion: 'v1',
  kind: 'ResourceQuota',
  metadata: {name: budget.name, namespace},
  spec: {hard: {pods: share}},
  status: {hard: {pods: share}, used: {pods: used}},
});

test('the share of a namespace that is being deleted is given out only once it is gone', t => {
  const specBeside = (...terminating: ResourceQuota[]) =>
    planBudget('solar', budget, [quota('solar-dev', '2', '1')], terminating)[0].patch.find(
      ({path}) => path === '/spec',
    )?.value;
  t.deepEqual(specBeside(quota('solar-old', '4', '3')), {hard: {pods: '6'}});
  t.deepEqual(specBeside(), {hard: {pods: '10'}});
});
