import {existsSync, mkdirSync, readFileSync, symlinkSync} from 'node:fs';
import {delimiter, join} from 'node:path';
import anyTest from 'ava';
import {parse} from 'yaml';
import {freePort} from '../control-plane/daemon.js';
import {capsule, folderWith, projectRoot} from '../support/cli.js';
import {eventually, runProgram, succeeded, useControlPlane} from '../support/control-plane.js';
import {account, folderOf, ownerFiles, ownerTools, rowsOf} from '../support/owners.js';

const test = anyTest.serial;
const cluster = await useControlPlane({users: ['alice', 'vera', 'mallory']});
const {plugin} = ownerTools(cluster);
const everyCommand = [
  'list ns',
  'list tenants',
  'list promotions',
  'describe tenant',
  'describe ns solar-dev',
  'promote sa robot',
  'demote sa robot',
  'create ns solar-qa',
  'version',
];

test('on a cluster without our objects, every command says so in one line', async t => {
  for (const line of everyCommand) {
    for (const as of ['alice', undefined]) {
      const {code, stderr} = await cluster.capsule(line.split(' '), {as});
      t.is(code, 2, line);
      t.regex(stderr, /^error: the cluster at \S+ has none of our objects: .*\n$/, line);
    }
  }
  t.like(await plugin('list ns', 'alice'), {code: 2, stdout: ''});
});

test('an owner sees their namespaces and roles, with no right to list any', async t => {
  const files = ownerFiles();
  files['tide'] = {...files['wind'], metadata: {name: 'tide'}, spec: {owners: [{kind: 'User', name: 'tom'}]}};
  await cluster.applyRepository(folderOf(files));

  t.is((await cluster.kubectl(['get', 'namespaces'], {as: 'alice'})).code, 1);
  const {code, stdout, stderr} = await plugin('list namespaces', 'alice');
  t.deepEqual({code, stderr}, {code: 0, stderr: ''});
  t.deepEqual(rowsOf(stdout), [
    'NAME TENANT ROLE STATUS AGE',
    'solar-dev solar admin Active AGE',
    'solar-prod solar admin Active AGE',
  ]);
});

const callers = [
  {
    who: 'a viewer',
    as: 'vera',
    rows: ['solar-dev solar view Active AGE'],
    tenants: ['solar view Active 1 <unknown>'],
  },
  {
    who: 'a ServiceAccount',
    as: 'system:serviceaccount:solar-dev:reader',
    rows: ['solar-dev solar view Active AGE', 'solar-prod solar view Active AGE'],
    tenants: ['solar view Active 2 <unknown>'],
  },
  {
    who: 'an administrator',
    as: undefined,
    rows: ['solar-dev solar', 'solar-prod solar', 'wind-prod wind'].map(
      row => `${row} administrator Active AGE`,
    ),
    tenants: [
      'solar administrator Active 2 AGE',
      'tide administrator Active 0 AGE',
      'wind administrator Active 1 AGE',
    ],
  },
  {who: 'the owner of a tenant with no namespace', as: 'tom', rows: [], tenants: ['tide owner Active 0 AGE']},
  {who: 'a stranger', as: 'mallory', rows: [], tenants: []},
];

for (const {who, as, rows, tenants} of callers) {
  test(`${who} sees what is theirs and nothing else`, async t => {
    const listed = await plugin('list ns --no-headers', as);
    t.like(listed, {code: 0, stderr: rows.length > 0 ? '' : 'No namespaces found.\n'});
    t.deepEqual(rowsOf(listed.stdout), rows);
    t.deepEqual(rowsOf((await plugin('list tnt --no-headers', as)).stdout), tenants);
  });
}

