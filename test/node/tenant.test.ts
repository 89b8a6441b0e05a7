// A tenant's Pods, with no webhook.
import {randomBytes} from 'node:crypto';
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import {folderWith} from '../support/cli.js';
import {eventually, succeeded} from '../support/control-plane.js';
import {deployment, idle, type NodeCluster} from '../support/node.js';
import {onNode, test} from '../support/node-tests.js';
import {startProgram} from '../support/proxy.js';
import {account, alice, configuration, tenant} from '../support/repository.js';
import {pod, refusal} from '../support/webhook.js';

const asAlice = {as: 'alice'};
const robot = {kind: 'ServiceAccount', name: 'system:serviceaccount:solar-dev:robot'};
const documents = (more = {}) => [
  configuration({allowServiceAccountPromotion: true}),
  tenant('solar', ['solar-dev', 'solar-prod'], {
    owners: [alice, robot],
    containerRegistries: {allowed: ['registry.example']},
    resourceQuotas: {items: [{hard: {pods: '20'}}]},
    rules: [{permissions: {promotions: [{clusterRoles: ['view']}]}}],
    ...more,
  }),
  tenant('wind', ['wind-prod'], {owners: [{kind: 'User', name: 'bob'}]}),
];

let cluster: NodeCluster;
onNode(async started => {
  cluster = started;
  await cluster.applyDocuments(documents());
});

/** As alice, makes an account and a Deployment that runs as it. Returns its Pod. */
async function runAs(name: string) {
  succeeded(await cluster.create(account('solar-dev', name, {}), asAlice));
  succeeded(
    await cluster.create(
      deployment('solar-dev', name, {serviceAccountName: name, containers: [idle]}),
      asAlice,
    ),
  );
  return (await cluster.rolledOut('solar-dev', name))[0];
}

/** The status that the API server gives a Pod, which signs in with the token that the kubelet mounted. */
async function statusFor(caller: object, path: string) {
  const mounted = '/var/run/secrets/kubernetes.io/serviceaccount';
  const script = `
    const headers = {authorization: 'Bearer ' + fs.readFileSync('${mounted}/token')};
    const options = {host: process.env.KUBERNETES_SERVICE_HOST, path: '${path}', ca: fs.readFileSync('${mounted}/ca.crt')};
    https.get({...options, headers, agent: false}, response => console.log(response.resume().statusCode));`;
  const {code, stdout, stderr} = await cluster.exec(caller, ['node', '-e', script]);
  if (code !== 0) throw new Error(stderr);
  return Number(stdout);
}

let web: any;

test("a tenant's Deployment runs, and its quota counts the Pods", async t => {
  succeeded(await cluster.create(deployment('solar-prod', 'web', {containers: [idle]}, 2), asAlice));
  const pods = await cluster.rolledOut('solar-prod', 'web');
  t.deepEqual(
    pods.map(({status}) => status.phase),
    ['Running', 'Running'],
  );
  web = pods[0];
  const quota = await cluster.request('GET', '/api/v1/namespaces/solar-prod/resourcequotas/capsule-solar-0');
  t.deepEqual(succeeded(quota).status, {hard: {pods: '10'}, used: {pods: '2'}});
});

test("exec works for the tenant's owner, and not for another's", async t => {
  t.like(await cluster.exec(web, ['hostname'], asAlice), {code: 0, stdout: `${web.metadata.name}\n`});
  t.regex((await cluster.exec(web, ['hostname'], {as: 'bob'})).stderr, /Forbidden/);
});

test('the kubelet, through which exec goes, answers no caller without credentials', async t => {
  const options = {
    host: web.status.hostIP,
    port: 10_250,
    path: '/healthz',
    rejectUnauthorized: false,
    agent: false,
  };
  const script = `https.get(${JSON.stringify(options)}, response => console.log(response.resume().statusCode))`;
  t.like(await cluster.exec(web, ['node', '-e', script]), {code: 0, stdout: '401\n'});
});

test("a Pod with a promoted account's own token gets its roles, and loses them on demote", async t => {
  const caller = await runAs('reader');
  const reads = (namespace: string) => statusFor(caller, `/api/v1/namespaces/${namespace}/pods`);
  const change = (verb: string) =>
    cluster.kubectl(['capsule', verb, 'sa', 'reader', '-n', 'solar-dev'], asAlice);
  t.is(await reads('solar-prod'), 403);

  t.like(await change('promote'), {code: 0, stderr: ''});
  t.deepEqual(
    [await reads('solar-dev'), await reads('solar-prod'), await reads('wind-prod')],
    [200, 200, 403],
  );

  t.like(await change('demote'), {code: 0, stderr: ''});
  t.deepEqual([await reads('solar-dev'), await reads('solar-prod')], [403, 403]);
});

