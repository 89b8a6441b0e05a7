// Answers that go wrong between the API server and us, against the real kubectl.
import type {RequestListener, ServerResponse} from 'node:http';
import {PassThrough} from 'node:stream';
import test, {type ExecutionContext} from 'ava';
import {connect} from '../../lib/kube/client/connect.js';
import {kinds} from '../../lib/kube/core/kinds.js';
import {connectApi} from '../../lib/webhook/runtime/api.js';
import {Informer} from '../../lib/webhook/runtime/informer.js';
import {jsonLog} from '../../lib/webhook/runtime/log.js';
import {eventually} from '../support/control-plane.js';
import {allRefuse, callers, environmentOf, kubectl, metrics} from '../support/kubeconfig/compare.js';
import {answer, echo, serve} from '../support/kubeconfig/servers.js';

for (const [status, type, body, kubectlSays, weSay] of [
  [
    403,
    'text/plain',
    'your VPN session has ended\n',
    /VPN session/,
    /status 403: your VPN session has ended$/,
  ],
  [401, 'text/plain', 'run tsh login', /logged in/, /credentials \(run tsh login\)/],
  [
    502,
    'text/html',
    '<html><style>p {}</style><h1>No healthy\nupstream</h1></html>',
    /No healthy/,
    /502: No healthy upstream$/,
  ],
  [
    503,
    'application/json',
    '{"error":"tunnel is down"}',
    /unable to handle/,
    /503: {"error":"tunnel is down"}$/,
  ],
  [500, 'application/json', 'agent \u001b[31mlost', /^refused/, /500: agent \\u001b\[31mlost$/],
  [504, 'text/plain', 'x'.repeat(9000), /^refused/, /504: x{2048}…$/],
] as const) {
  test(`shows a gateway's words for a ${status}`, async t => {
    const {url} = await serve(t, (_, response) =>
      response.writeHead(status, {'content-type': type}).end(body),
    );
    await allRefuse(t, {cluster: {server: url}}, kubectlSays, weSay);
  });
}

/** A server whose first two answers go wrong. */
async function flaky(t: ExecutionContext, fail: (response: ServerResponse) => void) {
  const seen: unknown[] = [];
  const {url} = await serve(t, (request, response) =>
    seen.push(request.method) > 2 ? echo(request, response) : fail(response),
  );
  return {seen, env: environmentOf({cluster: {server: url}})};
}

test('repeats a read that is cut, but no write', async t => {
  const cut = () => flaky(t, response => response.destroy());
  const outcomes = [callers.kubectl, callers.client].map(async caller => caller((await cut()).env));
  t.deepEqual(await Promise.all(outcomes), ['Bearer secret', 'Bearer secret']);

  const {seen, env} = await cut();
  t.is((await kubectl(env, 'delete', '--raw', '/thing')).code, 1);
  await t.throwsAsync((await connect({}, env)).call('POST', '/things'), {message: /the connection was cut/});
  t.deepEqual(seen, ['DELETE', 'POST']);
});

test('repeats a read that is cut in its handshake', async t => {
  const outcomes = [callers.kubectl, callers.client].map(async caller => {
    const {url, server} = await serve(t);
    server.once('connection', socket => socket.destroy());
    return caller(environmentOf({cluster: {server: url}}));
  });
  t.deepEqual(await Promise.all(outcomes), ['Bearer secret', 'Bearer secret']);
});

test('repeats a read that is cut in its body, which kubectl leaves to the user', async t => {
  const cut = () =>
    flaky(t, response =>
      response.writeHead(200, {'content-length': 99}).write('{', () => response.destroy()),
    );
  t.regex(await callers.kubectl((await cut()).env), /Please retry/);
  t.is(await callers.client((await cut()).env), 'Bearer secret');
});

const namespace = (name: string, resourceVersion: string) => ({metadata: {name, resourceVersion}});

/** Its second page has always expired, and by then "gone" has been deleted. A watch stays open and silent. */
const expiring: RequestListener = (request, response) => {
  const {pathname, searchParams: query} = new URL(request.url ?? '', 'https://localhost');
  const list = (metadata: object, ...items: object[]) =>
    answer(response, 200, {apiVersion: 'v1', kind: 'NamespaceList', metadata, items});
  const resources = [{name: 'namespaces', kind: 'Namespace', namespaced: false, verbs: ['list']}];
  if (pathname === '/api') answer(response, 200, {versions: ['v1']});
  else if (pathname === '/apis') answer(response, 200, {groups: []});
  else if (pathname === '/api/v1') answer(response, 200, {groupVersion: 'v1', resources});
  else if (query.has('watch')) response.flushHeaders();
  else if (query.has('continue'))
    answer(response, 410, {
      apiVersion: 'v1',
      kind: 'Status',
      status: 'Failure',
      code: 410,
      reason: 'Expired',
      message: 'too old',
    });
  else if (query.has('limit'))
    list({resourceVersion: '5', continue: 'next'}, namespace('a', '1'), namespace('gone', '2'));
  else list({resourceVersion: '9'}, namespace('a', '8'), namespace('z', '3'));
};

test('a list that expires between pages comes again in one piece, as kubectl gives it with --chunk-size=0', async t => {
  const env = environmentOf({cluster: {server: (await serve(t, expiring)).url}});
  t.regex((await kubectl(env, 'get', 'namespaces')).stderr, /too old/);
  const whole = JSON.parse(
    (await kubectl(env, 'get', 'namespaces', '--chunk-size=0', '-o', 'json')).stdout,
  ).items;
  t.is(whole.length, 2);
  t.deepEqual(await (await connect({}, env)).list(kinds.namespace), whole);

  const informer = await running(t, env);
  await informer.until(() => informer.synced, Infinity);
  t.deepEqual(informer.all(), whole);
});

async function running(t: ExecutionContext, env: NodeJS.ProcessEnv) {
  const api = await connectApi({}, env, metrics);
  const informer = new Informer(kinds.namespace);
  const stop = new AbortController();
  const ended = informer.run({api, metrics, log: jsonLog(new PassThrough().resume())}, stop.signal);
  t.teardown(async () => {
    stop.abort();
    await ended;
    api.close();
  });
  return informer;
}

test('a watch runs a plugin again when its token, which states no expiry, is turned down', async t => {
  const apiVersion = 'client.authentication.k8s.io/v1';
  const status = `{"apiVersion": "${apiVersion}", "kind": "ExecCredential", "status": {"token": "%s"}}`;
  const login = `#!/bin/sh\necho >> "$HOME/runs"\nprintf '${status}' $(wc -l < "$HOME/runs")\n`;
  let valid = 1;
  // Each token is good for one watch, whose event is named for it.
  const {url} = await serve(t, (request, response) => {
    if (request.headers.authorization !== `Bearer ${valid}`) answer(response, 401, {});
    else if (!request.url?.includes('watch=true'))
      answer(response, 200, {metadata: {resourceVersion: '1'}, items: []});
    else answer(response, 200, {type: 'ADDED', object: namespace(`token-${valid}`, `${++valid}`)});
  });
  const user = {exec: {apiVersion, command: 'login', interactiveMode: 'Never'}};
  const informer = await running(
    t,
    environmentOf({cluster: {server: url}, user, files: {'bin/login': login}}),
  );
  await eventually(() => informer.get('token-3'));
  t.deepEqual(
    informer
      .all()
      .slice(0, 3)
      .map(({metadata}) => metadata.name),
    ['token-1', 'token-2', 'token-3'],
  );
});