test('groups add up, and --tenant and -l narrow the list', async t => {
  const names = async (flags: string) =>
    (await plugin(`--as dev --as-group solar-devs --as-group=wind-devs list ns -o=name${flags}`)).stdout;
  t.is(await names(''), 'namespace/solar-dev\nnamespace/solar-prod\nnamespace/wind-prod\n');
  t.is(await names(' -l env=prod'), 'namespace/solar-prod\nnamespace/wind-prod\n');
  t.is(await names(' -l env=prod --tenant wind'), 'namespace/wind-prod\n');
  t.is((await plugin('list tenants -l team -o name')).stdout, 'tenant.capsule.clastix.io/solar\n');
});

test('JSON and YAML hold the objects themselves, and wide shows every role', async t => {
  const listed = JSON.parse((await plugin('list ns -o json', 'vera')).stdout);
  const alone = await cluster.kubectl(['get', 'ns', 'solar-dev', '-o', 'json']);
  t.deepEqual(listed, {apiVersion: 'v1', kind: 'List', items: [JSON.parse(alone.stdout)]});
  t.deepEqual(parse((await plugin('list ns -o yaml', 'vera')).stdout), listed);
  t.deepEqual(JSON.parse((await plugin('list ns -o json', 'mallory')).stdout).items, []);
  t.is(
    rowsOf((await plugin('list ns -o wide', 'alice')).stdout)[1],
    'solar-dev solar admin,capsule-namespace-deleter Active AGE git',
  );
});

test('somebody whom an owner bound by hand sees the namespace that they name', async t => {
  await cluster.kubectl('create rolebinding guest --clusterrole admin --user gus -n solar-prod'.split(' '), {
    as: 'alice',
  });
  const {stdout, stderr} = await eventually(async () => {
    const result = await plugin('list ns --no-headers -n solar-prod', 'gus');
    return result.stdout !== '' && result;
  });
  t.deepEqual(rowsOf(stdout), ['solar-prod solar admin Active AGE']);
  t.regex(stderr, /no Tenant names you, so you may have other namespaces/);
});

test('describe tenant puts owners, rules and the split of the quota into words', async t => {
  const pod = {
    apiVersion: 'v1',
    kind: 'Pod',
    metadata: {name: 'api', namespace: 'solar-dev'},
    spec: {containers: [{name: 'api', image: 'quay.io/solar/api:1'}]},
  };
  await eventually(async () => succeeded(await cluster.create(pod, {as: 'alice'})));
  const {stdout, stderr} = await eventually(async () => {
    const result = await plugin('describe tenant', 'alice');
    return !result.stdout.includes('?') && result;
  });
  t.is(stderr, '');
  const lines = rowsOf(stdout);
  for (const line of [
    'You: owner, with admin, capsule-namespace-deleter',
    'Namespaces: solar-dev, solar-prod',
    'Group solar-devs admin, capsule-namespace-deleter',
    'User vera view, in namespaces labelled env=dev (solar-dev)',
    'rules[1] monitor for any account labelled watches=true, in namespaces labelled env=dev (solar-dev)',
    'rules[1] deny Service types NodePort, in namespaces labelled env=dev (solar-dev)',
    String.raw`rules[2] allow images matching quay\.io/solar/.*`,
    'Registries: quay.io or harbor.example',
    'Storage classes: fast or slow',
    'resourceQuotas.items[0], one budget for 2 namespaces',
    'pods solar-dev 1 5 10 ██▒▒▒▒▒▒▒▒··········',
    'solar-prod 0 5 10 ▒▒▒▒▒▒▒▒▒▒··········',
    '(together) 1 10 10 ██▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒',
    'requests.storage solar-dev 0 4Gi 8Gi ▒▒▒▒▒▒▒▒▒▒··········',
  ])
    t.true(lines.includes(line), `${line}\nis not in\n${stdout}`);
});

test("describe tenant shows the tenant's warnings", async t => {
  t.regex((await plugin('describe tnt/tide', 'tom')).stdout, /Warnings:\n {2}.*namespace.*\[[a-z-]+\]\n/);
});

