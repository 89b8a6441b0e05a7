import test from 'ava';
import {
  configMap,
  globalResource,
  inNamespace,
  raw,
  secret,
  tenantResource,
  widget,
} from '../../../../test/support/replication.js';
import {rendered, settings, tenant} from '../../../../test/support/repository.js';
import {decodeReplications, encodeReplications} from './replications.js';

const base = [
  settings({webhook: {enabled: true, image: 'harbor.example/webhook:1'}}),
  tenant('solar', ['solar-dev']),
];

test('large replications are split over Secrets, and read only when all are of one sync', async t => {
  const encode = async (letter: string) =>
    encodeReplications(
      (await rendered(...base, globalResource('a', [raw(configMap('x', {text: letter.repeat(300_000)}))])))
        .model,
    )!;
  const [first, second] = [await encode('a'), await encode('b')];
  const decode = (secrets: any[]) =>
    decodeReplications(first.config, name => secrets.find(({metadata}) => metadata.name === name));
  t.is(first.secrets.length, 3);
  t.is(decode(first.secrets)?.replications[0]?.value.metadata.name, 'a');
  t.is(decode(first.secrets.slice(1)), undefined);
  t.is(decode([first.secrets[0], second.secrets[1], first.secrets[2]]), undefined);
});

test("the webhook gets rights on a source's kind, though no namespace in Git gets a copy of it", async t => {
  const reference = {apiVersion: 'v1', kind: 'ConfigMap', name: 'shared'};
  const {model} = await rendered(
    ...base,
    inNamespace('solar-dev', configMap('shared')),
    tenantResource('solar-dev', 'a', [{namespacedItems: [reference]}]),
  );
  t.deepEqual(encodeReplications(model)?.config.kinds, [{apiVersion: 'v1', kind: 'ConfigMap'}]);
});

test("one tenant's version of a custom kind does not stand for another's, and its file changes no other part", async t => {
  const both = [
    settings({...base[0]!.spec, tenantResourceKinds: ['Widget.shop.example']}),
    base[1]!,
    tenant('acme', ['acme-dev']),
    tenantResource('solar-dev', 'a', [raw(widget('x'))]),
  ];
  const {model, tenants} = await rendered(
    ...both,
    tenantResource('acme-dev', 'a', [raw({...widget('x'), apiVersion: 'shop.example/v0'})]),
  );
  t.deepEqual(
    encodeReplications(model)?.config.kinds.map(({apiVersion}) => apiVersion),
    ['shop.example/v0', 'shop.example/v1'],
  );
  t.deepEqual(tenants.get('solar'), (await rendered(...both)).tenants.get('solar'));
});

test('the webhook gets only the sources that a reference could find', async t => {
  const {model} = await rendered(
    ...base,
    ...['solar-ca', 'other'].map(name => inNamespace('platform', configMap(name))),
    ...['platform', 'solar-dev'].map(home => inNamespace(home, secret('key', {a: 'b'}))),
    globalResource('a', [
      {
        namespacedItems: [
          {apiVersion: 'v1', kind: 'ConfigMap', namespace: 'platform', name: '{{tenant.name}}-ca'},
        ],
      },
    ]),
    tenantResource('solar-dev', 'b', [
      {namespacedItems: [{apiVersion: 'v1', kind: 'Secret', namespace: '{{namespace}}'}]},
    ]),
  );
  const {config, secrets} = encodeReplications(model)!;
  const sources = decodeReplications(config, () => secrets[0])?.copySources ?? [];
  t.deepEqual(
    sources.map(({value: {metadata}}) => `${metadata.namespace}/${metadata.name}`),
    ['solar-dev/key', 'platform/solar-ca'],
  );
});
