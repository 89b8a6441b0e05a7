// What kubectl's users expect of every command.
import {execFileSync} from 'node:child_process';
import {join} from 'node:path';
import {Readable, Writable} from 'node:stream';
import test from 'ava';
import {widthOf} from '../lib/util/wrap.js';
import manifest from '../package.json' with {type: 'json'};
import {capsule, folderWith, projectRoot} from '../test/support/cli.js';
import {gitEnv} from '../test/support/git.js';
import {tenant} from '../test/support/repository.js';
import {createProgram} from './declare/kubectl-capsule.js';

const examples = join(projectRoot, 'examples');
const io = {stdin: Readable.from([]), stdout: new Writable(), stderr: new Writable(), env: {}};
const commands = createProgram({io, finish() {}}).commands.filter(
  command => !command.name().startsWith('__'),
);
const longest = (text: string) => Math.max(...text.split('\n').map(widthOf));

test('--version prints the version', async t => {
  t.deepEqual(await capsule(['--version']), {code: 0, stdout: `${manifest.version}\n`, stderr: ''});
});

test('--version after a command is an unknown flag, and no success', async t => {
  for (const words of [
    ['lint', examples],
    ['apply', examples],
    ['proxy', 'helm', 'install'],
  ]) {
    const {code, stdout, stderr} = await capsule([...words, '--version', '1.2']);
    t.deepEqual([code, stdout, stderr.split('\n')[0]], [2, '', "error: unknown option '--version'"]);
  }
});

test('-f names a path, beside any arguments', async t => {
  const [solar, wind] = ['solar', 'wind'].map(name =>
    folderWith({'t.json': tenant(name, [`${name}-dev`])}),
  ) as [string, string];
  const expected = await capsule(['render', solar, wind]);
  t.regex(expected.stdout, /wind-dev/);
  for (const args of [
    ['-f', solar, '-f', wind],
    [solar, `--filename=${wind}`],
  ])
    t.deepEqual(await capsule(['render', ...args]), expected);
  t.like(await capsule(['lint', '-f', '-'], {stdin: JSON.stringify(tenant('solar', ['solar-dev']))}), {
    code: 0,
  });
  for (const name of ['lint', 'render', 'plan', 'apply']) {
    const {code, stderr} = await capsule([name], {env: gitEnv});
    t.deepEqual([code, stderr.split('\n')[0]], [2, "error: missing required argument 'path'"]);
  }
});

test('every command with paths takes -f, and every one with JSON takes jsonpath', t => {
  for (const command of commands) {
    const option = (flag: string) => command.options.find(({short}) => short === flag);
    if (command.registeredArguments.some(argument => argument.name() === 'path'))
      t.truthy(option('-f'), command.name());
    if (option('-o')?.argChoices?.includes('json'))
      t.regex(option('-o')!.description, /jsonpath/, command.name());
  }
});

test('jsonpath picks from the JSON, and keeps the exit code', async t => {
  const template = 'jsonpath={.items[?(@.kind=="Tenant")].metadata.name}';
  for (const flags of [['-o', template], [`-o=${template}`], [`--output=${template}`], [`-o${template}`]])
    t.like(await capsule(['render', examples, ...flags]), {code: 0, stdout: 'solar wind'});
  const broken = folderWith({'t.json': tenant('solar', ['kube-system'])});
  t.like(await capsule(['lint', broken, '-o', 'jsonpath={..code}']), {code: 1, stdout: 'namespace-reserved'});
  t.like(await capsule(['render', broken, '-o', template]), {code: 1, stdout: ''});
});

for (const template of [
  '',
  '{',
  '{.a',
  '{end}',
  '{range .items[*]}',
  '{.items[}',
  '{.items[::0]}',
  '{.items[?(@.a=)]}',
  '{a}',
  '{.items[999]}',
  '{.kind[0]}',
]) {
  test(`the template ${JSON.stringify(template)} is an error, with no output`, async t => {
    const {code, stdout, stderr} = await capsule(['render', examples, '-o', `jsonpath=${template}`]);
    t.deepEqual([code, stdout], [2, '']);
    t.regex(stderr, /^error: .*jsonpath/m);
  });
}

test('help fits a terminal of 80 columns', async t => {
  for (const words of [[], ...commands.map(command => [command.name()])])
    t.true(longest((await capsule([...words, '--help'], {columns: 80})).stdout) <= 80, words.join());
});

test('messages are wrapped on a terminal and not in a pipe, and data never is', async t => {
  const stdin = JSON.stringify(tenant('solar', ['kube-system'], {namespaceOptions: {qouta: 1}}));
  const [piped, shown] = (await Promise.all(
    [0, 60].map(async columns => {
      const {stdout, stderr} = await capsule(['lint', '-'], {stdin, columns, env: {NO_COLOR: '1'}});
      return stdout + stderr;
    }),
  )) as [string, string];
  t.true(longest(piped) > 60 && longest(shown) <= 60);
  t.deepEqual(shown.split(/\s+/), piped.split(/\s+/));
  t.true(longest((await capsule(['proxy', '--help'])).stdout) > 200);
  t.is(
    (await capsule(['render', examples], {columns: 40})).stdout,
    (await capsule(['render', examples])).stdout,
  );
});

test('under its second name, help and advice use that name', t => {
  const args = ['--import=tsx', join(projectRoot, 'cmd/kubectl-capsule_gitops.ts')];
  const printed = (...words: string[]) =>
    String(execFileSync(process.execPath, [...args, ...words], {cwd: projectRoot}));
  t.regex(printed('--help'), /^Usage: kubectl capsule-gitops [^]*\n {2}kubectl capsule-gitops init/);
  t.notRegex(printed('list', '--help'), /kubectl capsule /);
  t.regex(printed('completion', '--print'), /kubectl-capsule_gitops __complete/);
});
