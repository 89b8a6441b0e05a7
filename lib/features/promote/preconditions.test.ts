import test from 'ava';
import {checkPromotable} from './preconditions.js';

const robot = {name: 'robot', namespace: 'a', object: {metadata: {}}} as any;
const snapshot = (gates: object) =>
  ({
    name: 'solar',
    mechanism: 'webhook',
    tenant: {spec: {rules: [{permissions: {promotions: [{clusterRoles: ['view']}]}}]}},
    settings: {gates},
    namespaces: [{metadata: {name: 'a'}}],
    bindings: [],
    hidden: [],
  }) as any;

test('a tenant with owner promotion off refuses that kind alone, and says why', t => {
  const solar = snapshot({rules: true, owner: false});
  t.is(checkPromotable(solar, robot, 'owner')?.message, 'owner promotion is off for tenant "solar"');
  t.is(checkPromotable(solar, robot, 'rules'), undefined);
});

test('a cluster with promotion off refuses both kinds', t => {
  const solar = snapshot({rules: false, owner: false});
  for (const kind of ['rules', 'owner'] as const)
    t.is(checkPromotable(solar, robot, kind)?.message, 'promotion is off in this cluster');
});
