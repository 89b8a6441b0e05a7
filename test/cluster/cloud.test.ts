// A cluster as clouds set it up: with default classes, an authorizer of its own, and objects that name the platform.
import {createServer} from 'node:http';
import type {AddressInfo} from 'node:net';
import {json} from 'node:stream/consumers';
import test from 'ava';
import {folderWith} from '../support/cli.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {renderObjects} from '../support/offline-cases.js';
import {clusterRights} from '../support/platform.js';
import {tenant} from '../support/repository.js';

/** Lets carol do anything in oak-a, which no RBAC rule shows. */
const authorizer = createServer(async (request, response) => {
  const review: any = await json(request);
  const allowed = review.spec.user === 'carol' && review.spec.resourceAttributes?.namespace === 'oak-a';
  response.setHeader('content-type', 'application/json').end(JSON.stringify({...review, status: {allowed}}));
}).unref();
await new Promise<void>(resolve => authorizer.listen(0, '127.0.0.1', resolve));
const kubeconfig = {
  clusters: [
    {name: 'a', cluster: {server: `http://127.0.0.1:${(authorizer.address() as AddressInfo).port}`}},
  ],
  contexts: [{name: 'a', context: {cluster: 'a'}}],
  'current-context': 'a',
};
const cluster = await useControlPlane({
  apiServerFlags: [
    '--authorization-mode=Webhook',
    '--authorization-webhook-version=v1',
    `--authorization-webhook-config-file=${folderWith({'config.json': kubeconfig})}/config.json`,
  ],
});

const storageClass = (name: string, annotations = {}) => ({
  apiVersion: 'storage.k8s.io/v1',
  kind: 'StorageClass',
  metadata: {name, annotations},
  provisioner: 'storage.example',
});
await cluster.applyObjects([
  storageClass('standard', {'storageclass.kubernetes.io/is-default-class': 'true'}),
  storageClass('fast'),
  ...clusterRights('eks', 'create pods/eviction')
    .slice(0, 1)
    .map(role => ({...role, metadata: {name: 'eks:node-manager'}})),
]);
const repository = folderWith({'oak.json': tenant('oak', ['oak-a'], {storageClasses: {default: 'fast'}})});
const claim = {
  apiVersion: 'v1',
  kind: 'PersistentVolumeClaim',
  metadata: {name: 'data', namespace: 'oak-a'},
  spec: {accessModes: ['ReadWriteOnce'], resources: {requests: {storage: '1Gi'}}},
};
const createClaim = () => cluster.create(claim, {as: 'alice', dryRun: true});

test.after.always(async () => {
  await cluster.stop();
  authorizer.close().closeAllConnections();
});

test.serial('after a sync that knows no default class, doctor and explain-deny name the setting', async t => {
  await cluster.applyObjects(await renderObjects(repository));
  const {body} = await eventually(async () => {
    const reply = await createClaim();
    return /"standard" is not allowed/.test(reply.body.message) && reply;
  });
  const setting = /set clusterDefaults\.storageClass to standard in Settings/;
  const manifest = `${folderWith({'claim.json': claim})}/claim.json`;
  for (const as of ['alice', undefined]) {
    t.regex((await cluster.capsule(['explain-deny', '-f', manifest], {as})).stdout, setting, as);
    t.regex((await cluster.capsule(['explain-deny', '-n', 'oak-a', body.message], {as})).stdout, setting, as);
  }
  const {stdout} = await cluster.capsule(['doctor', repository]);
  t.regex(
    stdout,
    /warning +default-classes.*\n.*tenant "oak".*\n.*fix: set clusterDefaults\.storageClass to standard/,
  );
  t.regex(stdout, /ok +drift/);
  t.regex(stdout, /ok +platform: EKS\n.*VPC CNI/);
});

test.serial("apply goes by the cluster's default class, and so do doctor and plan", async t => {
  await cluster.applyRepository(repository);
  t.is((await eventually(async () => succeeded(await createClaim()))).spec.storageClassName, 'fast');
  const doctor = await cluster.capsule(['doctor', repository]);
  t.regex(doctor.stdout, /ok +default-classes/);
  t.regex(doctor.stdout, /ok +drift/);
  const plan = await cluster.capsule(['plan', repository, '--live', '--exit-code']);
  t.is(plan.code, 0, plan.stdout);
});

test.serial('list says that it may be short where an authorizer lists no rules', async t => {
  t.is((await cluster.request('GET', '/api/v1/namespaces/oak-a/pods', {as: 'carol'})).status, 200);
  for (const as of ['carol', 'alice'])
    t.regex((await cluster.capsule(['list', 'namespaces'], {as})).stderr, /note: this list may be short/);
  t.is((await cluster.capsule(['list', 'namespaces'])).stderr, '');
});
