// The proxy in this process, and requests to it.
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {readFileSync} from 'node:fs';
import {request} from 'node:https';
import {createInterface} from 'node:readline';
import type {ExecutionContext} from 'ava';
import {withProxy} from '../../lib/features/proxy/proxy.js';
import {type Cluster, connect} from '../../lib/kube/client/connect.js';
import {requester} from '../control-plane/request.js';
import {folderWith} from './cli.js';

export const helmBinary = process.env['HELM_BINARY'];
export const k9sBinary = process.env['K9S_BINARY'];

/** A proxy that stays up until the test ends. `alter` stands between it and the cluster. */
export async function useProxy(
  t: ExecutionContext,
  env: NodeJS.ProcessEnv,
  alter = (cluster: Cluster) => cluster,
) {
  const cluster = alter(await connect({}, env));
  const {url, env: files} = await new Promise<{url: string; env: {KUBECONFIG: string}}>((resolve, reject) => {
    const running = withProxy(cluster, env, proxy => {
      resolve(proxy);
      return new Promise<void>(stop => t.teardown(() => (stop(), running)));
    }).catch(reject);
  });
  const {clusters, users} = JSON.parse(readFileSync(files.KUBECONFIG, 'utf8'));
  const [ca, token] = [atob(clusters[0].cluster['certificate-authority-data']), users[0].user.token];

  /** Returns once the headers are in. `events` fills as they come. */
  const watch = (path: string) =>
    new Promise<{status?: number; events: any[]; ended: Promise<unknown>}>((resolve, reject) => {
      request(url + path, {ca, headers: {authorization: `Bearer ${token}`}, agent: false}, response => {
        const events: any[] = [];
        const lines = createInterface(response)
          .on('line', line => events.push(JSON.parse(line)))
          .on('error', () => {});
        resolve({status: response.statusCode, events, ended: new Promise(end => lines.on('close', end))});
      })
        .on('error', reject)
        .end();
    });
  return {
    url,
    ca,
    token,
    kubeconfig: files.KUBECONFIG,
    env: {...env, ...files},
    request: requester(url, ca, token),
    watch,
  };
}

/** A program that runs on while the test looks at its output. It is ended with the test. */
export function startProgram(t: ExecutionContext, [program = '', ...args]: string[], env: NodeJS.ProcessEnv) {
  const child = spawn(program, args, {env});
  const output = {stdout: '', stderr: ''};
  for (const name of ['stdout', 'stderr'] as const)
    child[name].setEncoding('utf8').on('data', text => (output[name] += text));
  const ended = once(child, 'close').then(([code]) => code);
  t.teardown(async () => void (child.kill(), await ended));
  return {child, output, ended};
}

/** A chart of one ConfigMap, and the variables that keep Helm out of the home folder. */
export function helmFixture() {
  const chart = folderWith({
    'Chart.yaml': {apiVersion: 'v2', name: 'app', version: '1.0.0'},
    'templates/settings.yaml': {apiVersion: 'v1', kind: 'ConfigMap', metadata: {name: '{{ .Release.Name }}'}},
  });
  const home = folderWith();
  return {chart, env: {HELM_CACHE_HOME: home, HELM_CONFIG_HOME: home, HELM_DATA_HOME: home}};
}
