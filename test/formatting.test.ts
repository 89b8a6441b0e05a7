import test from 'ava';
import fc from 'fast-check';
import {stringify} from 'yaml';
import {capsule, folderWith} from './support/cli.js';

const tenant = (name: string, owner: string) => ({
  apiVersion: 'capsule.clastix.io/v1beta2',
  kind: 'Tenant',
  metadata: {name, annotations: {'capsule-gitops/namespaces': `${name}-dev`}},
  spec: {
    owners: [{kind: 'User', name: owner}],
    nodeSelector: {pool: name, dedicated: 'yes'},
    resourceQuotas: {items: [{hard: {pods: 10, 'limits.cpu': 0.5}}]},
    rules: [
      {enforce: {action: 'allow', workloads: {registries: [{exp: 'quay\\.io/.*', policy: ['Always']}]}}},
    ],
  },
});

const objects = [
  tenant('solar', 'zoë@example.com'),
  tenant('wind', '風: #1'),
  {
    apiVersion: 'v1',
    kind: 'Namespace',
    metadata: {name: 'solar-prod', labels: {'capsule.clastix.io/tenant': 'solar', since: '010'}},
  },
  {
    apiVersion: 'v1',
    kind: 'ConfigMap',
    metadata: {name: 'b', namespace: 'solar-dev'},
    data: {z: 'one\ntwo\n', a: 'off'},
  },
  {apiVersion: 'scheduling.k8s.io/v1', kind: 'PriorityClass', metadata: {name: 'low'}, value: 10},
];

const style = fc.record({
  version: fc.constant('1.1'),
  collectionStyle: fc.constantFrom('block', 'flow'),
  defaultStringType: fc.constantFrom('PLAIN', 'QUOTE_SINGLE', 'QUOTE_DOUBLE'),
  indent: fc.integer({min: 2, max: 5}),
  indentSeq: fc.boolean(),
  lineWidth: fc.constantFrom(0, 30),
  sortMapEntries: fc.boolean(),
});

const saving = fc.record({
  order: fc.shuffledSubarray(objects, {minLength: objects.length}),
  write: fc.oneof(
    style.map(options => (value: object) => stringify(value, options as object)),
    fc.constant((value: object) => `${JSON.stringify(value, null, '\t')}\n`),
  ),
  separator: fc.constantFrom('---\n', '--- # next\n\n# équipe\n', '---\n---\n'),
  newline: fc.constantFrom('\n', '\r\n'),
  mark: fc.constantFrom('', '\ufeff'),
  encoding: fc.constantFrom('utf8' as const, 'utf16le' as const),
  // A Tenant stays in one file, because the output names it.
  homes: fc.array(fc.constantFrom('a.yml', 'z y/z.YAML', 'tenants.yaml'), {
    minLength: objects.length,
    maxLength: objects.length,
  }),
});

test('order, layout and encoding never change the output', async t => {
  const clean = await capsule([
    'render',
    folderWith({'tenants.yaml': {apiVersion: 'v1', kind: 'List', items: objects}}),
  ]);
  t.like(clean, {code: 0, stderr: ''});
  const property = fc.asyncProperty(
    saving,
    async ({order, write, separator, newline, mark, encoding, homes}) => {
      const texts: Record<string, string> = {};
      for (const [place, object] of order.entries()) {
        const file = object.kind === 'Tenant' ? 'tenants.yaml' : homes[place];
        texts[file] = (texts[file] ?? mark) + separator + write(object);
      }
      const files = Object.entries(texts).map(([file, text]) => [
        file,
        Buffer.from(text.replaceAll('\n', newline), encoding),
      ]);
      return (await capsule(['render', folderWith(Object.fromEntries(files))])).stdout === clean.stdout;
    },
  );
  await t.notThrowsAsync(fc.assert(property, {seed: 1, numRuns: 20}));
});
