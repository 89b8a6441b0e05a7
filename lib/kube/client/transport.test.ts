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

test('reads timeouts as kubectl does', t => {
  t.deepEqual(['0', '5', '1m30s', '1.5s', '250ms'].map(parseTimeout), [0, 5000, 90_000, 1500, 250]);
  for (const text of ['', 'soon', '5x', '-1s', '1s 2s'])
    t.throws(() => parseTimeout(text), {instanceOf: CannotTell});
});
