// The released executable, installed by the real krew. KREW_VALIDATOR adds krew's validate-krew-manifest.
import {existsSync, readdirSync, readFileSync, symlinkSync} from 'node:fs';
import {delimiter, join} from 'node:path';
import anyTest from 'ava';
import {archiveOf, hostPlatform, nameOf} from '../../scripts/release/platforms.js';
import {capsule, folderWith, projectRoot} from '../support/cli.js';
import {
  outputOf,
  runProgram,
  succeeded,
  type TestCluster,
  useControlPlane,
} from '../support/control-plane.js';
import {account, ownerTools} from '../support/owners.js';

const {KREW_BINARY: krew, KREW_VALIDATOR: validator} = process.env;
const test = krew ? anyTest.serial : anyTest.serial.skip;

const examples = join(projectRoot, 'examples');
const [out, root, tools] = [folderWith(), folderWith(), folderWith()];
const krewEnv = {...process.env, KREW_ROOT: root, KREW_NO_UPGRADE_CHECK: '1'};
// Nothing but krew's folder and kubectl, so no Node.
const env = {PATH: [join(root, 'bin'), tools].join(delimiter)};
let cluster: TestCluster;

const asAlice = (line: string) => cluster.kubectl(line.split(' '), {as: 'alice', env});

if (krew) {
  const release = ['--import=tsx', 'scripts/release.ts', '--platform', nameOf(hostPlatform()), '--out', out];
  [cluster] = await Promise.all([
    useControlPlane({users: ['alice']}),
    outputOf(process.execPath, release, {cwd: projectRoot}),
  ]);
  symlinkSync(join(cluster.binaries, 'kubectl'), join(tools, 'kubectl'));
}

test('krew installs the archive, with every licence', async t => {
  const files = [
    `--manifest=${join(out, 'capsule.yaml')}`,
    `--archive=${join(out, archiveOf(hostPlatform()))}`,
  ];
  await outputOf(krew!, ['install', ...files], {env: krewEnv});
  const store = join(root, 'store/capsule');
  const installed = join(store, readdirSync(store)[0]);
  t.deepEqual(readdirSync(installed).sort(), [
    'LICENSE',
    'LICENSE-node.txt',
    'LICENSES.txt',
    'kubectl-capsule',
  ]);
  t.regex(readFileSync(join(installed, 'LICENSES.txt'), 'utf8'), /^commander \d/m);
});

test('render prints what the source does, whatever NODE_OPTIONS says', async t => {
  const NODE_OPTIONS = '--require ./missing.js --max-old-space-size=300';
  const result = await cluster.kubectl(['capsule', 'render', examples], {env: {...env, NODE_OPTIONS}});
  t.deepEqual(result, await capsule(['render', examples]));
  t.regex(result.stdout, /name: solar-prod/);
});

test('an administrator applies, and an owner lists her namespaces', async t => {
  const applied = await cluster.kubectl(['capsule', 'apply', examples, '--yes'], {env});
  t.is(applied.code, 0, applied.stderr);
  const {stdout, ...rest} = await asAlice('capsule list namespaces');
  t.deepEqual(rest, {code: 0, stderr: ''});
  t.deepEqual(stdout.match(/^[a-z]\S+/gm), ['solar-prod', 'solar-test']);
});

test('an owner promotes an account', async t => {
  succeeded(await cluster.create(account('robot', 'solar-test')));
  const replicates = () =>
    ownerTools(cluster).allows('solar-test/robot', 'create', 'configmaps', 'solar-prod');
  t.false(await replicates());
  t.like(await asAlice('capsule promote sa robot -n solar-test'), {code: 0, stderr: ''});
  t.true(await replicates());
});

test('completion sets up the helper that krew does not link', async t => {
  t.false(existsSync(join(root, 'bin/kubectl_complete-capsule')));
  t.is((await asAlice('capsule completion')).code, 0);
  t.is((await asAlice('__complete capsule describe ns solar-p')).stdout, 'solar-prod\n:4\n');
});

(validator ? anyTest : anyTest.skip)("krew-manifest.yaml passes krew's validator", async t => {
  const text = readFileSync(join(projectRoot, 'krew-manifest.yaml'));
  const file = join(folderWith({'capsule.yaml': text}), 'capsule.yaml');
  const {code, stderr} = await runProgram(validator!, ['-manifest', file, '-skip-install']);
  t.is(code, 0, stderr);
});
