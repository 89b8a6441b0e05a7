import test from 'ava';
import {compiled, namespace, rendered, settings, tenant} from '../../../../test/support/repository.js';

const solar = tenant('solar', ['solar-dev']);
const on = (webhook: object) =>
  settings({webhook: {enabled: true, image: 'harbor.example/hook:1', ...webhook}});
const own = (container: object) => ({spec: {containers: [{name: 'capsule-webhook', ...container}]}});

test('port moves the listener and the container port, and arguments of a patch do not undo it', async t => {
  const {one, diagnostics} = await rendered(on({port: 10250, podTemplate: own({args: ['$(FLAG)']})}), solar);
  t.deepEqual(diagnostics, []);
  t.like(one('Deployment', 'capsule-webhook').spec.template.spec.containers[0], {
    command: ['capsule-webhook', '--listen=:10250'],
    args: ['$(FLAG)'],
    ports: [{name: 'https', containerPort: 10250}],
  });
});

const faults: [string, unknown, string, RegExp][] = [
  ['no map', [], 'wrong-type', /^webhook\.podTemplate: /],
  ['a misspelt field', {spec: {toleration: []}}, 'unknown-field', /spec\.toleration: .*write tolerations/],
  ['a field on the wrong level', {tolerations: []}, 'unknown-field', /a PodTemplateSpec has no such field/],
  ['a map for a list', {spec: {tolerations: {key: 'a'}}}, 'wrong-type', /must be a list/],
  ['text for an item', {spec: {imagePullSecrets: ['pull']}}, 'wrong-type', /\[0\]: it must be a map/],
  ['a null item', {spec: {tolerations: [null]}}, 'wrong-type', /\[0\]: it must be a map/],
  ['a number for a label', {metadata: {labels: {a: 1}}}, 'wrong-type', /must be a string/],
  ['a bad quantity', own({resources: {limits: {memory: '1GB'}}}), 'wrong-type', /must be a quantity/],
  ['a container with no name', {spec: {containers: [{image: 'a'}]}}, 'missing-field', /it has no name/],
  ['a name twice', own({env: [{name: 'A'}, {name: 'A'}]}), 'invalid-value', /env\[1\]: an earlier item/],
  [
    'a misnamed container',
    own({name: 'webhook'}),
    'missing-field',
    /"webhook" has no image.*capsule-webhook/,
  ],
  ['an unknown directive', {spec: {$patch: 'merge'}}, 'invalid-value', /write replace or delete/],
  ['another directive', {spec: {$retainKeys: []}}, 'invalid-value', /not read/],
  ['a deleted container', own({$patch: 'delete'}), 'invalid-value', /need the container/],
  ['a deleted spec', {spec: null}, 'invalid-value', /need the serviceAccountName/],
  ['deleted labels', {metadata: {labels: null}}, 'invalid-value', /need the app\.kubernetes\.io\/name/],
  ['a second port', own({ports: [{name: 'https', containerPort: 1}]}), 'invalid-value', /webhook\.port/],
  [
    'a request above the limit',
    own({resources: {requests: {memory: '2Gi'}}}),
    'invalid-value',
    /limit of 1Gi/,
  ],
];
for (const [name, podTemplate, code, words] of faults) {
  test(`a podTemplate with ${name} is an error`, async t => {
    const {diagnostics, output} = await compiled(on({podTemplate}), solar);
    t.is(output, undefined);
    t.deepEqual(
      diagnostics.map(each => each.code),
      [code],
    );
    t.regex(`${diagnostics[0].message} ${diagnostics[0].fix}`, words);
  });
}

test('the error points at the line of the field', async t => {
  const document = on({podTemplate: own({resources: {limit: {}}})});
  const {diagnostics} = await compiled(document, solar);
  const lines = JSON.stringify(document, null, 2).split('\n');
  t.regex(lines[diagnostics[0].at.line - 1], /"limit"/);
});

const hostNetwork = {podTemplate: {spec: {hostNetwork: true}}};
const warnings: [string, object[], string[]][] = [
  ['an image of its own', [on({})], []],
  ['no image', [on({image: undefined})], ['placeholder-image']],
  ["the manual's image", [on({image: 'registry.example/capsule-gitops:0.1.0'})], ['placeholder-image']],
  ['an image in the patch', [on({image: undefined, podTemplate: own({image: 'harbor.example/a'})})], []],
  ['no image while it is off', [on({image: undefined, enabled: false})], []],
  ['no image and a url', [on({image: undefined, url: 'https://hook.example'})], []],
  ['a port and a url', [on({port: 8443, url: 'https://hook.example'})], ['no-effect']],
  ["the host's network", [on(hostNetwork)], ['pod-security']],
  ['that in a declared Namespace', [on(hostNetwork), namespace('capsule-gitops-system')], []],
];
for (const [name, documents, codes] of warnings) {
  test(`${name} gives ${codes.join() || 'no warning'}`, async t => {
    const {diagnostics} = await rendered(...documents, solar);
    t.deepEqual(
      diagnostics.map(({code}) => code),
      codes,
    );
  });
}
