import test from 'ava';
import {configMap, globalResource, raw, secret} from '../../../test/support/replication.js';
import {rendered, settings, tenant} from '../../../test/support/repository.js';
import {notesOn} from './notes.js';

const solar = tenant('solar', ['solar-dev']);
const notesFor = async (...documents: object[]) => {
  const {model, diagnostics} = await rendered(solar, ...documents);
  return {diagnostics, notes: notesOn(model).filter(({code}) => code !== 'no-pod-security')};
};

test("the fields that steer Capsule's operator are one note, and no warning", async t => {
  const spec = {
    resyncPeriod: '60s',
    serviceAccount: {name: 'a'},
    settings: {force: true, adopt: false},
    cordoned: false,
  };
  const {diagnostics, notes} = await notesFor(
    globalResource('a', [raw(configMap('x'))], spec),
    globalResource('b', [raw(configMap('y'))], spec),
  );
  t.deepEqual(diagnostics, []);
  t.deepEqual(
    notes.map(({code}) => code),
    ['operator-field'],
  );
  t.regex(notes[0]!.message, /resyncPeriod.*serviceAccount.*settings\.force/);
});

test('a replication that selects nothing gets a note', async t => {
  const {notes} = await notesFor(
    globalResource('a', [raw(configMap('x'))], {tenantSelector: {matchLabels: {no: 'one'}}}),
  );
  t.like(notes, [{code: 'no-copies', message: 'no copy is made by GlobalTenantResource/a'}]);
});

test('with the webhook, a copied Secret is a warning until Settings decides', async t => {
  const codesWith = async (more: object) => {
    const webhook = {enabled: true, image: 'harbor.example/webhook:1', ...more};
    return (
      await notesFor(settings({webhook}), globalResource('a', [raw(secret('pull', {a: 'b'}))]))
    ).diagnostics.map(({code}) => code);
  };
  t.deepEqual(await codesWith({}), ['secrets-not-copied']);
  for (const copySecrets of [true, false]) t.deepEqual(await codesWith({copySecrets}), []);
});
