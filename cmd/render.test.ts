import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import {join} from 'node:path';
import test from 'ava';
import {parseAllDocuments} from 'yaml';
import {capsule, folderWith, projectRoot} from '../test/support/cli.js';
import {tenant} from '../test/support/repository.js';

const examples = join(projectRoot, 'examples');
const two = () =>
  folderWith({'solar.json': tenant('solar', ['solar-dev']), 'wind.json': tenant('wind', ['wind-dev'])});
const listing = (folder: string) =>
  (readdirSync(folder, {recursive: true}) as string[])
    .filter(name => statSync(join(folder, name)).isFile())
    .sort();

// After a change that is meant, UPDATE_GOLDEN=1 rewrites these files.
for (const [name, path, tenant] of [
  ['examples-solar', examples, 'solar'],
  ['examples-wind', examples, 'wind'],
  ['access-solar', join(projectRoot, 'testdata/cases/access/tenants'), 'solar'],
]) {
  test(`renders ${name} as in its golden file`, async t => {
    const file = join(projectRoot, 'testdata/golden', `${name}.yaml`);
    const {stdout} = await capsule(['render', path, '--tenant', tenant]);
    if (process.env['UPDATE_GOLDEN']) writeFileSync(file, stdout);
    t.is(stdout, readFileSync(file, 'utf8'));
  });
}

test('renders the examples with no warning, the same as YAML and as JSON', async t => {
  const [yaml, json] = [
    await capsule(['render', examples, '--strict']),
    await capsule(['render', examples, '-o', 'json']),
  ];
  t.like(yaml, {code: 0, stderr: ''});
  const items = parseAllDocuments(yaml.stdout).map(document => document.toJS());
  t.deepEqual(JSON.parse(json.stdout), {apiVersion: 'v1', kind: 'List', items});
});

test('prints nothing on any error, and the errors of every stage before the warnings', async t => {
  const folder = folderWith({
    'a.json': tenant('empty', []),
    'b.json': tenant('slip', ['b'], {ownres: []}),
    'c.json': tenant('greedy', ['kube-system']),
    'd.json': tenant('sparse', ['d'], {
      resourceQuotas: {items: [{hard: {pods: 1}}]},
      namespaceOptions: {additionalMetadata: {annotations: {'capsule-gitops/quota-share': 'pods=2'}}},
    }),
  });
  const {code, stdout, stderr} = await capsule(['render', folder]);
  t.deepEqual([code, stdout], [1, '']);
  t.deepEqual(stderr.match(/(?<=\[)[a-z-]+(?=\]$)/gm), [
    'unknown-field',
    'namespace-reserved',
    'quota-overspent',
    'no-namespaces',
  ]);
});

test('--strict fails on a warning, but not on that of another part', async t => {
  const folder = folderWith({'solar.json': tenant('solar', []), 'wind.json': tenant('wind', ['wind-dev'])});
  t.is((await capsule(['render', folder])).code, 0);
  t.like(await capsule(['render', folder, '--strict']), {code: 1, stdout: ''});
  t.like(await capsule(['render', folder, '--strict', '--tenant', 'solar']), {code: 1, stdout: ''});
  t.like(await capsule(['render', folder, '--strict', '--tenant', 'wind', '--shared']), {
    code: 0,
    stderr: '',
  });
});

test('refuses an unknown tenant, and offers the near one', async t => {
  const {code, stdout, stderr} = await capsule(['render', two(), '--tenant', 'solra']);
  t.deepEqual([code, stdout], [1, '']);
  t.regex(stderr, /no Tenant named "solra".*"solar"/s);
});

test('--kube-version decides whether there are mutating policies', async t => {
  const stdin = JSON.stringify(tenant('solar', ['a'], {nodeSelector: {pool: 'blue'}}));
  const mutates = async (version: string) =>
    (await capsule(['render', '-', '--kube-version', version], {stdin})).stdout.includes(
      'kind: MutatingAdmissionPolicy\n',
    );
  t.deepEqual([await mutates('1.36'), await mutates('1.33')], [true, false]);
});

