import {readFileSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {Readable} from 'node:stream';
import {setTimeout as sleep} from 'node:timers/promises';
import ava from 'ava';
import {compile} from '../../lib/compiler/compile.js';
import {prepareTakeover} from '../../lib/features/migrate/adopt/adopt.js';
import {connect} from '../../lib/kube/client/connect.js';
import {capsuleGroup, hasCapsule, startCapsule} from '../support/capsule.js';
import {folderWith, projectRoot} from '../support/cli.js';
import {
  eventually,
  runProgram,
  succeeded,
  type TestCluster,
  useControlPlane,
} from '../support/control-plane.js';
import {configMap, globalResource, raw} from '../support/replication.js';
import {namespace as namespaceOf} from '../support/repository.js';
import {folderOf, podOf, tenantOf} from '../support/tenants.js';

const test = hasCapsule ? ava.serial : ava.serial.skip;

const alice = {user: 'alice', groups: [capsuleGroup]};
const bob = {user: 'bob', groups: [capsuleGroup]};
const solar = tenantOf('solar', 'alice', '', {
  containerRegistries: {allowed: ['quay.io']},
  resourceQuotas: {scope: 'Tenant', items: [{hard: {pods: '6'}}]},
  limitRanges: {items: [{limits: [{type: 'Container', defaultRequest: {cpu: '10m'}}]}]},
  networkPolicies: {items: [{podSelector: {}, policyTypes: ['Ingress']}]},
  namespaceOptions: {additionalMetadata: {labels: {cost: 'solar'}}},
  storageClasses: {matchLabels: {tier: 'fast'}},
  rules: [
    {permissions: {promotions: [{clusterRoles: ['view']}]}},
    {quota: [{name: 'services', hard: {services: '4'}}]},
  ],
});
const wind = tenantOf('wind', 'bob', '', {
  namespaceOptions: {managedMetadataOnly: true},
  rules: [{enforce: {action: 'allow', workloads: {registries: [{exp: 'quay.io/.*'}]}}}],
});
const bot = {
  apiVersion: 'v1',
  kind: 'ServiceAccount',
  metadata: {name: 'bot', namespace: 'solar-a', labels: {'projectcapsule.dev/promote': 'true'}},
};
const folder = join(folderWith(), 'exported');

let cluster: TestCluster;
let operator: Awaited<ReturnType<typeof startCapsule>>;
let uidsBefore: string[];

const kubectl = async (line: string) => (await cluster.kubectl(line.split(' '))).stdout;
const uids = async () =>
  (
    await kubectl(
      'get namespaces,pods -A -l !app.kubernetes.io/name,kubernetes.io/metadata.name!=wind-new -o jsonpath={.items[*].metadata.uid}',
    )
  ).split(' ');
const ownerOfCopy = () =>
  kubectl('get configmap copied -n solar-a -o jsonpath={.metadata.ownerReferences[0].name}');
const botMayRead = async () =>
  (await cluster.request('GET', '/api/v1/namespaces/solar-b/pods', {as: 'system:serviceaccount:solar-a:bot'}))
    .status === 200;

test('Capsule runs two tenants with namespaces and Pods', async t => {
  cluster = await useControlPlane();
  operator = await startCapsule(cluster, {unlimited: true, options: {allowServiceAccountPromotion: true}});
  const storageClass = (name: string, metadata: object) => ({
    apiVersion: 'storage.k8s.io/v1',
    kind: 'StorageClass',
    metadata: {name, ...metadata},
    provisioner: 'example.com/disk',
  });
  await cluster.applyObjects([
    storageClass('ssd', {labels: {tier: 'fast'}}),
    storageClass('hdd', {annotations: {'storageclass.kubernetes.io/is-default-class': 'true'}}),
    solar,
    wind,
    {
      apiVersion: solar.apiVersion,
      kind: 'TenantOwner',
      metadata: {name: 'ops', labels: {'projectcapsule.dev/tenant': 'solar'}},
      spec: {kind: 'Group', name: 'ops'},
    },
  ]);
  await operator.createNamespace('solar-a', 'alice', {env: 'test'});
  await operator.createNamespace('solar-b', 'alice');
  await operator.createNamespace('wind-a', 'bob');
  const create = (object: any, as: typeof alice) =>
    eventually(async () => succeeded(await cluster.create(object, {as})));
  const counted = (pods: string) =>
    eventually(
      async () =>
        (await kubectl('get quota capsule-solar-0 -n solar-b -o jsonpath={.status.used.pods}')) === pods,
    );
  // A Pod that comes before the quota's first count is missed until the next, minutes later.
  await counted('0');
  for (const name of ['one', 'two', 'three', 'four'])
    await create(podOf('solar-b', 'quay.io/app', name), alice);
  await create(podOf('wind-a', 'quay.io/app', 'one'), bob);
  await create(bot, alice);
  t.true(await eventually(botMayRead));
  await cluster.applyObjects([globalResource('base', [raw(configMap('copied'))])]);
  await eventually(async () => (await ownerOfCopy()) === 'base');
  await counted('4');
  uidsBefore = await uids();
});

test("apply and doctor say that the cluster is Capsule's", async t => {
  const applied = await cluster.capsule(['apply', folderOf(solar), '--yes']);
  t.is(applied.code, 1);
  t.regex(applied.stderr, /this cluster is Capsule's: its operator runs as Deployment capsule-system\//);
  t.regex((await cluster.capsule(['doctor'])).stdout, /^error +capsule: found$/m);
});

test('export writes what an author would have, and reports the differences', async t => {
  const {code, stdout, stderr} = await cluster.capsule(['export', folder]);
  t.is(code, 0, stderr);
  t.regex(
    stdout,
    /wind: spec\.rules\[0]\.enforce\.workloads\.registries\[0]\.exp: 'quay\.io\/\.\*' has to match a whole value/,
  );
  t.regex(stdout, /"solar-b" uses 4 of pods and would get a share of 3/);
  t.regex(stdout, /Only with the webhook:\n.*creating namespaces/);

  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  t.notRegex(
    read('tenants/solar.yaml'),
    /uid|resourceVersion|ownerReferences|finalizers|status|managed-by|allowed-registries/,
  );
  t.is(read('tenants/solar.yaml').match(/cost: solar/g)?.length, 1);
  t.regex(read('tenants/solar.yaml'), /env: test[^]*name: bot/);
  t.regex(read('capsule.yaml'), /storageClass: hdd/);
  t.notRegex(read('classes.yaml'), /hdd/);
  t.notRegex(read('configuration.yaml'), /admission|helm/i);
  t.like(await cluster.capsule(['export', folder]), {code: 1, stdout: ''});
});

test('export saves what we lack, and asks for a decision', async t => {
  const pool = {
    apiVersion: solar.apiVersion,
    kind: 'ResourcePool',
    metadata: {name: 'pool'},
    spec: {quota: {hard: {pods: '1'}}, selectors: [{matchLabels: {pooled: 'yes'}}]},
  };
  await cluster.applyObjects([pool]);
  const {code, stdout, stderr} = await cluster.capsule(['export', folderWith()]);
  t.is(code, 1);
  t.regex(stdout, /Not supported:\n {2}- 1 ResourcePool object/);
  t.regex(stderr, /not-supported\.yaml:\d+:\d+: error: .*ResourcePool/);
});

test('a takeover needs every namespace, and consent', async t => {
  const partial = await cluster.capsule(['apply', join(folder, 'tenants/solar.yaml'), '--adopt', '--yes']);
  t.is(partial.code, 1);
  t.regex(partial.stderr, /Tenant "wind" is missing; namespace "wind-a" of tenant "wind" is missing/);
  t.regex((await cluster.capsule(['apply', folder, '--adopt'])).stderr, /add --yes/);
  t.is((await cluster.capsule(['apply', folder, '--adopt', '--dry-run'])).code, 0);
  t.is(await kubectl('get validatingadmissionpolicies -o name'), '');
});

test('a takeover that is stopped and run again never opens a gap or locks an owner out', async t => {
  const faults = new Set<string>();
  let rounds = 0;
  let going = true;
  const expect = async (wanted: boolean, what: string, attempt: Promise<{status: number; body: any}>) => {
    const {status, body} = await attempt;
    if (status < 300 !== wanted) faults.add(`${what}: ${body.message ?? 'admitted'}`);
  };
  async function keepTrying() {
    for (; going; rounds++, await sleep(20)) {
      for (const [namespace, as] of [
        ['solar-a', alice],
        ['wind-a', bob],
      ] as const) {
        await expect(true, 'a good Pod', cluster.create(podOf(namespace, 'quay.io/app'), {as, dryRun: true}));
        await expect(
          false,
          'a bad Pod',
          cluster.create(podOf(namespace, 'evil.example/app'), {as, dryRun: true}),
        );
      }
      const label = (name: string) =>
        cluster.patch(namespaceOf(name), {metadata: {labels: {mine: 'yes'}}}, {as: alice, dryRun: true});
      await expect(false, 'a patch of kube-system', label('kube-system'));
      await expect(false, "a patch of bob's namespace", label('wind-a'));
      await expect(true, 'a patch of her own', label('solar-a'));
      if (!(await botMayRead())) faults.add('the promoted account lost its role');
    }
  }
  // There is no kubelet to end the operator when its Deployment is scaled down.
  async function actAsKubelet() {
    while (going && (await cluster.get(operator.deployment)).body.spec.replicas > 0) await sleep(20);
    if (going) await operator.stop();
  }
  async function takeOver() {
    // A namespace that Capsule does not know has to wait until its webhooks are gone.
    writeFileSync(
      join(folder, 'new.json'),
      JSON.stringify(namespaceOf('wind-new', {'capsule.clastix.io/tenant': 'wind'})),
    );
    const {output} = await compile([folder], {stdin: Readable.from([]), env: {}});
    for (const stop of [
      'applying RoleBinding',
      "retiring Capsule's webhooks",
      'cutting the ties to Capsule',
      'applying Tenant',
    ]) {
      const progress = (_done: number, _total: number, activity: string) => {
        if (activity === stop) throw new Error('stopped');
      };
      const prepared = await prepareTakeover(await connect({}, cluster.envFor()), output!);
      await t.throwsAsync(prepared.run({progress, warning() {}}), {message: 'stopped'}, stop);
      t.regex((await cluster.capsule(['apply', folder, '--yes'])).stderr, /not finished/);
    }
    return cluster.applyRepository(folder, ['--adopt']);
  }

  const [{stderr}] = await Promise.all([
    takeOver().finally(() => (going = false)),
    keepTrying(),
    actAsKubelet(),
  ]);
  t.deepEqual([...faults], []);
  t.true(rounds > 10);
  t.regex(stderr, /helm uninstall capsule -n capsule-system --no-hooks/);
  t.deepEqual(await uids(), uidsBefore);
});

test('afterwards nothing is tied to Capsule, and nothing is left to apply', async t => {
  t.notRegex(
    await kubectl('get namespaces,tenants,rolebindings,quota,limitranges,networkpolicies -A -o yaml'),
    /ownerReferences|projectcapsule\.dev\/finalize/,
  );
  t.is(await kubectl('get validatingwebhookconfigurations,mutatingwebhookconfigurations -o name'), '');
  t.is(await kubectl('get tenant solar -o jsonpath={.status.size}'), '2');
  t.like(await cluster.capsule(['apply', folder, '--adopt']), {code: 0, stdout: ''});
  t.regex((await cluster.capsule(['doctor', folder])).stdout, /stopped but still installed/);
});

test('the way back in the manual gives the cluster to Capsule, and it can be taken over again', async t => {
  const [, wayBack] = readFileSync(join(projectRoot, 'docs/migrating.md'), 'utf8').split('## Going back');
  const [giveBack, start, clear] = [...wayBack!.matchAll(/```sh\n([^]*?)```/g)].map(
    ([, script]) =>
      async () => {
        const {code, stderr} = await runProgram('sh', ['-ec', script!], {env: cluster.envFor()});
        t.is(code, 0, stderr);
      },
  );
  await operator.restoreCrds();
  await giveBack!();
  await start!();
  await operator.restart();
  await clear!();

  t.is(await kubectl('get validatingadmissionpolicies -o name'), '');
  await eventually(async () => {
    const {body} = await cluster.create(podOf('solar-a', 'evil.example/app'), {as: alice, dryRun: true});
    return /admission webhook .* denied/.test(body.message);
  });
  t.is((await cluster.create(podOf('solar-a', 'quay.io/app'), {as: alice, dryRun: true})).status, 201);
  t.true(await eventually(botMayRead));
  await eventually(async () => (await ownerOfCopy()) === 'base');

  await cluster.applyRepository(folder, ['--adopt']);
  t.is(await ownerOfCopy(), '');
  await operator.stop();
  t.deepEqual(await uids(), uidsBefore);
});

test("uninstalling Capsule takes nothing of ours, and deleting the Tenants' CRD no namespace", async t => {
  await operator.helm(['uninstall', 'capsule', '--no-hooks']);
  const {stdout} = await cluster.capsule(['apply', folder, '--dry-run']);
  t.is(
    stdout,
    ['', 'Binding']
      .map(ending => `prune  ValidatingAdmissionPolicy${ending} capsule-gitops-takeover\n`)
      .join(''),
  );
  // The export said that solar-b uses more than its share, and doctor says so until the budget is raised.
  const file = join(folder, 'tenants/solar.yaml');
  await cluster.applyRepository(folder);
  t.regex(
    (await cluster.capsule(['doctor', folder])).stdout,
    /"solar-b" uses 4 of pods, and its share .* is 3/,
  );
  writeFileSync(file, readFileSync(file, 'utf8').replace(/(pods: .)6/, '$18'));
  await cluster.applyRepository(folder);
  const health = await cluster.capsule(['doctor', folder, '--strict']);
  t.is(health.code, 0, health.stdout);

  await kubectl('delete crd tenants.capsule.clastix.io');
  t.deepEqual(await uids(), uidsBefore);
  t.notRegex(await kubectl('get namespaces'), /Terminating/);
});
