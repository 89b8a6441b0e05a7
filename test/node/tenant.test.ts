// A tenant's Pods, with no webhook.
import {eventually, succeeded} from '../support/control-plane.js';
import {deployment, idle, type NodeCluster} from '../support/node.js';
import {onNode, test} from '../support/node-tests.js';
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
