// Kills a command between two of its writes, by standing between it and the API server.
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {createServer} from 'node:http';
import type {AddressInfo} from 'node:net';
import {join} from 'node:path';
import {text} from 'node:stream/consumers';
import {folderWith, projectRoot} from './cli.js';
import type {TestCluster} from './control-plane.js';

/** Runs the plugin in dist/, lets `writes` writes through, and sends SIGKILL at the next. False if it ended first. */
export async function killedAfter(cluster: TestCluster, writes: number, line: string, as?: string) {
  const forwarded: Promise<unknown>[] = [];
  let seen = 0;
  const relay = createServer(async (request, response) => {
    const {method = 'GET', url = '', headers} = request;
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    const stores = method !== 'GET' && !/dryRun=|reviews\b/.test(url);
    if (stores && seen++ >= writes) return void child.kill('SIGKILL');

    const options = {as, body: body || undefined, contentType: headers['content-type']};
    const reply = cluster.request(method, url, options);
    forwarded.push(reply);
    const {status, body: answer} = await reply;
    response.writeHead(status, {'content-type': 'application/json'}).end(JSON.stringify(answer));
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');

  const config = {
    clusters: [
      {name: 'relay', cluster: {server: `http://127.0.0.1:${(relay.address() as AddressInfo).port}`}},
    ],
    contexts: [{name: 'relay', context: {cluster: 'relay'}}],
    'current-context': 'relay',
  };
  const child = spawn(process.execPath, [join(projectRoot, 'dist/kubectl-capsule.js'), ...line.split(' ')], {
    env: {KUBECONFIG: join(folderWith({'config.json': config}), 'config.json')},
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const [errors, [code, signal]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  await Promise.all(forwarded);
  relay.close();
  if (code) throw new Error(`${line} ended with ${code}: ${errors}`);
  return signal === 'SIGKILL';
}
