import anyTest from 'ava';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {killedAfter} from '../support/interrupt.js';
import {
  account,
  type Caller,
  folderOf,
  namespace,
  ownerFiles,
  ownerTools,
  rowsOf,
} from '../support/owners.js';

const test = anyTest.serial;
const cluster = await useControlPlane({users: ['alice']});
const {plugin, allows} = ownerTools(cluster);
const files = ownerFiles();
const developer = {user: 'dev', groups: ['solar-devs']};
const monitors = 'monitors.monitoring.example.com';

const apply = () => cluster.applyRepository(folderOf(files));

const create = async (...args: Parameters<typeof account>) =>
  succeeded(await cluster.create(account(...args)));
const read = async (...args: Parameters<typeof account>) =>
  succeeded(await cluster.get(account(...args))).metadata;
const replicates = (who: string, where = 'solar-prod') => allows(who, 'create', 'configmaps', where);

async function slotsHolding(name: string) {
  const path = '/apis/rbac.authorization.k8s.io/v1/rolebindings?labelSelector=capsule-gitops/slot';
  const {items} = succeeded(await cluster.request('GET', path));
  return items.filter(slot => slot.subjects?.some(subject => subject.name === name));
}

async function listed(name: string, as: Caller = 'alice') {
  const {stdout, stderr} = await plugin('list promotions', as);
  const mine = (line: string) => new RegExp(`[ /]${name} `).test(line);
  return {rows: rowsOf(stdout).filter(mine), warnings: rowsOf(stderr).filter(mine), stderr};
}

await apply();

test('a dry run names each right and changes nothing', async t => {
  await create('robot', 'solar-dev', {watches: 'true'});
  const before = await read('robot');
  const {code, stdout} = await plugin('promote sa/robot -n solar-dev --dry-run=server', 'alice');
  t.is(code, 0);
  t.is(rowsOf(stdout)[0], 'serviceaccount/robot promoted (dry run)');
  t.is(rowsOf(stdout).filter(row => row.endsWith('granted')).length, 3);
  t.deepEqual(await read('robot'), before);
  t.deepEqual(await slotsHolding('robot'), []);
});

test('promote returns with the rights in force, a role that the owner lacks among them', async t => {
  const env = {KUBECONFIG: cluster.kubeconfigFor('alice', 'solar-dev')};
  const {code, stdout, stderr} = await cluster.kubectl(['capsule', 'promote', 'sa', 'robot'], {env});
  t.deepEqual({code, stderr}, {code: 0, stderr: ''});
  t.true(await replicates('solar-dev/robot'));
  t.true(await allows('solar-dev/robot', 'create', monitors, 'solar-dev'));
  t.false(await allows('solar-dev/robot', 'create', monitors, 'solar-prod'));
  t.false(await replicates('solar-dev/robot', 'wind-prod'));
  t.deepEqual(rowsOf(stdout), [
    'serviceaccount/robot promoted',
    'ROLE NAMESPACE CHANGE',
    'monitor solar-dev granted',
    'replicator solar-dev granted',
    'replicator solar-prod granted',
  ]);
  t.like(JSON.parse((await plugin('promote sa robot -n solar-dev -o json', 'alice')).stdout), {
    tenant: 'solar',
    changed: false,
    rights: [{role: 'monitor', namespace: 'solar-dev', change: 'kept'}],
  });
});

test('list promotions shows roles and targets, and a viewer what they could not see', async t => {
  const {stdout, stderr} = await plugin('list promotions -o wide', 'alice');
  t.is(stderr, '');
  t.deepEqual(rowsOf(stdout), [
    'NAMESPACE NAME PROMOTION ROLES TARGETS STATUS TENANT VIA',
    'solar-dev robot rules monitor solar-dev Active solar slots',
    'solar-dev robot rules replicator solar-dev,solar-prod Active solar slots',
    'solar-prod declared rules replicator solar-dev,solar-prod Active solar git',
  ]);
  const viewer = await listed('robot', 'vera');
  t.deepEqual(viewer.rows, ['solar-dev robot rules <unknown> <unknown> Unknown']);
  t.regex(viewer.stderr, /you may not read RoleBindings in solar-dev/);
  t.like(await plugin('list promotions', 'bob'), {stdout: '', stderr: 'No promotions found.\n'});
});

