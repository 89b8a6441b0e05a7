// What @kubernetes/client-node does for us: the auth-providers that kubectl has dropped, and a KubeConfig for its own
// classes. Loading it takes longer than most commands run, so this file is only ever imported on demand.
import {KubeConfig} from '@kubernetes/client-node/dist/config.js';
import {CannotTell, messageOf} from '../../util/errors.js';
import type {Io} from '../../util/io.js';
import type {CredentialSource} from './credentials.js';
import type {KubeconfigTarget} from './kubeconfig.js';
import {pluginPolicy} from './kuberc.js';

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

export async function providerAuthorization(target: KubeconfigTarget, env: Io['env']): Promise<string> {
  const provider = target.user['auth-provider'];
  const failure = (what: string): CannotTell =>
    new CannotTell(
      `the kubeconfig's auth-provider "${provider?.name}" ${what}`,
      'use a credential plugin in its place, such as gke-gcloud-auth-plugin or kubelogin',
    );
  // A shell runs `cmd-path` and its arguments, so an allowlist could not hold it to one program.
  const policy = provider?.config?.['cmd-path'] && pluginPolicy(env);
  if (policy)
    throw failure(`runs a command, which is not allowed by credentialPluginPolicy in ${policy.file}`);
  const options = {headers: {} as Record<string, string>};
  try {
    await configFor(target, undefined, provider).applyToHTTPSOptions(options);
  } catch (error) {
    throw failure(`failed: ${messageOf(error)}`);
  }
  const authorization = options.headers['Authorization'];
  if (!authorization) throw failure('is unknown, or gave no token');
  return authorization;
}
