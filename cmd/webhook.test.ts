// The process itself, against a server that turns every request down.
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {type AddressInfo, createServer} from 'node:net';
import {join} from 'node:path';
import test from 'ava';
import {folderWith, projectRoot} from '../test/support/cli.js';

const server = createServer(socket => socket.destroy()).listen(0, '127.0.0.1');
await once(server, 'listening');
server.unref();
const address = `127.0.0.1:${(server.address() as AddressInfo).port}`;
const folder = folderWith({
  config: {
    clusters: [{name: 'c', cluster: {server: `https://${address}`}}],
    contexts: [{name: 'c', context: {cluster: 'c'}}],
    'current-context': 'c',
  },
});

function start(...args: string[]) {
  const program = [
    '--import=tsx',
    join(projectRoot, 'cmd/capsule-webhook.ts'),
    '--kubeconfig',
    join(folder, 'config'),
  ];
  const child = spawn(process.execPath, [...program, ...args], {env: {}});
  const run = {child, stderr: '', code: once(child, 'close').then(([code]) => code)};
  child.stderr.on('data', chunk => (run.stderr += chunk));
  return run;
}

test.serial('it waits for a cluster, says so in JSON, and stops cleanly on SIGTERM', async t => {
  const run = start('--listen', '127.0.0.1:0');
  while (!run.stderr.includes('"not ready"')) await once(run.child.stderr, 'data');
  run.child.kill('SIGTERM');
  t.is(await run.code, 0);
  const lines = run.stderr
    .trim()
    .split('\n')
    .map(line => JSON.parse(line));
  t.deepEqual([lines[0].message, lines.at(-1).message], ['listening', 'stopped']);
});

test.serial('an address that is taken or malformed gets a way out', async t => {
  for (const [listen, message] of [
    [address, /cannot listen.*\n.*--listen/],
    ['9443', /HOST:PORT/],
  ] as const) {
    const run = start('--listen', listen);
    t.is(await run.code, 2);
    t.regex(run.stderr, message);
  }
});
