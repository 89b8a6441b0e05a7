import test from 'ava';
import {loadYaml, settingsYaml, tenantYaml} from '../../../test/support/documents.js';
import {fieldTable} from './field-table.js';
import {documentSchemas, fieldsOf} from './load/schemas.js';

const isBelow = (path: string, above: string) => path.startsWith(`${above}.`) || path.startsWith(`${above}[`);

for (const [kind, rows] of Object.entries(fieldTable)) {
  const pathsIn = (version = 'v1beta2') =>
    fieldsOf(
      documentSchemas.find(schema => schema.kind === kind && schema.apiVersion.endsWith(version))!.schema,
    )
      .map(({path}) => path)
      .filter(path => isBelow(path, 'spec'));

  test(`every field of ${kind} has a row`, t => {
    const paths = pathsIn();
    const leaves = paths.filter(path => !paths.some(other => isBelow(other, path)));
    t.true(leaves.length > 0);
    t.deepEqual(
      leaves.filter(leaf => !rows.some(({path}) => path === leaf || isBelow(leaf, path))),
      [],
    );
  });

  test(`every row of ${kind} is a field, once`, t => {
    t.deepEqual(
      rows.filter(({path, version}) => isBelow(path, 'spec') && !pathsIn(version).includes(path)),
      [],
    );
    t.is(new Set(rows.map(({path}) => path)).size, rows.length);
  });
}

const old = '{kubeVersion: "1.35"}';
const webhook = '{kubeVersion: "1.35", webhook: {enabled: true}}';
const collisions = tenantYaml('ingressOptions: {hostnameCollisionScope: Tenant}');
const defaultClass = tenantYaml('storageClasses: {default: fast}');
const selector = tenantYaml('storageClasses: {matchLabels: {tier: fast}}');
const storageClass = 'apiVersion: storage.k8s.io/v1\nkind: StorageClass\nmetadata: {name: fast}';
const managed = (kind: string) =>
  tenantYaml(`rules: [{enforce: {metadata: [{kinds: [${kind}], labels: {a: {managed: b}}}]}}]`);
const capsuleObject = (kind: string, spec: string, version = 'v1beta2') =>
  `apiVersion: capsule.clastix.io/${version}\nkind: ${kind}\nmetadata: {name: a}\nspec: ${spec}`;

const cases: [name: string, settings: string, document: string, said?: string][] = [
  ['a collision scope needs the webhook', '{}', collisions, 'error needs-webhook'],
  ['the webhook enforces a collision scope', webhook, collisions],
  ['a collision scope can be waived', '{waive: [spec.ingressOptions.hostnameCollisionScope]}', collisions],
  ['a waiver may be the end of a path', '{waive: [hostnameCollisionScope]}', collisions],
  ['a disabled collision scope needs nothing', '{}', collisions.replace(': Tenant}', ': Disabled}')],
  ['a default is lost before 1.36', old, defaultClass, 'warning needs-mutation'],
  ['a default works on 1.36', '{}', defaultClass],
  ['a default works with the webhook', webhook, defaultClass],
  ['managed metadata on Pods is lost before 1.36', old, managed('Pod'), 'warning needs-mutation'],
  ['managed metadata on Namespaces is rendered', old, managed('Namespace')],
  ['a class selector needs classes', '{}', selector, 'warning needs-classes'],
  ['a class selector sees declared classes', '{}', `${selector}---\n${storageClass}`],
  [
    'proxy settings have no effect, even with the webhook',
    webhook,
    tenantYaml('owners: [{kind: User, name: a, proxySettings: [{kind: Nodes, operations: [List]}]}]'),
    'warning not-enforced',
  ],
  [
    'a quota annotation is refused',
    '{}',
    tenantYaml('{}', {
      metadata: '{name: a, annotations: {quota.resources.capsule.clastix.io/foos.example.com_v1: "3"}}',
    }),
    'error not-supported',
  ],
  [
    'node metadata is refused',
    '{}',
    capsuleObject('CapsuleConfiguration', '{nodeMetadata: {forbiddenLabels: {denied: [a]}}}'),
    'error not-supported',
  ],
  [
    'empty node metadata asks for nothing',
    '{}',
    capsuleObject('CapsuleConfiguration', '{nodeMetadata: {forbiddenLabels: {denied: [], deniedRegex: ""}}}'),
  ],
  [
    'the old collision switch is refused',
    '{}',
    capsuleObject('CapsuleConfiguration', '{allowIngressHostnameCollision: false}', 'v1alpha1'),
    'error not-supported',
  ],
  ['a kind that we lack is refused', '{}', capsuleObject('ResourcePool', '{}'), 'error not-supported'],
  ['an enforced field cannot be waived', '{waive: [spec.cordoned]}', '', 'error invalid-waiver'],
  ['a misspelled waiver is refused', '{waive: [ResourcePools]}', '', 'error invalid-waiver'],
];

for (const [name, settings, document, said] of cases) {
  test(name, t => {
    const {diagnostics} = loadYaml(settingsYaml(settings), document);
    t.deepEqual(
      diagnostics.map(({severity, code}) => `${severity} ${code}`),
      said ? [said] : [],
    );
  });
}

test('a waived kind is left out of the output', t => {
  const {repository, diagnostics} = loadYaml(
    settingsYaml('{waive: [ResourcePool]}'),
    capsuleObject('ResourcePool', '{}'),
  );
  t.deepEqual([repository.others, diagnostics], [[], []]);
});
