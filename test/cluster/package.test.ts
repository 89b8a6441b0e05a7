// The npm package, packed and installed as a user would. It needs no cluster, but is too slow for `npm test`.
import {cpSync, existsSync, readdirSync, readFileSync, symlinkSync} from 'node:fs';
import {join, relative} from 'node:path';
import test from 'ava';
import {capsule, folderWith, projectRoot} from '../support/cli.js';
import {outputOf} from '../support/control-plane.js';

const examples = join(projectRoot, 'examples');
const {version} = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));

const program = `
import {check, load, render, type KubeObject, type Outcome} from 'capsule-gitops';

const repository = await load(${JSON.stringify(examples)});
const objects: KubeObject[] = render(repository, {tenants: ['solar']});
const pod = {apiVersion: 'v1', kind: 'Pod', metadata: {name: 'web'}, spec: {containers: [{name: 'web', image: 'nginx'}]}};
const outcome: Outcome = (await check(repository, pod, {namespace: 'solar-prod'})).outcome;
console.log(objects.filter(({kind}) => kind === 'Tenant').map(({metadata}) => metadata.name).join(), outcome);

// @ts-expect-error The types are real, not \`any\`.
export const wrong = () => render('tenants');
`;

// From a copy, since packing rebuilds the dist/ that other tests are running.
const copy = folderWith();
const generated = ['.git', 'node_modules', 'dist', 'release'];
cpSync(projectRoot, copy, {
  recursive: true,
  filter: path => !generated.includes(relative(projectRoot, path)),
});
symlinkSync(join(projectRoot, 'node_modules'), join(copy, 'node_modules'));
await outputOf('npm', ['pack', '--ignore-scripts=false'], {cwd: copy});

const user = folderWith({'package.json': {private: true}, 'program.mts': program});
const tarball = join(copy, `capsule-gitops-${version}.tgz`);
await outputOf('npm', ['install', '--offline', '--no-audit', tarball], {cwd: user});
const installed = join(user, 'node_modules/capsule-gitops');
const run = (name: string, args: string[], cwd = user) =>
  outputOf(join(user, 'node_modules/.bin', name), args, {cwd});

test('the package holds no tests or sources, and brings no other package', t => {
  t.deepEqual(
    readdirSync(installed)
      .filter(name => name !== 'README.md')
      .sort(),
    ['LICENSE', 'dist', 'package.json', 'schemas'],
  );
  const files = readdirSync(installed, {recursive: true, encoding: 'utf8'});
  t.deepEqual(
    files.filter(file => /\.test\b|(?<!\.d)\.ts$/.test(file)),
    [],
  );
  t.true(existsSync(join(installed, 'dist/LICENSES.txt')));
  t.deepEqual(
    readdirSync(join(user, 'node_modules')).filter(name => !name.startsWith('.')),
    ['capsule-gitops'],
  );
});

test('every program works', async t => {
  const {stdout: rendered} = await capsule(['render', examples, '-o', 'json']);
  t.is(await run('kubectl-capsule', ['render', examples, '-o', 'json']), rendered);
  t.is(await run('capsule-cmp', ['generate'], examples), rendered);
  t.regex(await run('kubectl_complete-capsule', ['rend']), /^render\b/);
  t.is(await run('capsule-webhook', ['--version']), `${version}\n`);
});

test('a program compiles against the types, with no others installed, and runs', async t => {
  const tsc = join(projectRoot, 'node_modules/typescript/bin/tsc');
  await outputOf(process.execPath, [tsc, '--strict', '--module', 'nodenext', 'program.mts'], {cwd: user});
  t.is(await outputOf(process.execPath, ['program.mjs'], {cwd: user}), 'solar refused\n');
});

test('the schemas can be imported', async t => {
  const title = "require('capsule-gitops/schemas/settings.schema.json').properties.kind.enum.join()";
  t.is(await outputOf(process.execPath, ['--print', title], {cwd: user}), 'Settings\n');
});
