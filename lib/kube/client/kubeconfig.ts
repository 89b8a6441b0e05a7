// kubectl's rules for finding and merging kubeconfigs. client-node's loader has others: it fails on a missing file
// or a name given twice, lets the last file pick the context, and falls back to localhost.
import {existsSync, readFileSync} from 'node:fs';
import {homedir} from 'node:os';
import {delimiter, dirname, join, resolve, sep} from 'node:path';
import {CannotTell, messageOf} from '../../util/errors.js';
import type {Io} from '../../util/io.js';
import {isRecord} from '../../util/json.js';
import {shaped} from './kubeconfig-shape.js';
import {parseYaml, readText} from './kubectl-yaml.js';
import type {ConnectionOptions} from './options.js';
import {basicAuthorization} from './urls.js';

export type ClusterEntry = {
  server?: string;
  'certificate-authority'?: string;
  'certificate-authority-data'?: string;
  'insecure-skip-tls-verify'?: boolean;
  'tls-server-name'?: string;
  'proxy-url'?: string;
  'disable-compression'?: boolean;
  extensions?: {name: string; extension: unknown}[];
};

export type ExecEntry = {
  apiVersion: string;
  command: string;
  args?: string[] | null;
  env?: {name: string; value?: string}[] | null;
  installHint?: string;
  provideClusterInfo?: boolean;
  interactiveMode?: 'Never' | 'IfAvailable' | 'Always';
};

export type AuthProviderEntry = {
  name: string;
  config?: Record<string, string>;
  /** Where it was read, and so where refreshed tokens go. */
  origin?: {file: string; user: string};
};

export type UserEntry = {
  token?: string;
  tokenFile?: string;
  username?: string;
  password?: string;
  'client-certificate'?: string;
  'client-certificate-data'?: string;
  'client-key'?: string;
  'client-key-data'?: string;
  as?: string;
  'as-uid'?: string;
  'as-groups'?: string[];
  'as-user-extra'?: Record<string, string[]>;
  exec?: ExecEntry;
  'auth-provider'?: AuthProviderEntry;
};

type ContextEntry = {cluster?: string; user?: string; namespace?: string};

/** One cluster and one user, with the flags laid over them. */
export type KubeconfigTarget = {
  cluster: ClusterEntry & {server: string};
  user: UserEntry;
  namespace: string;
  /** The name of the context, if one was used. */
  context?: string;
  /** The Authorization header for a name and password in the server's URL, which go before the user's token. */
  urlAuthorization?: string;
};

type Kind = 'cluster' | 'user' | 'context';

/** An entry is checked only once it is picked, so a fault in another one stops nothing. */
type Merged = {current?: string} & Record<Kind, Map<string, {file: string; entry: unknown}>>;

const accountFolder = '/var/run/secrets/kubernetes.io/serviceaccount';

export async function loadTarget(options: ConnectionOptions, env: Io['env']): Promise<KubeconfigTarget> {
  const candidates = kubeconfigFiles(options, env);
  const files = candidates.filter(file => options.kubeconfig || existsSync(file));
  const config = merge(files);

  const contextName = options.context || config.current;
  const context = pick<ContextEntry>(config, 'context', contextName, true);
  let cluster = pick<ClusterEntry>(config, 'cluster', options.cluster || context.cluster, !!options.cluster);
  let user = pick<UserEntry>(config, 'user', options.user || context.user, !!options.user);
  let namespace = options.namespace || context.namespace;

  const pod = cluster.server || options.server ? undefined : inCluster(env);
  if (pod) [cluster, user, namespace] = [pod.cluster, pod.user, namespace || pod.namespace];

  const server = options.server || cluster.server;
  if (!server) {
    throw new CannotTell(
      files.length === 0
        ? `no cluster to talk to: there is no kubeconfig at ${candidates.join(' or ')}`
        : `no cluster to talk to: ${files.join(', ')} ${context.cluster ? `has no server for cluster "${context.cluster}"` : 'sets no current context'}`,
    );
  }
  const url = serverUrl(server);
  const urlAuthorization = basicAuthorization(url);
  return {
    cluster: {...overrideCluster(cluster, options), server: url.origin + url.pathname.replace(/\/+$/, '')},
    user: overrideUser(user, options),
    namespace: namespace || 'default',
    ...(contextName && {context: contextName}),
    ...(urlAuthorization && {urlAuthorization}),
  };
}

/** For shell completion. */
export async function kubeconfigNames(
  kind: Kind,
  options: ConnectionOptions,
  env: Io['env'],
): Promise<string[]> {
  return [...merge(kubeconfigFiles(options, env).filter(file => existsSync(file)))[kind].keys()];
}

function kubeconfigFiles({kubeconfig}: ConnectionOptions, env: Io['env']): string[] {
  if (kubeconfig) return [kubeconfig];
  const listed = env['KUBECONFIG']?.split(delimiter).filter(Boolean) ?? [];
  return listed.length > 0 ? [...new Set(listed)] : [join(env['HOME'] || homedir(), '.kube', 'config')];
}

