import test from 'ava';
import {
  bindingOf,
  namespace,
  rendered,
  serviceAccount,
  settings,
  tenant,
  user,
} from '../../../test/support/repository.js';
import {identityOf} from '../../kube/core/object.js';
import {prunable} from './prune.js';
import {gitRevocations} from './revocations.js';
import {strayAccess} from './stray-access.js';

const oak = (namespaces = ['oak-a', 'ci'], owners = ['ann', 'amy']) =>
  tenant('oak', namespaces, {owners: owners.map(user)});
const elm = (namespaces = ['elm-a']) => tenant('elm', namespaces, {owners: [user('bob')]});

/** Why each subject of a binding that a person made in oak-a is named, when Git goes from `before` to `after`. */
async function reasons(subjects: object[], before: object[], after?: object[], where = 'oak-a') {
  const live = [...(await rendered(...before)).objects, bindingOf(where, 'own', 'edit', subjects)];
  const inventory = new Map(live.map(object => [identityOf(object), object]));
  const desired = after && (await rendered(...after)).objects;
  const change = desired && {
    desired,
    revocations: gitRevocations({inventory, desired, prunes: prunable(inventory, desired, false)}),
  };
  return strayAccess(inventory, change).map(({subject, reason}) => `${subject.name} ${reason}`);
}

test('names what a leaver keeps, and not what an owner who stays has', async t => {
  t.deepEqual(await reasons([user('ann'), user('amy')], [oak()], [oak(undefined, ['amy'])]), ['ann kept']);
});

test('names what an owner keeps whose role was lowered', async t => {
  const lowered = tenant('oak', ['oak-a', 'ci'], {owners: [{...user('ann'), clusterRoles: ['view']}]});
  t.deepEqual(await reasons([user('ann')], [oak()], [lowered]), ['ann kept']);
});

test('names what the owners of a removed tenant keep', async t => {
  t.deepEqual(await reasons([user('ann')], [oak(), elm()], [elm()]), ['ann kept']);
});

test('names a person whom no Tenant names when a group or the whole tenant leaves, and not when one owner does', async t => {
  const ownedBy = (name: string) => tenant('oak', ['oak-a'], {owners: [{kind: 'Group', name}]});
  t.deepEqual(await reasons([user('gina')], [ownedBy('devs')], [ownedBy('ops')]), ['gina kept']);
  t.deepEqual(await reasons([user('gina')], [oak(), elm()], [elm()]), ['gina kept']);
  t.deepEqual(await reasons([user('gina')], [oak()], [oak(undefined, ['amy'])]), ['gina unnamed']);
});

test('names an account, in every spelling, once its namespace is in another tenant', async t => {
  const subjects = [
    serviceAccount('ci', 'robot'),
    user('system:serviceaccount:ci:other'),
    {kind: 'Group', name: 'system:serviceaccounts:ci'},
    serviceAccount('oak-a', 'local'),
  ];
  const moved = [oak(['oak-a']), elm(['elm-a', 'ci'])];
  const names = ['robot', 'other', 'system:serviceaccounts:ci'];
  t.deepEqual(
    await reasons(subjects, [oak(), elm()], moved),
    names.map(name => `${name} kept`),
  );
  t.deepEqual(
    await reasons(subjects, moved),
    names.map(name => `${name} outside`),
  );
});

test('names everyone who comes along with a namespace that moves or is released', async t => {
  const subjects = [user('ann'), user('guest'), serviceAccount('ci', 'local')];
  const before = [oak(), elm()];
  t.deepEqual(await reasons([...subjects, user('bob')], before, [oak(['oak-a']), elm(['ci'])], 'ci'), [
    'ann kept',
    'guest kept',
  ]);
  t.deepEqual(await reasons(subjects, before, [oak(['oak-a']), elm(), namespace('ci')], 'ci'), [
    'ann kept',
    'guest kept',
  ]);
});

test("tells another tenant's people, absent namespaces, the platform and guests apart", async t => {
  const repository = [oak(), elm(), namespace('backup'), settings({sharedNamespaces: ['shared']})];
  const subjects = ['gone', 'backup', 'shared'].map(name => serviceAccount(name, name));
  t.deepEqual(await reasons([user('bob'), user('guest'), ...subjects], repository), [
    'bob outside',
    'guest unnamed',
    'gone outside',
    'backup platform',
  ]);
});

test('names a binding whose manifest has left Git, and a subject that was added to one that has not', async t => {
  const manifest = bindingOf('oak-a', 'own', 'edit', [user('auditor')]);
  t.deepEqual(await reasons([user('auditor')], [oak(), manifest], [oak()]), ['auditor kept']);
  t.deepEqual(await reasons([user('auditor'), user('guest')], [oak(), manifest]), ['guest unnamed']);
});