test('describe namespace shows a viewer the rules that are in force there, and no others', async t => {
  const rulesIn = async (name: string, as: string) =>
    rowsOf((await plugin(`describe ns ${name}`, as)).stdout).filter(
      line => / (allow|deny) [a-zS]/.test(line) && !line.startsWith('Rules'),
    );
  const images = ['rules[2] allow images starting with quay.io/solar/', 'otherwise deny all other images'];
  t.deepEqual(await rulesIn('solar-dev', 'vera'), ['rules[1] deny Service types NodePort', ...images]);
  t.deepEqual(await rulesIn('solar-prod', 'alice'), images);

  const {stdout, stderr} = await plugin('describe tenant solar', 'vera');
  t.true(stdout.includes('one budget for 2 namespaces (1 shown)'));
  t.false(stdout.includes('solar-prod'));
  t.regex(stderr, /only owners read tenant "solar" itself/);
});

test('describe shows Pod Security and the network policies, in words and as data', async t => {
  const labels = {
    'pod-security.kubernetes.io/enforce': 'baseline',
    'pod-security.kubernetes.io/warn': 'restricted',
  };
  succeeded(
    await cluster.patch(
      {apiVersion: 'v1', kind: 'Namespace', metadata: {name: 'solar-prod'}},
      {metadata: {labels}},
    ),
  );
  const from = [
    {namespaceSelector: {matchLabels: {role: 'ingress'}}},
    {podSelector: {}},
    {ipBlock: {cidr: '10.0.0.0/8', except: ['10.1.0.0/16']}},
  ];
  const spec = {
    podSelector: {matchLabels: {app: 'api'}},
    policyTypes: ['Ingress', 'Egress'],
    ingress: [{from, ports: [{port: 80}]}],
  };
  const metadata = {name: 'api', namespace: 'solar-prod'};
  succeeded(
    await cluster.create({apiVersion: 'networking.k8s.io/v1', kind: 'NetworkPolicy', metadata, spec} as any, {
      as: 'alice',
    }),
  );

  const {stdout} = await plugin('describe tenant', 'alice');
  t.deepEqual(rowsOf(/Pod Security:[^]*(?=Quota:)/.exec(stdout)?.[0] ?? ''), [
    'Pod Security:',
    "enforce not set in solar-dev, so the cluster's default holds",
    'enforce baseline in solar-prod: no privileged containers, host namespaces, host paths or host ports',
    'warn restricted in solar-prod',
    'Network policies (a Pod gets the traffic that any policy for it allows):',
    'api, for Pods labelled app=api in solar-prod',
    'from Pods in namespaces labelled role=ingress, on TCP 80',
    'from Pods in the same namespace, on TCP 80',
    'from 10.0.0.0/8 (except 10.1.0.0/16), on TCP 80',
    'to nowhere',
    'none in solar-dev',
  ]);
  t.like(parse((await plugin('describe ns solar-prod -o yaml', 'alice')).stdout), {
    name: 'solar-prod',
    tenant: 'solar',
    you: {owner: true, roles: ['admin', 'capsule-namespace-deleter']},
    allowed: {storageClasses: 'fast or slow'},
    podSecurity: [
      {mode: 'enforce', level: 'baseline'},
      {mode: 'warn', level: 'restricted'},
    ],
    networkPolicies: [{name: 'api', rendered: false, spec: {podSelector: spec.podSelector}}],
    quotas: [{resource: 'pods', hard: '5', budget: '10'}, {resource: 'requests.storage'}],
  });

  const shown = await capsule(['describe', 'tenant'], {
    columns: 72,
    env: {...cluster.envFor('alice'), NO_COLOR: '1'},
  });
  t.deepEqual(
    shown.stdout.split('\n').filter(line => line.length > 72),
    [],
  );
  t.regex(shown.stdout, /requests.storage +solar-dev .* ▒+·+\n/);
});