test('a promotion survives a fresh apply, by us and by kubectl', async t => {
  await apply();
  const {stdout} = await cluster.capsule(['render', folderOf(files)]);
  t.like(await cluster.kubectl(['apply', '--server-side', '--force-conflicts', '-f', '-'], {stdin: stdout}), {
    code: 0,
  });
  t.is((await slotsHolding('robot')).length, 3);
  t.true(await replicates('solar-dev/robot'));
});

test('owners who promote at once lose no change', async t => {
  const names = ['a', 'b', 'c', 'd', 'e', 'f'].map(letter => `racer-${letter}`);
  for (const name of names) await create(name);
  // In this process the six start together, and so do meet at each slot.
  const all = (verb: string, some: string[]) =>
    some.map((name, index) =>
      cluster.capsule([verb, 'sa', name, '-n', 'solar-dev'], {as: index % 2 ? 'alice' : developer}),
    );
  for (const result of await Promise.all(all('promote', names.slice(0, 4))))
    t.like(result, {code: 0, stderr: ''});
  for (const result of await Promise.all([
    ...all('promote', names.slice(4)),
    ...all('demote', names.slice(0, 2)),
  ]))
    t.like(result, {code: 0, stderr: ''});

  for (const [index, name] of names.entries())
    t.is((await slotsHolding(name)).length, index < 2 ? 0 : 2, name);
  t.is((await slotsHolding('robot')).length, 3);
});

test('a promotion that races a demotion never leaves rights without the label', async t => {
  await create('torn');
  for (let round = 0; round < 3; round++) {
    await Promise.all(
      ['promote', 'demote'].map(verb => cluster.capsule([verb, 'sa/torn', '-n', 'solar-dev'], {as: 'alice'})),
    );
    const {labels = {}} = await read('torn');
    t.true('projectcapsule.dev/promote' in labels || (await slotsHolding('torn')).length === 0);
  }
  t.is((await plugin('demote sa torn -n solar-dev', 'alice')).code, 0);
});

test('an interrupted promote shows as drift, and a second run finishes it', async t => {
  // The state after its first two writes.
  await create('halfway');
  const metadata = {
    labels: {'projectcapsule.dev/promote': 'true'},
    annotations: {'capsule-gitops/bound': 'true'},
  };
  succeeded(await cluster.patch(account('halfway'), {metadata}, {as: 'alice'}));
  const slot = (await slotsHolding('racer-f')).find(({metadata}) => metadata.namespace === 'solar-dev');
  const subjects = [...slot.subjects, {kind: 'ServiceAccount', name: 'halfway', namespace: 'solar-dev'}];
  succeeded(
    await cluster.patch(
      {...slot, apiVersion: 'rbac.authorization.k8s.io/v1', kind: 'RoleBinding'},
      {subjects},
      {as: 'alice'},
    ),
  );

  t.like(await listed('halfway'), {
    rows: ['solar-dev halfway rules replicator solar-dev Drifted'],
    warnings: [
      'warning: solar-dev/halfway lacks replicator in solar-prod; run: kubectl capsule promote sa halfway -n solar-dev',
    ],
  });
  const {stdout} = await plugin('promote sa halfway -n solar-dev', 'alice');
  t.deepEqual(rowsOf(stdout).slice(2), ['replicator solar-dev kept', 'replicator solar-prod granted']);
  t.true(await replicates('solar-dev/halfway'));
});

test('killed between any two writes, promote and demote hide no right, and finish when run again', async t => {
  const state = async (name: string) => ({
    labelled: (await read(name)).labels?.['projectcapsule.dev/promote'] === 'true',
    slots: (await slotsHolding(name)).length,
  });
  const halfway = {promote: [], demote: []};
  for (let writes = 0; writes <= 4; writes++) {
    const name = `killed-${writes}`;
    await create(name);
    for (const verb of ['promote', 'demote']) {
      const line = `${verb} sa ${name} -n solar-dev`;
      if (await killedAfter(cluster, writes, line, 'alice')) halfway[verb].push(await state(name));
      t.is((await plugin(line, 'alice')).code, 0);
      const promoted = verb === 'promote';
      t.deepEqual(await state(name), {labelled: promoted, slots: promoted ? 2 : 0});
      t.is(await replicates(`solar-dev/${name}`), promoted);
    }
  }
  const labelled = (...counts: number[]) => counts.map(slots => ({labelled: true, slots}));
  t.deepEqual(halfway, {
    promote: [{labelled: false, slots: 0}, ...labelled(0, 1)],
    demote: labelled(2, 1, 0, 0),
  });
});

