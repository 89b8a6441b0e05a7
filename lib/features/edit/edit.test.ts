import {spawnSync} from 'node:child_process';
import {join} from 'node:path';
import test from 'ava';
import {repositoryWith} from '../../../test/support/git.js';

const tenant = (name = 'solar', spec = '', version = 'v1beta2') => `apiVersion: capsule.clastix.io/${version}
kind: Tenant
metadata:
  name: ${name}
spec:
  ${version === 'v1alpha1' ? 'owner: {kind: User, name: alice}' : 'owners: [{kind: User, name: alice}]'}
${spec}`;
const namespace = (name: string, of = 'solar') => `apiVersion: v1
kind: Namespace
metadata:
  name: ${name}
  labels:
    capsule.clastix.io/tenant: ${of}
`;
const account =
  'apiVersion: v1\nkind: ServiceAccount\nmetadata:\n  name: ci # builds\n  namespace: solar-dev\n';
const gate = `apiVersion: capsule.clastix.io/v1beta2
kind: CapsuleConfiguration
metadata: {name: default}
spec: {allowServiceAccountPromotion: true}
`;
const promotes = '  rules:\n    - permissions:\n        promotions: [{clusterRoles: [view]}]\n';

/** Commands that commit on main, so that each builds on the last. */
function setUp(files: Parameters<typeof repositoryWith>[0], folder = '.') {
  const repository = repositoryWith(files);
  return {
    ...repository,
    run: (line: string) =>
      repository.capsule(...line.split(' '), '--git', join(repository.root, folder), '--branch', 'main'),
    read: (file: string) => String(repository.show('main', file)),
  };
}

for (const [version, added] of [
  ['v1beta1', '  annotations:\n    capsule.clastix.io/cordon: "true"\n'],
  ['v1alpha1', '  labels:\n    capsule.clastix.io/cordon: enabled\n'],
]) {
  test(`cordons and uncordons a ${version} Tenant`, async t => {
    const text = tenant('solar', '', version);
    const {run, read} = setUp({'solar.yaml': text, 'dev.yaml': namespace('solar-dev')});
    t.is((await run('cordon solar')).stderr, '');
    t.is(read('solar.yaml'), text.replace('spec:', `${added}spec:`));
    await run('uncordon solar');
    t.is(read('solar.yaml'), text);
  });
}