test('jsonpath prints what kubectl does', async t => {
  const list = (await plugin('list ns -o json', 'alice')).stdout;
  const names = JSON.parse(list).items.map(({metadata}: any) => metadata.name);
  for (const template of [
    '{.items[*].metadata.name}',
    String.raw`{range .items[*]}{.metadata.name}{"\t"}{.metadata.labels.capsule\.clastix\.io/tenant}{'\n'}{end}`,
    String.raw`first: {$.items[0].metadata.labels['capsule\.clastix\.io/tenant']}, last: {.items[-1].metadata.name}`,
    '{.items[?(@.metadata.labels.env=="prod")].metadata.name} {.items[?(@.metadata.name<"solar-e")].status}',
    "{.items[?(@.metadata.labels.env)].spec.finalizers} {.items[?(@.metadata.name != 'solar-dev')].kind}",
    "{.items[0:1].kind}{.items[1:].kind}{.items[::2].metadata.name} {.items[1,0].metadata.name} {.items[*]['kind','apiVersion']}",
    '{..phase}|{.items[0].missing}|{.items[0].status.*}|{.kind}',
    '{range .items[*]}{range .spec.finalizers[*]}<{@}>{end}{end}',
  ]) {
    const flag = `-o=jsonpath=${template}`;
    const theirs = await cluster.kubectl(['get', 'ns', ...names, flag], {as: 'alice'});
    t.is(theirs.code, 0, theirs.stderr);
    t.deepEqual(await cluster.capsule(['list', 'ns', flag], {as: 'alice'}), theirs, template);
  }
});

test('kubectl finds the program under its second name', async t => {
  const {stdout, stderr} = await cluster.kubectl(['capsule-gitops', 'describe', 'ns', 'moon']);
  t.deepEqual(
    [stdout, stderr.split('\n')[1]],
    ['', '  fix: "kubectl capsule-gitops list namespaces" shows yours'],
  );
  t.regex((await cluster.kubectl(['__complete', 'capsule-gitops', 'desc'])).stdout, /^describe\t/);
});

test('describe tells a stranger nothing, and an administrator what is not there', async t => {
  const outcomes = {
    'describe tenant solar': [2, 'you are not in tenant "solar", or it does not exist', 'mallory'],
    'describe ns solar-dev': [2, 'you may not read namespace "solar-dev", or it does not exist', 'mallory'],
    'describe tenant moon': [1, 'there is no tenant "moon"'],
    'describe ns moon': [1, 'there is no namespace "moon"'],
    'describe ns': [1, 'namespace "default" belongs to no tenant'],
    'describe tenant': [2, 'you are in 3 tenants'],
  } as const;
  for (const [line, [code, message, as]] of Object.entries(outcomes)) {
    const result = await plugin(line, as);
    t.deepEqual([result.code, result.stdout, result.stderr.split('\n')[0]], [code, '', `error: ${message}`]);
  }
});

test('without the webhook, create namespace says how to get one', async t => {
  const {code, stderr} = await plugin('create namespace solar-qa', 'alice');
  t.is(code, 1);
  t.regex(stderr, /come from Git.*\n.*kubectl capsule create namespace solar-qa --tenant solar --git DIR/);
  t.regex((await plugin('create ns/solar-qa', 'vera')).stderr, /you own no tenant/);
  t.regex((await plugin('create ns solar-qa --tenant solar')).stderr, /come from Git/);
});

test('version prints ours, and the format in the cluster', async t => {
  const {version} = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));
  const client = `Client Version: v${version}\nClient Format: 2\n`;
  t.is((await plugin('version', 'alice')).stdout, `${client}Cluster Format: 2\nCluster Webhook: off\n`);
  t.is((await plugin('version', 'vera')).stdout, `${client}Cluster Format: 1\n`);
  t.regex((await plugin('version', 'mallory')).stdout, /Cluster Format: unknown/);
  t.deepEqual(JSON.parse((await plugin('version -o json')).stdout), {
    client: {version, format: '2'},
    cluster: {runner: 'capsule-gitops', format: '2', webhook: false},
  });
});

