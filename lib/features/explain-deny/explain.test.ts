// The explanations that `check` and `explain-deny` share, asked through `check`.
import test from 'ava';
import {make} from '../../../test/support/admission-scenario.js';
import {capsule, folderWith} from '../../../test/support/cli.js';
import {cpu, deploymentOf, pinnedImages, podWith, withTenants} from '../../../test/support/denials.js';
import {listOf} from '../../../test/support/differential.js';
import {withChanges} from '../check/explain/verify-fix.js';

async function check(object: object, namespace: string, more: string[] = [], tenants = withTenants) {
  const args = ['check', '-f', '-', '-n', namespace, '-o', 'json', ...tenants, ...more];
  const {stdout, stderr} = await capsule(args, {stdin: JSON.stringify(object)});
  if (!stdout) throw new Error(stderr);
  const [result] = JSON.parse(stdout).results;
  return (result.dependents.at(-1) ?? result).reasons as any[];
}
const texts = (reasons: any[]) => reasons.flatMap(({fixes = []}) => fixes.map(({text}: any) => text));
const tenantWith = (spec: object) => {
  const metadata = {name: 'lab', annotations: {'capsule-gitops/namespaces': 'lab'}};
  const owners = [{kind: 'User', name: 'alice'}];
  return [
    '--tenants',
    folderWith({
      'lab.json': {
        apiVersion: 'capsule.clastix.io/v1beta2',
        kind: 'Tenant',
        metadata,
        spec: {owners, ...spec},
      },
    }),
  ];
};

const always = {imagePullPolicy: 'Always'};
const service = (spec: object) => make('v1', 'Service', 'web', {spec: {ports: [{port: 80}], ...spec}});
const claim = (labels: object, storageClassName: string) =>
  make('v1', 'PersistentVolumeClaim', 'c', {metadata: {labels}, spec: {storageClassName}});

const fixes: [string, object, string, string[]][] = [
  [
    'an image',
    podWith('quay.io/acme/app:1'),
    'solar-test',
    ['copy the image to harbor/acme/app:1, and set spec.containers[0].image to that'],
  ],
  ['a pull policy', podWith('app:1'), 'hydro-dev', ['set spec.containers[0].imagePullPolicy to Always']],
  [
    'a Service type',
    service({type: 'NodePort', ports: [{port: 80, nodePort: 30080}]}),
    'wind-dev',
    ['set spec.type to ClusterIP'],
  ],
  ['a class', claim({team: 'dams'}, 'fats'), 'hydro-dev', ['set spec.storageClassName to fast']],
  ['a required label', claim({}, 'fast'), 'hydro-dev', ['set metadata.labels["team"] to dams']],
  [
    'the value of a label',
    claim({team: 'river'}, 'fast'),
    'hydro-dev',
    ['set metadata.labels["team"] to rivers'],
  ],
  [
    'a hostname',
    make('networking.k8s.io/v1', 'Ingress', 'i', {spec: {rules: [{host: 'shop.example.com'}]}}),
    'hydro-dev',
    ['set spec.rules[0].host to shop.hydro.example'],
  ],
  [
    'a limit',
    podWith('app', {...always, resources: {limits: {cpu: '2'}}}),
    'hydro-dev',
    ['set spec.containers[0].resources.limits.cpu to 1'],
  ],
  [
    'a limit and its request',
    podWith('app', {...always, resources: {limits: {cpu: '2'}, requests: {cpu: '2'}}}),
    'hydro-dev',
    ['set spec.containers[0].resources.limits.cpu to 1, and requests.cpu too'],
  ],
  [
    'Pod Security',
    podWith('harbor/a', {securityContext: {privileged: true}}),
    'solar-test',
    ['remove spec.containers[0].securityContext.privileged'],
  ],
  [
    'a quota',
    podWith('harbor/a', {resources: {requests: {memory: '9Gi'}}}),
    'solar-test',
    ['set spec.containers[0].resources.requests.memory to 8Gi or less'],
  ],
];
for (const [name, object, namespace, expected] of fixes) {
  test(`offers a fix for ${name}, after which the object passes`, async t => {
    const reasons = await check(object, namespace);
    t.deepEqual(texts(reasons), expected);
    t.deepEqual(await check(withChanges(object as any, reasons[0].fixes[0].changes), namespace), []);
  });
}

test('offers nothing that fails its trial', async t => {
  const images = (action: string, exp: string) => ({enforce: {action, workloads: {registries: [{exp}]}}});
  const closed = tenantWith({rules: [images('allow', 'harbor/.*'), images('deny', 'app')]});
  const withNoValue = [
    {text: 'set spec.containers[0].image to an allowed image whose publisher you trust', changes: []},
  ];
  t.deepEqual((await check(podWith('harbor/old/app'), 'lab', [], closed))[0].fixes, withNoValue);
  // The other list would refuse what this one allows.
  const atOdds = tenantWith({
    rules: [images('allow', 'harbor/.*')],
    containerRegistries: {allowed: ['quay.io']},
  });
  t.deepEqual((await check(podWith('quay.io/app'), 'lab', [], atOdds))[0].fixes, withNoValue);
});

