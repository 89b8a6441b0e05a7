import {chmodSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import test from 'ava';
import {folderWith} from '../../../test/support/cli.js';
import {installHelper} from './helper.js';

function folderWithPlugin(name = 'kubectl-capsule'): string {
  const folder = folderWith({[name]: ''});
  chmodSync(join(folder, name), 0o755);
  return folder;
}

test('puts the helper beside the plugin, once', async t => {
  const PATH = folderWithPlugin();
  const file = join(PATH, 'kubectl_complete-capsule');
  t.deepEqual(await installHelper(undefined, {PATH}, 'linux'), {file, written: true, onPath: true});
  t.deepEqual(await installHelper(undefined, {PATH}, 'linux'), {file, written: false, onPath: true});
  t.deepEqual(await installHelper(PATH, {PATH}, 'linux'), {file, written: false, onPath: true});
});

test('writes a batch file for Windows', async t => {
  const {file} = await installHelper(undefined, {Path: folderWithPlugin('kubectl-capsule.exe')}, 'win32');
  t.regex(file, /kubectl_complete-capsule\.cmd$/);
});

test('notices a folder that is not on PATH', async t => {
  t.like(await installHelper(join(folderWith(), 'new'), {PATH: folderWithPlugin()}, 'linux'), {
    written: true,
    onPath: false,
  });
});

test("never replaces somebody's file", async t => {
  const folder = folderWith({'kubectl_complete-capsule': 'mine'});
  await t.throwsAsync(installHelper(folder, {PATH: folderWithPlugin()}, 'linux'), {message: /cannot write/});
  t.is(readFileSync(join(folder, 'kubectl_complete-capsule'), 'utf8'), 'mine');
});

test('refuses where kubectl could not find the plugin either', async t => {
  await t.throwsAsync(installHelper(undefined, {PATH: folderWith()}, 'linux'), {message: /not on PATH/});
});
