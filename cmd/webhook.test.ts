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

function start(args: string[], env = {}) {
  const program = [
    '--import=tsx',
    join(projectRoot, 'cmd/capsule-webhook.ts'),
    '--kubeconfig',
    join(folder, 'config'),
  ];
  const child = spawn(process.execPath, [...program, ...args], {env});
  const run = {child, stderr: '', code: once(child, 'close').then(([code]) => code)};
  child.stderr.on('data', chunk => (run.stderr += chunk));
  return run;
}

test.serial('it waits for a cluster, says so in JSON, and stops cleanly on SIGTERM', async t => {
  const run = start(['--listen', '127.0.0.1:0']);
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
    const run = start(['--listen', listen]);
    t.is(await run.code, 2);
    t.regex(run.stderr, message);
  }
});

const inPod = {KUBERNETES_SERVICE_HOST: '127.0.0.1'};
const entriesOf = (stderr: string) =>
  stderr
    .trim()
    .split('\n')
    .map(line => JSON.parse(line));

test.serial('in a Pod, the error that stops it from starting is JSON too', async t => {
  const run = start(['--listen', address], inPod);
  t.is(await run.code, 2);
  t.like(entriesOf(run.stderr), [{level: 'error', fix: 'choose another address with --listen'}]);
});

test.serial('in a Pod, so are a warning from Node and a crash', async t => {
  const script = `process.on('SIGUSR2', () => {
    process.emitWarning('old', 'DeprecationWarning');
    setImmediate(() => { throw new Error('broken'); });
  });`;
  const NODE_OPTIONS = `--require=${join(folderWith({'fault.cjs': script}), 'fault.cjs')}`;
  const run = start(['--listen', '127.0.0.1:0'], {...inPod, NODE_OPTIONS});
  while (!run.stderr.includes('"listening"')) await once(run.child.stderr, 'data');
  run.child.kill('SIGUSR2');
  t.is(await run.code, 2);
  const entries = entriesOf(run.stderr);
  t.true(entries.some(({warning}) => warning === 'DeprecationWarning: old'));
  t.regex(entries.at(-1).error, /^Error: broken\n +at /);
});
