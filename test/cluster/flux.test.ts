// The life of examples/ under the real Flux, set up as docs/argocd.md says. The steps build on each other.
import {cpSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import anyTest from 'ava';
import {livingNamespaces, mayCreate} from '../support/argocd-scenario.js';
import {gitRepository, type GitRepository} from '../support/argocd.js';
import {capsule, folderWith, projectRoot} from '../support/cli.js';
import {eventually, succeeded, type TestCluster, useControlPlane} from '../support/control-plane.js';
import {type Flux, fluxBinaries, fluxUser, useFlux} from '../support/flux.js';
import {namespace, settings} from '../support/repository.js';
import {leftInHome} from '../support/webhook-switch.js';
import {pod, queries, refusal, useWebhook} from '../support/webhook.js';

const test = fluxBinaries ? anyTest.serial : anyTest.serial.skip;
const namespaces = ['solar-prod', 'solar-test', 'wind-dev', 'wind-prod'];
const robot = 'system:serviceaccount:solar-test:robot';
const tenants = folderWith();
let cluster: TestCluster;
let repository: GitRepository;
let flux: Flux;

const may = (user: string, within: string) => mayCreate(cluster, user, 'configmaps', within);
const foreignPod = () => cluster.create(pod('wind-prod', 'p', {image: 'evil.example/x'}), {dryRun: true});

function edit(file: string, from: string, to: string) {
  const path = join(tenants, file);
  writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));
}

/** What CI does. */
async function publish() {
  const output = join(repository.folder, 'rendered');
  const {code, stderr} = await capsule(['render', tenants, '--strict', '--output-dir', output]);
  if (code !== 0) throw new Error(stderr);
  repository.commit();
}

async function sync() {
  await publish();
  await flux.synced('shared', 'tenants');
}

/** What Flux reports to have created, changed or deleted while `action` ran. */
async function changesDuring(action: () => Promise<unknown>) {
  const from = flux.log().length;
  await action();
  return (
    flux
      .log()
      .slice(from)
      .match(/"[^"]+":"(created|configured|deleted)"/g) ?? []
  );
}

test('two Kustomizations bring an empty cluster to the repository', async t => {
  cluster = await useControlPlane({users: ['alice', 'bob', fluxUser]});
  cpSync(join(projectRoot, 'examples'), tenants, {recursive: true});
  repository = gitRepository();
  await publish();
  flux = await useFlux(cluster, repository);
  const changes = await changesDuring(async () => {
    await cluster.applyObjects([
      flux.kustomization('shared', {path: './rendered/shared'}),
      flux.kustomization('tenants', {path: './rendered/tenants', dependsOn: [{name: 'shared'}]}),
    ]);
    await flux.synced('shared', 'tenants');
  });
  t.true(changes.includes('"Namespace/wind-prod":"created"'));
  t.notRegex(flux.log(), /"level":"error"/);
  t.true(await may('alice', 'solar-prod'));
  await eventually(async () => /capsule-gitops/.test(refusal(await foreignPod())));
});

test('doctor finds no drift, and Flux none either', async t => {
  const {code, stdout} = await cluster.capsule(['doctor', tenants, '--strict']);
  t.is(code, 0, stdout);
  t.deepEqual(await changesDuring(() => flux.synced('shared', 'tenants')), []);
});

test('Flux drops the status of a Tenant, and its owner sees it all the same', async t => {
  t.is((await queries(cluster).tenantNamed('solar')).status, undefined);
  const {stdout} = await cluster.capsule(['list', 'tenants', '-o', 'json'], {as: 'alice'});
  t.like(JSON.parse(stdout).items[0], {status: {size: 2, namespaces: ['solar-prod', 'solar-test']}});
});

test('a live promotion survives a sync, also one that writes its slot', async t => {
  const account = {
    apiVersion: 'v1',
    kind: 'ServiceAccount',
    metadata: {name: 'robot', namespace: 'solar-test'},
  };
  succeeded(await cluster.create(account, {as: 'alice'}));
  const promoted = await cluster.kubectl(['capsule', 'promote', 'sa', 'robot', '-n', 'solar-test'], {
    as: 'alice',
  });
  t.is(promoted.code, 0, promoted.stderr);
  t.deepEqual(await changesDuring(() => flux.synced('shared', 'tenants')), []);

  const slots = '/apis/rbac.authorization.k8s.io/v1/namespaces/solar-prod/rolebindings';
  const slot = (await queries(cluster).items(`${slots}?labelSelector=capsule-gitops/slot`)).find(
    each => each.subjects,
  );
  const path = `${slots}/${slot.metadata.name}`;
  succeeded(
    await cluster.request('PATCH', path, {body: {metadata: {labels: {'projectcapsule.dev/tenant': 'x'}}}}),
  );
  await flux.synced('tenants');
  t.like(await queries(cluster).read(path), {
    metadata: {labels: slot.metadata.labels},
    subjects: slot.subjects,
  });
  t.true(await may(robot, 'solar-prod'));
});

