// The table that lib/kube/admission is tested with, put to the real API server.
import test from 'ava';
import jsonPatch from 'fast-json-patch';
import {admit} from '../../lib/kube/admission/admit.js';
import {userNamed} from '../../lib/kube/admission/review.js';
import {clusterState} from '../../lib/kube/admission/state.js';
import {apiVersionOf, builtInKinds} from '../../lib/kube/core/kinds.js';
import {type Example, make, pod} from '../support/admission-scenario.js';
import {eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {pluginScenarios} from '../support/plugin-scenarios.js';
import {commonObjects, policyScenarios} from '../support/policy-scenarios.js';

const scenarios = [...policyScenarios, ...pluginScenarios];
const given = [...commonObjects, ...scenarios.flatMap(each => each.given)];
const stored = scenarios.flatMap(({examples}) =>
  examples.flatMap(each => (each.delete ? each.object : (each.old ?? []))),
);
const isPolicy = ({kind}: {kind: string}) => kind.includes('AdmissionPolicy');

const cluster = await useControlPlane();
await cluster.applyObjects([...given.filter(each => !isPolicy(each)), ...stored, ...given.filter(isPolicy)]);

function send({object, old, delete: deletes, as, groups}: Example) {
  const options = {dryRun: true, as: as ? {user: as, groups} : undefined};
  return cluster[deletes ? 'delete' : old ? 'replace' : 'create'](object, options);
}

for (const scenario of scenarios) {
  for (const example of scenario.examples) {
    const {refused: [first] = [], warned = [], result = {}} = example;
    // Policies, parameters and quotas each take a moment to come into force, and refusals show when they have.
    const title = `${scenario.name}: ${example.name}`;
    (first || warned.length > 0 || example.result ? test.serial : test)(title, async t => {
      const attempt = () =>
        t.try(async t => {
          const {status, body, warnings} = await send(example);
          if (first) t.true(status >= 400 && body.message.includes(first), body.message ?? 'admitted');
          else t.true(status < 300, body.message);
          if (!first)
            t.deepEqual(
              warnings.map((text, at) => (text.includes(warned[at]) ? warned[at] : text)),
              warned,
            );
          for (const [pointer, value] of Object.entries(result)) {
            t.deepEqual(jsonPatch.getValueByPointer(body, pointer), value, pointer);
          }
        });
      const passes = async () => {
        const tried = await attempt();
        tried.discard();
        return tried.passed;
      };
      await eventually(passes, {timeout: 60_000}).catch(() => {});
      (await attempt()).commit();
    });
  }
}

const container = {
  name: 'c',
  image: 'registry.example:5000/team/app',
  stdin: false,
  args: [],
  ports: [{containerPort: 80}],
  env: [
    {name: 'A', value: ''},
    {name: 'B', valueFrom: {fieldRef: {fieldPath: 'metadata.name'}}},
    {name: 'C', valueFrom: {resourceFieldRef: {resource: 'limits.cpu'}}},
  ],
  resources: {limits: {cpu: 0.0001, memory: 1e9}},
  readinessProbe: {httpGet: {port: 80}},
  livenessProbe: {grpc: {port: 81}},
  securityContext: {privileged: false},
};
const volumes = [
  {name: 'a'},
  {name: 'b', secret: {secretName: 's'}},
  {name: 'c', hostPath: {path: '/'}},
  {name: 'd', image: {reference: 'data:latest'}},
];
const template = (spec = {}) => ({
  metadata: {labels: {a: 'b'}},
  spec: {containers: [container], volumes, hostPID: false, ...spec},
});
const selected = {selector: {matchLabels: {a: 'b'}}, template: template()};
const job = {template: template({restartPolicy: 'Never'})};
const claimSpec = {accessModes: ['ReadWriteOnce'], resources: {requests: {storage: '1.5Gi'}}};
const bodies: [string, object][] = [
  [
    'Pod',
    template({
      hostNetwork: true,
      serviceAccount: 'default',
      initContainers: [{name: 'i', image: `i@sha256:${'a'.repeat(64)}`}],
    }),
  ],
  ['Pod', pod('lab', {resources: {requests: {cpu: 1}}}, {resources: {limits: {cpu: 2, memory: '1Gi'}}})],
  ['Deployment', {spec: selected}],
  ['ReplicaSet', {spec: selected}],
  ['DaemonSet', {spec: selected}],
  ['StatefulSet', {spec: {...selected, volumeClaimTemplates: [{metadata: {name: 'v'}, spec: claimSpec}]}}],
  ['ReplicationController', {spec: {template: template()}}],
  ['Job', {spec: job}],
  ['CronJob', {spec: {schedule: '@daily', jobTemplate: {spec: job}}}],
  [
    'Service',
    {
      spec: {
        clusterIP: '127.0.16.99',
        ipFamilies: ['IPv4'],
        type: 'LoadBalancer',
        sessionAffinity: 'ClientIP',
        ports: [{port: 80, nodePort: 30080}],
      },
    },
  ],
  ['Service', {spec: {type: 'ExternalName', externalName: 'db.example'}}],
  ['PersistentVolumeClaim', {spec: claimSpec}],
  ['Secret', {stringData: {a: 'text'}, data: {b: 'Yg=='}}],
  ['ConfigMap', {data: {}, metadata: {labels: {}}}],
  ['Namespace', {}],
  ['LimitRange', {spec: {limits: [{type: 'Container', max: {cpu: 2}, min: {memory: '1Mi'}}]}}],
  ['NetworkPolicy', {spec: {egress: [{ports: [{port: 53}]}]}}],
  [
    'RoleBinding',
    {
      roleRef: {kind: 'Role', name: 'r'},
      subjects: [
        {kind: 'Group', name: 'g'},
        {kind: 'ServiceAccount', name: 's'},
      ],
    },
  ],
  ['Role', {}],
  ['PodDisruptionBudget', {spec: {minAvailable: 1}}],
  ['ResourceClaim', {spec: {devices: {requests: [{name: 'r', exactly: {deviceClassName: 'gpu'}}]}}}],
];

/** Without what the server draws at random, or keeps for itself. */
function comparable(object: any) {
  const {uid, creationTimestamp, managedFields, ...metadata} = object.metadata;
  const text = JSON.stringify({...object, metadata});
  return JSON.parse(text.replaceAll(uid, 'UID').replace(/kube-api-access-\w+/g, 'TOKEN'));
}

for (const [index, [kind, body]] of bodies.entries()) {
  test(`a ${kind} gets the server's defaults (${index})`, async t => {
    const info = builtInKinds.find(each => each.kind === kind)!;
    const object = make(apiVersionOf(info), kind, info.namespaced ? 'lab/x' : 'x', body);
    const ours = admit(clusterState(given), {
      operation: 'CREATE',
      object,
      user: userNamed('admin', ['system:masters']),
    });
    t.deepEqual(comparable(ours.object), comparable(succeeded(await cluster.create(object, {dryRun: true}))));
  });
}

test('the table of built-in kinds is what discovery lists', async t => {
  for (const {kind, resource, namespaced, shortNames, ...rest} of builtInKinds) {
    const {resources} = succeeded(
      await cluster.request('GET', `/${rest.group ? 'apis' : 'api'}/${apiVersionOf(rest)}`),
    );
    const served = resources.find(({name}: {name: string}) => name === resource);
    t.like({shortNames: [], ...served}, {kind, namespaced, shortNames});
  }
});
