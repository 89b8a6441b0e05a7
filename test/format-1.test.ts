// What the release with format 1 stored, under today's code. test/cluster/upgrade.test.ts upgrades a real cluster.
import {cpSync, readFileSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import test from 'ava';
import {storedLists, storedTables} from '../lib/compiler/format/namespace-data.js';
import {newestFormat} from '../lib/compiler/format/versions.js';
import {decodeConfig} from '../lib/compiler/render/webhook/config.js';
import {isPolicyOrBinding} from '../lib/kube/core/kinds.js';
import {identityOf} from '../lib/kube/core/object.js';
import {valueAt} from './support/cases.js';
import {folderWith} from './support/cli.js';
import {format1} from './support/format-1.js';
import {judgeCase, renderObjects, simulatedState} from './support/offline-cases.js';

const {suite, rendered, renderedWithWebhook, promotions} = format1;
const today = await renderObjects(suite.tenants);

const withWebhook = folderWith();
cpSync(suite.tenants, withWebhook, {recursive: true});
const settings = join(withWebhook, 'configuration.yaml');
writeFileSync(
  settings,
  readFileSync(settings, 'utf8').replace('spec:\n', 'spec:\n  webhook: {enabled: true}\n'),
);
const todayWithWebhook = await renderObjects(withWebhook);

/** A cluster of that release after a sync of these objects of today's. A sync leaves the subjects of slots alone. */
const upgraded = (objects: any[]) => simulatedState([...rendered, ...objects, ...promotions]);
const policies = today.filter(isPolicyOrBinding);
const [before, after] = [upgraded([]), upgraded(policies)];

test('the fixture has every table and list of format 1', t => {
  const stored = new Set(
    [...rendered, ...renderedWithWebhook].flatMap(({metadata}) => Object.keys(metadata.annotations ?? {})),
  );
  const absent = Object.entries({...storedTables, ...storedLists})
    .filter(([name, {since}]) => since === 1 && !stored.has(`capsule-gitops/${name}`))
    .map(([name]) => name);
  // No Tenant can give devices a default class, and the webhook writes the others on the cluster.
  t.deepEqual(absent, [
    'default-device-class',
    'live-shares',
    'live-namespaces',
    'live-owners',
    'live-classes',
  ]);
});

for (const each of suite.cases) {
  test(`today's policies judge alike: ${each.name}`, t => {
    const [old, current] = [judgeCase(before, each), judgeCase(after, each)];
    t.is(old.verdict, each.expect, old.detail);
    t.is(current.verdict, each.expect, current.detail);
    for (const [pointer, value] of Object.entries(each.result ?? {}))
      t.deepEqual(valueAt(current.body, pointer), value, pointer);
    // The policies of that release give no code, so theirs comes from their words.
    t.deepEqual(
      old.violations.map(({code}) => code),
      current.violations.map(({code}) => code),
    );
  });
}

test('every verdict holds whichever policy is replaced first, or last', t => {
  for (const policy of policies.filter(({kind}) => !kind.endsWith('Binding'))) {
    for (const state of [upgraded([policy]), upgraded(today.filter(object => object !== policy))]) {
      const wrong = suite.cases.filter(each => judgeCase(state, each).verdict !== each.expect);
      t.deepEqual(
        wrong.map(({name}) => name),
        [],
        policy.metadata.name,
      );
    }
  }
});

test("that release's policies give the same verdicts for today's Namespaces", t => {
  const state = upgraded(today.filter(object => !isPolicyOrBinding(object)));
  t.deepEqual(
    suite.cases.filter(each => judgeCase(state, each).verdict !== each.expect),
    [],
  );
});

test('every object keeps its name, so an upgrade prunes nothing and empties no slot', t => {
  const lost = (old: any[], current: any[]) =>
    old.map(identityOf).filter(each => !current.map(identityOf).includes(each));
  t.deepEqual(lost(rendered, today), []);
  t.deepEqual(lost(renderedWithWebhook, todayWithWebhook), []);
});

test('a repository that uses nothing newer keeps format 1', t => {
  const formats = today
    .filter(({kind}) => kind === 'Namespace')
    .map(({metadata}) => metadata.annotations['capsule-gitops/format']);
  t.deepEqual(formats, ['1', '1', '1', '1']);
});

test('the webhook reads the configuration of that release', t => {
  const configMap = renderedWithWebhook.find(({kind}) => kind === 'ConfigMap');
  t.deepEqual(decodeConfig(configMap)?.settings.sharedNamespaces, ['monitoring']);
});

test('a format that the policies do not know is refused', t => {
  const namespace = structuredClone(rendered.find(({metadata}) => metadata.name === 'solar-dev'));
  const [allowed] = suite.cases;
  for (const format of [String(Number(newestFormat) + 1), '', undefined]) {
    namespace.metadata.annotations['capsule-gitops/format'] = format;
    const {violations} = judgeCase(upgraded([...policies, JSON.parse(JSON.stringify(namespace))]), allowed);
    t.true(violations.length > 0 && violations.every(({code}) => code === 'unknown-format'), format);
  }
});
