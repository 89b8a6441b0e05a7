import {createServer, type RequestListener} from 'node:http';
import type {AddressInfo} from 'node:net';
import test, {type ExecutionContext} from 'ava';
import {folderWith} from '../../../test/support/cli.js';
import {CannotTell} from '../../util/errors.js';
import {connect} from './connect.js';
import {parseTimeout} from './transport.js';

/** A server that misbehaves as an API server would not on demand. */
async function serving(t: ExecutionContext, listener: RequestListener, requestTimeout?: string) {
  const server = createServer(listener);
  await new Promise<void>(resolve => server.listen(0, '127.0.0.1', resolve));
  t.teardown(() => server.close().closeAllConnections());
  return connect(
    {server: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requestTimeout},
    {HOME: folderWith()},
  );
}

test('gives up on a silent server within the request timeout', async t => {
  const cluster = await serving(t, () => {}, '200ms');
  await t.throwsAsync(cluster.version(), {
    instanceOf: CannotTell,
    message: /^the cluster at \S+ did not answer within 0.2s$/,
  });
});

test('says when an answer is cut off', async t => {
  const cluster = await serving(t, (_, response) =>
    response.writeHead(200, {'content-length': 9}).write('{', () => response.destroy()),
  );
  await t.throwsAsync(cluster.version(), {
    instanceOf: CannotTell,
    message: /^cannot reach .*: the connection was cut$/,
  });
});

test('says when the server is no API server', async t => {
  const cluster = await serving(t, (_, response) => response.end('<html>'));
  await t.throwsAsync(cluster.version(), {
    instanceOf: CannotTell,
    message: /not that of a Kubernetes API server/,
  });
});

test('tries again when asked to, and reads the version of a managed cluster', async t => {
  let calls = 0;
  const cluster = await serving(t, (_, response) => {
    if (calls++ === 0) response.writeHead(429, {'retry-after': '1'}).end();
    else response.writeHead(200, {'content-type': 'application/json'}).end('{"minor":"34+"}');
  });
  t.like(await cluster.version(), {release: '1.34'});
});

test('after a kept connection is cut, repeats a read but not a create', async t => {
  const served = new WeakSet();
  const cluster = await serving(t, ({socket}, response) => {
    if (served.has(socket)) return socket.destroy();
    served.add(socket);
    response.end();
  });
  await cluster.request('GET', '/');
  t.is((await cluster.request('GET', '/')).status, 200);
  await t.throwsAsync(cluster.request('POST', '/'), {message: /cut/});
});

test('sends no more than 32 requests at a time, and watches are not among them', async t => {
  const sockets = new Set();
  const cluster = await serving(t, ({url, socket}, response) => {
    if (url?.includes('watch')) return response.write('{"type":"BOOKMARK","object":{}}\n');
    sockets.add(socket);
    response.end();
  });
  const stop = new AbortController();
  const watch = () => new Promise(resolve => void cluster.watch('/', {signal: stop.signal}, resolve));
  await Promise.all([1, 2, 3, 4, 5].map(watch));
  await Promise.all(Array.from({length: 200}, () => cluster.request('GET', '/')));
  stop.abort();
  t.is(sockets.size, 32);
});

test('closing ends a read, which is not repeated', async t => {
  let calls = 0;
  const cluster = await serving(t, () => {
    calls++;
    cluster.close();
  });
  await t.throwsAsync(cluster.version(), {message: /cut/});
  t.is(calls, 1);
});

test('a watch gives whole events however they are split, and ends with what its listener throws', async t => {
  const bytes = Buffer.from(['größe', 'last'].map(type => `{"type":"${type}","object":{}}\n`).join(''));
  const cluster = await serving(t, async (_, response) => {
    for (const byte of bytes)
      await new Promise(resolve => response.write(Buffer.of(byte), () => setImmediate(resolve)));
    response.end();
  });
  const types: string[] = [];
  await cluster.watch('/', {}, ({type}) => types.push(type));
  t.deepEqual(types, ['größe', 'last']);

  const error = new Error('ours');
  const failing = cluster.watch('/', {}, () => {
    throw error;
  });
  await t.throwsAsync(failing, {is: error});
});

test('a watch that is cut, or answered with a page, is a failure', async t => {
  const cluster = await serving(t, ({url}, response) =>
    url?.startsWith('/page') ? response.end('<html>') : response.write('{"type"', () => response.destroy()),
  );
  await t.throwsAsync(
    cluster.watch('/cut', {}, () => t.fail()),
    {message: /cut$/},
  );
  await t.throwsAsync(
    cluster.watch('/page', {}, () => t.fail()),
    {message: /not that of a Kubernetes API server/},
  );
});

test('reads timeouts as kubectl does', t => {
  t.deepEqual(['0', '5', '1m30s', '1.5s', '250ms'].map(parseTimeout), [0, 5000, 90_000, 1500, 250]);
  for (const text of ['', 'soon', '5x', '-1s', '1s 2s'])
    t.throws(() => parseTimeout(text), {instanceOf: CannotTell});
});
