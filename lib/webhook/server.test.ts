import {once} from 'node:events';
import {createServer, request} from 'node:http';
import type {AddressInfo} from 'node:net';
import test from 'ava';
import {forbid, type Hook} from './review.js';
import {createMetrics} from './runtime/metrics.js';
import {largestReview, requestListener} from './server.js';

const broken = () => Promise.reject(new Error('no luck'));
const hooks = new Map<string, Hook>([
  [
    '/patch',
    {failsOpen: false, review: () => ({patch: [{op: 'add', path: '/a', value: 1}], warnings: ['mind']})},
  ],
  ['/refuse', {failsOpen: false, review: () => forbid('no')}],
  ['/closed', {failsOpen: false, review: broken}],
  ['/open', {failsOpen: true, review: broken}],
  ['/slow', {failsOpen: false, review: () => new Promise(() => {})}],
]);
const quiet = {info() {}, warn() {}, error() {}};
let isStopping = false;
const routes = {
  hooks,
  unhealthy: () => undefined,
  unready: () => 'still listing',
  isStopping: () => isStopping,
};
const server = createServer(requestListener(routes, createMetrics(), quiet)).listen(0, '127.0.0.1');
await once(server, 'listening');
const {port} = server.address() as AddressInfo;
test.after.always(() => server.close().closeAllConnections());

const call = (path: string, body?: string) =>
  fetch(`http://127.0.0.1:${port}${path}`, body === undefined ? {} : {method: 'POST', body});
const review = (more: object = {}) =>
  JSON.stringify({
    apiVersion: 'admission.k8s.io/v1',
    kind: 'AdmissionReview',
    request: {
      uid: 'u',
      kind: {},
      resource: {},
      operation: 'CREATE',
      userInfo: {username: 'a'},
      object: {metadata: {}},
      ...more,
    },
  });
const answer = async (path: string) => ((await (await call(path, review())).json()) as any).response;

test.serial('while it stops, each answer ends its connection', async t => {
  const connection = async () => (await call('/patch', review())).headers.get('connection');
  t.is(await connection(), 'keep-alive');
  isStopping = true;
  t.teardown(() => void (isStopping = false));
  t.is(await connection(), 'close');
});

test('answers with the uid, a patch and warnings', async t => {
  const patch = btoa('[{"op":"add","path":"/a","value":1}]');
  t.deepEqual(await answer('/patch'), {
    uid: 'u',
    allowed: true,
    patchType: 'JSONPatch',
    patch,
    warnings: ['mind'],
  });
  t.deepEqual(await answer('/refuse'), {
    uid: 'u',
    allowed: false,
    status: {code: 403, reason: 'Forbidden', message: 'no'},
  });
});

test('a hook that fails refuses, unless it fails open', async t => {
  t.like(await answer('/closed'), {allowed: false, status: {code: 503}});
  t.like(await answer('/open'), {allowed: true});
});

test('gives its own answer before the API server stops waiting', async t => {
  t.regex((await answer('/slow?timeout=1s')).status.message, /took too long/);
});

const malformed = {
  'no body': '',
  'no JSON': '{',
  null: 'null',
  'another kind': '{"apiVersion":"v1","kind":"Pod"}',
  'no request': '{"apiVersion":"admission.k8s.io/v1","kind":"AdmissionReview"}',
  'no uid': review({uid: 7}),
  'no user': review({userInfo: null}),
  'no object': review({object: []}),
  'another operation': review({operation: 'DELETE'}),
  'deep nesting': '['.repeat(200_000),
};
for (const [name, body] of Object.entries(malformed)) {
  test(`refuses a review with ${name}, and lives on`, async t => {
    t.is((await call('/patch', body)).status, 400);
    t.true((await answer('/patch')).allowed);
  });
}

for (const [name, headers] of [
  ['states its size', {'content-length': largestReview * 100}],
  ['comes in chunks', {}],
] as const) {
  test(`refuses an oversized review that ${name}, before its end`, async t => {
    const sending = request({host: '127.0.0.1', port, path: '/patch', method: 'POST', headers}).on(
      'error',
      () => {},
    );
    sending.write(Buffer.alloc(largestReview + 1));
    const [response] = await once(sending, 'response');
    sending.destroy();
    t.is(response.statusCode, 413);
    t.true((await answer('/patch')).allowed);
  });
}

test('serves probes and metrics, and nothing else', async t => {
  t.is((await call('/healthz')).status, 200);
  const unready = await call('/readyz');
  t.deepEqual([unready.status, await unready.text()], [503, 'still listing\n']);
  await answer('/refuse');
  t.regex(
    await (await call('/metrics')).text(),
    /capsule_webhook_reviews_total\{hook="refuse",result="refused"\}/,
  );
  t.true((await answer('/base/patch')).allowed);
  t.is((await call('/other', review())).status, 404);
  t.is((await call('/patch')).status, 405);
});
