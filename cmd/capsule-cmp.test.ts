// The contract with Argo CD: the commands of plugin.yaml, run from a copy of what the Dockerfile puts in the image.
import {execFileSync, spawnSync} from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import {basename, delimiter, dirname, join} from 'node:path';
import test from 'ava';
import {parse} from 'yaml';
import {capsule, folderWith, projectRoot} from '../test/support/cli.js';
import {settings, tenant} from '../test/support/repository.js';

const pluginFile = (name: string) => readFileSync(join(projectRoot, 'plugin', name), 'utf8');
const lastStage = pluginFile('Dockerfile')
  .split(/^FROM .*$/m)
  .at(-1)!;

/**
 * Runs the COPY and RUN steps of the last stage with a folder for a root. The project stands for the build stage.
 * Kustomize and Alpine's packages are left to test/node.
 */
function imageRoot() {
  const root = folderWith();
  mkdirSync(join(root, 'usr/local/bin'), {recursive: true});
  for (const [, words] of lastStage.matchAll(/^COPY (?!--from=kustomize)(?:--from=build )?(.*)$/gm)) {
    const sources = words.split(' ').map(word => word.replace(/^\/src\//, ''));
    const target = sources.pop()!;
    for (const source of sources)
      cpSync(join(projectRoot, source), join(root, target, target.endsWith('/') ? basename(source) : ''), {
        recursive: true,
      });
  }
  for (const [, script] of lastStage.matchAll(/^RUN (?!apk )(.*)$/gm))
    execFileSync('sh', ['-ec', script.replaceAll(' /', ' "$ROOT"/')], {
      env: {PATH: process.env['PATH'], ROOT: root},
    });
  return root;
}

const root = imageRoot();
const plugin = parse(readFileSync(join(root, 'home/argocd/cmp-server/config/plugin.yaml'), 'utf8'));
const examples = join(projectRoot, 'examples');

function run(
  {command: [program, ...args]}: {command: string[]},
  cwd: string,
  env: Record<string, string | undefined> = {},
) {
  const {status, stdout, stderr} = spawnSync(program, args, {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
    env: {
      PATH: [join(root, 'usr/local/bin'), dirname(process.execPath)].join(delimiter),
      HOME: '/nonexistent',
      TMPDIR: '/nonexistent',
      ARGOCD_APP_NAME: 'tenants',
      ARGOCD_APP_PARAMETERS: 'null',
      KUBE_VERSION: '1.36.3',
      ...env,
    },
  });
  return {code: status, stdout, stderr};
}

const generate = (cwd: string, parameters?: object[], env = {}) =>
  run(plugin.spec.generate, cwd, {ARGOCD_APP_PARAMETERS: JSON.stringify(parameters ?? null), ...env});

test('the plugin is named capsule, has no version, and is the one that the Applications name', t => {
  t.like(plugin, {kind: 'ConfigManagementPlugin', metadata: {name: 'capsule'}, spec: {version: undefined}});
  for (const file of ['application.yaml', 'applicationset.yaml'])
    t.regex(pluginFile(file), /plugin:\n +name: capsule\n/);
});

test('the image has each program, and runs as the user that the sidecar asks for', t => {
  for (const name of readdirSync(join(root, 'usr/local/bin')))
    t.true(existsSync(join(root, 'usr/local/bin', name)), name);
  const {containers, volumes} = parse(pluginFile('repo-server-patch.yaml')).spec.template.spec;
  t.regex(lastStage, new RegExp(`^USER ${containers[0].securityContext.runAsUser}$`, 'm'));
  t.deepEqual(parse(pluginFile('helm-values.yaml')).repoServer, {extraContainers: containers, volumes});
});

for (const [name, parameters, flags] of [
  ['no parameters', undefined, []],
  [
    'switches that are off',
    [
      {name: 'shared', string: 'false'},
      {name: 'strict', string: 'false'},
    ],
    [],
  ],
  ['shared', [{name: 'shared', string: 'true'}], ['--shared']],
  ['a tenant', [{name: 'tenant', string: 'wind'}], ['--tenant', 'wind']],
  [
    'a list of tenants',
    [{name: 'tenant', array: ['wind', 'solar']}],
    ['--tenant', 'solar', '--tenant', 'wind'],
  ],
] as [string, object[] | undefined, string[]][]) {
  test(`generate prints what render does, given ${name}`, async t => {
    t.deepEqual(generate(examples, parameters), await capsule(['render', examples, '-o', 'json', ...flags]));
  });
}

test('generate needs no variable of Argo CD, skips its override file, and writes nothing', t => {
  const folder = folderWith({
    'solar.json': tenant('solar', ['a']),
    '.argocd-source.yaml': 'plugin: {name: capsule}',
  });
  const changed = statSync(folder).mtimeMs;
  t.like(generate(folder, undefined, {ARGOCD_APP_PARAMETERS: undefined, KUBE_VERSION: ''}), {
    code: 0,
    stderr: '',
  });
  t.is(statSync(folder).mtimeMs, changed);
});

test('KUBE_VERSION overrides the Settings', t => {
  const folder = folderWith({
    'capsule.json': settings({kubeVersion: '1.36'}),
    'solar.json': tenant('solar', ['a'], {nodeSelector: {pool: 'blue'}}),
  });
  const mutates = (KUBE_VERSION: string) =>
    generate(folder, undefined, {KUBE_VERSION}).stdout.includes('"kind":"MutatingAdmissionPolicy"');
  t.deepEqual(['', '1.34.2', '1.36'].map(mutates), [true, false, true]);
});

test('KUBE_API_VERSIONS decides whether mutating policies are rendered', async t => {
  const folder = folderWith({
    'capsule.json': settings({kubeVersion: '1.34'}),
    'solar.json': tenant('solar', ['a'], {nodeSelector: {pool: 'blue'}}),
  });
  const group = 'admissionregistration.k8s.io';
  const older = `${group}/v1,${group}/v1/ValidatingAdmissionPolicy,${group}/v1beta1/MutatingAdmissionPolicy,v1`;
  for (const [KUBE_VERSION, KUBE_API_VERSIONS, version] of [
    ['1.36.3', older, '1.35'],
    ['', older, '1.34'],
    ['', `${older},${group}/v1/MutatingAdmissionPolicy`, '1.36'],
    ['1.36.3', '', '1.36'],
  ]) {
    const {stdout} = generate(folder, undefined, {KUBE_VERSION, KUBE_API_VERSIONS});
    t.is(stdout.includes('"kind":"MutatingAdmissionPolicy"'), version === '1.36');
    t.is(stdout, (await capsule(['render', folder, '-o', 'json', '--kube-version', version])).stdout);
  }
});

test('with no .git, a link is followed as far as Argo CD has sent the repository', t => {
  const top = folderWith({'sent/common/solar.json': tenant('solar', ['a']), 'sent/prod/README.md': ''});
  const [folder, link] = [join(top, 'sent/prod'), join(top, 'sent/prod/link')];
  const through = (target: string, ARGOCD_APP_SOURCE_PATH = './clusters/prod/') => {
    rmSync(link, {force: true});
    symlinkSync(target, link);
    return generate(folder, undefined, {ARGOCD_APP_SOURCE_PATH});
  };
  t.like(through('../common'), {code: 0, stderr: ''});
  t.regex(through('../common', '.').stderr, /leads out of the repository.*\n.*manifest-generate-paths/);
  t.regex(through('../../unsent').stderr, /\.\.\/\.\.\/unsent, is not there.*\n.*manifest-generate-paths/);
});

test('with the webhook, generate adds the quotas of budgets for Argo CD to skip', async t => {
  const folder = folderWith({
    'capsule.json': settings({webhook: {enabled: true, url: 'https://hook.example'}}),
    'solar.json': tenant('solar', ['a', 'b'], {resourceQuotas: {items: [{hard: {pods: '4'}}]}}),
  });
  const quotasIn = ({stdout}: {stdout: string}) =>
    JSON.parse(stdout)
      .items.filter(({kind}: any) => kind === 'ResourceQuota')
      .map(({metadata}: any) => `${metadata.namespace} ${metadata.annotations['argocd.argoproj.io/hook']}`);
  t.deepEqual(quotasIn(generate(folder, [{name: 'tenant', string: 'solar'}])), ['a Skip', 'b Skip']);
  t.deepEqual(quotasIn(await capsule(['render', folder, '-o', 'json'])), []);
});

const sound = {'solar.json': tenant('solar', ['a'])};
const warned = {'a.json': tenant('empty', [])};

for (const [name, files, parameters, env, firstLine] of [
  [
    'a slip after a warning',
    {...warned, 'b.json': tenant('b', ['b'], {ownres: []})},
    undefined,
    {},
    /^b\.json:\d+:\d+: error: .*ownres/,
  ],
  ['an empty folder', {}, undefined, {}, /error: found no Tenant/],
  [
    'a warning under strict',
    warned,
    [{name: 'strict', string: 'true'}],
    {},
    /^a\.json:\d+:\d+: warning: tenant "empty"/,
  ],
  [
    'an unknown tenant',
    warned,
    [{name: 'tenant', string: 'wind'}],
    {},
    /^error: the repository has no Tenant named "wind"/,
  ],
  [
    'an empty tenant',
    sound,
    [{name: 'tenant', string: ''}],
    {},
    /^error: the parameter "tenant" names no tenant/,
  ],
  [
    'a misspelt parameter',
    sound,
    [{name: 'tenants', string: 'solar'}],
    {},
    /^error: .* no parameter "tenants"/,
  ],
  [
    'a switch that is no boolean',
    sound,
    [{name: 'shared', string: 'yes'}],
    {},
    /^error: the parameter "shared"/,
  ],
  [
    'parameters that are no JSON',
    sound,
    undefined,
    {ARGOCD_APP_PARAMETERS: '[{'},
    /^error: ARGOCD_APP_PARAMETERS/,
  ],
  ['a cluster that is too old', sound, undefined, {KUBE_VERSION: '1.29.4'}, /1\.29\.4 is too old/],
] as [string, Record<string, object>, object[] | undefined, object, RegExp][]) {
  test(`generate prints nothing and says why in its first line, given ${name}`, t => {
    const {code, stdout, stderr} = generate(folderWith(files), parameters, env);
    t.deepEqual([code, stdout], [1, '']);
    t.regex(stderr.split('\n')[0], firstLine);
  });
}

const tenantText = 'apiVersion: capsule.clastix.io/v1beta2\nkind: Tenant\n';

for (const [name, files, asked, matches] of [
  ['a Tenant in a subfolder', {'teams/solar.yml': tenantText}, false, true],
  ['a Tenant that is not valid YAML', {'solar.yaml': `${tenantText}  [:`}, false, true],
  ['a Tenant in UTF-16', {'solar.yaml': Buffer.from(`\ufeff${tenantText}`, 'utf16le')}, false, true],
  ['Settings alone', {'capsule.json': settings({})}, false, true],
  [
    "an application in a tenant's namespace",
    {'app.yaml': 'kind: Pod\nmetadata: {labels: {capsule.clastix.io/tenant: solar}}'},
    true,
    false,
  ],
  ['a Helm chart of Tenants', {'Chart.yaml': 'name: x', 'templates/t.yaml': tenantText}, false, false],
  [
    'that chart, if a plugin is asked for',
    {'Chart.yaml': 'name: x', 'templates/t.yaml': tenantText},
    true,
    true,
  ],
  ["somebody else's overlay", {'kustomization.yaml': 'resources: [../base]'}, false, false],
  [
    'an overlay that does not build, if a plugin is asked for',
    {'kustomization.yaml': 'resources: [../base]'},
    true,
    true,
  ],
] as [string, Record<string, string | object>, boolean, boolean][]) {
  test(`discover ${matches ? 'takes' : 'leaves'} ${name}`, t => {
    const {code, stdout} = run(plugin.spec.discover.find, folderWith(files), {
      ARGOCD_APP_PARAMETERS: asked ? 'null' : undefined,
    });
    t.deepEqual([code, stdout !== ''], [0, matches]);
  });
}

test('discover leaves a folder of rendered manifests', async t => {
  const folder = folderWith();
  t.is((await capsule(['render', examples, '--output-dir', folder])).code, 0);
  t.like(run(plugin.spec.discover.find, folder, {ARGOCD_APP_PARAMETERS: undefined}), {code: 0, stdout: ''});
});

test('parameters announces tenant, shared and strict, with strings for values', t => {
  const announced = JSON.parse(
    run(plugin.spec.parameters.dynamic, folderWith(), {KUBE_VERSION: undefined}).stdout,
  );
  t.deepEqual(
    announced.map(({name}: any) => name),
    ['tenant', 'shared', 'strict'],
  );
  t.true(announced.flatMap(Object.values).every((value: unknown) => typeof value === 'string'));
});
