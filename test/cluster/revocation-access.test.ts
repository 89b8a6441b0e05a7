// `list access`, `revoke`, and what `apply`, `plan --live` and `doctor` say of access that Git does not give.
import test from 'ava';
import {accessTools} from '../support/access.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {
  account,
  bindingOf,
  configuration,
  namespace,
  serviceAccount,
  tenantOwner,
  user,
} from '../support/repository.js';
import {folderOf, tenantOf} from '../support/tenants.js';

const cluster = await useControlPlane();
const {run, access, bind, becomes, check, readsSecrets, refuseUpdates} = accessTools(cluster);

const promotions = {
  rules: [{permissions: {promotions: [{clusterRoles: ['edit']}]}}],
  permissions: {allowOwnerPromotion: false},
};
const oak = (owners: string[], namespaces = 'oak-a,ci', spec = {}) =>
  tenantOf('oak', '', namespaces, {owners: owners.map(user), ...promotions, ...spec});
const elm = (namespaces = 'elm-a') => tenantOf('elm', 'bob', namespaces, promotions);
const audit = bindingOf('oak-a', 'audit', 'admin', [user('auditor')]);
const common = [
  configuration({allowServiceAccountPromotion: true}),
  tenantOwner('olga', {'projectcapsule.dev/tenant': 'oak'}),
  account('oak-a', 'declared', {'projectcapsule.dev/promote': 'true'}),
];
const withAnn = folderOf(...common, audit, oak(['ann', 'amy']), elm());
const withoutAnn = folderOf(...common, audit, oak(['amy']), elm());
await cluster.applyRepository(withAnn);

const rows = (items: any[]) =>
  items.map(({subject, role, namespace, origin}) => `${subject.name} ${role} ${namespace} ${origin}`);

test.serial('list access says who made each binding', async t => {
  await bind('ann', 'oak-a', 'mine', [user('ann'), user('guest'), {kind: 'Group', name: 'friends'}]);
  succeeded(await cluster.create(account('ci', 'bot', {}), {as: 'ann'}));
  t.is((await run('promote sa bot -n ci', {as: 'ann'})).code, 0);
  // A manifest is not guarded, so an owner can add herself to it.
  succeeded(await cluster.patch(audit, {subjects: [user('auditor'), user('ann')]}, {as: 'ann'}));

  const items = await access('--tenant oak -n oak-a');
  t.deepEqual(rows(items.filter(({role}) => /^(admin|edit)$/.test(role))), [
    'friends admin oak-a person',
    'bot edit oak-a promotion',
    'declared edit oak-a git',
    'amy admin oak-a git',
    'ann admin oak-a person',
    'ann admin oak-a git',
    'ann admin oak-a person',
    'auditor admin oak-a git',
    'guest admin oak-a person',
    'olga admin oak-a git',
  ]);
  t.deepEqual(items[0], {
    tenant: 'oak',
    namespace: 'oak-a',
    subject: {kind: 'Group', name: 'friends'},
    role: 'admin',
    binding: 'mine',
    origin: 'person',
    status: 'Active',
  });
  t.deepEqual(await access('--tenant oak -n oak-a', 'amy'), items);
  t.regex((await run('list access --tenant oak')).stdout, /^User +guest +admin +oak-a +mine +person$/m);
});

test.serial(
  '--user looks over all tenants, for an account too, and --group adds what a group gives',
  async t => {
    await bind('bob', 'elm-a', 'visitor', [user('guest')]);
    t.deepEqual(rows(await access('--user guest')), ['guest admin elm-a person', 'guest admin oak-a person']);
    t.is((await access('--user guest --group friends')).length, 3);
    t.deepEqual(rows(await access('--user system:serviceaccount:ci:bot')), [
      'bot edit ci promotion',
      'bot edit oak-a promotion',
    ]);
    t.deepEqual(rows(await access('--user guest', 'bob')), ['guest admin elm-a person']);
  },
);

test.serial('an empty list is never the answer for a tenant that is missing or hidden', async t => {
  t.like(await run('list access --tenant oka'), {code: 1, stdout: ''});
  t.like(await run('list access --tenant oak', {as: 'bob'}), {code: 2, stdout: ''});
  for (const flags of ['-n default', '--user=', `--tenant ${'a'.repeat(64)}`])
    t.like(await run(`list access ${flags}`), {code: 2, stdout: ''});
  t.regex((await run('revoke sa bot --tenant oak')).stderr, /did you mean ServiceAccount ci\/bot\?/);
  t.like(await run('revoke user ann --tenant oka --yes'), {code: 1, stdout: ''});
  t.regex(
    (await run('revoke user guest --tenant oak --yes', {as: 'amy'})).stderr,
    /revoke is for administrators/,
  );
});