test('a namespace that is added later, and a label that is taken off, are drift that promote mends', async t => {
  files['solar-qa'] = namespace('solar-qa', 'solar');
  await apply();
  succeeded(await cluster.patch(account('robot'), {metadata: {labels: {watches: null}}}, {as: 'alice'}));
  t.regex(
    (await listed('robot')).warnings[0]!,
    /lacks replicator in solar-qa, and still holds monitor in solar-dev/,
  );

  const {stdout} = await plugin('promote sa robot -n solar-dev', 'alice');
  t.deepEqual(
    rowsOf(stdout).filter(row => /(granted|revoked)$/.test(row)),
    ['monitor solar-dev revoked', 'replicator solar-qa granted'],
  );
  t.true(await replicates('solar-dev/robot', 'solar-qa'));
  t.false(await allows('solar-dev/robot', 'create', monitors, 'solar-dev'));
  t.deepEqual((await listed('robot')).warnings, []);
});

test('--owner is a promotion of its own, and demote without it takes both', async t => {
  const deletes = () => allows('solar-dev/robot', 'delete', 'namespaces', 'solar-prod');
  t.like(await plugin('promote sa robot -n solar-dev --owner', 'alice'), {code: 0, stderr: ''});
  t.true(await deletes());
  t.like(await plugin('demote sa robot -n solar-dev --owner', 'alice'), {code: 0, stderr: ''});
  t.deepEqual([await deletes(), await replicates('solar-dev/robot')], [false, true]);

  await plugin('promote sa robot -n solar-dev --owner');
  t.like(await plugin('demote sa robot -n solar-dev --dry-run', 'alice'), {code: 0, stderr: ''});
  t.true(await deletes());
  const {stdout} = await plugin('demote sa robot -n solar-dev', 'alice');
  t.deepEqual([await deletes(), await replicates('solar-dev/robot')], [false, false]);
  t.true(rowsOf(stdout).includes('replicator solar-qa revoked'));
  const {labels, annotations} = await read('robot');
  t.deepEqual({labels, annotations}, {labels: undefined, annotations: undefined});
  t.is(
    (await plugin('demote sa robot -n solar-dev', 'alice')).stdout,
    'serviceaccount/robot is not promoted\n',
  );
});

test('demote points out a binding that somebody made by hand', async t => {
  const bind = 'create rolebinding extra -n solar-prod --clusterrole view --serviceaccount solar-dev:racer-c';
  t.is((await cluster.kubectl(bind.split(' '), {as: 'alice'})).code, 0);
  t.like(await plugin('demote sa racer-c -n solar-dev', 'alice'), {
    code: 0,
    stderr: 'note: RoleBinding solar-prod/extra is no promotion, and still gives the account view\n',
  });
});

test('demote cleans up after an account that an administrator deleted', async t => {
  succeeded(await cluster.delete(account('halfway')));
  t.regex(
    (await listed('halfway')).warnings[0]!,
    /is gone, yet a new account of that name would hold .*demote sa halfway/,
  );
  t.is((await plugin('demote sa halfway -n solar-dev', 'alice')).code, 0);
  t.false(await replicates('solar-dev/halfway'));
});

test('a namespace that an administrator deletes goes, and its promoted account can still be demoted', async t => {
  files['solar-qa'] = namespace('solar-qa', 'solar');
  await apply();
  await create('doomed', 'solar-qa');
  t.is((await plugin('promote sa doomed -n solar-qa', 'alice')).code, 0);
  const held = {
    apiVersion: 'v1',
    kind: 'ConfigMap',
    metadata: {name: 'held', namespace: 'solar-qa', finalizers: ['example.com/hold']},
  };
  succeeded(await cluster.create(held));
  succeeded(await cluster.delete(files['solar-qa']));

  // While it is on its way out, and owners have no rights left in it, it holds up no other promotion.
  await eventually(async () => (await cluster.get(held, {as: 'alice'})).status === 403);
  t.like(await plugin('promote sa robot -n solar-dev --dry-run', 'alice'), {code: 0, stderr: ''});
  t.regex((await plugin('promote sa doomed -n solar-qa', 'alice')).stderr, /is being deleted/);
  succeeded(await cluster.patch(held, {metadata: {finalizers: null}}));
  await eventually(async () => (await cluster.get(files['solar-qa'])).status === 404);

  t.regex((await listed('doomed')).warnings[0]!, /is gone/);
  t.like(await plugin('demote sa doomed -n solar-qa', 'alice'), {code: 0, stderr: ''});
  t.deepEqual(await slotsHolding('doomed'), []);
});