test('--output-dir writes a file for each object, and a second run changes none', async t => {
  const [source, out] = [two(), join(folderWith(), 'new/out')];
  t.like(await capsule(['render', source, '--output-dir', out]), {code: 0, stdout: ''});
  const {items} = JSON.parse((await capsule(['render', source, '-o', 'json'])).stdout);
  t.is(listing(out).length, items.length);
  t.true(
    existsSync(
      join(out, 'tenants/solar/namespaces/solar-dev/rolebinding_capsule_managed_f93a4d3523f699fb.yaml'),
    ),
  );
  t.regex(
    (await capsule(['render', source, '--output-dir', out])).stderr,
    /: 0 files written, \d+ unchanged, 0 removed/,
  );
});

test('--output-dir removes only stale files of its own, and only in the chosen part', async t => {
  const out = folderWith({'README.md': 'mine', 'tenants/wind/notes.yaml': 'mine: true'});
  await capsule(['render', two(), '--output-dir', out]);
  const onlySolar = folderWith({'solar.json': tenant('solar', ['solar-prod'])});

  await capsule(['render', onlySolar, '--output-dir', out, '--tenant', 'solar']);
  t.deepEqual(readdirSync(join(out, 'tenants/solar/namespaces')), ['solar-prod']);
  t.true(existsSync(join(out, 'tenants/wind/cluster')));

  await capsule(['render', onlySolar, '--output-dir', out]);
  t.deepEqual(
    listing(out).filter(name => !/^shared|solar/.test(name)),
    ['README.md', 'tenants/wind/notes.yaml'],
  );
});

test('--output-dir changes nothing after an error, or when a file of another is in the way', async t => {
  const out = folderWith({'tenants/wind/cluster/tenant_wind.yaml': 'mine'});
  t.is(
    (await capsule(['render', folderWith({'a.json': tenant('a', ['kube-x'])}), '--output-dir', out])).code,
    1,
  );
  const {code, stderr} = await capsule(['render', two(), '--output-dir', out]);
  t.is(code, 1);
  t.regex(stderr, /tenant_wind.yaml is in the way/);
  t.deepEqual(listing(out), ['tenants/wind/cluster/tenant_wind.yaml']);
});

test('--output-dir follows no link', async t => {
  const [out, elsewhere] = [folderWith(), folderWith()];
  mkdirSync(join(out, 'tenants'));
  symlinkSync(elsewhere, join(out, 'tenants/solar'));
  t.is((await capsule(['render', two(), '--output-dir', out])).code, 1);
  t.deepEqual(readdirSync(elsewhere), []);
});

test('--output-dir gives odd names files of their own, inside the folder', async t => {
  const names = ['Ops', 'ops', 'a:b', 'a_b', '..', 'x'.repeat(250)];
  const items = names.map(name => ({
    apiVersion: 'example.com/v1',
    kind: 'Thing',
    metadata: {name, namespace: '../..'},
  }));
  const stdin = JSON.stringify({apiVersion: 'v1', kind: 'List', items: [tenant('solar', ['a']), ...items]});
  const out = folderWith();
  t.is((await capsule(['render', '-', '--output-dir', out], {stdin})).code, 0);
  t.is(
    new Set(
      listing(out)
        .filter(name => name.includes('thing'))
        .map(name => name.toLowerCase()),
    ).size,
    names.length,
  );
});

test('--output-dir refuses a folder that the next run would read, and a file', async t => {
  const source = two();
  t.regex(
    (await capsule(['render', source, '--output-dir', join(source, 'out')])).stderr,
    /read the output as input/,
  );
  t.is((await capsule(['render', source, '--output-dir', join(source, '.out')])).code, 0);
  t.regex(
    (await capsule(['render', source, '--output-dir', join(two(), 'solar.json')])).stderr,
    /^error: cannot write to/,
  );
});
