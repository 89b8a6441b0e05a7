import {join} from 'node:path';
import test from 'ava';
import {projectRoot} from '../../../test/support/cli.js';
import {compile} from '../../compiler/compile.js';
import {decodeTable} from '../../compiler/format/rule-table.js';
import {allowedOn, metadataOn} from './namespace-fields.js';
import {describeRule, rulesOn} from './rules.js';
import {allowedFacts, metadataFacts} from './tenant-fields.js';

const objects: any[] = [];
for (const suite of ['rules', 'fields', 'guards']) {
  const {output} = await compile([join(projectRoot, 'testdata/cases', suite, 'tenants')], process);
  objects.push(...output!.objects);
}
const namespaces = objects.filter(({kind}) => kind === 'Namespace');
const specs = objects.filter(({kind}) => kind === 'Tenant').map(({spec}) => spec);
const stated = (facts: [string, string | undefined][]) =>
  facts.map(([heading, value]) => `${heading}: ${value}`);

const ofTenants = specs.flatMap(spec => [
  ...(spec.rules ?? []).flatMap(describeRule).map(({verb, what}) => `${verb} ${what}`),
  ...stated([...allowedFacts(spec), ...metadataFacts(spec)]),
]);
const ofNamespaces = namespaces.flatMap(namespace => [
  ...rulesOn(namespace).map(([, verb, what]) => `${verb} ${what}`),
  ...stated([...allowedOn(namespace), ...metadataOn(namespace)]),
]);

test('a Tenant and the tables on its namespaces read alike', t => {
  for (const line of [
    'deny QoS classes Burstable of Pods with init containers',
    'allow label env with the value dev or prod on Secret',
    'require label env on Secret',
    'set label tier to "bronze" on Secret if it is absent',
    'hold the cpu limit within 2 times the request, and set it so if it is absent, in containers',
    'Storage classes: ceph-rbd (the default) or nvme',
    'Registries: none',
    'Nodes: those labelled kubernetes.io/os=linux, pool=blue',
  ])
    t.deepEqual([ofTenants.includes(line), ofNamespaces.includes(line)], [true, true], line);
});

test('a namespace shows what a pattern or a selector comes to', t => {
  for (const line of [
    'deny images containing legacy/, when the caller is User alice or Group contractors',
    'deny images not starting with trusted/ in containers',
    'allow images starting with harbor/customer/prod-image/ (pull policy Always) in containers or image volumes',
    'deny unstated node ports',
    'Priority classes: bronze or silver',
  ])
    t.true(ofNamespaces.includes(line), line);
});

test('every table that the policies read is put into words', t => {
  const wordsFor = (namespace: any) =>
    JSON.stringify([rulesOn(namespace), allowedOn(namespace), metadataOn(namespace)]);
  for (const {metadata} of namespaces) {
    for (const [key, text] of Object.entries<string>(metadata.annotations)) {
      // Each row of a table of constraints on resources is in the table of their defaults too.
      if (!decodeTable(text).some(({action}) => /^(allow|deny|audit|default|managed)$/.test(action)))
        continue;
      if (/\/(audit-)?resources$/.test(key)) continue;
      const without = {metadata: {annotations: {...metadata.annotations, [key]: ''}}};
      t.not(wordsFor(without), wordsFor({metadata}), `${key} on ${metadata.name}`);
    }
  }
});
