import {existsSync, readdirSync, readFileSync} from 'node:fs';
import {dirname, join} from 'node:path';
import test from 'ava';
import {capsule, folderWith} from '../test/support/cli.js';

for (const version of ['1.33', '1.36']) {
  test(`writes a repository that lints clean and renders for ${version}`, async t => {
    const folder = join(folderWith(), 'new folder');
    t.is((await capsule(['init', folder, '--kube-version', version])).code, 0);
    const lint = await capsule(['lint', folder, '--strict']);
    t.deepEqual([lint.code, lint.stderr], [0, '']);
    t.true(lint.stdout.includes(`Kubernetes ${version}`));
    t.regex((await capsule(['render', folder])).stdout, /name: solar-prod/);
  });
}

test('points each file at a schema that is there', async t => {
  const {stdout} = await capsule(['init', folderWith()]);
  const files = stdout.split('\n').filter(file => file.endsWith('.yaml'));
  t.is(files.length, 3);
  for (const file of files) {
    const [, schema] = /\$schema=(.*)/.exec(readFileSync(file, 'utf8'))!;
    t.true(existsSync(join(dirname(file), schema)));
  }
});

for (const [what, name] of [
  ['one of its files', 'configuration.yaml'],
  ['a file where it needs a folder', 'tenants'],
]) {
  test(`leaves a folder as it was if it holds ${what}`, async t => {
    const folder = folderWith({[name]: 'mine'});
    t.like(await capsule(['init', folder]), {code: 1, stdout: ''});
    t.deepEqual(readdirSync(folder), [name]);
    t.is(readFileSync(join(folder, name), 'utf8'), 'mine');
  });
}
