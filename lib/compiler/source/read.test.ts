import {symlinkSync, truncateSync} from 'node:fs';
import {join} from 'node:path';
import {Readable} from 'node:stream';
import test from 'ava';
import {folderWith} from '../../../test/support/cli.js';
import {settingsYaml} from '../../../test/support/documents.js';
import {limits} from './limits.js';
import {readDocuments} from './read.js';

const namespace = (name = 'a') => `apiVersion: v1\nkind: Namespace\nmetadata:\n  name: ${name}\n`;

async function read(paths: string | string[], stdin: Iterable<Buffer> = []) {
  const {documents, diagnostics} = await readDocuments([paths].flat(), {
    stdin: Readable.from(stdin),
    env: {PATH: folderWith()},
  });
  return {
    files: documents.map(({file}) => file),
    codes: diagnostics.map(({code}) => code),
    documents,
    diagnostics,
  };
}

const clean = `${namespace()}  annotations:\n    note: |\n      équipe\n      風\n`;
const value = {
  apiVersion: 'v1',
  kind: 'Namespace',
  metadata: {name: 'a', annotations: {note: 'équipe\n風\n'}},
};

const forms: Record<string, string | Buffer | object> = {
  'byte-order mark.yaml': `\ufeff${clean}`,
  'joined with cat.yaml': `\ufeff# one\n\ufeff---\n\ufeff${clean}`,
  'UTF-16LE.yaml': Buffer.from(`\ufeff${clean}`, 'utf16le'),
  'UTF-16BE.yaml': Buffer.from(`\ufeff${clean}`, 'utf16le').swap16(),
  'UTF-16 with no mark.yaml': Buffer.from(clean, 'utf16le'),
  'CRLF.yml': clean.replaceAll('\n', '\r\n'),
  'empty documents.YAML': `---\n--- # two\n\n---  \n${clean}...\n---\n`,
  'a földer/JSON.json': value,
  'List.json': {apiVersion: 'v1', kind: 'List', items: [value]},
  'typed list.json': {apiVersion: 'v1', kind: 'NamespaceList', items: [{metadata: value.metadata}]},
};

for (const [name, content] of Object.entries(forms)) {
  test(`reads ${name} like a clean file`, async t => {
    const {documents, files, codes} = await read(folderWith({[name]: content}));
    t.deepEqual([documents.map(document => document.value), files, codes], [[value], [name], []]);
  });
}

const problems: [name: string, content: string | Buffer, said: string][] = [
  ['a legacy code page', Buffer.from(clean, 'latin1'), 'error encoding 7'],
  ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), 'error encoding 1'],
  ['Helm values', 'replicas: 2\nimage: {tag: a}', 'warning not-kubernetes 1'],
  [
    'a k3d file',
    'apiVersion: k3d.io/v1alpha5\nkind: Simple\nmetadata: {name: a}',
    'warning not-kubernetes 1',
  ],
  ['a header in the wrong case', namespace().replace('kind', 'Kind'), 'error unknown-field 2'],
  ['a Tenant with no kind', 'apiVersion: capsule.clastix.io/v1beta2\nname: a', 'error missing-field 1'],
  ['an object with no name', namespace(''), 'error missing-field 4'],
  ['a name that is a number', namespace('2024'), 'error wrong-type 4'],
  ['an object cut in two by a separator', `${namespace()}---\n  labels: {a: b}`, 'error not-an-object 6'],
  ['objects in a bare list', JSON.stringify([value]), 'error not-an-object 1'],
];

for (const [name, content, said] of problems) {
  test(`reports ${name}`, async t => {
    const {diagnostics} = await read(folderWith({'a.yaml': content}));
    t.deepEqual(
      diagnostics.map(({severity, code, at}) => `${severity} ${code} ${at.line}`),
      [said],
    );
  });
}

test('leaves out dot-folders, litter and what Settings ignore', async t => {
  const broken = 'a: [';
  const folder = folderWith({
    'capsule.yaml': settingsYaml('{ignore: [charts/, "**/*.values.yaml"]}'),
    'b/a.yaml': namespace(),
    'b/a.values.yaml': broken,
    'charts/x/Chart.yaml': broken,
    '.github/ci.yaml': broken,
    '.argocd-source-prod.yaml': broken,
    '._a.yaml': broken,
    '.yamllint.yaml': 'rules: {}',
    'README.md': broken,
  });
  const {files, codes} = await read(folder);
  t.deepEqual([files, codes], [['b/a.yaml', 'capsule.yaml'], []]);
});

test('reads a file once, however often it is named', async t => {
  const folder = folderWith({'b/a.yaml': namespace()});
  symlinkSync('b/a.yaml', join(folder, 'a.yaml'));
  const {files, codes} = await read([folder, join(folder, 'b'), join(folder, 'b/a.yaml')]);
  t.deepEqual([files, codes], [['b/a.yaml'], []]);
});

test('follows a link that stays in the Git work tree', async t => {
  const folder = folderWith({'.git/HEAD': '', 'shared/a.yaml': namespace(), 'prod/README.md': ''});
  symlinkSync('../shared', join(folder, 'prod/common'));
  t.deepEqual((await read(join(folder, 'prod'))).files, ['common/a.yaml']);
});

for (const [name, target, code] of [
  ['out of the repository', () => join(folderWith({'a.yaml': namespace()}), 'a.yaml'), 'symlink'],
  ['to its own folder', () => '.', 'symlink'],
  ['to itself', () => 'link.yaml', 'symlink'],
  ['to nothing', () => 'gone.yaml', 'unreadable'],
] as const) {
  test(`refuses a link ${name}`, async t => {
    const folder = folderWith({'.git/HEAD': ''});
    symlinkSync(target(), join(folder, 'link.yaml'));
    const {files, codes} = await read(folder);
    t.deepEqual([files, codes], [[], [code]]);
  });
}

test('refuses a file past the size limit, and input that never ends', async t => {
  const folder = folderWith({'a.yaml': ''});
  truncateSync(join(folder, 'a.yaml'), limits.bytes + 1);
  function* endless() {
    for (const chunk = Buffer.alloc(2 ** 20, '#'); ;) yield chunk;
  }
  t.deepEqual((await read([folder, '-'], endless())).codes, ['too-large', 'too-large']);
});

test('names a path that is not there', async t => {
  t.deepEqual((await read(join(folderWith(), 'gone'))).codes, ['unreadable']);
});

test('never reads a Kustomize folder file by file', async t => {
  const {files, codes} = await read(
    folderWith({'kustomization.yaml': 'resources: [a.yaml]', 'a.yaml': namespace()}),
  );
  t.deepEqual([files, codes], [[], ['kustomize-missing']]);
});
