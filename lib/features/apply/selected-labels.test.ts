import test from 'ava';
import {namespace, rendered, tenant} from '../../../test/support/repository.js';
import {identityOf} from '../../kube/core/object.js';
import {selectedLabels} from './selected-labels.js';

const admitting = (namespaceSelector: object) => ({
  podSelector: {},
  ingress: [{from: [{namespaceSelector}]}],
});
const oak = (...selectors: object[]) =>
  tenant('oak', ['oak-a'], {networkPolicies: {items: selectors.map(admitting)}});
const elm = (spec = {}) => tenant('elm', ['elm-a'], spec);
const team = (value: string) => ({matchLabels: {team: value}});

/** An owner has labelled elm-a with team=monitoring. */
async function found(before: object[], after?: object[], labels = {}) {
  const live = (await rendered(...before)).objects.map(object =>
    object.kind === 'Namespace' && object.metadata.name === 'elm-a'
      ? {
          ...object,
          metadata: {...object.metadata, labels: {...object.metadata.labels, team: 'monitoring', ...labels}},
        }
      : object,
  );
  const desired = after && (await rendered(...after)).objects;
  return selectedLabels(new Map(live.map(object => [identityOf(object), object])), desired).map(
    ({label, reader}) => `${label} ${reader}`,
  );
}

const named = ['team=monitoring networkPolicies.items[0] of tenant "oak"'];

test('names a label that a new selector admits, once for the change and then as the state', async t => {
  const admits = [oak(team('monitoring')), elm()];
  t.deepEqual(await found([oak(), elm()], admits), named);
  t.deepEqual(await found(admits, admits), []);
  t.deepEqual(await found(admits), named);
});

test('names it when only the value is new, and not for a value that it does not have', async t => {
  t.deepEqual(await found([oak(team('logs')), elm()], [oak(team('monitoring')), elm()]), named);
  t.deepEqual(await found([oak(), elm()], [oak(team('logs')), elm()]), []);
});

test('names it for a manifest and for an expression', async t => {
  const spec = admitting({matchExpressions: [{key: 'team', operator: 'Exists'}]});
  const manifest = {
    apiVersion: 'networking.k8s.io/v1',
    kind: 'NetworkPolicy',
    metadata: {name: 'in', namespace: 'db'},
    spec,
  };
  t.deepEqual(await found([elm()], [elm(), manifest]), ['team=monitoring NetworkPolicy db/in']);
});

test('says nothing of a label that Git sets', async t => {
  const after = [oak(team('monitoring')), elm(), namespace('elm-a', {team: 'monitoring'})];
  t.deepEqual(await found([oak(), elm()], after), []);
  t.deepEqual(await found(after), []);
});

test("a rule's selector reads owners' labels only in a self-service namespace", async t => {
  const rules = [
    {namespaceSelector: team('monitoring'), enforce: {action: 'deny', services: {types: ['NodePort']}}},
  ];
  t.deepEqual(await found([elm()], [elm({rules})]), []);
  t.deepEqual(await found([elm()], [tenant('elm', [], {rules})], {'capsule-gitops/managed-by': 'webhook'}), [
    'team=monitoring rules[0] of tenant "elm"',
  ]);
});