test("Flux reverts an owner's kubectl label, unless it names another field manager", async t => {
  const label = (...args: string[]) =>
    cluster.kubectl(['label', 'namespace', 'wind-dev', ...args], {as: 'bob'});
  t.is((await label('plain=yes')).code, 0);
  t.is((await label('named=yes', '--field-manager=bob')).code, 0);
  await flux.synced('tenants');
  t.like((await queries(cluster).namespaceNamed('wind-dev')).metadata.labels, {
    plain: undefined,
    named: 'yes',
  });
});

test('a removed owner loses the access that we granted', async t => {
  edit('tenants/wind.yaml', 'name: bob', 'name: carol');
  await sync();
  await eventually(async () => !(await may('bob', 'wind-prod')));
  t.true(await may('carol', 'wind-prod'));
  t.is((await cluster.get(namespace('wind-prod'), {as: 'bob'})).status, 403);
});

test("a tenant's Kustomization with a serviceAccountName is held by the guards", async t => {
  const forged = {
    apiVersion: 'v1',
    kind: 'ConfigMap',
    metadata: {name: 'forged', namespace: 'solar-test', labels: {'capsule-gitops/managed-by': 'git'}},
  };
  const rights = ['create', 'rolebinding', 'robot', '-n', 'solar-test', '--clusterrole=edit'];
  t.is((await cluster.kubectl([...rights, '--serviceaccount=solar-test:robot'], {as: 'alice'})).code, 0);
  repository.commit({'own/forged.yaml': forged});
  await flux.synced();
  const own = flux.kustomization('own', {path: './own', serviceAccountName: 'robot'}, 'solar-test');
  succeeded(await cluster.create(own));
  const {status, message} = await flux.reconcile(own);
  t.is(status, 'False');
  t.regex(message, /capsule-gitops-rendered/);
});

test('with the webhook, what it writes stays, and turning it off leaves nothing in its namespace', async t => {
  const webhook = await useWebhook(cluster);
  t.teardown(async () => void (await webhook.killAll()));
  writeFileSync(join(tenants, 'capsule.yaml'), JSON.stringify(webhook.settings()));
  await sync();
  await webhook.start();
  await queries(cluster).selfServe('solar-lab');
  t.deepEqual(await changesDuring(() => flux.synced('shared', 'tenants')), []);
  const {code, stdout} = await cluster.capsule(['doctor', tenants]);
  t.is(code, 0, stdout);

  succeeded(await cluster.delete(namespace('solar-lab'), {as: 'alice'}));
  writeFileSync(join(tenants, 'capsule.yaml'), JSON.stringify(settings({})));
  await sync();
  await eventually(async () => (await leftInHome(cluster)).length === 0);
  // The right to see the deleted namespace goes with the webhook's role.
  const roles = ['get', 'clusterroles,clusterrolebindings', '-o', 'name'];
  await eventually(async () => !(await cluster.kubectl(roles)).stdout.includes('solar-lab'));
  // The webhook's annotations on these wait for one apply. Its last status on the Tenants is no drift.
  const {checks} = JSON.parse((await cluster.capsule(['doctor', tenants, '-o', 'json'])).stdout);
  const drift = checks
    .find(({name}: any) => name === 'drift')
    .findings.map(({message}: any) => message.split(' ')[0]);
  t.deepEqual([...new Set(drift)], ['Namespace', 'ResourceQuota']);
});

test('removing a Tenant takes the access, and keeps the namespaces with their rules', async t => {
  rmSync(join(tenants, 'tenants/wind.yaml'));
  await sync();
  await eventually(async () => !(await may('carol', 'wind-prod')));
  t.deepEqual(await livingNamespaces(cluster), namespaces);
  t.regex(refusal(await foreignPod()), /capsule-gitops/);
});

test('deleting the Kustomizations takes all access and every rule, and no Namespace', async t => {
  for (const name of ['tenants', 'shared']) {
    succeeded(await cluster.delete(flux.kustomization(name)));
    await eventually(async () => (await cluster.get(flux.kustomization(name))).status === 404);
  }
  await eventually(async () => !(await may('alice', 'solar-prod')) && (await foreignPod()).status === 201);
  t.deepEqual(await livingNamespaces(cluster), namespaces);
});
