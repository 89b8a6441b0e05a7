// What @kubernetes/client-node does for us: watches, proxies and OIDC. Loading it takes longer than most commands
// run, so this file is only ever imported on demand.
import type {Agent, RequestOptions} from 'node:https';
import {KubeConfig} from '@kubernetes/client-node/dist/config.js';
import {CannotTell, messageOf} from '../../util/errors.js';
import type {CredentialSource} from './credentials.js';
import type {KubeconfigTarget} from './kubeconfig.js';

function configFor({cluster}: KubeconfigTarget, proxyUrl?: string, authProvider?: unknown): KubeConfig {
  const config = new KubeConfig();
  config.loadFromClusterAndUser(
    {
      name: 'cluster',
      server: cluster.server,
      caData: cluster['certificate-authority-data'],
      caFile: cluster['certificate-authority-data'] ? undefined : cluster['certificate-authority'],
      // client-node refuses plain HTTP without it.
      skipTLSVerify: cluster['insecure-skip-tls-verify'] === true || cluster.server.startsWith('http:'),
      tlsServerName: cluster['tls-server-name'],
      proxyUrl,
    },
    {name: 'user', authProvider},
  );
  return config;
}

/** A KubeConfig that signs in as our own requests do. */
export function toKubeConfig(
  target: KubeconfigTarget,
  credentials: CredentialSource,
  proxyUrl?: string,
): KubeConfig {
  const config = configFor(target, proxyUrl);
  config.addAuthenticator({
    isAuthProvider: () => true,
    async applyAuthentication(_user, options) {
      const {headers, ...certificate} = await credentials.get();
      Object.assign(options, certificate, {headers: {...options.headers, ...headers}});
    },
  });
  return config;
}

export async function proxyAgent(target: KubeconfigTarget, proxyUrl: string): Promise<Agent> {
  const options: RequestOptions = {};
  await configFor(target, proxyUrl).applyToHTTPSOptions(options);
  return options.agent as Agent;
}

export async function providerAuthorization(target: KubeconfigTarget): Promise<string | undefined> {
  const provider = target.user['auth-provider'];
  const options = {headers: {} as Record<string, string>};
  try {
    await configFor(target, undefined, provider).applyToHTTPSOptions(options);
  } catch (error) {
    throw new CannotTell(`the kubeconfig's auth-provider "${provider?.name}" failed: ${messageOf(error)}`);
  }
  return options.headers['Authorization'];
}
