// The ways into another tenant that the webhook could open. Some tests sync as Argo CD does, with no help from `apply`.
import test from 'ava';
import {accessTools} from '../support/access.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {
  account,
  bindingOf,
  configuration,
  namespace,
  rendered,
  serviceAccount,
  settings,
  tenantOwner,
  user,
} from '../support/repository.js';
import {folderOf, tenantOf} from '../support/tenants.js';
import {deletionOver, queries, refusal, useWebhook} from '../support/webhook.js';

const cluster = await useControlPlane();
const webhook = await useWebhook(cluster);
const {run, access, bind, becomes, check, readsSecrets, refuseUpdates} = accessTools(cluster);
const {selfServe, tenantNamed, namespaceNamed} = queries(cluster);

const promotion = configuration({
  allowServiceAccountPromotion: true,
  rbac: {promotionClusterRoles: ['admin']},
});
const promoting = {rules: [{permissions: {promotions: [{clusterRoles: ['edit']}]}}]};
const oak = (namespaces = 'oak-a,shop', owners = ['ann', 'amy']) =>
  tenantOf('oak', '', namespaces, {owners: owners.map(user), ...promoting});
const elm = (namespaces = 'elm-a') => tenantOf('elm', 'bob', namespaces, promoting);
const base = [promotion, oak(), elm()];
const moved = [promotion, oak('oak-a'), elm('elm-a,shop')];
const bothLabels = {'projectcapsule.dev/promote': 'true', 'owner.projectcapsule.dev/promote': 'true'};

await webhook.apply(base);
await webhook.start();

const labelsOf = async (where: string, name: string) =>
  succeeded(await cluster.get(account(where, name, {}))).metadata.labels ?? {};
const unlabelled = (where: string, name: string) =>
  eventually(async () => Object.keys(await labelsOf(where, name)).length === 0);
const tryCreate = (name: string, as: string) => cluster.create(namespace(name), {as, dryRun: true});
const kept = (name: string, as: string) =>
  eventually(async () => /is kept for another purpose/.test((await tryCreate(name, as)).body.message), {
    timeout: 20_000,
  });

async function promote(where: string, name: string, as = 'ann') {
  await eventually(async () => succeeded(await cluster.create(account(where, name, bothLabels), {as})));
  await becomes(true, `${where}/${name}`, as === 'ann' ? 'oak-a' : 'elm-a');
}

/** Writes the Tenants and Namespaces and nothing else, so no account is touched. */
async function sync(documents: object[], on = webhook.settings()) {
  for (const body of (await rendered(on, ...documents)).objects.filter(({kind}) =>
    /^(Tenant|Namespace)$/.test(kind),
  )) {
    const path = `${await cluster.pathOf(body)}?fieldManager=capsule-gitops&force=true`;
    succeeded(await cluster.request('PATCH', path, {body, contentType: 'application/apply-patch+yaml'}));
  }
}

async function deleteNamespace(name: string, as?: string) {
  succeeded(await cluster.delete(namespace(name), {as}));
  await eventually(async () => (await cluster.get(namespace(name))).status === 404);
}

/** Fails if the webhook ever binds the account in the tenant while `work` runs. */
async function neverBound(who: string, tenant: string, work: () => Promise<unknown>) {
  const path = '/apis/rbac.authorization.k8s.io/v1/rolebindings';
  const {resourceVersion} = succeeded(await cluster.request('GET', `${path}?limit=1`)).metadata;
  await work();
  const query = `watch=true&timeoutSeconds=1&resourceVersion=${resourceVersion}&labelSelector=capsule.clastix.io/tenant=${tenant}`;
  const {stdout} = await cluster.kubectl(['get', '--raw', `${path}?${query}`]);
  const events = stdout
    .split('\n')
    .filter(Boolean)
    .map(line => JSON.parse(line));
  return events.every(
    ({type, object}) => type === 'DELETED' || !object.subjects?.some(({name}) => name === who),
  );
}

