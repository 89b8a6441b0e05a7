import {createHash} from 'node:crypto';
import {chmodSync, readFileSync, utimesSync} from 'node:fs';
import {join} from 'node:path';
import test from 'ava';
import {list} from 'tar';
import {parse} from 'yaml';
import {addressOf} from '../../lib/util/project-address.js';
import {folderWith, projectRoot} from '../../test/support/cli.js';
import {addressedFiles} from '../generate/addresses.js';
import {writeArchive} from './archive.js';
import {krewManifest} from './krew.js';
import {signedAdHoc} from './mach-o.js';
import {nameOf, platforms} from './platforms.js';

const placeholder = 'https://github.example/OWNER/capsule-gitops';
const acme = {url: 'https://github.com/Acme/tenants', slug: 'Acme/tenants', image: 'ghcr.io/acme/tenants'};

for (const setting of ['Acme/tenants', 'github:Acme/tenants', acme.url, `git+${acme.url}.git`])
  test(`the address may be written ${setting}`, t => t.deepEqual(addressOf({}, setting), acme));

test('GITHUB_REPOSITORY overrides the placeholder, which names nothing that can be registered', t => {
  t.deepEqual(addressOf({GITHUB_REPOSITORY: 'Acme/tenants'}, placeholder), acme);
  t.deepEqual(addressOf({}, placeholder), {url: placeholder, image: 'registry.example/capsule-gitops'});
  t.throws(() => addressOf({}, 'https://gitlab.com/acme/tenants'), {message: /no repository on GitHub/});
});

test('an address reaches the manifest, the sidecar and the example workflow', t => {
  const {spec} = parse(krewManifest([{platform: platforms[4], sha256: '1'.repeat(64)}], acme));
  t.deepEqual(spec.platforms, [
    {
      selector: {matchLabels: {os: 'windows', arch: 'amd64'}},
      uri: `${acme.url}/releases/download/${spec.version}/kubectl-capsule-${spec.version}-windows-amd64.tar.gz`,
      sha256: '1'.repeat(64),
      bin: 'kubectl-capsule.exe',
    },
  ]);
  const files = addressedFiles(acme);
  t.is(
    parse(files['plugin/helm-values.yaml']).repoServer.extraContainers[0].image,
    `${acme.image}:${spec.version.slice(1)}`,
  );
  t.like(parse(files['examples/.github/workflows/tenants.yaml']).jobs.plan.steps[0].with, {
    repository: "${{ vars.CAPSULE_GITOPS_REPOSITORY || 'Acme/tenants' }}",
    ref: `\${{ vars.CAPSULE_GITOPS_REF || '${spec.version}' }}`,
  });
});

test('the workflow builds every platform', t => {
  const {jobs} = parse(readFileSync(join(projectRoot, '.github/workflows/release.yaml'), 'utf8'));
  t.deepEqual(
    jobs.executables.strategy.matrix.include.map(({platform}) => platform),
    platforms.map(nameOf),
  );
});

test('an archive does not depend on times or modes, and its program is executable', t => {
  const [first, second] = [0o600, 0o777].map(mode => {
    const folder = folderWith({program: 'code', LICENSE: 'terms'});
    chmodSync(join(folder, 'LICENSE'), mode);
    utimesSync(join(folder, 'program'), mode, mode);
    const file = join(folderWith(), 'archive.tar.gz');
    writeArchive(folder, 'program', file);
    return file;
  });
  t.deepEqual(readFileSync(first), readFileSync(second));
  const modes = {};
  list({file: first, sync: true, onReadEntry: ({path, mode}) => (modes[path] = mode)});
  t.deepEqual(modes, {LICENSE: 0o644, program: 0o755});
});

/** A header, two segments and no signature. */
function machO() {
  const file = Buffer.alloc(8192 + 100, 7).fill(0, 0, 256);
  for (const [at, word] of [
    [0, 0xfeedfacf],
    [16, 2],
    [20, 144],
  ])
    file.writeUInt32LE(word, at);
  for (const [at, name, offset, size] of [
    [32, '__TEXT', 0, 8192],
    [104, '__LINKEDIT', 8192, 100],
  ] as const) {
    for (const [field, word] of [
      [0, 0x19],
      [4, 72],
      [32, size],
      [40, offset],
      [48, size],
    ])
      file.writeUInt32LE(word, at + field);
    file.write(name, at + 8);
  }
  return file;
}

test('a signature ends __LINKEDIT, and hashes each page before it', t => {
  const signed = signedAdHoc(machO(), 'program');
  const [command, , start, size] = [176, 180, 184, 188].map(at => signed.readUInt32LE(at));
  t.deepEqual([signed.readUInt32LE(16), signed.readUInt32LE(20), command], [3, 160, 0x1d]);
  t.deepEqual(
    [start, start + size, 8192 + signed.readUInt32LE(104 + 48)],
    [8304, signed.length, signed.length],
  );

  const directory = signed.subarray(start + signed.readUInt32BE(start + 16));
  const hashOf = (from: number) =>
    createHash('sha256')
      .update(signed.subarray(from, Math.min(from + 4096, start)))
      .digest();
  t.deepEqual(directory.subarray(directory.readUInt32BE(16)), Buffer.concat([0, 4096, 8192].map(hashOf)));
  t.deepEqual(signedAdHoc(signed, 'program'), signed);
});

test('a file with bytes after its last segment is not signed', t => {
  t.throws(() => signedAdHoc(Buffer.concat([machO(), Buffer.from('more')]), 'program'), {
    message: /__LINKEDIT/,
  });
});
