// A proxy on the user's machine that answers lists across namespaces, with the user's own credentials and no others.
import type {Cluster} from '../../kube/client/connect.js';
import type {Io} from '../../util/io.js';
import {type ProxyFiles, writeProxyFiles} from './kubeconfig.js';
import {proxyTo} from './serve.js';
import {listen} from './server.js';

export type Proxy = {url: string; env: ProxyFiles['env']};

/** Calls `use` while the proxy is up, and leaves neither a file nor a connection behind. */
export async function withProxy<T>(
  cluster: Cluster,
  env: Io['env'],
  use: (proxy: Proxy) => Promise<T>,
): Promise<T> {
  const server = await listen(proxyTo(cluster));
  let files: ProxyFiles | undefined;
  try {
    files = writeProxyFiles(server, cluster, env);
    // Also when the process ends early, as it does if its output cannot be written.
    process.once('exit', files.remove);
    return await use({url: server.url, env: files.env});
  } finally {
    server.close();
    cluster.close();
    if (files) process.off('exit', files.remove);
    files?.remove();
  }
}
