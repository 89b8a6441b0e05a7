// `export` and `apply --adopt` on objects in the shape that Capsule leaves. migration.test.ts runs Capsule itself.
import {readFileSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {Readable} from 'node:stream';
import test from 'ava';
import {compile} from '../../lib/compiler/compile.js';
import {prepareTakeover} from '../../lib/features/migrate/adopt/adopt.js';
import {connect} from '../../lib/kube/client/connect.js';
import {
  addCapsuleReplication,
  addCapsuleTenant,
  installCapsuleObjects,
  operatorDeployment,
  operatorUser,
} from '../support/capsule-objects.js';
import {folderWith} from '../support/cli.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {configMap, globalResource, inNamespace, raw, secret, tenantResource} from '../support/replication.js';
import {account, namespace as namespaceOf, tenant} from '../support/repository.js';
import {folderOf, podOf} from '../support/tenants.js';

const cluster = await useControlPlane();
await installCapsuleObjects(cluster);
await addCapsuleTenant(
  cluster,
  'solar',
  {
    owners: [{kind: 'User', name: 'alice'}],
    containerRegistries: {allowed: ['quay.io']},
    resourceQuotas: {scope: 'Tenant', items: [{hard: {pods: '6'}}]},
    networkPolicies: {items: [{podSelector: {}, policyTypes: ['Ingress']}]},
    namespaceOptions: {additionalMetadata: {labels: {cost: 'solar'}}},
    rules: [{permissions: {promotions: [{clusterRoles: ['view']}]}}],
  },
  {'solar-a': {env: 'test'}, 'solar-b': {}},
);
await addCapsuleTenant(
  cluster,
  'wind',
  {
    owners: [{kind: 'User', name: 'bob'}],
    namespaceOptions: {managedMetadataOnly: true},
    rules: [
      {enforce: {action: 'allow', workloads: {registries: [{exp: 'quay.io/.*'}]}, network: {policies: {}}}},
    ],
  },
  {'wind-a': {}},
);
succeeded(await cluster.create(account('solar-a', 'bot', {'projectcapsule.dev/promote': 'true'})));

const runner = {
  apiVersion: 'v1',
  kind: 'ServiceAccount',
  metadata: {name: 'runner', labels: {dropped: 'later'}},
};
const shared = {namespace: 'default', labels: {share: 'yes'}};
await cluster.applyObjects([
  configMap('roots', {pem: 'one'}, shared),
  configMap('private', {}, {namespace: 'default'}),
] as any[]);
const sharedOf = (kind: string) => ({
  apiVersion: 'v1',
  kind,
  namespace: 'default',
  selector: {matchLabels: {share: 'yes'}},
});
await addCapsuleReplication(
  cluster,
  globalResource('base', [{...raw(runner), namespacedItems: [sharedOf('ConfigMap')]}]),
  ['solar-a', 'solar-b', 'wind-a']
    .flatMap(name => [inNamespace(name, runner), inNamespace(name, configMap('roots', {pem: 'one'}))])
    .concat(inNamespace('solar-a', configMap('stale'))),
);
const team = tenantResource('solar-a', 'team', [raw(configMap('team'))]);
await addCapsuleReplication(
  cluster,
  team,
  ['solar-a', 'solar-b'].map(name => inNamespace(name, configMap('team'))),
);

const alice = {user: 'alice', groups: ['projectcapsule.dev']};
const folder = join(folderWith(), 'exported');
const kubectl = async (line: string) => (await cluster.kubectl(line.split(' '))).stdout;
const statusOf = async (reply: Promise<{status: number}>) => (await reply).status;
const uids = () => kubectl('get namespaces,quota,networkpolicies -A -o jsonpath={.items[*].metadata.uid}');
const copies = async (label: string): Promise<any[]> =>
  JSON.parse(await kubectl(`get configmaps,serviceaccounts -A -l ${label} -o json`)).items;
const copiesBefore = await copies('projectcapsule.dev/created-by');
const adminBinding = () =>
  kubectl('get rolebindings -n solar-a -o jsonpath={.items[?(@.roleRef.name=="admin")].metadata.uid}');
const [uidsBefore, bindingBefore] = [await uids(), await adminBinding()];

test.serial("apply and doctor say that the cluster is Capsule's", async t => {
  const applied = await cluster.capsule(['apply', folderOf(tenant('solar', ['solar-a'])), '--yes']);
  t.is(applied.code, 1);
  t.regex(applied.stderr, /this cluster is Capsule's: its operator runs as Deployment capsule-system\//);
  t.regex((await cluster.capsule(['doctor'])).stdout, /^error +capsule: found$/m);
});

test.serial('export writes what an author would have, and reports the differences', async t => {
  const {code, stdout, stderr} = await cluster.capsule(['export', folder]);
  t.is(code, 0, stderr);
  t.regex(stdout, /wind: spec\.rules\[0].*'quay\.io\/\.\*' has to match a whole value/);
  t.regex(stdout, /solar: a tenant-wide quota is split evenly/);

  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  t.notRegex(
    read('tenants/solar.yaml'),
    /uid|ownerReferences|finalizers|status|managed-by|allowed-registries/,
  );
  t.is(read('tenants/solar.yaml').match(/cost: solar/g)?.length, 1);
  t.regex(read('tenants/solar.yaml'), /allowOwnerPromotion: false[^]*env: test[^]*name: bot/);
  t.notRegex(read('configuration.yaml'), /enableTLSReconciler|helm/i);
  t.like(await cluster.capsule(['export', folder]), {code: 1, stdout: ''});
});

test.serial('export writes replications with their sources', t => {
  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  t.regex(read('replications.yaml'), /^kind: GlobalTenantResource/m);
  t.notRegex(read('replications.yaml'), /pruningOnDelete|resyncPeriod|cordoned|finalizers|status/);
  t.regex(read('tenants/solar.yaml'), /^kind: TenantResource/m);
  t.deepEqual(read('sources.yaml').match(/name: .*/g), ['name: roots']);
});

test.serial("export writes a Secret's value only if asked, and says what it has left out", async t => {
  const source = secret('pull', {password: 'in-the-source'}, shared);
  const applied = await cluster.kubectl(['apply', '-f', '-'], {stdin: JSON.stringify(source)});
  t.is(applied.code, 0);
  const secrets = globalResource('secrets', [
    {namespacedItems: [sharedOf('Secret')]},
    raw(secret('raw', {token: 'in-the-item'})),
  ]);
  await cluster.applyObjects([secrets]);
  const exported = async (...flags: string[]) => {
    const into = folderWith();
    const result = await cluster.capsule(['export', into, ...flags]);
    const text = ['replications.yaml', 'sources.yaml']
      .map(name => readFileSync(join(into, name), 'utf8'))
      .join('');
    return {
      ...result,
      values: ['in-the-source', btoa('in-the-source'), 'in-the-item'].filter(value =>
        (text + result.stdout + result.stderr).includes(value),
      ),
    };
  };

  const unasked = await exported();
  t.like(unasked, {code: 1});
  t.deepEqual(unasked.values, []);
  t.regex(
    unasked.stdout,
    /Not written:\n.*secrets reads Secret default\/pull: [^]*Secrets in the rawItems of GlobalTenantResource\/secrets/,
  );
  t.deepEqual(unasked.stderr.match(/\[[a-z-]+]$/gm), ['[source-missing]', '[invalid-value]']);
  const asked = await exported('--with-secrets');
  t.is(asked.code, 0, asked.stderr);
  t.deepEqual(asked.values, [btoa('in-the-source'), 'in-the-item']);
});

test.serial('a takeover warns of the replications and copies that the repository lacks', async t => {
  const {code, stderr} = await cluster.capsule(['apply', folder, '--adopt', '--dry-run']);
  t.is(code, 0);
  t.regex(stderr, /GlobalTenantResource\/secrets is not in the repository/);
  t.regex(
    stderr,
    /GlobalTenantResource\/base made copies that the repository does not render.*: ConfigMap solar-a\/stale$/m,
  );
  t.notRegex(stderr, /TenantResource\/solar-a\/team|exists already/);
});

test.serial('export saves what we lack, and asks for a decision', async t => {
  const pool = {
    apiVersion: 'capsule.clastix.io/v1beta2',
    kind: 'ResourcePool',
    metadata: {name: 'pool'},
    spec: {quota: {}},
  };
  await cluster.applyObjects([pool]);
  const {code, stdout} = await cluster.capsule(['export', folderWith()]);
  t.is(code, 1);
  t.regex(stdout, /Not supported:\n {2}- 1 ResourcePool object/);
});

test.serial('a takeover needs every namespace, and consent', async t => {
  const partial = await cluster.capsule(['apply', join(folder, 'tenants/solar.yaml'), '--adopt', '--yes']);
  t.regex(partial.stderr, /Tenant "wind" is missing; namespace "wind-a" of tenant "wind" is missing/);
  t.regex((await cluster.capsule(['apply', folder, '--adopt'])).stderr, /add --yes/);
  t.is((await cluster.capsule(['apply', folder, '--adopt', '--dry-run'])).code, 0);
  t.is(await kubectl('get validatingadmissionpolicies -o name'), '');
});

test.serial("the rules are in force, and the operator shut out, before Capsule's webhooks go", async t => {
  const {output} = await compile([folder], {stdin: Readable.from([]), env: {}});
  const takeover = await prepareTakeover(await connect({}, cluster.envFor()), output!);
  const progress = (_done: number, _total: number, activity: string) => {
    if (activity === "retiring Capsule's webhooks") throw new Error('stopped');
  };
  await t.throwsAsync(takeover.run({progress, warning() {}}), {message: 'stopped'});

  t.not(await kubectl('get validatingwebhookconfigurations -o name'), '');
  await eventually(
    async () =>
      (await statusOf(cluster.create(podOf('solar-a', 'evil.example/app'), {as: alice, dryRun: true}))) ===
      403,
  );
  const relabel = {metadata: {labels: {by: 'capsule'}}};
  t.is(await statusOf(cluster.patch(namespaceOf('solar-a'), relabel, {as: operatorUser, dryRun: true})), 403);
  // Capsule's webhook would refuse a write that drops the reference, and would drop our keys under managedMetadataOnly.
  t.is(await kubectl('get namespace solar-a -o jsonpath={.metadata.ownerReferences[0].name}'), 'solar');
  t.is(await kubectl('get tenant wind -o jsonpath={.spec.namespaceOptions.managedMetadataOnly}'), 'false');
  t.regex((await cluster.capsule(['apply', folder, '--yes'])).stderr, /not finished/);
});

test.serial('a second run finishes it, and adopts objects in place', async t => {
  const {stderr} = await cluster.applyRepository(folder, ['--adopt']);
  t.regex(stderr, /helm uninstall capsule -n capsule-system --no-hooks/);
  t.deepEqual([await uids(), await adminBinding()], [uidsBefore, bindingBefore]);
  t.is(succeeded(await cluster.get(operatorDeployment)).spec.replicas, 0);
  t.is(await kubectl('get validatingwebhookconfigurations,mutatingwebhookconfigurations -o name'), '');
  t.notRegex(
    await kubectl('get namespaces,tenants,rolebindings,quota,networkpolicies -A -o yaml'),
    /ownerReferences|projectcapsule\.dev\/(finalize|managed-by)|capsule-solar-1-/,
  );
  t.is(await kubectl('get quota capsule-solar-0 -n solar-a -o jsonpath={.spec.hard.pods}'), '3');
  t.is(await kubectl('get tenant wind -o jsonpath={.spec.namespaceOptions.managedMetadataOnly}'), 'true');
});

test.serial('afterwards owners work as before, and create no namespace', async t => {
  const options = {as: alice, dryRun: true};
  t.is(await statusOf(cluster.create(podOf('solar-a', 'quay.io/app'), options)), 201);
  t.is(await statusOf(cluster.create(podOf('solar-a', 'evil.example/app'), options)), 403);
  t.is(await statusOf(cluster.create(namespaceOf('mine'), options)), 403);
  t.is(
    await statusOf(
      cluster.request('GET', '/api/v1/namespaces/solar-b/pods', {as: 'system:serviceaccount:solar-a:bot'}),
    ),
    200,
  );
  t.like(await cluster.capsule(['apply', folder, '--adopt']), {code: 0, stdout: ''});
  t.regex((await cluster.capsule(['doctor', folder])).stdout, /stopped but still installed/);
});

test.serial("Capsule's copies are adopted in place and guarded, and follow Git from then on", async t => {
  const uidsOf = (objects: any[]) => objects.map(({metadata}) => metadata.uid);
  const adopted = await copies('capsule-gitops/copy');
  t.deepEqual(uidsOf(adopted), uidsOf(copiesBefore.filter(({metadata}) => metadata.name !== 'stale')));
  t.notRegex(
    JSON.stringify(adopted),
    /ownerReferences|(projectcapsule\.dev|capsule\.clastix\.io)\/(created|managed)-by/,
  );
  t.is(await statusOf(cluster.delete(inNamespace('solar-a', runner), {as: alice, dryRun: true})), 403);
  t.is(succeeded(await cluster.get(team)).metadata.finalizers, undefined);

  // An operator that has not ended yet would mark them as its own again.
  const byOperator = (object: any) =>
    statusOf(cluster.patch(object, {metadata: {labels: {by: 'capsule'}}}, {as: operatorUser, dryRun: true}));
  t.is(await byOperator(inNamespace('solar-a', runner)), 403);
  t.is(await byOperator(team), 403);
  t.is(await byOperator(configMap('private', {}, {namespace: 'default'})), 200);

  const file = join(folder, 'replications.yaml');
  t.is((await copies('dropped')).length, 3);
  writeFileSync(file, readFileSync(file, 'utf8').replace('dropped: later', 'added: later'));
  await cluster.applyRepository(folder);
  t.deepEqual(await copies('dropped'), []);
});