const sources = {
  ann: 'Tenant-oak',
  olga: 'TenantOwner-olga',
  auditor: 'RoleBinding-audit',
  'system:serviceaccount:oak-a:declared': 'ServiceAccount-declared',
};
for (const [name, file] of Object.entries(sources)) {
  test.serial(`revoke names the file by which Git gives ${name} access, and exits 1`, async t => {
    const {code, stderr} = await run(`revoke user ${name} --tenant oak --dry-run`);
    t.is(code, 1);
    t.regex(stderr, new RegExp(`Git still gives .* access to tenant "oak", in ${file}\\.json\n`));
  });
}

test.serial(
  'when Git removes her, plan and apply name the binding that she made, and doctor shows it afterwards',
  async t => {
    t.regex(
      (await run(`plan ${withoutAnn} --live`)).stdout,
      /User ann would keep admin in oak-a through RoleBinding\/mine/,
    );
    const {stderr} = await cluster.applyRepository(withoutAnn);
    t.regex(
      stderr,
      /warning: User ann keeps admin in oak-a through RoleBinding "mine".*\n +fix: kubectl capsule revoke user ann --tenant oak\n/,
    );
    await becomes(false, 'ann', 'ci');
    t.true(await readsSecrets('ann', 'oak-a'));
    t.deepEqual(rows(await access('--user ann')), ['ann admin oak-a person']);
    t.regex((await check('access')).notes.join(), /User ann has admin in oak-a through RoleBinding "mine"/);
  },
);

test.serial('revoke asks first, and a no or a dry run changes nothing', async t => {
  const line = 'revoke user ann --tenant oak';
  t.regex((await run(line)).stderr, /there is no terminal to ask on/);
  t.like(await run(line, {stdin: 'n\n', terminal: true}), {code: 1, stdout: ''});
  t.like(JSON.parse((await run(`${line} --dry-run -o json`)).stdout), {
    dryRun: true,
    revoked: [{binding: 'mine'}],
    grantedByGit: [],
  });
  t.true(await readsSecrets('ann', 'oak-a'));
});

test.serial('revoke ends it, leaves the other subjects, and lists the accounts and groups', async t => {
  const {code, stdout, stderr} = await run('revoke user ann --tenant oak', {stdin: 'y\n', terminal: true});
  t.is(code, 0, stderr);
  t.false(await readsSecrets('ann', 'oak-a'));
  t.true(await readsSecrets('guest', 'oak-a'));
  t.regex(stdout, /^ci +bot +edit$/m);
  t.regex(stdout, /kubectl replace --force/);
  t.regex(stderr, /these have access to the tenant: friends/);
  t.regex((await run('revoke user ann --tenant oak')).stdout, /^Nothing outside Git to revoke/);
});

test.serial('it takes a group, and an account in every spelling together with its promotion', async t => {
  await bind('amy', 'ci', 'robots', [
    {kind: 'ServiceAccount', name: 'bot'},
    user('system:serviceaccount:ci:bot'),
    user('amy'),
  ]);
  for (const subject of ['group friends', 'sa ci/bot'])
    t.is((await run(`revoke ${subject} --tenant oak -y`)).code, 0);
  t.deepEqual(await access('--group friends --user system:serviceaccount:ci:bot'), []);
  t.is(succeeded(await cluster.get(account('ci', 'bot', {}))).metadata.labels, undefined);
  t.deepEqual(
    succeeded(await cluster.get(bindingOf('ci', 'robots', '', []))).subjects.map(({name}) => name),
    ['amy'],
  );
});

test.serial('a refused update is an error, unless the binding names nobody else', async t => {
  await bind('amy', 'ci', 'alone', [user('guest')]);
  await bind('amy', 'oak-a', 'shared', [user('guest'), user('amy')]);
  const lift = await refuseUpdates(audit, 'rolebindings', 'true');
  const {code, stdout, stderr} = await run('revoke user guest --tenant oak -y');
  await lift();
  t.is(code, 1);
  t.regex(stderr, /error: RoleBinding oak-a\/shared: .*not today/);
  t.regex(stdout, /guest +admin +ci +alone/);
  t.notRegex(stdout, /shared/);
});

test.serial('a manifest that leaves Git is named, with no need for consent', async t => {
  const {code, stderr} = await run(`apply ${folderOf(...common, oak(['amy']), elm())}`);
  t.is(code, 0, stderr);
  t.regex(stderr, /User auditor keeps admin in oak-a through RoleBinding "audit"/);
  t.is((await run('revoke user auditor --tenant oak -y')).code, 0);
});

const moved = folderOf(...common, oak(['amy'], 'oak-a'), elm('elm-a,ci'));