test.serial('a promotion ends when apply moves its namespace', async t => {
  await promote('shop', 'bot');
  t.deepEqual(
    new Set((await access('--user system:serviceaccount:shop:bot')).map(({origin}) => origin)),
    new Set(['promotion']),
  );
  t.true(await neverBound('bot', 'elm', () => webhook.apply(moved)));
  t.deepEqual(await access('--user system:serviceaccount:shop:bot'), []);
  t.deepEqual(await labelsOf('shop', 'bot'), {});
  await promote('shop', 'bobs', 'bob');
  await webhook.apply(base);
});

test.serial(
  'it ends under any other sync too, even if the label was set and the namespace moved while the webhook was down',
  async t => {
    await promote('shop', 'early');
    await webhook.killAll();
    succeeded(await cluster.create(account('shop', 'late', bothLabels), {as: 'ann'}));
    succeeded(await cluster.create(account('oak-a', 'stays', bothLabels), {as: 'ann'}));
    await sync(moved);
    const restart = async () => {
      await webhook.start(['--lease-seconds', '2']);
      await Promise.all(['early', 'late'].map(name => unlabelled('shop', name)));
    };
    t.true(await neverBound('late', 'elm', () => neverBound('early', 'elm', restart).then(t.true)));
    await becomes(false, 'shop/early', 'oak-a');
    await becomes(true, 'oak-a/stays', 'oak-a');
    await webhook.apply(base);
  },
);

test.serial(
  'a label that cannot be removed counts no more, after a move and after the account leaves Git',
  async t => {
    const declared = account('oak-a', 'declared', {'projectcapsule.dev/promote': 'true'});
    await webhook.apply([...base, declared]);
    await promote('shop', 'stuck');
    await eventually(
      async () =>
        (await namespaceNamed('oak-a')).metadata.annotations['capsule-gitops/live-ignored-accounts'],
    );
    const lift = await refuseUpdates(declared, 'serviceaccounts', 'true');

    t.is((await run(`apply ${folderOf(webhook.settings(), ...moved)} --yes`)).code, 1);
    await eventually(async () => (await tenantNamed('elm')).status.namespaces.includes('shop'));
    await eventually(async () => (await tenantNamed('oak')).status.conditions[0].reason === 'CannotWrite');
    for (const who of ['shop:stuck', 'oak-a:declared'])
      t.deepEqual(await access(`--user system:serviceaccount:${who}`), []);
    await lift();
    await Promise.all([unlabelled('shop', 'stuck'), unlabelled('oak-a', 'declared')]);
    await webhook.apply(base);
  },
);

test.serial('a label holds that is set in a new namespace before the webhook has seen it', async t => {
  await webhook.killAll();
  await webhook.apply([promotion, oak('oak-a,shop,fresh'), elm()]);
  await eventually(async () =>
    succeeded(await cluster.create(account('fresh', 'first', bothLabels), {as: 'ann'})),
  );
  await webhook.start(['--lease-seconds', '2']);
  t.true(await becomes(true, 'fresh/first', 'oak-a'));
  await webhook.apply(base);
  await deleteNamespace('fresh');
});

test.serial('it ends when a Tenant is removed and comes back', async t => {
  await promote('shop', 'returning');
  succeeded(await cluster.delete(oak()));
  await becomes(false, 'shop/returning', 'oak-a');
  t.true(await neverBound('returning', 'oak', () => sync(base).then(() => unlabelled('shop', 'returning'))));
  await webhook.apply(base);
});

test.serial('accounts that were promoted before there was a record stay promoted', async t => {
  await promote('shop', 'old');
  await webhook.killAll();
  const key = 'capsule-gitops/live-promoted-in';
  succeeded(await cluster.patch(namespace('shop'), {metadata: {annotations: {[key]: null}}}));
  const before = await access('--user system:serviceaccount:shop:old');
  await webhook.start(['--lease-seconds', '2']);
  await eventually(async () => (await namespaceNamed('shop')).metadata.annotations[key]);
  t.deepEqual(await labelsOf('shop', 'old'), bothLabels);
  t.deepEqual(await access('--user system:serviceaccount:shop:old'), before);
});

