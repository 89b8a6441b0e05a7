// Each way in which the API server can fail to reach the webhook, and what doctor makes of it.
import {createServer as createHttpsServer} from 'node:https';
import {createServer, type Server} from 'node:net';
import test, {type ExecutionContext} from 'ava';
import {selfSigned} from '../../lib/webhook/tls/self-signed.js';
import {freePort} from '../control-plane/daemon.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {settings, tenant} from '../support/repository.js';
import {queries, useWebhook} from '../support/webhook.js';

const cluster = await useControlPlane();
const webhook = await useWebhook(cluster);
const {items, read} = queries(cluster);
const hooks = {
  apiVersion: 'admissionregistration.k8s.io/v1',
  kind: 'MutatingWebhookConfiguration',
  metadata: {name: 'capsule-gitops'},
};
const home = '/api/v1/namespaces/capsule-gitops-system';
const day = 86_400_000;
const stranger = await selfSigned('127.0.0.1', new Date(Date.now() - day), new Date(Date.now() + day));
const reached = 'on, and the API server reaches it';

async function doctor() {
  const {code, stdout} = await cluster.capsule(['doctor', '-o', 'json']);
  return {code, ...JSON.parse(stdout).checks.find(({name}: any) => name === 'webhook')};
}

/** The API server takes a moment to see a change of its hooks. */
async function finds(t: ExecutionContext, severity: string, words: RegExp) {
  const {code, findings} = await eventually(
    async () => {
      const check = await doctor();
      if (check.findings.some(({message, fix}: any) => words.test(`${message}\n${fix}`))) return check;
      throw new Error(JSON.stringify(check));
    },
    {timeout: 60_000},
  );
  t.deepEqual([code, findings.map((each: any) => each.severity)], [severity === 'error' ? 1 : 0, [severity]]);
}

async function editHooks(t: ExecutionContext, edit: (hook: any) => object) {
  const {webhooks} = succeeded(await cluster.get(hooks));
  succeeded(await cluster.patch(hooks, {webhooks: webhooks.map((hook: any) => ({...hook, ...edit(hook)}))}));
  t.teardown(async () => void succeeded(await cluster.patch(hooks, {webhooks})));
}

test.serial('straight after apply it is starting, which is one warning', async t => {
  await webhook.apply([tenant('solar', [])]);
  await finds(t, 'warning', /has yet to start/);
});

test.serial("with no namespace yet, an owner's dry run proves the way", async t => {
  await webhook.start();
  t.like(await eventually(async () => ((await doctor()).summary === reached ? doctor() : undefined)), {
    code: 0,
    status: 'ok',
  });
  t.is((await cluster.request('GET', '/api/v1/namespaces/capsule-gitops-doctor')).status, 404);
});

test.serial('no rule, quota or cordon of the tenant gets in the way of the proof', async t => {
  const strict = {
    cordoned: true,
    storageClasses: {allowed: ['plain']},
    resourceQuotas: {items: [{hard: {persistentvolumeclaims: '0'}}]},
  };
  await webhook.apply([tenant('solar', ['solar-dev'], strict)]);
  t.like(await doctor(), {code: 0, status: 'ok', summary: reached});
  t.deepEqual(await items('/api/v1/persistentvolumeclaims'), []);
});

const obstacles: [string, () => Server | undefined, RegExp][] = [
  ['a firewall', () => createServer(socket => socket.unref().resume()), /timed out.*firewall.*\nlet the API/],
  ['a closed port', () => undefined, /refused or cut.*\nstart capsule-webhook/],
  ['another certificate', () => createHttpsServer(stranger), /does not trust the certificate/],
];
for (const [name, serverOf, words] of obstacles) {
  test.serial(`it names ${name}`, async t => {
    const port = await freePort();
    serverOf()?.listen(port, '127.0.0.1').unref();
    await editHooks(t, ({clientConfig}) => ({
      clientConfig: {...clientConfig, url: `https://127.0.0.1:${port}/`},
    }));
    await finds(t, 'error', words);
  });
}

test.serial('a hook that is skipped proves nothing', async t => {
  await editHooks(t, () => ({namespaceSelector: {matchLabels: {no: 'such'}}}));
  await finds(t, 'warning', /no hook was called/);
});

test.serial('a replica that is reached and not ready says why', async t => {
  const path = `${home}/configmaps/capsule-webhook`;
  const {data} = await read(path);
  succeeded(await cluster.request('PATCH', path, {body: {data: {format: '999'}}}));
  await finds(t, 'error', /reaches it, but .*not ready: the ConfigMap/);
  succeeded(await cluster.request('PATCH', path, {body: {data}}));
});

test.serial('with no ready Pod, it names what keeps them from starting', async t => {
  await webhook.killAll();
  // The tests above have made themselves managers of its url, which would stay beside the Service.
  succeeded(await cluster.delete(hooks));
  const inCluster = (more: object) => [settings({webhook: {enabled: true, ...more}}), tenant('solar', [])];
  await webhook.apply(inCluster({}));
  await finds(t, 'error', /no replica is ready: .* is a placeholder/);

  const image = 'harbor.example/hook:1';
  await webhook.apply(inCluster({image}));
  const {metadata} = await eventually(async () =>
    (await items(`${home}/pods`)).find(({spec}) => spec.containers[0].image === image),
  );
  // No scheduler or kubelet runs here, so the test writes what they would.
  const setStatus = async (status: object) =>
    succeeded(await cluster.request('PATCH', `${home}/pods/${metadata.name}/status`, {body: {status}}));
  const waiting = {reason: 'ImagePullBackOff', message: 'unauthorized'};
  await setStatus({containerStatuses: [{name: 'capsule-webhook', image, state: {waiting}}]});
  await finds(t, 'error', /cannot be pulled: unauthorized\n.*imagePullSecrets/);
  await setStatus({
    conditions: [{type: 'PodScheduled', status: 'False', reason: 'Unschedulable', message: 'taints'}],
  });
  await finds(t, 'error', /no node takes its Pods: taints\n.*tolerations/);
});
