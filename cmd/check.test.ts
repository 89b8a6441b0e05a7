import {join} from 'node:path';
import test from 'ava';
import {
  configMap,
  deployment,
  make,
  namespace,
  pod,
  policyScenario,
  rbac,
} from '../test/support/admission-scenario.js';
import {capsule, folderWith} from '../test/support/cli.js';
import {listOf} from '../test/support/differential.js';
import {settings} from '../test/support/repository.js';

const solar = `apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: solar
  annotations: {capsule-gitops/namespaces: "solar-dev,solar-prod"}
spec:
  owners:
    - {kind: User, name: vera, clusterRoles: [view]}
    - {kind: Group, name: solar-devs}
  rules:
    - enforce: {action: allow, workloads: {registries: [{exp: harbor/.*}]}}
    - enforce: {action: deny, workloads: {registries: [{exp: harbor/customer/.*}]}}
  resourceQuotas:
    items:
      - hard: {pods: 8}
  storageClasses: {allowed: [fast], default: fast}
`;
const tenants = folderWith({'solar.yaml': solar});
const inSolar = ['--tenants', tenants, '-n', 'solar-dev'];
const app = (image: string, replicas: number) => `apiVersion: apps/v1
kind: Deployment
metadata: {name: api}
spec:
  replicas: ${replicas}
  selector: {matchLabels: {app: api}}
  template:
    metadata: {labels: {app: api}}
    spec:
      containers:
        - name: api
          image: ${image}
`;

async function check(input: string | object[], args: string[]) {
  const stdin = typeof input === 'string' ? input : listOf(input);
  const {code, stdout, stderr} = await capsule(['check', '-f', '-', ...args], {stdin});
  return {code, stderr, stdout: stdout.replaceAll(tenants, 'tenants')};
}
const results = async (input: string | object[], args: string[]) =>
  JSON.parse((await check(input, [...args, '-o', 'json'])).stdout).results;
const policies = (spec: object, ...more: object[]) => {
  const {given} = policyScenario(
    'mine',
    {resources: '*', matchConstraints: {objectSelector: {}}, ...spec},
    [],
  );
  return ['--policies', folderWith({'policies.json': listOf([...given, ...more])})];
};
const good = {image: 'harbor/app:1'};

test('admits a workload and its Pods', async t => {
  t.deepEqual(await check(app('harbor/app:1', 4), inSolar), {
    code: 0,
    stderr: '',
    stdout:
      'Deployment solar-dev/api is allowed. (as member-of:solar-devs)\nEach Pod of Deployment solar-dev/api is allowed.\n',
  });
});

test('keeps the verdict of the Pods apart, and says where each reason comes from', async t => {
  const {code, stdout} = await check(app('harbor/customer/app:1', 5), inSolar);
  t.is(code, 1);
  t.is(
    stdout,
    `Deployment solar-dev/api is allowed. (as member-of:solar-devs)
Each Pod of Deployment solar-dev/api is refused for 2 reasons.
  1. spec.containers[0].image "harbor/customer/app:1" is denied  <stdin>:12
       rules[0]  allow  harbor/.*           matches
       rules[1]  deny   harbor/customer/.*  matches later, and decides
     decided by: rules[1] of Tenant solar, tenants/solar.yaml:12
     you can: set spec.template.spec.containers[0].image to an allowed image whose publisher you trust
     an administrator can: add an allow rule after rules[1], or narrow that rule
  2. 5 replicas need pods=5, but this namespace has 4 (tenant budget 8, split over 2)  <stdin>:7
     decided by: resourceQuotas.items[0] of Tenant solar, tenants/solar.yaml:15
     split: solar-dev 4, solar-prod 4
     you can: run 1 replica fewer: set spec.replicas to 4
     an administrator can: raise the budget, or annotate the Namespace with capsule-gitops/quota-share: pods=5
`,
  );
});

