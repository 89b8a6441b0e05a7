// The owners' commands on a cluster that Capsule itself runs.
import anyTest from 'ava';
import {capsuleGroup, hasCapsule, startCapsule} from '../support/capsule.js';
import {eventually, succeeded, type TestCluster, useControlPlane} from '../support/control-plane.js';
import {account, ownerFiles, ownerTools, rowsOf} from '../support/owners.js';

const test = hasCapsule ? anyTest.serial : anyTest.skip;
const alice = {user: 'alice', groups: [capsuleGroup]};
let cluster: TestCluster;
let operator: Awaited<ReturnType<typeof startCapsule>>;
let {plugin, allows} = {} as ReturnType<typeof ownerTools>;

if (hasCapsule) {
  cluster = await useControlPlane();
  ({plugin, allows} = ownerTools(cluster));
  operator = await startCapsule(cluster, {unlimited: true, options: {allowServiceAccountPromotion: true}});
  const {replicator, monitor, solar} = ownerFiles();
  await eventually(() => cluster.applyObjects([replicator, monitor, solar]).then(() => true));
  await operator.createNamespace('solar-dev', 'alice', {env: 'dev'});
  succeeded(await cluster.create(account('robot')));
}

test('create namespace returns once the owner can work in it', async t => {
  const {stdout, stderr} = await plugin('create namespace solar-prod', alice);
  t.deepEqual({stdout, stderr}, {stdout: 'namespace/solar-prod created in tenant solar\n', stderr: ''});
  t.is((await cluster.create(account('first', 'solar-prod'), {as: alice})).status, 201);
});

test('list shows an owner the namespace that they name, and says that there may be more', async t => {
  const {code, stdout, stderr} = await plugin('list ns -n solar-dev --no-headers', alice);
  t.deepEqual([code, rowsOf(stdout)], [0, ['solar-dev solar admin Active AGE']]);
  t.regex(stderr, /Capsule runs this cluster.*other namespaces/);
  t.is((await plugin('list ns -o name')).stdout, 'namespace/solar-dev\nnamespace/solar-prod\n');
  t.regex((await plugin('version', alice)).stdout, /Capsule runs this cluster/);
});

test('describe shows what the caller may read, and says what they may not', async t => {
  const {stdout, stderr} = await eventually(async () => {
    const result = await plugin('describe ns solar-dev', alice);
    return result.stdout.includes('BUDGET') && result;
  });
  t.true(rowsOf(stdout).includes('Registries: quay.io or harbor.example'));
  t.regex(stderr, /Capsule does not let you read tenant "solar"/);
  t.true(
    rowsOf((await plugin('describe ns solar-dev')).stdout).includes('rules[1] deny Service types NodePort'),
  );
  t.true(
    rowsOf((await plugin('describe tenant solar')).stdout).includes('Namespaces: solar-dev, solar-prod'),
  );
});

test('promote sets the label and waits for the bindings, and demote until they are gone', async t => {
  const promoted = await plugin('promote sa robot -n solar-dev', alice);
  t.true(await allows('solar-dev/robot', 'create', 'configmaps', 'solar-dev'));
  t.deepEqual(rowsOf(promoted.stdout).slice(2), ['replicator solar-dev granted']);
  t.regex(promoted.stderr, /shows only the bindings in solar-dev/);

  const row = async (as?: typeof alice) =>
    rowsOf((await plugin('list promotions -n solar-dev --no-headers', as)).stdout);
  t.deepEqual(await row(alice), ['solar-dev robot rules replicator solar-dev Active']);
  t.deepEqual(await row(), ['solar-dev robot rules replicator solar-dev,solar-prod Active']);

  const demoted = await plugin('demote sa robot -n solar-dev', alice);
  t.false(await allows('solar-dev/robot', 'create', 'configmaps', 'solar-dev'));
  t.deepEqual(rowsOf(demoted.stdout).slice(2), ['replicator solar-dev revoked']);
});

test('--owner works too', async t => {
  t.is((await plugin('promote sa robot -n solar-dev --owner', alice)).code, 0);
  t.true(await allows('solar-dev/robot', 'delete', 'namespaces', 'solar-dev'));
  t.is((await plugin('demote sa robot -n solar-dev --owner', alice)).code, 0);
  t.false(await allows('solar-dev/robot', 'delete', 'namespaces', 'solar-dev'));
});

test('where no rule selects the account, promote says what it cannot know', async t => {
  const {solar} = ownerFiles();
  succeeded(await cluster.patch(solar, {spec: {rules: []}}));
  await eventually(async () => {
    const {metadata, status} = succeeded(await cluster.get(solar));
    return status.observedGeneration === metadata.generation;
  });
  const {code, stderr} = await plugin('promote sa robot -n solar-dev --timeout 2s', alice);
  t.is(code, 2);
  t.regex(stderr, /the label is set, but there is no binding yet\n.*maybe no rule selects this account/);
  t.regex((await plugin('promote sa robot -n solar-dev', 'vera')).stderr, /no owner|forbidden/);
});