test('kubectl capsule works inside a Pod, on in-cluster credentials', async t => {
  const caller = await runAs('robot');
  const plugin = (line: string) => cluster.exec(caller, ['kubectl-capsule', ...line.split(' ')]);
  t.deepEqual(await plugin('list namespaces -o name'), {
    code: 0,
    stdout: 'namespace/solar-dev\nnamespace/solar-prod\n',
    stderr: '',
  });

  // With no -n, the namespace is the Pod's own.
  t.like(await plugin('promote sa default'), {code: 0, stderr: ''});
  t.regex(
    (await cluster.capsule(['list', 'promotions'], asAlice)).stdout,
    /solar-dev\b.*\bdefault|default\b.*\bsolar-dev/,
  );
});

/** `kubectl capsule proxy` with the own token of the account that owns the tenant. */
async function proxyAsOwner() {
  const path = '/api/v1/namespaces/solar-dev/serviceaccounts/robot/token';
  const {token} = succeeded(await cluster.request('POST', path, {body: {}})).status;
  return ['capsule', 'proxy', '--token', token, '-n', 'solar-prod', '--', 'kubectl'];
}

for (const [protocol, websockets] of [
  ['WebSocket', 'true'],
  ['SPDY', 'false'],
]) {
  const env = {KUBECTL_REMOTE_COMMAND_WEBSOCKETS: websockets, KUBECTL_PORT_FORWARD_WEBSOCKETS: websockets};

  test(`exec and cp pass through the proxy over ${protocol}`, async t => {
    const proxy = await proxyAsOwner();
    const kubectl = (args: string[], stdin?: string) => cluster.kubectl([...proxy, ...args], {env, stdin});
    const {name} = web.metadata;
    t.like(await kubectl(['exec', '-i', name, '--', 'sh', '-c', 'cat; exit 3'], 'typed\n'), {
      code: 3,
      stdout: 'typed\n',
    });
    t.regex(
      (await kubectl(['exec', '-n', 'wind-prod', name, '--', 'true'])).stderr,
      /you have no namespace "wind-prod"/,
    );

    const content = randomBytes(5_000_000);
    const folder = folderWith({sent: content});
    t.like(await kubectl(['cp', join(folder, 'sent'), `${name}:/tmp/copy`]), {code: 0});
    t.like(await kubectl(['cp', `${name}:/tmp/copy`, join(folder, 'back')]), {code: 0});
    t.true(readFileSync(join(folder, 'back')).equals(content));
  });

  test(`port-forward and logs -f pass through the proxy over ${protocol}`, async t => {
    const name = `echo-${protocol?.toLowerCase()}`;
    const script = `process.on('SIGTERM', process.exit);
      http.createServer(({url}, response) => (console.log('asked for', url), response.end(url))).listen(8080, () => console.log('up'))`;
    succeeded(
      await cluster.create(
        deployment('solar-prod', name, {containers: [{...idle, command: ['node', '-e', script]}]}),
        asAlice,
      ),
    );
    const [{metadata}] = await cluster.rolledOut('solar-prod', name);
    const command = [join(cluster.binaries, 'kubectl'), ...(await proxyAsOwner())];
    const start = (...args: string[]) =>
      startProgram(t, [...command, ...args], {...cluster.envFor(), ...env}).output;

    const logs = start('logs', '-f', metadata.name);
    await eventually(() => logs.stdout === 'up\n');
    const forwarding = start('port-forward', '--address=127.0.0.1', metadata.name, ':8080');
    const [address] = await eventually(() => /127\.0\.0\.1:\d+/.exec(forwarding.stdout));
    t.is(await (await fetch(`http://${address}/hello`)).text(), '/hello');
    await eventually(() => logs.stdout === 'up\nasked for /hello\n');
    succeeded(await cluster.delete(deployment('solar-prod', name, {})));
  });
}

test('under a cordon exec is refused, and the Pods run on', async t => {
  await cluster.applyDocuments(documents({cordoned: true}));
  const {code, stdout, stderr} = await cluster.exec(web, ['hostname'], asAlice);
  t.deepEqual([code, stdout], [1, '']);
  t.regex(stderr, /cordoned/);
  t.regex(refusal(await cluster.create(pod('solar-prod', 'more', idle), asAlice)), /cordoned/);
  t.like(succeeded(await cluster.get({...web, apiVersion: 'v1', kind: 'Pod'})).status, {
    phase: 'Running',
    containerStatuses: [{restartCount: 0}],
  });
});

test('a drain of the node finishes under a cordon, and the Pods come back after it', async t => {
  const node = web.spec.nodeName;
  await cluster.printed(['drain', node, '--ignore-daemonsets', '--timeout=4m']);
  const onTheNode = await cluster.request('GET', `/api/v1/pods?fieldSelector=spec.nodeName=${node}`);
  t.deepEqual(
    succeeded(onTheNode).items.filter(({metadata}: any) => metadata.namespace.startsWith('solar-')),
    [],
  );

  await eventually(async () => (await cluster.podsOf('solar-prod', 'web')).length === 2);
  await cluster.printed(['uncordon', node]);
  const pods = await cluster.rolledOut('solar-prod', 'web');
  t.false(pods.some(({metadata}) => metadata.uid === web.metadata.uid));
});
