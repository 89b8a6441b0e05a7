import {join} from 'node:path';
import test from 'ava';
import {parse} from 'yaml';
import {capsule} from '../test/support/cli.js';
import {repositoryWith} from '../test/support/git.js';
import {tenant} from '../test/support/repository.js';

const create = (repository: ReturnType<typeof repositoryWith>, ...args: string[]) =>
  repository.capsule('create', 'tenant', ...args, '--git', join(repository.root, 'cluster'));
const solar = tenant('solar', ['solar-dev']);

test('commits a Tenant on a new branch, and says what it means', async t => {
  const repository = repositoryWith({'cluster/tenants/solar.json': solar});
  const owners = [
    'bob',
    'group/wind: devs',
    'sa/wind-dev/ci',
    'system:serviceaccount:wind-dev:ci',
    'https://issuer.example#carol',
  ];
  const {code, stdout} = await create(
    repository,
    'wind',
    ...owners.flatMap(owner => ['--owner', owner]),
    '--namespaces',
    'wind-dev,wind-prod',
  );
  t.is(code, 0);
  t.regex(stdout, /wind-prod[^]*Committed cluster\/tenants\/wind.yaml as \w+ on branch create-tenant-wind/);
  const {metadata, spec} = parse(String(repository.show('create-tenant-wind', 'cluster/tenants/wind.yaml')));
  t.deepEqual(metadata, {name: 'wind', annotations: {'capsule-gitops/namespaces': 'wind-dev,wind-prod'}});
  t.deepEqual(spec.owners, [
    {kind: 'User', name: 'bob'},
    {kind: 'Group', name: 'wind: devs'},
    {kind: 'ServiceAccount', name: 'system:serviceaccount:wind-dev:ci'},
    {kind: 'User', name: 'https://issuer.example#carol'},
  ]);
  t.is(spec.namespaceOptions.additionalMetadata.labels['pod-security.kubernetes.io/enforce'], 'baseline');
});

for (const [files, name, added] of [
  [{'cluster/teams/solar/tenant.json': solar}, 'wind', 'cluster/teams/wind.yaml'],
  [
    {'cluster/a/solar.json': solar, 'cluster/b/tide.json': tenant('tide', ['tide-dev'])},
    'wind',
    'cluster/wind.yaml',
  ],
  [{'cluster/solar.json': solar}, 'kustomization', 'cluster/tenant-kustomization.yaml'],
] as const) {
  test(`puts the file at ${added}`, async t => {
    const repository = repositoryWith(files);
    t.like(await create(repository, name, '--owner', 'bob'), {code: 0});
    t.is(repository.git('diff', '--name-only', 'main', `create-tenant-${name}`), added);
  });
}

for (const [line, code, message] of [
  ['solar --owner bob', 1, /solar.json already declares tenant "solar"/],
  ['wind --owner bob --namespaces solar-dev', 1, /namespace-claimed/],
  ['wind', 2, /needs an owner/],
  ['Wind --owner bob', 2, /cannot be the name of a tenant/],
  ['wind --owner Group:devs', 2, /write group\/devs/],
  ['wind --owner group/', 2, /needs a name/],
  ['wind --owner sa/ci', 2, /sa\/NAMESPACE\/NAME/],
  ['wind --owner bob --namespaces a,,b', 2, /cannot be the name of a namespace/],
  ['wind --owner bob -n wind-dev', 2, /--namespaces/],
] as const) {
  test(`create tenant ${line} changes nothing`, async t => {
    const repository = repositoryWith({'cluster/solar.json': solar});
    const before = repository.snapshot();
    const result = await create(repository, ...line.split(' '));
    t.is(result.code, code);
    t.regex(result.stderr, message);
    t.deepEqual(repository.snapshot(), before);
  });
}

test('without --git it prints a Tenant that lints, if asked to', async t => {
  const args = ['create', 'tenant/wind', '--owner', 'bob', '--namespaces', 'wind-dev'];
  t.regex((await capsule(args)).stderr, /add --git DIR/);
  t.like(await capsule(['lint', '-', '--strict'], {stdin: (await capsule([...args, '-o', 'yaml'])).stdout}), {
    code: 0,
  });
});
