// The files by which a program finds the proxy. Only this user can read them.
import {mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync} from 'node:fs';
import {homedir, tmpdir} from 'node:os';
import {join, resolve} from 'node:path';
import type {Cluster} from '../../kube/client/connect.js';
import {CannotTell, messageOf} from '../../util/errors.js';
import type {Io} from '../../util/io.js';
import type {LocalServer} from './server.js';

export type ProxyFiles = {
  /** The variables that point a program at them. */
  env: {KUBECONFIG: string; KUBECACHEDIR: string};
  remove(): void;
};

export function writeProxyFiles(server: LocalServer, cluster: Cluster, env: Io['env']): ProxyFiles {
  let folder: string | undefined;
  const remove = (): void => (folder ? rmSync(folder, {recursive: true, force: true}) : undefined);
  try {
    folder = resolve(mkdtempSync(join(env['TMPDIR'] || tmpdir(), 'capsule-proxy-')));
    const files = {KUBECONFIG: join(folder, 'kubeconfig'), KUBECACHEDIR: join(folder, 'cache')};
    writeFileSync(files.KUBECONFIG, JSON.stringify(kubeconfigFor(server, cluster), null, 2), {mode: 0o600});
    shareDiscovery(files.KUBECACHEDIR, server, cluster, env);
    return {env: files, remove};
  } catch (error) {
    remove();
    throw new CannotTell(
      `cannot write the proxy's kubeconfig: ${messageOf(error)}`,
      'set TMPDIR to a folder that you may write to',
    );
  }
}

function kubeconfigFor({url, certificate, token}: LocalServer, {context, namespace}: Cluster): object {
  // k9s shows the context's name and keeps its settings by it, and HELM_KUBECONTEXT may name it.
  const name = context ?? 'capsule';
  return {
    apiVersion: 'v1',
    kind: 'Config',
    clusters: [{name, cluster: {server: url, 'certificate-authority-data': btoa(certificate)}}],
    users: [{name, user: {token}}],
    contexts: [{name, context: {cluster: name, user: name, namespace}}],
    'current-context': name,
  };
}

/** kubectl caches discovery by address, and ours is new on each run. A link leads it to what it has for the cluster. */
function shareDiscovery(cache: string, {url}: LocalServer, {server}: Cluster, env: Io['env']): void {
  const folderFor = (root: string, address: string): string =>
    resolve(root, 'discovery', address.replace(/^https?:\/\//, '').replace(/[^\w/.()]/g, '_'));
  const own = folderFor(env['KUBECACHEDIR'] || join(env['HOME'] || homedir(), '.kube', 'cache'), server);
  try {
    mkdirSync(own, {recursive: true, mode: 0o750});
    mkdirSync(join(cache, 'discovery'), {recursive: true});
    symlinkSync(own, folderFor(cache, url), 'junction');
  } catch {
    // kubectl then discovers anew, which only takes longer.
  }
}