test('no cluster and a token that no longer holds each get one line and exit 2', async t => {
  const port = await freePort();
  succeeded(await cluster.create(account('leaver')));
  const path = `${await cluster.pathOf(account('leaver'))}/token`;
  const {token} = succeeded(await cluster.request('POST', path, {body: {spec: {}}})).status;
  succeeded(await cluster.delete(account('leaver')));
  await eventually(async () => (await cluster.request('GET', '/api', {token})).status === 401);

  for (const line of everyCommand) {
    const unreachable = await cluster.capsule([...line.split(' '), '--server', `https://127.0.0.1:${port}`]);
    t.is(unreachable.code, 2, line);
    t.regex(unreachable.stderr, new RegExp(`^error: .*127.0.0.1:${port}.*\\n$`), line);
    const refused = await cluster.capsule([...line.split(' '), '--token', token]);
    t.is(refused.code, 2, line);
    t.regex(refused.stderr, /^error: .*expired.*\n$/, line);
  }
  t.like(await plugin(`list ns --token ${token}`), {code: 2, stdout: ''});
});

test('a closed pipe is no error', async t => {
  // The reader is gone before the plugin has started.
  const line = '{ kubectl capsule list ns -o yaml; echo "exit $?" >&2; } | true';
  t.is((await runProgram('sh', ['-c', line], {env: cluster.envFor('alice')})).stderr, 'exit 0\n');
});

const withTerminal = process.platform === 'linux' && existsSync('/usr/bin/script') ? test : anyTest.skip;

withTerminal('colour appears on a terminal only, and never under NO_COLOR', async t => {
  const onTerminal = async (env: object) => {
    const args = ['-qec', 'kubectl capsule describe tenant', '/dev/null'];
    const {stdout} = await runProgram('script', args, {
      env: {...cluster.envFor('alice'), TERM: 'xterm', NO_COLOR: '', ...env},
    });
    t.true(stdout.includes('Quota:'));
    return stdout.includes('\u001b[');
  };
  t.true(await onTerminal({}));
  t.false(await onTerminal({NO_COLOR: '1'}));
  t.false((await plugin('describe tenant', 'alice')).stdout.includes('\u001b'));
});

const completed = async (words: string[], env?: NodeJS.ProcessEnv) => {
  const {stdout} = await cluster.kubectl(['__complete', 'capsule', ...words], {as: 'alice', env});
  return stdout.trim().split('\n');
};

test("kubectl completes the caller's namespaces, tenants and accounts", async t => {
  t.deepEqual(await completed(['promote', 'sa', '-n', '']), ['solar-dev', 'solar-prod', ':4']);
  t.deepEqual(await completed(['promote', '-n', 'solar-dev', 'sa', 'r']), ['reader', ':4']);
  t.deepEqual(await completed(['demote', '--namespace=solar-prod', 'sa/']), ['sa/declared', ':4']);
  t.deepEqual(await completed(['describe', 'tnt', '']), ['solar', ':4']);
  t.deepEqual(await completed(['list', 'ns', '--context=']), ['local', ':4']);
  t.deepEqual(await completed(['promote', '-n', 'wind-prod', 'sa', '']), [':4']);
});

test('completion sets up a helper where only the plugin is installed', async t => {
  const bin = join(folderWith(), 'bin');
  mkdirSync(bin);
  symlinkSync(join(projectRoot, 'dist/kubectl-capsule.js'), join(bin, 'kubectl-capsule'));
  symlinkSync(process.execPath, join(bin, 'node'));
  const env = {PATH: [bin, '/usr/bin', '/bin'].join(delimiter)};
  t.deepEqual(await completed(['describe', 'ns', 'solar-p'], env), [':0']);
  t.is(
    (await cluster.kubectl(['capsule', 'completion'], {env})).stdout,
    `${bin}/kubectl_complete-capsule created\n`,
  );
  t.deepEqual(await completed(['describe', 'ns', 'solar-p'], env), ['solar-prod', ':4']);
});