for (const [apiVersion, kind, fix] of [
  ['v1', 'POD', 'write kind: Pod'],
  ['apps/v1', 'deployment', 'write kind: Deployment'],
  ['v1', 'Deployment', 'write apiVersion: apps/v1'],
]) {
  test(`says what to write for a ${kind} in ${apiVersion}, and assumes nothing of it`, async t => {
    const {code, stdout} = await check([make(apiVersion, kind, 'solar-dev/web')], inSolar);
    t.is(code, 1);
    t.true(stdout.includes(fix), stdout);
    t.notRegex(stdout, /Assumed/);
  });
}

test('prints JSON', async t => {
  const [{dependents, ...own}] = await results(app('nginx', 1), inSolar);
  t.like(own, {
    kind: 'Deployment',
    name: 'api',
    outcome: 'allowed',
    warnings: [{stage: 'validating-policy'}],
  });
  t.like(dependents, [
    {kind: 'ReplicaSet', outcome: 'allowed'},
    {
      kind: 'Pod',
      outcome: 'refused',
      user: {username: 'system:serviceaccount:kube-system:replicaset-controller'},
      reasons: [
        {
          path: 'spec.containers[0].image',
          value: 'nginx',
          at: {line: 12},
          by: {name: 'capsule-gitops-pods'},
          rule: {tenant: 'solar'},
        },
      ],
    },
  ]);
});

test('prints annotations for GitHub', async t => {
  const {code, stdout} = await check(app('harbor/customer/app:1', 1), [...inSolar, '-o', 'github']);
  t.is(code, 1);
  t.regex(
    stdout,
    /^::error file=<stdin>,line=12,col=\d+,title=validating-policy::Each Pod of Deployment solar-dev\/api is refused: .*rules\[1\].*\n$/,
  );
});

const template = {metadata: {labels: {a: 'b'}}, spec: {containers: [{name: 'c', image: 'nginx'}]}};
const workloads: [string, string, object, string][] = [
  ['apps/v1', 'StatefulSet', {template}, 'statefulset'],
  ['apps/v1', 'DaemonSet', {template}, 'daemon-set'],
  ['apps/v1', 'ReplicaSet', {template, replicas: 0}, 'replicaset'],
  ['v1', 'ReplicationController', {template}, 'replication'],
  ['batch/v1', 'Job', {template}, 'job'],
  ['batch/v1', 'CronJob', {jobTemplate: {spec: {template}}}, 'job'],
];
for (const [apiVersion, kind, spec, controller] of workloads) {
  test(`judges the Pods of a ${kind}`, async t => {
    const [{outcome, dependents}] = await results([make(apiVersion, kind, 'w', {spec})], inSolar);
    t.is(outcome, 'allowed');
    t.like(dependents.at(-1), {
      kind: 'Pod',
      outcome: 'refused',
      user: {username: `system:serviceaccount:kube-system:${controller}-controller`},
    });
  });
}

test("judges a StatefulSet's claims", async t => {
  const claim = (name: string, storageClassName?: string) => ({metadata: {name}, spec: {storageClassName}});
  const spec = {template: {spec: pod('', good).spec}, volumeClaimTemplates: [claim('a'), claim('b', 'slow')]};
  const [{dependents}] = await results([make('apps/v1', 'StatefulSet', 'db', {spec})], inSolar);
  t.deepEqual(
    dependents.map(({name, outcome}: any) => `${name} ${outcome}`),
    ['a-db-0 allowed', 'b-db-0 refused', 'db-0 allowed'],
  );
});

test("sets a tenant's defaults before 1.36 only with the webhook", async t => {
  const claim = make('v1', 'PersistentVolumeClaim', 'solar-dev/c');
  const codeWith = async (webhook: object) => {
    const folder = folderWith({
      'solar.yaml': solar,
      'capsule.yaml': settings({kubeVersion: '1.33', webhook}),
    });
    return (await check([claim], ['--tenants', folder])).code;
  };
  t.deepEqual([await codeWith({enabled: false}), await codeWith({enabled: true})], [1, 0]);
});