const encodings = {
  'UTF-8 with a mark and CRLF': (text: string) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
  'UTF-16LE': (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16BE with no mark': (text: string) => Buffer.from(text, 'utf16le').swap16(),
};
for (const [name, encode] of Object.entries(encodings)) {
  test(`edits one document of several in ${name}`, async t => {
    const file = (spec: string) =>
      encode(`# Größe ☀️\n${tenant('wind')}---\n${tenant('solar', spec)}\n# end\n`);
    const {run, show} = setUp({'all.yaml': file('')});
    await run('cordon solar');
    t.deepEqual(show('main', 'all.yaml'), file('  cordoned: true\n'));
  });
}

test('edits an item of a List in JSON', async t => {
  const item = (name: string, more = {}) => ({
    apiVersion: 'capsule.clastix.io/v1beta2',
    kind: 'Tenant',
    metadata: {name},
    spec: {owners: [{kind: 'User', name: 'alice'}], ...more},
  });
  const file = (more = {}) =>
    JSON.stringify({apiVersion: 'v1', kind: 'List', items: [item('solar', more), item('wind')]}, null, 4);
  const {run, read} = setUp({'all.json': file()});
  await run('cordon solar');
  t.is(read('all.json'), file({cordoned: true}));
});

test('refuses an edit that an anchor would spread to another tenant', async t => {
  const head = '- apiVersion: capsule.clastix.io/v1beta2\n  kind: Tenant\n';
  const list = `apiVersion: v1\nkind: List\nitems:\n${head}  metadata: {name: solar}\n  spec: &both\n    owners: [{kind: User, name: alice}]\n${head}  metadata: {name: wind}\n  spec: *both\n`;
  const {run, snapshot} = setUp({'all.yaml': list});
  const before = snapshot();
  t.regex((await run('cordon solar')).stderr, /would also change spec.cordoned of Tenant "wind"/);
  t.regex((await run('cordon wind')).stderr, /items.1.spec is not written out in place/);
  t.deepEqual(snapshot(), before);
});

test('promotes a declared account, says what it gains, and demotes it again', async t => {
  const {run, read} = setUp({
    'gate.yaml': gate,
    'solar.yaml': [tenant('solar', promotes), namespace('solar-dev'), namespace('solar-prod')].join('---\n'),
    'ci.yaml': account,
  });
  t.regex(
    (await run('promote sa ci')).stdout,
    /\+ ServiceAccount solar-dev\/ci gains view in solar-dev, solar-prod\n/,
  );
  t.is(read('ci.yaml'), `${account}  labels:\n    projectcapsule.dev/promote: "true"\n`);
  t.regex((await run('promote sa/ci --owner')).stdout, /solar-dev\/ci becomes an owner/);
  t.regex((await run('promote sa ci')).stdout, /already promoted/);
  t.regex(
    (await run('demote sa ci')).stdout,
    /is no longer an owner[^]*loses .*view in solar-dev, solar-prod/,
  );
  t.is(read('ci.yaml'), account);
});

test('demote says what to run for slots, and only where the account could be in one', async t => {
  const files = {
    'gate.yaml': gate,
    'solar.yaml': [tenant('solar', promotes), namespace('solar-dev')].join('---\n'),
    'ci.yaml': `${account}  labels:\n    projectcapsule.dev/promote: "true"\n`,
  };
  const {run} = setUp(files);
  const advice = /^note: Git cannot see .*: kubectl capsule demote sa ci -n solar-dev\n$/;
  t.regex((await run('demote sa ci')).stderr, advice);
  const again = await run('demote sa ci');
  t.regex(again.stdout, /^Nothing to commit/);
  t.regex(again.stderr, advice);

  const webhook = 'apiVersion: capsule-gitops/v1\nkind: Settings\nspec: {webhook: {enabled: true}}\n';
  t.like(await setUp({...files, 'capsule.yaml': webhook}).run('demote sa ci'), {code: 0, stderr: ''});
});

test('declares an account that Git lacks, beside its namespace', async t => {
  const {run, read} = setUp({
    'gate.yaml': gate,
    'solar.yaml': tenant('solar', promotes),
    'solar/dev.yaml': namespace('solar-dev'),
  });
  t.is((await run('promote sa on -n solar-dev')).code, 0);
  t.regex(read('solar/serviceaccount-solar-dev-on.yaml'), /name: "on"\n {2}namespace: solar-dev\n/);
});

const selective = promotes.replace('[view]', '[view], selector: {matchLabels: {team: a}}');
const elsewhere = `${promotes}      namespaceSelector: {matchLabels: {env: prod}}\n`;
const refusals: [string, string, string, RegExp][] = [
  ['', promotes, 'promote sa ci -n solar-dev', /promotion is off/],
  [
    gate,
    '  permissions: {allowOwnerPromotion: false}\n',
    'promote sa ci -n solar-dev --owner',
    /promotion to owner is off/,
  ],
  [gate, '', 'promote sa ci -n solar-dev', /has no promotion rule/],
  [gate, elsewhere, 'promote sa ci -n solar-dev', /applies in namespace "solar-dev"/],
  [gate, selective, 'promote sa ci -n solar-dev', /selects ServiceAccount solar-dev\/ci\n.*team=a/],
  [gate, promotes, 'promote sa ci -n other', /belongs to no tenant/],
  [gate, promotes, 'promote sa ci', /add -n NAMESPACE/],
  [gate, promotes, 'demote sa ci -n solar-dev', /does not declare/],
  [gate, '', 'create namespace qa --label capsule.clastix.io/tenant=wind', /names tenant "wind"/],
  [gate, '', 'create namespace kube-solar', /kube-solar[^]*nothing was committed/],
  [gate, '  namespaceOptions: {quota: 1}\n', 'create namespace solar-prod', /nothing was committed/],
];
for (const [configuration, spec, line, message] of refusals) {
  test(`${line} is refused with ${message}`, async t => {
    const {run, snapshot} = setUp({
      'gate.yaml': configuration,
      'solar.yaml': tenant('solar', spec),
      'dev.yaml': namespace('solar-dev'),
    });
    const before = snapshot();
    const {code, stdout, stderr} = await run(line);
    t.deepEqual([code, stdout], [1, '']);
    t.regex(stderr, message);
    t.deepEqual(snapshot(), before);
  });
}

test('a new namespace goes where its tenant keeps the others', async t => {
  const listing = (names: string) =>
    tenant('gas').replace('spec:', `  annotations:\n    capsule-gitops/namespaces: '${names}' # all\nspec:`);
  const together = `${tenant('wind')}---\n${namespace('wind-dev', 'wind')}`;
  const {run, read} = setUp({
    'gas.yaml': listing('gas-dev'),
    'wind.yaml': together,
    'solar.yaml': tenant(),
    'ns/dev.yaml': namespace('solar-dev'),
  });

  t.regex(
    (await run('create namespace gas-prod')).stdout,
    /User alice gains admin, capsule-namespace-deleter in gas-prod/,
  );
  t.is(read('gas.yaml'), listing('gas-dev, gas-prod'));
  await run('create namespace wind-prod');
  t.is(read('wind.yaml'), `${together}---\n${namespace('wind-prod', 'wind')}`);
  t.regex((await run('create namespace billing')).stderr, /add --tenant with one of: gas, solar, wind/);
  await run('create namespace billing --tenant solar');
  t.is(read('ns/namespace-billing.yaml'), namespace('billing'));
  t.regex((await run('create namespace billing --tenant wind')).stderr, /already belongs to tenant "solar"/);
});

const canBuild = [
  ['kustomize', 'version'],
  ['kubectl', 'kustomize', '--help'],
].some(([program, ...args]) => spawnSync(program, args).status === 0);
const withKustomize = canBuild ? test : test.skip;
const base = {
  'base/kustomization.yaml': 'resources:\n- solar.yaml\n- dev.yaml # first\n',
  'base/solar.yaml': tenant(),
  'base/dev.yaml': namespace('solar-dev'),
};

withKustomize('under Kustomize a new file joins the resources', async t => {
  const {run, read} = setUp(base, 'base');
  t.is((await run('create namespace solar-prod')).code, 0);
  t.is(read('base/kustomization.yaml'), `${base['base/kustomization.yaml']}- namespace-solar-prod.yaml\n`);
});

withKustomize('an overlay is edited in its patch, and never in the base that others share', async t => {
  const {run, read, commit} = setUp({...base, 'prod/kustomization.yaml': 'resources: [../base]\n'}, 'prod');
  t.regex((await run('cordon solar')).stderr, /takes it from a base elsewhere/);

  commit({
    'prod/kustomization.yaml': 'resources: [../base]\npatches: [{path: patch.yaml}]\n',
    'prod/patch.yaml': tenant(),
  });
  await run('cordon solar');
  t.is(read('prod/patch.yaml'), tenant('solar', '  cordoned: true\n'));
  t.is(read('base/solar.yaml'), tenant());
});

withKustomize('an edit that a patch would undo is refused', async t => {
  const patch = `patches:\n- target: {kind: Tenant}\n  patch: '[{"op": "add", "path": "/spec/cordoned", "value": false}]'\n`;
  const {run} = setUp({...base, 'base/kustomization.yaml': base['base/kustomization.yaml'] + patch}, 'base');
  t.regex((await run('cordon solar')).stderr, /would have no effect/);
});
