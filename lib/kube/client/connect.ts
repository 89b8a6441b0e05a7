import type {KubeConfig} from '@kubernetes/client-node';
import type {Io} from '../../util/io.js';
import {Client} from './client.js';
import {credentialSource} from './credentials.js';
import {loadTarget} from './kubeconfig.js';
import type {ConnectionOptions} from './options.js';
import {proxyFor} from './proxy.js';
import {createTransport, type Transport} from './transport.js';

export type Cluster = Client & {
  /** The API server's URL. */
  server: string;
  /** The kubeconfig's name for the context. */
  context: string | undefined;
  /** Whether `--as` or the kubeconfig names a user to act as. */
  impersonates: boolean;
  watch: Transport['watch'];
  sendRaw: Transport['sendRaw'];
  relay: Transport['relay'];
  /** For client-node's watches and informers. Loads that library. */
  kubeConfig(): Promise<KubeConfig>;
  /** Cuts open connections. Idle ones do not keep the process alive, so a command need not call it. */
  close(): void;
};

/**
 * A client for the cluster that kubectl would talk to, given the same flags. Nothing is sent yet.
 *
 *     const cluster = await connect(options, io.env);
 *     const account = await cluster.find(refTo(kinds.serviceAccount, 'deployer', cluster.namespace));
 */
export async function connect(options: ConnectionOptions, env: Io['env']): Promise<Cluster> {
  const target = await loadTarget(options, env);
  const credentials = credentialSource(target, env);
  const proxy = proxyFor(target.cluster, env);
  const transport = createTransport(target, {credentials, env, requestTimeout: options.requestTimeout});
  return Object.assign(new Client(transport, target.namespace), {
    server: target.cluster.server,
    context: target.context,
    impersonates: Boolean(target.user.as),
    watch: transport.watch,
    sendRaw: transport.sendRaw,
    relay: transport.relay,
    kubeConfig: async () => (await import('./client-node.js')).toKubeConfig(target, credentials, proxy),
    close: transport.close,
  });
}