test("gives a claim the cluster's default class that Settings name", async t => {
  const tenant = solar.replace('[fast], default: fast', '[gp3]');
  const folder = folderWith({
    'solar.yaml': tenant,
    'capsule.yaml': settings({clusterDefaults: {storageClass: 'gp3'}}),
  });
  t.is((await check([make('v1', 'PersistentVolumeClaim', 'solar-dev/c')], ['--tenants', folder])).code, 0);
});

test('asks RBAC about the caller', async t => {
  const as = async (...caller: string[]) =>
    (await check([configMap('m')], [...inSolar, '--as', ...caller])).stdout;
  t.regex(await as('vera'), /User "vera" cannot create resource "configmaps"/);
  t.regex(await as('sam', '--as-group', 'solar-devs'), /is allowed/);
});

test('lets a RoleBinding name a Role beside it, but lets no manifest grant the caller anything', async t => {
  const binding = (kind: string, name: string) =>
    rbac('RoleBinding', name, {roleRef: {kind, name}, subjects: [{kind: 'Group', name: 'solar-devs'}]});
  const role = rbac('Role', 'reader', {rules: [{apiGroups: [''], resources: ['pods'], verbs: ['get']}]});
  const found = await results(
    [
      binding('Role', 'reader'),
      role,
      binding('ClusterRole', 'cluster-admin'),
      rbac('ClusterRole', 'wide', {}),
    ],
    inSolar,
  );
  t.deepEqual(
    found.map(({reasons}: any) => reasons[0]?.stage),
    [undefined, undefined, 'escalation', 'rbac'],
  );
});

test('says what it assumes of a custom kind, and cannot tell for a named caller', async t => {
  const monitor = [make('monitoring.example.com/v1', 'Monitor', 'm')];
  const {code, stdout} = await check(monitor, inSolar);
  t.is(code, 0);
  t.regex(
    stdout,
    /Assumed: the cluster serves Monitor as the namespaced resource monitors\.monitoring\.example\.com/,
  );
  t.is((await check(monitor, [...inSolar, '--as', 'vera'])).code, 2);
});

test('treats a manifest for a rendered object as an update of it', async t => {
  const found = await results(
    [
      namespace('solar-dev', {colour: 'green'}),
      make('v1', 'ResourceQuota', 'capsule-solar-0', {spec: {hard: {pods: 99}}}),
    ],
    inSolar,
  );
  t.like(found, [
    {operation: 'UPDATE', outcome: 'allowed'},
    {operation: 'UPDATE', outcome: 'refused'},
  ]);
});