test('shows the rules that were overridden, and those that apply elsewhere', async t => {
  const [denied] = await check(podWith('harbor/customer/prod-image/app'), 'solar-test');
  t.like(denied.rules, [
    {field: 'rules[0]', values: 'harbor/.*', effect: 'overridden', at: {line: 11}},
    {field: 'rules[1]', values: 'harbor/customer/.*', effect: 'decides', at: {line: 16}},
    {field: 'rules[3]', effect: 'elsewhere', only: 'where env=prod', wouldMatch: true},
  ]);
  t.is(denied.fixes[0].text, 'use it in solar-prod, where rules[3] applies');

  const [{rules}] = await check(service({type: 'NodePort'}), 'hydro-dev');
  t.like(rules, [{effect: 'decides'}, {effect: 'elsewhere', only: 'to Group network', wouldMatch: true}]);
});

test('shares what is too much among the replicas', async t => {
  const reasons = await check(deploymentOf('web', podWith('harbor/a', cpu('1500m')), 3), 'solar-test');
  t.like(reasons[0].quota, {
    share: '4',
    budget: '8',
    splitOver: 2,
    split: {'solar-prod': '4', 'solar-test': '4'},
  });
  t.deepEqual(texts(reasons), [
    'set spec.template.spec.containers[0].resources.requests.cpu to 1333m or less',
    'run 1 replica fewer: set spec.replicas to 2',
  ]);
});

test('shows the failing part of a foreign policy with its values', async t => {
  const policies = ['--policies', folderWith({'p.json': listOf(pinnedImages)})];
  const [{failing}] = await check(
    podWith('harbor/a', {}, {labels: {judged: 'pinned'}}),
    'solar-test',
    policies,
  );
  t.deepEqual(failing, [
    {
      expression: "c.image.contains('@sha256:')",
      result: 'false',
      seen: [{path: 'object.spec.containers[0].image', value: 'harbor/a'}],
    },
  ]);
});

test('names who can grant a right, unless a guard would refuse the binding', async t => {
  const map = make('v1', 'ConfigMap', 'm');
  const asUser = (user: string) => check(map, 'wind-dev', ['--as', user]);
  t.deepEqual(texts(await asUser('vera')), [
    'have bob run: kubectl create rolebinding vera-edit --clusterrole=edit --user=vera -n wind-dev',
  ]);
  t.regex(texts(await asUser("o'hara; true")).join(), / '--user=o'\\''hara; true' /);
  const [outsider] = await asUser('system:serviceaccount:solar-test:robot');
  t.deepEqual(outsider.fixes, []);
  t.regex(outsider.administrator, /^bind edit in additionalRoleBindings of Tenant wind/);
});

test('the text says which rule would match, and where it applies', async t => {
  const stdin = JSON.stringify(podWith('harbor/customer/prod-image/app'));
  const {stdout} = await capsule(['check', '-f', '-', '-n', 'solar-test', ...withTenants], {stdin});
  t.regex(stdout, /^ +rules\[1] +deny +harbor\/customer\/\.\* +matches later, and decides$/m);
  t.regex(stdout, /^ +rules\[3] +allow .* would match, but applies only where env=prod$/m);
});

test('each reason from one of our policies has a code', async t => {
  const codesFor = async (object: object, namespace: string) =>
    (await check(object, namespace)).map(({code}) => code);
  t.deepEqual(await codesFor(podWith('harbor/customer/app:1'), 'solar-test'), ['denied']);
  t.deepEqual(await codesFor(podWith('quay.io/app:1'), 'solar-test'), ['not-allowed']);
  t.deepEqual(await codesFor(podWith('nginx:1'), 'wind-dev'), ['registry-not-allowed']);
  t.deepEqual(await codesFor(claim({}, 'fast'), 'hydro-dev'), ['required']);
});

const suggestions: [string, object, object, string][] = [
  [
    'the limit that a ratio allows',
    {
      rules: [
        {enforce: {action: 'allow', workloads: {resources: {limits: {cpu: {policy: 'Ratio', value: '3'}}}}}},
      ],
    },
    podWith('app', {resources: {requests: {cpu: '100m'}, limits: {cpu: '1'}}}),
    'set spec.containers[0].resources.limits.cpu to 300m',
  ],
  [
    'a pull policy that the rule lists',
    {
      rules: [
        {enforce: {action: 'allow', workloads: {registries: [{exp: '.*', policy: ['Never', 'Always']}]}}},
      ],
    },
    podWith('app:1'),
    'set spec.containers[0].imagePullPolicy to Never',
  ],
  [
    "the tenant's node selector",
    {nodeSelector: {pool: 'lab'}},
    make('v1', 'Pod', 'p', {spec: {nodeSelector: {pool: 'gpu'}, containers: [{name: 'app', image: 'app'}]}}),
    'set spec.nodeSelector["pool"] to lab',
  ],
];
for (const [name, spec, pod, expected] of suggestions) {
  test(`suggests ${name}`, async t => {
    t.deepEqual(texts(await check(pod, 'lab', [], tenantWith(spec))), [expected]);
  });
}
