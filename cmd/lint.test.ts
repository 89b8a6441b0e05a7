import {join} from 'node:path';
import test from 'ava';
import {capsule, folderWith} from '../test/support/cli.js';
import {tenantYaml} from '../test/support/documents.js';
import {settings, tenant} from '../test/support/repository.js';

const metadata = '{name: solar, annotations: {capsule-gitops/namespaces: "solar-a,solar-b"}}';
const namespaceOptions = {additionalMetadata: {labels: {'pod-security.kubernetes.io/enforce': 'baseline'}}};
const solar = (more = '') =>
  tenantYaml(
    `owners: [{kind: User, name: alice}]\n${more}\nnamespaceOptions: ${JSON.stringify(namespaceOptions)}`,
    {metadata},
  );

test('shows the split of a budget', async t => {
  const {code, stdout, stderr} = await capsule(['lint', '-'], {
    stdin: solar('resourceQuotas: {items: [{hard: {pods: 5}}]}'),
  });
  t.deepEqual([code, stderr], [0, '']);
  t.regex(stdout, /solar +resourceQuotas.items\[0\] +solar-a +pods=3\n.*solar-b +pods=2\n/);
  t.regex(stdout, /No problems: 1 tenant with 2 namespaces/);
});

test('rounds an uneven share of bytes for a person, and not for a script', async t => {
  const stdin = solar('resourceQuotas: {items: [{hard: {requests.memory: 8Gi}}]}').replace(
    '-b"',
    '-b,solar-c"',
  );
  t.regex((await capsule(['lint', '-'], {stdin})).stdout, /solar-a +requests.memory=~2\.66Gi\n/);
  const {summary} = JSON.parse((await capsule(['lint', '-', '-o', 'json'], {stdin})).stdout);
  t.deepEqual(summary.shares[0].hard, {'requests.memory': '2863311531'});
});

test('reports the problems of every file in one run, and nothing on stdout', async t => {
  const folder = folderWith({
    'a.yaml': solar('cordon: true\ncontainerRegistries: {allowedRegex: "("}'),
    'b.yaml': 'a: [\n',
    'c.yaml': tenantYaml('owners: [{kind: User, name: bob}]', {
      metadata: '{name: wind, annotations: {capsule-gitops/namespaces: kube-system}}',
    }),
  });
  const {code, stdout, stderr} = await capsule(['lint', folder]);
  t.deepEqual([code, stdout], [1, '']);
  t.deepEqual(stderr.match(/(?<= \[)[\w-]+(?=\]\n)/g), [
    'unknown-field',
    'invalid-pattern',
    'yaml-syntax',
    'namespace-reserved',
  ]);
});

test('-o json gives each problem as data', async t => {
  const {code, stdout} = await capsule(['lint', '-', '-o', 'json'], {stdin: solar('cordonned: true')});
  t.is(code, 1);
  t.deepEqual(JSON.parse(stdout), {
    ok: false,
    diagnostics: [
      {
        severity: 'error',
        code: 'unknown-field',
        at: {file: '<stdin>', line: 6, column: 3},
        message: 'cordonned: unknown field',
        fix: 'write cordoned',
        tenant: 'solar',
      },
    ],
  });
});

test('-o github annotates, and --strict fails on a warning', async t => {
  const file = join(folderWith({'solar.yaml': solar('resourceQuotas: {scope: Tenant}')}), 'solar.yaml');
  const {code, stdout} = await capsule(['lint', file, '-o', 'github']);
  t.is(code, 0);
  t.regex(stdout, /^::warning file=.*solar\.yaml,line=6,col=3,title=no-effect::[^\n]*%0Afix: [^\n]*\n$/);
  t.is((await capsule(['lint', file, '-o', 'github', '--strict'])).code, 1);
});

test('refuses a version that is too old, from the command line too', async t => {
  const {code, stderr} = await capsule(['lint', '-', '--kube-version', '1.32'], {stdin: solar()});
  t.is(code, 1);
  t.regex(stderr, /1\.33 or later/);
});

const audited = (name: string) =>
  tenant(name, [name], {
    namespaceOptions,
    rules: [
      {enforce: {action: 'audit', metadata: [{kinds: ['*'], labels: {a: {values: [{exact: ['b']}]}}}]}},
    ],
  });
const withNote = (more: object = {}) =>
  folderWith({
    'capsule.json': settings({webhook: {enabled: true, url: 'https://hook.example'}, ...more}),
    'solar.json': audited('solar'),
    'wind.json': audited('wind'),
  });

test('a note prints once for all tenants, only from lint, and fails nothing', async t => {
  const folder = withNote();
  const {code, stdout, stderr} = await capsule(['lint', folder, '--strict']);
  t.is(code, 0);
  t.regex(stdout, /^No problems/);
  t.regex(stderr, /^\S+solar\.json:\d+:\d+: note: tenants solar, wind: .*\[wildcard-hook\]\n/);
  t.is(stderr.match(/: note: /g)?.length, 1);
  t.regex((await capsule(['lint', folder, '-o', 'github'])).stdout, /^::notice file=.*title=wildcard-hook::/);

  const rendering = await capsule(['render', folder, '--strict']);
  t.deepEqual([rendering.code, rendering.stderr], [0, '']);
  t.notRegex(rendering.stdout, /wildcard-hook/);
});

test('-o json has notes apart from the diagnostics', async t => {
  const {ok, diagnostics, notes} = JSON.parse(
    (await capsule(['lint', withNote(), '--strict', '-o', 'json'])).stdout,
  );
  t.deepEqual([ok, diagnostics, notes.length], [true, [], 1]);
  t.like(notes[0], {severity: 'note', code: 'wildcard-hook', tenants: ['solar', 'wind']});
});

test('Settings silences a note by its code, and warns of a code that is none', async t => {
  t.is((await capsule(['lint', withNote({silence: ['wildcard-hook']})])).stderr, '');
  const {stderr} = await capsule(['lint', withNote({silence: ['wildcard-hooks']})]);
  t.regex(stderr, /warning: silence\[0\]: no note has the code.*\n +fix: write wildcard-hook\n.*: note: /);
});