test("moving the account's namespace to another tenant revokes it", async t => {
  await apply();
  await create('mover', 'solar-qa');
  t.is((await plugin('promote sa mover -n solar-qa', 'alice')).code, 0);
  files['solar-qa'] = namespace('solar-qa', 'wind');
  await apply();
  await eventually(
    async () => !(await replicates('solar-qa/mover')) && !(await replicates('solar-qa/mover', 'solar-qa')),
  );
  t.deepEqual(await slotsHolding('mover'), []);
  t.deepEqual((await listed('mover', 'bob')).rows, []);
  t.is((await plugin('demote sa mover -n solar-qa', 'bob')).code, 0);
});

test('removing the rule from Git revokes it', async t => {
  t.true(await replicates('solar-dev/racer-f'));
  files['solar'].spec.rules[0] = {permissions: {promotions: []}};
  await apply();
  await eventually(async () => !(await replicates('solar-dev/racer-f')));
  t.deepEqual(await slotsHolding('racer-f'), []);
});

/** Runs a command that must be refused for the given reason, and must leave the account as it was. */
const refuses = anyTest.macro(
  async (t, line: string, as: Caller | undefined, reason: RegExp, change?: () => void) => {
    if (change) {
      change();
      await apply();
    }
    const before = await read('robot');
    const {code, stdout, stderr} = await plugin(line, as);
    t.deepEqual({code, stdout}, {code: 1, stdout: ''});
    t.regex(stderr, reason);
    t.deepEqual(await read('robot'), before);
    t.deepEqual(await slotsHolding('robot'), []);
  },
);

const robot = 'promote sa robot -n solar-dev';
const offer = (...clusterRoles: string[]) =>
  (files['solar'].spec.rules[0] = {permissions: {promotions: [{clusterRoles}]}});

test(
  'why not: the selector',
  refuses,
  robot,
  'alice',
  /no rule selects this account: rules\[1\] gives monitor to those labelled watches=true/,
);
test(
  'why not: the namespace',
  refuses,
  'promote sa default -n solar-prod',
  'alice',
  /no promotion rule of tenant "solar" covers namespace "solar-prod"/,
);
test(
  'why not: no rules',
  refuses,
  'promote sa default -n wind-prod',
  'bob',
  /tenant "wind" has no promotion rules/,
);
test(
  'why not: the gate for owners',
  refuses,
  'promote sa default -n wind-prod --owner',
  'bob',
  /owner promotion is off for tenant "wind"/,
);
test('why not: a role is missing', refuses, robot, 'alice', /the ClusterRole "ghost" does not exist/, () =>
  offer('replicator', 'ghost'),
);
test('why not: a viewer', refuses, robot, 'vera', /you \(vera\) are no owner of tenant "solar"/, () =>
  offer('replicator'),
);
test(
  'why not: a ServiceAccount',
  refuses,
  robot,
  'system:serviceaccount:solar-dev:reader',
  /are no owner of tenant "solar"/,
);
test(
  "why not: another tenant's owner",
  refuses,
  'demote sa robot -n solar-dev',
  'bob',
  /you \(bob\) are no owner of namespace "solar-dev"/,
);
test('why not: an owner who cannot bind', refuses, robot, 'eddie', /your roles do not cover RoleBindings/);
test(
  'why not: no such account',
  refuses,
  'promote sa robbot -n solar-dev',
  'alice',
  /there is no ServiceAccount "robbot"/,
);
test(
  'why not: no tenant',
  refuses,
  'promote sa default',
  undefined,
  /namespace "default" belongs to no tenant/,
);
test(
  'why not: Git declares it',
  refuses,
  'demote sa declared -n solar-prod',
  undefined,
  /Git declares .*\n.*--git DIR/,
);
test('why not: no slots', refuses, robot, 'alice', /no slots for accounts from namespace "solar-dev"/, () => {
  files['solar'].metadata.annotations = {'capsule-gitops/promote-from': 'solar-prod'};
});
test('why not: cordoned', refuses, robot, 'alice', /cordoned/, () => {
  delete files['solar'].metadata.annotations;
  files['solar'].spec.cordoned = true;
});
test('why not: promotion is off', refuses, robot, 'alice', /promotion is off in this cluster/, () => {
  files['configuration'].spec.allowServiceAccountPromotion = false;
});
