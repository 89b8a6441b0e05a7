// Requests over kept-alive connections. What stands between us and an answer becomes one line of `CannotTell`.
import http, {type IncomingMessage} from 'node:http';
import https from 'node:https';
import {setTimeout as sleep} from 'node:timers/promises';
import {createSecureContext} from 'node:tls';
import {gunzipSync} from 'node:zlib';
import {CannotTell, messageOf} from '../../util/errors.js';
import {type Credentials, type CredentialSource, dataOrFile, impersonation} from './credentials.js';
import type {KubeconfigTarget} from './kubeconfig.js';

export type HttpMethod = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

export type Impersonation = {user: string; groups?: string[]};

export type RequestOptions = {
  query?: Record<string, string | number | boolean | undefined>;
  /** Sent as JSON, unless it is a string. */
  body?: unknown;
  contentType?: string;
  accept?: string;
  /** Who to act as in this request, in place of whoever the connection acts as. */
  as?: Impersonation;
};

export type Reply = {
  status: number;
  /** Parsed, if it is JSON. */
  body: unknown;
  warnings: string[];
};

export type Transport = {
  send(method: HttpMethod, path: string, options?: RequestOptions): Promise<Reply>;
  close(): void;
};

type TransportOptions = {credentials: CredentialSource; proxy?: string; requestTimeout?: string};

/** A little over the API server's own limit, so that its answer comes first. */
const defaultTimeout = 65_000;
const connectTimeout = 15_000;
const maxAttempts = 10;

/** The server closed a kept-alive connection just as we reused it. */
class StaleConnection extends CannotTell {}

export function createTransport(
  target: KubeconfigTarget,
  {credentials, proxy, requestTimeout}: TransportOptions,
): Transport {
  const {cluster} = target;
  const timeout = requestTimeout === undefined ? defaultTimeout : parseTimeout(requestTimeout);
  const protocol = cluster.server.startsWith('https:') ? https : http;
  let route: {cert?: string; options: Promise<https.RequestOptions>} | undefined;

  async function connection({cert, key}: Credentials): Promise<https.RequestOptions> {
    const agent = proxy
      ? await (await import('./client-node.js')).proxyAgent(target, proxy)
      : new protocol.Agent({keepAlive: true, maxSockets: 32});
    if (protocol === http) return {agent};
    const ca = dataOrFile(cluster['certificate-authority-data'], cluster['certificate-authority']);
    try {
      const secureContext = createSecureContext({ca, cert, key});
      const servername = cluster['tls-server-name'] || undefined;
      const tls = {
        secureContext,
        servername,
        rejectUnauthorized: cluster['insecure-skip-tls-verify'] !== true,
      };
      return {agent, ...tls};
    } catch (error) {
      throw new CannotTell(`cannot use the client certificate and key: ${messageOf(error)}`);
    }
  }

  async function exchange(
    method: HttpMethod,
    path: string,
    {query = {}, body, contentType = 'application/json', accept = 'application/json', as}: RequestOptions,
    signIn: Credentials,
  ): Promise<Reply & {retryAfter?: string}> {
    if (!route || route.cert !== signIn.cert) route = {cert: signIn.cert, options: connection(signIn)};
    const url = new URL(cluster.server + path);
    for (const [name, value] of Object.entries(query))
      if (value !== undefined) url.searchParams.set(name, String(value));
    // As bytes: with a string for a body, Node would encode the headers a second time.
    const payload =
      body === undefined ? body : Buffer.from(typeof body === 'string' ? body : JSON.stringify(body));
    const headers = {
      ...(as ? actingAs(as, signIn) : signIn.headers),
      accept,
      'user-agent': 'capsule-gitops',
      ...(method === 'GET' && !cluster['disable-compression'] && {'accept-encoding': 'gzip'}),
      ...(payload !== undefined && {
        'content-type': contentType,
        'content-length': payload.length,
      }),
    };
    const request = protocol.request(url, {...(await route.options), method, headers});

    let timer: NodeJS.Timeout | undefined;
    try {
      const [response, bytes] = await new Promise<[IncomingMessage, Buffer]>((resolve, reject) => {
        const allow = (limit: number): void => {
          clearTimeout(timer);
          if (limit === 0) return;
          timer = setTimeout(() => {
            reject(new CannotTell(`the cluster at ${cluster.server} did not answer within ${limit / 1000}s`));
            request.destroy();
          }, limit);
        };
        allow(timeout);
        // Time spent in the queue for a connection is not the server's.
        request.on('socket', socket => {
          if (!socket.connecting || requestTimeout !== undefined) return allow(timeout);
          allow(connectTimeout);
          socket.once('connect', () => allow(timeout));
        });
        request.on('error', reject).on('response', message => {
          const chunks: Buffer[] = [];
          message.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
          message.on('end', () => resolve([message, Buffer.concat(chunks)]));
        });
        request.end(payload);
      });
      // The server compresses only large answers.
      const gzipped = response.headers['content-encoding'] === 'gzip';
      const text = (gzipped ? gunzipSync(bytes) : bytes).toString();
      return {
        status: response.statusCode ?? 0,
        body: text && response.headers['content-type']?.includes('json') ? JSON.parse(text) : text,
        warnings: response.headers.warning
          ? (response.headersDistinct['warning'] ?? []).map(warningText)
          : [],
        retryAfter: response.headers['retry-after'],
      };
    } catch (error) {
      if (error instanceof CannotTell) throw error;
      const {code} = error as NodeJS.ErrnoException;
      const Failure = request.reusedSocket && code === 'ECONNRESET' ? StaleConnection : CannotTell;
      const way = `${cluster.server}${proxy ? ` through ${new URL(proxy).host}` : ''}`;
      throw new Failure(
        `cannot reach the cluster at ${way}: ${networkErrors[code ?? ''] ?? messageOf(error).trim()}`,
      );
    } finally {
      clearTimeout(timer);
    }
  }

  return {
    async send(method, path, options = {}) {
      for (let attempt = 1; ; attempt++) {
        const signIn = await credentials.get();
        try {
          const {retryAfter, ...reply} = await exchange(method, path, options, signIn);
          if (reply.status === 401) {
            if (credentials.forget(signIn) && attempt === 1) continue;
            throw new CannotTell(
              `the cluster at ${cluster.server} does not accept your credentials: they have expired or are wrong, so log in again`,
            );
          }
          const busy = (reply.status === 429 || reply.status >= 500) && retryAfter;
          if (!busy || attempt === maxAttempts) return reply;
          await sleep(1000 * Math.min(Number(retryAfter) || 1, 10));
        } catch (error) {
          // A create or a JSON Patch that did arrive must not be sent twice.
          const repeatable = method === 'GET' || options.contentType === 'application/apply-patch+yaml';
          if (!(error instanceof StaleConnection && repeatable) || attempt === maxAttempts) throw error;
        }
      }
    },
    close: () => void route?.options.then(({agent}) => (agent as http.Agent).destroy()).catch(() => {}),
  };
}