test.serial(
  "a name that an owner's binding or network policy trusts is kept from other tenants, if it was hers",
  async t => {
    await Promise.all(['ci', 'metrics', 'plain'].map(name => selfServe(name, 'ann')));
    await bind('ann', 'oak-a', 'pipeline', [serviceAccount('ci', 'default')]);
    const from = ['metrics', 'elm-next'].map(name => ({
      namespaceSelector: {matchLabels: {'kubernetes.io/metadata.name': name}},
    }));
    const policy = {
      apiVersion: 'networking.k8s.io/v1',
      kind: 'NetworkPolicy',
      metadata: {name: 'in', namespace: 'oak-a'},
      spec: {podSelector: {}, ingress: [{from}]},
    };
    succeeded(await cluster.create(policy, {as: 'ann'}));
    await Promise.all(['ci', 'metrics', 'plain'].map(name => deleteNamespace(name, 'ann')));
    await eventually(async () => (await tenantNamed('oak')).status.formerNamespaces.includes('metrics'));
    for (const name of ['ci', 'metrics', 'plain']) await deletionOver(cluster, name);

    for (const name of ['ci', 'metrics']) {
      await kept(name, 'bob');
      t.is((await tryCreate(name, 'ann')).status, 201);
    }
    t.is((await tryCreate('elm-next', 'bob')).status, 201);
    await eventually(async () => (await tryCreate('plain', 'bob')).status === 201);
    t.regex(
      (await check('access')).findings[0].message,
      /ci\/default has admin in oak-a .* "ci", which does not exist/,
    );

    t.is((await run('revoke sa default -n ci --tenant oak -y')).code, 0);
    await eventually(async () => (await tryCreate('ci', 'bob')).status === 201);
  },
);

test.serial('a name that Git or an administrator trusts is kept from everyone', async t => {
  const manifest = bindingOf('oak-a', 'backup', 'admin', [serviceAccount('backup', 'agent')]);
  await webhook.apply([...base, manifest]);
  // What Git says holds even while the object is missing.
  succeeded(await cluster.delete(manifest));
  await cluster.applyObjects([
    bindingOf(undefined, 'scanner', 'view', [user('system:serviceaccount:scanner:main')]),
    bindingOf('default', 'agents', 'view', [{kind: 'Group', name: 'system:serviceaccounts:agents'}]),
  ]);
  for (const name of ['backup', 'scanner', 'agents'])
    for (const as of ['ann', 'bob']) t.true(await kept(name, as));
});

test.serial('a cordon on the cluster stops new namespaces too', async t => {
  await run('cordon oak');
  t.regex(refusal(await tryCreate('oak-new', 'ann')), /takes no writes while its tenant is cordoned/);
  t.is((await tryCreate('elm-new', 'bob')).status, 201);
  await run('uncordon oak');
  t.is((await tryCreate('oak-new', 'ann')).status, 201);
});

test.serial("a failure in one tenant holds back neither a Tenant's removal nor a TenantOwner's", async t => {
  const settingsOf = (value: string) => ({
    apiVersion: 'v1',
    kind: 'ConfigMap',
    metadata: {name: 'app', namespace: 'oak-a'},
    data: {value},
  });
  const leavers = [tenantOf('ash', 'asa', ''), tenantOwner('tom', {'projectcapsule.dev/tenant': 'elm'})];
  await webhook.apply([...base, ...leavers, settingsOf('old')]);
  await Promise.all([selfServe('ash-own', 'asa'), selfServe('elm-own', 'tom')]);
  succeeded(await cluster.patch(settingsOf(''), {immutable: true}, {as: 'ann'}));

  const {code, stderr} = await run(`apply ${folderOf(webhook.settings(), ...base, settingsOf('new'))} --yes`);
  t.is(code, 1);
  t.regex(stderr, /error: ConfigMap oak-a\/app/);
  await Promise.all([becomes(false, 'asa', 'ash-own'), becomes(false, 'tom', 'elm-own')]);
  t.true(await readsSecrets('bob', 'elm-own'));
});