test('cannot tell for a namespace that the repository lacks', async t => {
  const forgotten = await check([configMap('m')], ['--tenants', tenants]);
  t.is(forgotten.code, 2);
  t.regex(forgotten.stdout, /no namespace "default"; name a tenant's namespace with -n/);
  t.regex(
    (await check([configMap('solar-dve/m')], ['--tenants', tenants])).stdout,
    /did you mean "solar-dev"/,
  );
});

test('judges by policies alone, or beside the tenants', async t => {
  const few = policies({
    resources: 'deployments',
    validations: [{expression: 'object.spec.replicas < 3', message: 'too many'}],
  });
  t.regex(
    (await check([deployment('lab', 3)], few)).stdout,
    /1\. too many.*\n.*is false\n +object.spec.replicas = 3\n +decided by: ValidatingAdmissionPolicy mine, binding mine-0/,
  );
  t.is((await check([deployment('lab', 2)], few)).code, 0);
  t.is((await check(app('harbor/app:1', 3), [...few, ...inSolar])).code, 1);
});

test('takes the labels of a namespace from either set of files', async t => {
  const spec = {
    resources: 'configmaps',
    validations: [{expression: 'false'}],
    bindings: [{matchResources: {namespaceSelector: {matchLabels: {a: 'b'}}}}],
  };
  const [lab, map] = [namespace('lab', {a: 'b'}), configMap('lab/m')];
  t.regex(
    (await check([map], policies(spec))).stdout,
    /is allowed[^]*Assumed: the namespace "lab" exists and has no labels/,
  );
  t.is((await check([map], policies(spec, lab))).code, 1);
  t.is((await check([map, lab], policies(spec))).code, 1);
});

test('--old makes it an update', async t => {
  const frozen = policies({
    validations: [{expression: 'oldObject == null || object.data == oldObject.data'}],
  });
  const old = (name: string) => ['--old', folderWith({'old.json': configMap(name, {a: '1'})})];
  const changed = [configMap('m', {a: '2'})];
  t.is((await check(changed, frozen)).code, 0);
  t.regex(
    (await check(changed, [...frozen, ...old('m')])).stdout,
    /^The update of ConfigMap default\/m is refused/,
  );
  t.regex(
    (await check(changed, [...frozen, ...old('other')])).stderr,
    /no object in --old has the kind, namespace and name/,
  );
});

test('cannot tell what the authorizer says without RBAC', async t => {
  const asking = policies({
    validations: [{expression: "authorizer.requestResource.check('delete').allowed()"}],
  });
  t.is((await check([configMap('m')], asking)).code, 2);
});

test('cannot tell where a policy calls a function that it lacks', async t => {
  const {code, stdout} = await check(
    [configMap('m')],
    policies({validations: [{expression: 'object.isNovel()'}]}),
  );
  t.is(code, 2);
  t.regex(stdout, /could not tell[^]*isNovel/);
});

test('with the webhook, a namespace may take the whole budget, and a new one is for the webhook to judge', async t => {
  const folder = folderWith({'solar.yaml': solar, 'capsule.yaml': settings({webhook: {enabled: true}})});
  const codeOf = async (input: string | object[]) =>
    (await check(input, ['--tenants', folder, '-n', 'solar-dev'])).code;
  t.is(await codeOf(app('harbor/app:1', 8)), 0);
  t.is(await codeOf(app('harbor/app:1', 9)), 1);
  t.is(await codeOf([namespace('solar-new')]), 2);
});

test("prints no Secret's value and no control character, in any format", async t => {
  const leaky = policies({
    validations: [
      {expression: 'false', messageExpression: "object.data.key + object.metadata.annotations.note + ''"},
    ],
  });
  const secret = make('v1', 'Secret', 's', {
    stringData: {key: 'hunter22'},
    metadata: {annotations: {note: '\u001b[2J'}},
  });
  for (const format of ['text', 'json', 'github']) {
    const {code, stdout, stderr} = await check([secret], [...leaky, '-o', format]);
    t.is(code, 1);
    for (const text of ['hunter22', btoa('hunter22'), '\u001b']) t.false((stdout + stderr).includes(text));
  }
});

const mistakes: [string, string | object[], string[], number, RegExp][] = [
  ['nothing to judge by', [configMap('m')], [], 2, /add --tenants PATH, --policies PATH or both/],
  ['no manifest', '', inSolar, 2, /found no Kubernetes object in -f -/],
  [
    'a folder with no policy',
    [configMap('m')],
    ['--policies', folderWith()],
    2,
    /found no Kubernetes object in --policies/,
  ],
  ['two readers of stdin', '', ['--policies', '-'], 2, /only one flag can read standard input/],
  ['a group with no user', '', [...inSolar, '--as-group', 'g'], 2, /add --as USER/],
  [
    'two namespaces',
    [configMap('solar-prod/m')],
    inSolar,
    1,
    /is in the namespace "solar-prod", but -n says "solar-dev"/,
  ],
  ['broken YAML', 'a: [', inSolar, 1, /^<stdin>:\d+:\d+: error/],
  ['a broken policy', [configMap('m')], policies({validations: [{expression: '1 +'}]}), 1, /policy-syntax/],
  [
    'a parameter of the wrong type',
    [configMap('m')],
    policies({validations: [{expression: 'true'}]}, configMap('p', {most: 3})),
    1,
    /data.most must be a string/,
  ],
  ['a missing repository', [configMap('m')], ['--tenants', join(tenants, 'nothing')], 1, /nothing/],
];
for (const [name, input, args, code, words] of mistakes) {
  test(`stops at ${name}`, async t => {
    const result = await check(input, args);
    t.like(result, {code, stdout: ''});
    t.regex(result.stderr, words);
  });
}