/** The first file that defines a name wins whole. */
function merge(files: string[]): Merged {
  const merged: Merged = {cluster: new Map(), user: new Map(), context: new Map()};
  for (const file of files) {
    try {
      const config = parseYaml(readText(file)) ?? {};
      if (!isRecord(config)) throw new Error('it is not a YAML mapping');
      merged.current ||= String(config['current-context'] ?? '');
      for (const kind of ['cluster', 'user', 'context'] as const) {
        const items = config[`${kind}s`] ?? [];
        if (!Array.isArray(items)) throw new Error(`"${kind}s" is not a list`);
        for (const item of items.filter(isRecord)) {
          const name = String(item['name'] ?? '');
          if (!merged[kind].has(name)) merged[kind].set(name, {file, entry: item[kind]});
        }
      }
    } catch (error) {
      throw new CannotTell(
        `cannot read the kubeconfig ${file}: ${messageOf(error)}`,
        existsSync(file)
          ? 'correct it. If kubectl reads it, `kubectl config view --raw` prints a form that we read too'
          : undefined,
      );
    }
  }
  return merged;
}

function withAbsolutePaths(entry: ClusterEntry & UserEntry, folder: string): ClusterEntry & UserEntry {
  const result: ClusterEntry & UserEntry = {...entry};
  for (const key of ['certificate-authority', 'client-certificate', 'client-key', 'tokenFile'] as const)
    if (entry[key]) result[key] = resolve(folder, entry[key]);
  // A bare command is looked up on PATH.
  if (entry.exec?.command?.includes(sep))
    result.exec = {...entry.exec, command: resolve(folder, entry.exec.command)};
  return result;
}

/** With no name given, kubectl picks the entry that has none. */
function pick<T>(config: Merged, kind: Kind, name = '', needed: boolean): Partial<T> {
  const found = config[kind].get(name);
  if (name && !found && needed) throw new CannotTell(`the kubeconfig has no ${kind} "${name}"`);
  if (!found) return {};
  const {file} = found;
  try {
    const entry = withAbsolutePaths(shaped(kind, found.entry), dirname(file));
    if (entry['auth-provider']) entry['auth-provider'].origin = {file, user: name};
    return entry as Partial<T>;
  } catch (error) {
    throw new CannotTell(
      `cannot read the ${kind} "${name}" in the kubeconfig ${file}: ${messageOf(error)}`,
      'correct that field',
    );
  }
}

function inCluster(env: Io['env']): KubeconfigTarget | undefined {
  const {KUBERNETES_SERVICE_HOST: host, KUBERNETES_SERVICE_PORT: port} = env;
  const [tokenFile, namespaceFile] = [join(accountFolder, 'token'), join(accountFolder, 'namespace')];
  if (!host || !port || !existsSync(tokenFile)) return undefined;
  return {
    cluster: {
      server: `https://${host.includes(':') ? `[${host}]` : host}:${port}`,
      'certificate-authority': join(accountFolder, 'ca.crt'),
    },
    user: {tokenFile},
    namespace:
      env['POD_NAMESPACE'] || (existsSync(namespaceFile) ? readFileSync(namespaceFile, 'utf8').trim() : ''),
  };
}

function overrideCluster(entry: ClusterEntry, options: ConnectionOptions): ClusterEntry {
  const cluster = {...entry};
  if (options.insecureSkipTlsVerify || options.certificateAuthority) {
    cluster['insecure-skip-tls-verify'] = options.insecureSkipTlsVerify;
    cluster['certificate-authority'] = options.certificateAuthority;
    cluster['certificate-authority-data'] = undefined;
  }
  if (options.tlsServerName || options.server) cluster['tls-server-name'] = options.tlsServerName;
  if (
    cluster['insecure-skip-tls-verify'] &&
    (cluster['certificate-authority'] || cluster['certificate-authority-data'])
  )
    throw new CannotTell('a certificate authority and insecure-skip-tls-verify are both set; choose one');
  return cluster;
}

function overrideUser(entry: UserEntry, options: ConnectionOptions): UserEntry {
  const user: UserEntry = {
    ...entry,
    ...(options.token && {token: options.token, tokenFile: undefined}),
    ...(options.clientCertificate && {
      'client-certificate': options.clientCertificate,
      'client-certificate-data': undefined,
    }),
    ...(options.clientKey && {'client-key': options.clientKey, 'client-key-data': undefined}),
    ...(options.as && {as: options.as}),
    ...(options.asUid && {'as-uid': options.asUid}),
    ...(options.asGroup?.length && {'as-groups': options.asGroup}),
  };
  if (!user.as && (user['as-uid'] || user['as-groups']?.length))
    throw new CannotTell('--as-group and --as-uid need a user to act as; add --as');
  return user;
}

function serverUrl(server: string): URL {
  const text = server.includes('://') ? server : `https://${server}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && ['http:', 'https:'].includes(url.protocol)) return url;
  throw new CannotTell(
    `the server "${server.replace(/[^/]*@/, '')}" is neither a URL nor a host and port`,
    /\[.*%.*\]/.test(server)
      ? 'an IPv6 address cannot have a zone here: use a host name, or an address that needs no zone'
      : 'write it as https://HOST:PORT',
  );
}