test.serial(
  "in a self-service namespace apply revokes and names a leaver's binding, with the webhook down",
  async t => {
    await selfServe('oak-own', 'ann');
    await bind('ann', 'oak-own', 'mine', [user('ann')]);
    t.deepEqual(new Set((await access('--user amy -n oak-own')).map(({origin}) => origin)), new Set(['git']));
    await webhook.killAll();

    const {stderr} = await webhook.apply([promotion, oak(undefined, ['amy']), elm()]);
    t.regex(stderr, /User ann keeps admin in oak-own through RoleBinding "mine"/);
    t.deepEqual(
      (await access('--user ann')).map(({binding}) => binding),
      ['mine'],
    );
    t.is((await run('revoke user ann --tenant oak -y')).code, 0);
    t.false(await readsSecrets('ann', 'oak-own'));
    t.true(await readsSecrets('amy', 'oak-own'));
  },
);

test.serial('demote does not say that it is done while the webhook is down', async t => {
  t.like(await run('demote sa old -n shop --timeout 1s', {as: 'amy'}), {code: 2, stdout: ''});

  succeeded(await cluster.patch(account('shop', 'old', {}), {metadata: {labels: bothLabels}}));
});

test.serial(
  'with the webhook off, demote fails for an owner and keeps the label, and revokes for an administrator',
  async t => {
    await webhook.apply([settings({}), promotion, oak(undefined, ['amy']), elm()]);
    t.true(await readsSecrets('shop/old', 'oak-own'));
    for (const flag of [' --dry-run', '']) {
      const {code, stdout, stderr} = await run(`demote sa old -n shop${flag}`, {as: 'amy'});
      t.deepEqual([code, stdout], [1, '']);
      t.regex(stderr, /still promoted.*\n.*have an administrator run: kubectl capsule demote sa old -n shop/);
    }
    t.deepEqual(await labelsOf('shop', 'old'), bothLabels);

    const {code, stdout} = await run('demote sa old -n shop');
    t.is(code, 0);
    t.regex(stdout, /^admin +oak-own +revoked$/m);
    t.false(await readsSecrets('shop/old', 'oak-own'));
    t.deepEqual(await access('--user system:serviceaccount:shop:old'), []);
  },
);

test.serial(
  'what the webhook left for a demoted account is pruned, and a script needs no consent for it',
  async t => {
    const folder = folderOf(promotion, oak(undefined, ['amy']), elm());
    const left = async () =>
      JSON.parse((await run(`apply ${folder} --dry-run -o json`)).stdout).counts.pruned;
    t.true((await left()) > 0);
    t.is((await run(`apply ${folder}`)).code, 0);
    t.is(await left(), 0);
  },
);

test.serial(
  'a promotion in slots does not follow its namespace when the webhook is turned on later',
  async t => {
    for (const where of ['shop', 'oak-a']) {
      succeeded(await cluster.create(account(where, 'slotted', {}), {as: 'amy'}));
      t.is((await run(`promote sa slotted -n ${where}`, {as: 'amy'})).code, 0);
    }
    await sync(moved, settings({}));
    t.is((await run('list promotions', {as: 'bob'})).stdout, '');

    await webhook.apply(moved);
    await webhook.start(['--lease-seconds', '2']);
    await unlabelled('shop', 'slotted');
    await becomes(true, 'oak-a/slotted', 'oak-a');
    t.false(await readsSecrets('shop/slotted', 'elm-a'));
  },
);
