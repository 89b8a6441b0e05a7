// What Settings says of the webhook's Pods and hooks, held against kubectl and the API server.
import test from 'ava';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {rendered, settings, tenant} from '../support/repository.js';
import {queries, useWebhook} from '../support/webhook.js';

const cluster = await useControlPlane({emulatedVersion: '1.35'});
const webhook = await useWebhook(cluster);
const {items} = queries(cluster);
const inCluster = (more: object) => [
  settings({webhook: {enabled: true, image: 'harbor.example/hook:1', ...more}}),
  tenant('solar', ['solar-dev']),
];
const deploymentWith = async (podTemplate?: object) =>
  (await rendered(...inCluster({podTemplate}))).one('Deployment', 'capsule-webhook');
const own = (container: object) => ({name: 'capsule-webhook', ...container});
const sidecar = {name: 'proxy', image: 'harbor.example/proxy:1'};

const usual = {
  metadata: {annotations: {'prometheus.io/scrape': 'true'}, labels: {team: 'platform'}},
  spec: {
    imagePullSecrets: [{name: 'harbor'}],
    priorityClassName: 'system-cluster-critical',
    tolerations: [{key: 'dedicated', operator: 'Exists'}],
    containers: [own({resources: {requests: {cpu: '200m'}, limits: {memory: '512Mi'}}})],
  },
};
const patches = {
  'the usual fields': usual,
  nulls: {spec: {topologySpreadConstraints: null, containers: [own({resources: {limits: {memory: null}}})]}},
  'a new container': {spec: {containers: [sidecar]}},
  'a new container after ours': {spec: {containers: [own({}), sidecar]}},
  'lists with other keys': {
    spec: {
      topologySpreadConstraints: [
        {topologyKey: 'zone', maxSkew: 1, whenUnsatisfiable: 'ScheduleAnyway'},
        {topologyKey: 'kubernetes.io/hostname', whenUnsatisfiable: 'DoNotSchedule'},
      ],
      containers: [own({ports: [{containerPort: 8080, name: 'debug'}], env: [{name: 'A', value: '$(B)'}]})],
    },
  },
  'a list without a key': {spec: {containers: [own({securityContext: {capabilities: {drop: ['NET_RAW']}}})]}},
  directives: {
    spec: {
      topologySpreadConstraints: [{topologyKey: 'kubernetes.io/hostname', $patch: 'delete'}],
      securityContext: {$patch: 'replace', runAsUser: 1000},
      containers: [
        own({resources: {$patch: 'delete'}, ports: [{$patch: 'replace'}, {name: 'https', containerPort: 1}]}),
      ],
    },
  },
};
for (const [name, patch] of Object.entries(patches)) {
  test(`a podTemplate with ${name} merges as kubectl patch does`, async t => {
    const {stdout, stderr} = await cluster.kubectl(
      ['patch', '--local', '-f', '-', '-o', 'json', '-p', JSON.stringify({spec: {template: patch}})],
      {stdin: JSON.stringify(await deploymentWith())},
    );
    t.is(stderr, '');
    t.deepEqual((await deploymentWith(patch)).spec.template, JSON.parse(stdout).spec.template);
  });
}

test.serial('the patched Pods are made, and a second apply changes nothing', async t => {
  const documents = inCluster({port: 10250, podTemplate: usual});
  t.regex((await webhook.apply(documents)).stderr, /In force/);
  const {spec} = await eventually(
    async () => (await items('/api/v1/namespaces/capsule-gitops-system/pods'))[0],
  );
  t.like(spec, {imagePullSecrets: [{name: 'harbor'}], priorityClassName: 'system-cluster-critical'});
  t.like(spec.containers[0], {
    ports: [{containerPort: 10250}],
    resources: {requests: {cpu: '200m', memory: '128Mi'}},
  });
  t.regex((await webhook.apply(documents)).stderr, /^Up to date/);
  for (const type of ['mutating', 'validating']) {
    const [{metadata}] = await items(`/apis/admissionregistration.k8s.io/v1/${type}webhookconfigurations`);
    t.is(metadata.annotations['admissions.enforcer/disabled'], 'true');
  }
});

test.serial('a default for ConfigMaps is applied, and no Secret waits for the webhook', async t => {
  const metadata = [{kinds: ['ConfigMap'], labels: {team: {default: 'solar'}}}];
  await webhook.apply([tenant('solar', ['solar-dev'], {rules: [{enforce: {action: 'allow', metadata}}]})]);
  const create = (kind: string) =>
    cluster.create(
      {apiVersion: 'v1', kind, metadata: {name: 'a', namespace: 'solar-dev'}},
      {as: 'alice', dryRun: true},
    );
  await webhook.start();
  await eventually(async () => succeeded(await create('ConfigMap')).metadata.labels.team === 'solar');
  await webhook.killAll();
  t.regex((await create('ConfigMap')).body.message, /failed calling webhook "metadata-defaults/);
  t.is((await create('Secret')).status, 201);
});