test.serial(
  'a move ends promotions, and every command names the account that is now from outside',
  async t => {
    t.is((await run('promote sa bot -n ci', {as: 'amy'})).code, 0);
    await bind('amy', 'oak-a', 'pipeline', [serviceAccount('ci', 'default')]);
    const {stderr} = await cluster.applyRepository(moved);
    t.regex(stderr, /ServiceAccount ci\/default keeps admin in oak-a through RoleBinding "pipeline"/);
    t.regex(
      stderr,
      /User amy keeps admin in ci through RoleBinding "robots".*\n.*revoke user amy --tenant elm\n/,
    );
    t.deepEqual(await access('--user system:serviceaccount:ci:bot'), []);
    t.is((await run('list promotions', {as: 'bob'})).stdout, '');

    const outside = /ci\/default has admin in oak-a through RoleBinding.*pipeline"?, and is of tenant "elm"/;
    t.regex((await run(`apply ${moved}`)).stderr, outside);
    t.regex((await run(`plan ${moved} --live`)).stderr, outside);
    const changed = folderOf(...common, oak(['amy', 'ada'], 'oak-a'), elm('elm-a,ci'));
    t.regex((await run(`plan ${changed} --live`)).stdout, outside);
    t.regex((await check('access')).findings[0].message, outside);
    t.is((await run('revoke sa default -n ci --tenant oak -y')).code, 0);
    t.is((await check('access')).status, 'ok');
  },
);

test.serial("plan, apply and doctor name an owner's label that a new network policy admits", async t => {
  succeeded(await cluster.patch(namespace('elm-a'), {metadata: {labels: {team: 'monitoring'}}}, {as: 'bob'}));
  const items = [
    {podSelector: {}, ingress: [{from: [{namespaceSelector: {matchLabels: {team: 'monitoring'}}}]}]},
  ];
  const admitting = folderOf(...common, oak(['amy'], 'oak-a', {networkPolicies: {items}}), elm('elm-a,ci'));
  const named =
    /elm-a.* has the label team=monitoring, which is not from Git, and networkPolicies\.items\[0] of tenant "oak"/;
  t.regex((await run(`plan ${admitting} --live`)).stdout, named);
  t.regex((await cluster.applyRepository(admitting)).stderr, named);
  t.regex((await check('access')).findings[0].message, named);
  await cluster.applyRepository(moved);
});

test.serial('a deleted binding that a finalizer holds is shown, and apply empties it', async t => {
  const bindingFor = async (name: string) => {
    const [{binding}] = (await access(`--user ${name} -n oak-a`)).filter(({role}) => role === 'admin');
    const object = bindingOf('oak-a', binding, 'admin', []);
    succeeded(await cluster.patch(object, {metadata: {finalizers: ['example.com/hold']}}));
    return object;
  };
  await cluster.applyRepository(folderOf(...common, oak(['amy', 'ann', 'ada'], 'oak-a'), elm('elm-a,ci')));
  await bindingFor('ada');
  // As Argo CD prunes it.
  succeeded(await cluster.delete(await bindingFor('ann')));
  t.true(await readsSecrets('ann', 'oak-a'));
  t.like(
    (await access('--user ann')).find(({role}) => role === 'admin'),
    {status: 'Terminating'},
  );
  t.like(await check('access'), {status: 'error'});

  await cluster.applyRepository(moved);
  await Promise.all(['ann', 'ada'].map(name => becomes(false, name, 'oak-a')));
  await eventually(async () => (await check('access')).status === 'ok');
});

test.serial(
  'the manifest of a removed tenant can be revoked, and a released namespace gets a command that works',
  async t => {
    const staying = [...common, oak(['amy'], 'oak-a'), elm('elm-a,ci')];
    await cluster.applyRepository(
      folderOf(
        ...staying,
        tenantOf('ash', 'asa', 'ash-a,ash-b'),
        bindingOf('ash-a', 'contractor', 'admin', [user('carl')]),
      ),
    );
    await bind('asa', 'ash-b', 'mine', [user('asa')]);
    const {stderr} = await cluster.applyRepository(folderOf(...staying, namespace('ash-b')));
    t.regex(stderr, /User asa keeps admin in ash-b.*\n +fix: kubectl edit rolebinding -n ash-b -- mine\n/);
    t.regex(
      stderr,
      /User carl keeps admin in ash-a.*\n +fix: kubectl capsule revoke user carl --tenant ash\n/,
    );
    t.is((await run('revoke user carl --tenant ash -y')).code, 0);
    t.false(await readsSecrets('carl', 'ash-a'));
    t.is(
      (
        await cluster.kubectl(['edit', 'rolebinding', '-n', 'ash-b', '--', 'mine'], {
          env: {KUBE_EDITOR: 'true'},
        })
      ).code,
      0,
    );
  },
);
