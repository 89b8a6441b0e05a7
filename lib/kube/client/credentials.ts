import {readFileSync} from 'node:fs';
import {CannotTell, messageOf} from '../../util/errors.js';
import type {Io} from '../../util/io.js';
import type {ExecEntry, KubeconfigTarget, UserEntry} from './kubeconfig.js';

export type Credentials = {
  headers: Record<string, string | string[]>;
  cert?: string;
  key?: string;
};

export type CredentialSource = {
  get(): Promise<Credentials>;
  /** Forgets credentials that the server turned down. True if asking again may give others. */
  forget(refused: Credentials): boolean;
};

type Issued = Omit<Credentials, 'headers'> & {authorization?: string; expires: number};

const rereadAfter = 60_000;

export function credentialSource(target: KubeconfigTarget, env: Io['env']): CredentialSource {
  const {user} = target;
  let pending: Promise<Credentials> | undefined;
  let current: {credentials: Credentials; expires: number} | undefined;

  async function renew(): Promise<Credentials> {
    try {
      const {authorization, expires, ...certificate} = await issue(target, env);
      const headers = {...impersonation(user), ...(authorization && {authorization})};
      current = {credentials: {...certificate, headers}, expires};
      return current.credentials;
    } finally {
      pending = undefined;
    }
  }

  return {
    get: async () => (current && Date.now() < current.expires ? current.credentials : (pending ??= renew())),
    forget(refused) {
      if (current?.credentials === refused) current = undefined;
      return Boolean(user.exec || user.tokenFile);
    },
  };
}

async function issue(target: KubeconfigTarget, env: Io['env']): Promise<Issued> {
  const {user, cluster} = target;
  // Like kubectl, never send a secret in the clear.
  if (!cluster.server.startsWith('https:')) return {expires: Infinity};

  const cert = dataOrFile(user['client-certificate-data'], user['client-certificate']);
  const key = dataOrFile(user['client-key-data'], user['client-key']);
  if (cert && !key) throw new CannotTell('a client certificate is set, but not its key');
  const fixed = {cert, key, expires: Infinity};

  if (user.tokenFile)
    return {...fixed, authorization: bearer(readNamed(user.tokenFile)), expires: Date.now() + rereadAfter};
  if (user.token) return {...fixed, authorization: bearer(user.token)};
  if (user.username) {
    const pair = Buffer.from(`${user.username}:${user.password ?? ''}`);
    return {...fixed, authorization: `Basic ${pair.toString('base64')}`};
  }
  if (user.exec && !cert) return runPlugin(user.exec, target, env);
  if (user['auth-provider']) {
    const {providerAuthorization} = await import('./client-node.js');
    return {...fixed, authorization: await providerAuthorization(target), expires: Date.now() + rereadAfter};
  }
  return fixed;
}

function bearer(token: string): string {
  const text = String(token).trim();
  if (/[^ -~]/.test(text)) throw new CannotTell('the token holds characters that no token has');
  return `Bearer ${text}`;
}

export function dataOrFile(data: string | undefined, file: string | undefined): string | undefined {
  if (data) return Buffer.from(data, 'base64').toString();
  return file ? readNamed(file) : undefined;
}

function readNamed(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    throw new CannotTell(`cannot read a file that the connection needs: ${messageOf(error)}`);
  }
}

export function impersonation(user: UserEntry): Credentials['headers'] {
  if (!user.as) return {};
  // Node writes headers as Latin-1, and the server reads UTF-8.
  const bytes = (text: string): string => {
    if (/\p{Cc}/u.test(text)) throw new CannotTell('a name to act as holds a control character');
    return Buffer.from(String(text)).toString('latin1');
  };
  const headers: Credentials['headers'] = {'impersonate-user': bytes(user.as)};
  if (user['as-uid']) headers['impersonate-uid'] = bytes(user['as-uid']);
  if (user['as-groups']?.length) headers['impersonate-group'] = user['as-groups'].map(bytes);
  for (const [key, values] of Object.entries(user['as-user-extra'] ?? {}))
    headers[`impersonate-extra-${encodeURIComponent(key)}`] = values.map(bytes);
  return headers;
}

type PluginStatus = {
  token?: string;
  clientCertificateData?: string;
  clientKeyData?: string;
  expirationTimestamp?: string;
};

/** client-node's runner gives a plugin neither KUBERNETES_EXEC_INFO nor the terminal, which a login needs. */
async function runPlugin(exec: ExecEntry, target: KubeconfigTarget, env: Io['env']): Promise<Issued> {
  const {spawn} = await import('node:child_process');
  const failure = (what: string, fix?: string): CannotTell =>
    new CannotTell(`the kubeconfig's credential plugin ${exec.command} ${what}`, fix);
  if (!exec.command) throw new CannotTell("the kubeconfig's credential plugin names no command");

  const interactive = exec.interactiveMode !== 'Never' && process.stdin.isTTY === true;
  if (exec.interactiveMode === 'Always' && !interactive) throw failure('needs a terminal');
  const spec = {interactive, ...(exec.provideClusterInfo && {cluster: clusterInfo(target)})};
  const child = spawn(exec.command, (exec.args ?? []).map(String), {
    stdio: [interactive ? 'inherit' : 'ignore', 'pipe', 'inherit'],
    env: {
      ...env,
      ...Object.fromEntries((exec.env ?? []).map(({name, value}) => [name, value])),
      KUBERNETES_EXEC_INFO: JSON.stringify({kind: 'ExecCredential', apiVersion: exec.apiVersion, spec}),
    },
  });
  let output = '';
  child.stdout.setEncoding('utf8').on('data', (text: string) => (output += text));
  const code = await new Promise((resolve, reject) => {
    child.on('close', resolve);
    child.on('error', error => reject(failure(`cannot be run: ${error.message}`, exec.installHint?.trim())));
  });
  if (code !== 0) throw failure(`failed with exit code ${code}`);

  let status: PluginStatus | undefined;
  try {
    status = JSON.parse(output).status;
  } catch {
    throw failure('printed no ExecCredential');
  }
  if (!status?.token && !(status?.clientCertificateData && status.clientKeyData))
    throw failure('gave neither a token nor a certificate and key');
  return {
    authorization: status.token && bearer(status.token),
    cert: status.clientCertificateData,
    key: status.clientKeyData,
    expires: Date.parse(status.expirationTimestamp ?? '') || Infinity,
  };
}

function clusterInfo({cluster}: KubeconfigTarget): object {
  const {extensions, 'certificate-authority': file, ...rest} = cluster;
  const authority = dataOrFile(cluster['certificate-authority-data'], file);
  return {
    ...rest,
    'certificate-authority-data': authority && Buffer.from(authority).toString('base64'),
    config: extensions?.find(({name}) => name === 'client.authentication.k8s.io/exec')?.extension,
  };
}
