// The owners' commands with our webhook on.
import anyTest from 'ava';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {account, ownerFiles, ownerTools, rowsOf} from '../support/owners.js';
import {pod, useWebhook} from '../support/webhook.js';

const test = anyTest.serial;
const cluster = await useControlPlane({users: ['alice']});
const {plugin, allows} = ownerTools(cluster);
const webhook = await useWebhook(cluster);
await webhook.apply(Object.values(ownerFiles()));
await webhook.start();
await eventually(
  async () => (await cluster.capsule('create ns solar-qa --dry-run'.split(' '), {as: 'alice'})).code === 0,
);

const replicates = (where: string) => allows('solar-dev/robot', 'create', 'configmaps', where);

test('create namespace returns once the owner can run a Pod in it', async t => {
  t.deepEqual(await plugin('create namespace solar-qa --label team=qa', 'alice'), {
    code: 0,
    stdout: 'namespace/solar-qa created in tenant solar\n',
    stderr: '',
  });
  succeeded(await cluster.create(pod('solar-qa', 'api', {image: 'quay.io/solar/api:1'}), {as: 'alice'}));
  t.deepEqual(rowsOf((await plugin('list ns -l team=qa -o wide --no-headers', 'alice')).stdout), [
    'solar-qa solar admin,capsule-namespace-deleter Active AGE self-service',
  ]);
  const described = rowsOf((await plugin('describe tenant', 'alice')).stdout);
  t.true(described.includes('Namespaces: solar-dev, solar-prod, solar-qa'));
  t.true(described.some(line => line.startsWith('resourceQuotas.items[0], one budget')));
});

test('the tenant comes from the flag or the name, and only from those that the caller owns', async t => {
  const both = {user: 'dev', groups: ['solar-devs', 'wind-devs']};
  t.regex((await plugin('create ns wind-qa --dry-run', both)).stdout, /created in tenant wind \(dry run\)/);
  t.regex(
    (await plugin('create ns scratch', both)).stderr,
    /you own several tenants: solar, wind\n.*--tenant/,
  );
  t.regex((await plugin('create ns scratch --tenant wind', 'alice')).stderr, /no owner of tenant "wind"/);
  t.regex((await plugin('create ns solar-qa', 'alice')).stderr, /already exists/);
  t.like(await plugin('create ns wind-qa --tenant wind -o name'), {code: 0, stdout: 'namespace/wind-qa\n'});
  await eventually(async () => (await plugin('list ns -o name', 'bob')).stdout.includes('wind-qa'));
});

test('promote sets the label alone, and returns with the rights in force', async t => {
  succeeded(await cluster.create(account('robot')));
  const {stdout, stderr} = await plugin('promote sa robot -n solar-dev', 'eddie');
  t.regex(stderr, /you may not read RoleBindings/);
  t.regex(stdout, /promoted/);

  succeeded(await cluster.create(account('second')));
  const promoted = await plugin('promote sa second -n solar-dev', 'alice');
  t.true(await allows('solar-dev/second', 'create', 'configmaps', 'solar-qa'));
  t.is(promoted.stderr, '');
  t.deepEqual(
    rowsOf(promoted.stdout).slice(2),
    ['dev', 'prod', 'qa'].map(name => `replicator solar-${name} granted`),
  );
  t.is(succeeded(await cluster.get(account('second'))).metadata.annotations, undefined);
});

test('a promotion reaches a namespace that is added later, with no drift', async t => {
  t.is((await plugin('create ns solar-new', 'alice')).code, 0);
  await eventually(() => replicates('solar-new'));
  const {stdout} = await plugin('list promotions -n solar-dev -o wide --no-headers', 'alice');
  t.is(
    rowsOf(stdout)[0],
    'solar-dev robot rules replicator solar-dev,solar-new,solar-prod,solar-qa Active solar webhook',
  );
});

test('demote returns once the rights are gone, and leaves what the Tenant gives by name', async t => {
  t.is((await plugin('promote sa reader -n solar-dev --owner', 'alice')).code, 0);
  t.true(await allows('solar-dev/reader', 'delete', 'namespaces', 'solar-qa'));
  t.like(await plugin('demote sa reader -n solar-dev', 'alice'), {code: 0, stderr: ''});
  t.false(await allows('solar-dev/reader', 'delete', 'namespaces', 'solar-qa'));
  t.true(await allows('solar-dev/reader', 'list', 'pods', 'solar-qa'));

  t.like(await plugin('demote sa robot -n solar-dev', 'alice'), {code: 0, stderr: ''});
  t.false(await replicates('solar-qa'));
});

test('with the webhook down, promote says what is missing, and finishes once it is back', async t => {
  await webhook.killAll();
  const {code, stderr} = await plugin('promote sa robot -n solar-dev --timeout 1s', 'alice');
  t.is(code, 2);
  t.regex(stderr, /no binding yet for replicator in solar-dev.*\n.*the webhook may be down/);
  t.regex((await plugin('list promotions', 'alice')).stderr, /solar-dev\/robot lacks replicator/);
  await webhook.start();
  t.is((await plugin('promote sa robot -n solar-dev', 'alice')).code, 0);
  t.true(await replicates('solar-prod'));
});