function actingAs(
  {user, groups}: Impersonation,
  {headers: {authorization}}: Credentials,
): Credentials['headers'] {
  return {...(authorization && {authorization}), ...impersonation({as: user, 'as-groups': groups})};
}

const untrusted = 'its certificate is not signed by the authority in your kubeconfig';
const networkErrors: Record<string, string> = {
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the connection was cut',
  ENOTFOUND: 'there is no such host',
  EPROTO: 'it does not speak TLS',
  DEPTH_ZERO_SELF_SIGNED_CERT: untrusted,
  SELF_SIGNED_CERT_IN_CHAIN: untrusted,
  UNABLE_TO_VERIFY_LEAF_SIGNATURE: untrusted,
};

function warningText(header: string): string {
  const text = Buffer.from(header, 'latin1').toString();
  return /^\d{3} \S+ "((?:[^"\\]|\\.)*)"/.exec(text)?.[1]?.replace(/\\(.)/g, '$1') ?? text;
}

const units: Record<string, number> = {ns: 1e-6, us: 1e-3, µs: 1e-3, ms: 1, s: 1e3, m: 6e4, h: 3.6e6};

/** Milliseconds, from whole seconds or a Go duration. 0 means no limit. */
export function parseTimeout(text: string): number {
  const duration = /^\d+$/.test(text) ? `${text}s` : text;
  const parts = [...duration.matchAll(/(\d+\.?\d*|\.\d+)(ns|us|µs|ms|s|m|h)/g)];
  if (!duration || parts.map(([whole]) => whole).join('') !== duration)
    throw new CannotTell(`--request-timeout takes a duration such as 10s or 2m, not "${text}"`);
  const total = parts.reduce((sum, [, count, unit = '']) => sum + Number(count) * (units[unit] ?? 0), 0);
  // Node's timers fire at once beyond this.
  return Math.min(Math.ceil(total), 2 ** 31 - 1);
}
