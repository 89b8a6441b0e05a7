import {CannotTell} from '../../util/errors.js';
import type {Io} from '../../util/io.js';
import {dataOrFile, readNamed} from './files.js';
import type {AuthProviderEntry, KubeconfigTarget, UserEntry} from './kubeconfig.js';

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
  const token = tokenReader(user);
  let pending: Promise<Credentials> | undefined;
  let current: {credentials: Credentials; expires: number} | undefined;

  async function renew(): Promise<Credentials> {
    try {
      const {authorization, expires, ...certificate} = await issue(target, token, env);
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
      return Boolean(user.exec || user.tokenFile || user['client-certificate']);
    },
  };
}

async function issue(
  target: KubeconfigTarget,
  readToken: () => string | undefined,
  env: Io['env'],
): Promise<Issued> {
  const {user, cluster, urlAuthorization} = target;
  // Like kubectl, send no secret in the clear, unless it is part of that very URL.
  if (!cluster.server.startsWith('https:')) return {authorization: urlAuthorization, expires: Infinity};

  const cert = dataOrFile(user['client-certificate-data'], user['client-certificate']);
  const key = cert && dataOrFile(user['client-key-data'], user['client-key']);
  if (cert && !key) throw new CannotTell('a client certificate is set, but not its key');
  // Files are replaced under a process that runs for long.
  const expires = user.tokenFile || user['client-certificate'] ? Date.now() + rereadAfter : Infinity;
  const fixed = {cert, key, expires};

  if (urlAuthorization) return {...fixed, authorization: urlAuthorization};
  const token = readToken();
  if (token) return {...fixed, authorization: bearer(token)};
  if (user.username) {
    const pair = Buffer.from(`${user.username}:${user.password ?? ''}`);
    return {...fixed, authorization: `Basic ${pair.toString('base64')}`};
  }
  if (user.exec && !cert) {
    const {runPlugin} = await import('./credential-plugin.js');
    const {token, ...rest} = await runPlugin(user.exec, target, env);
    return {...rest, authorization: token && bearer(token)};
  }
  if (user['auth-provider']) {
    const provided = await fromProvider(user['auth-provider'], target, env);
    return {...fixed, ...provided, expires: Math.min(expires, provided.expires)};
  }
  return fixed;
}

/** `tokenFile` goes first. While it is missing or empty, the token that it last held stands in, or else `token`. */
function tokenReader({token, tokenFile}: UserEntry): () => string | undefined {
  let last = token;
  return () => {
    if (!tokenFile) return token;
    try {
      last = readNamed(tokenFile).trim() || last;
    } catch (error) {
      if (!last) throw error;
    }
    if (!last) throw new CannotTell(`the tokenFile ${tokenFile} is empty`, 'log in again');
    return last;
  };
}

async function fromProvider(
  provider: AuthProviderEntry,
  target: KubeconfigTarget,
  env: Io['env'],
): Promise<Issued> {
  if (provider.name === 'oidc') {
    const {token, expires} = await (await import('./oidc.js')).idToken(provider, env);
    return {authorization: bearer(token), expires};
  }
  const {providerAuthorization} = await import('./client-node.js');
  return {authorization: await providerAuthorization(target, env), expires: Date.now() + rereadAfter};
}

function bearer(token: string): string {
  const text = token.trim();
  if (/[^ -~]/.test(text)) throw new CannotTell('the token holds characters that no token has');
  return `Bearer ${text}`;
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
    headers[`impersonate-extra-${headerWord(key)}`] = values.map(bytes);
  return headers;
}

/** A URL may hold parentheses, and the name of a header may not. */
function headerWord(key: string): string {
  return encodeURIComponent(key).replaceAll('(', '%28').replaceAll(')', '%29');
}
