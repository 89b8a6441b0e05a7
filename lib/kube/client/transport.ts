// Requests to the API server: signed in, and repeated where that is safe. What stands between us and an answer
// becomes one line of `CannotTell`.
import {Readable} from 'node:stream';
import {pause} from '../../util/async.js';
import {CannotTell} from '../../util/errors.js';
import type {Io} from '../../util/io.js';
import {isRecord} from '../../util/json.js';
import {ApiError} from './api-error.js';
import {createConnections, type HttpAnswer, type HttpRequest} from './connections.js';
import {type Credentials, type CredentialSource, impersonation} from './credentials.js';
import {ConnectionCut, gatewayText} from './failures.js';
import type {KubeconfigTarget} from './kubeconfig.js';
import {followRedirects} from './redirects.js';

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
  /** More headers. They cannot replace the credentials. */
  headers?: HttpRequest['headers'];
  signal?: AbortSignal;
};

/** Another program's request. `path` has its query. */
export type RelayedRequest = Pick<HttpRequest, 'method' | 'headers' | 'payload' | 'signal'> & {
  path: string;
  /** Makes a redirect the answer. Otherwise it is followed, with the credentials. */
  keepsRedirect?: boolean;
};

export type Reply = {
  status: number;
  /** Parsed, if it is JSON. */
  body: unknown;
  warnings: string[];
};

export type WatchOptions = Pick<RequestOptions, 'query' | 'accept'> & {signal?: AbortSignal};
export type WatchEvent = {type: string; object: Record<string, unknown>};

export type Transport = {
  send(method: HttpMethod, path: string, options?: RequestOptions): Promise<Reply>;
  /** As `send`, with the answer as the server wrote it. */
  sendRaw(method: HttpMethod, path: string, options?: RequestOptions): Promise<HttpAnswer>;
  /** Signs a request in and changes nothing else. A success is left open, and repeating it is the sender's job. */
  relay(request: RelayedRequest): Promise<HttpAnswer>;
  /** Returns when the server ends the watch or the signal aborts. Throws an `ApiError` if it is refused. */
  watch(path: string, options: WatchOptions, each: (event: WatchEvent) => void): Promise<void>;
  close(): void;
};

type TransportOptions = {credentials: CredentialSource; env: Io['env']; requestTimeout?: string};
type Attempt = RequestOptions & Pick<HttpRequest, 'onText'>;

/** By which the proxy knows our own commands. */
export const userAgent = 'capsule-gitops';

/** As kubectl does, a request is repeated up to ten times, and after a cut a second later. */
const maxAttempts = 11;
const pauseAfterCut = 1000;
const maxAtOnce = 32;

export function createTransport(
  {cluster, urlAuthorization}: KubeconfigTarget,
  {credentials, env, requestTimeout}: TransportOptions,
): Transport {
  const timeout = requestTimeout === undefined ? undefined : parseTimeout(requestTimeout);
  const connections = createConnections(cluster, env, timeout);
  const place = `the cluster at ${cluster.server}`;
  const redirecting = {place, authorizesEveryHost: !urlAuthorization};
  const inTurn = limited(maxAtOnce);
  let closings = 0;

  function exchange(
    method: HttpMethod,
    path: string,
    attempt: Attempt,
    signIn: Credentials,
  ): Promise<HttpAnswer> {
    const {
      query = {},
      body,
      contentType = 'application/json',
      accept = 'application/json',
      as,
      onText,
      signal,
    } = attempt;
    const url = new URL(cluster.server + path);
    for (const [name, value] of Object.entries(query))
      if (value !== undefined) url.searchParams.set(name, String(value));
    // As bytes: with a string for a body, Node would encode the headers a second time.
    const payload =
      body === undefined ? body : Buffer.from(typeof body === 'string' ? body : JSON.stringify(body));
    const headers = {
      'user-agent': userAgent,
      ...attempt.headers,
      ...(as ? actingAs(as, signIn) : signIn.headers),
      accept,
      ...(method === 'GET' && !onText && !cluster['disable-compression'] && {'accept-encoding': 'gzip'}),
      ...(payload !== undefined && {'content-type': contentType, 'content-length': payload.length}),
    };
    const request = {method, url, headers, payload, certificate: signIn, onText, signal};
    return followRedirects(connections, request, redirecting);
  }

  /** Credentials that are turned down are renewed once: a plugin need not say when its token expires. */
  async function renewing(
    send: (signIn: Credentials) => Promise<HttpAnswer>,
    canRepeat = true,
  ): Promise<HttpAnswer> {
    for (let renewed = false; ; renewed = true) {
      const signIn = await credentials.get();
      const answer = await send(signIn);
      if (answer.status !== 401 || !credentials.forget(signIn) || renewed || !canRepeat) return answer;
    }
  }

  async function signedIn(method: HttpMethod, path: string, attempt: Attempt): Promise<HttpAnswer> {
    const answer = await renewing(signIn => exchange(method, path, attempt, signIn));
    if (answer.status !== 401) return answer;
    const {body} = replyOf(answer);
    const said = gatewayText(isRecord(body) && body['kind'] === 'Status' ? body['message'] : body);
    throw new CannotTell(
      `${place} does not accept your credentials${said && said !== 'Unauthorized' ? ` (${said})` : ''}: they have expired or are wrong, so log in again`,
    );
  }

  const sendRaw: Transport['sendRaw'] = async (method, path, options = {}) => {
    const before = closings;
    const deadline = Date.now() + (timeout || Infinity);
    for (let attempt = 1; ; attempt++) {
      try {
        const answer = await inTurn(() => signedIn(method, path, options));
        const retryAfter = answer.response.headers['retry-after'];
        const busy = (answer.status === 429 || answer.status >= 500) && retryAfter;
        if (!busy || attempt === maxAttempts) return answer;
        await pause(1000 * Math.min(Number(retryAfter) || 1, 10), options.signal);
      } catch (error) {
        if (!(error instanceof ConnectionCut) || attempt === maxAttempts || closings !== before) throw error;
        // A create or a JSON Patch that did arrive must not be sent twice.
        const isApply = options.contentType === 'application/apply-patch+yaml';
        if (error.wasIdle && (method === 'GET' || isApply)) continue;
        if (method !== 'GET' || Date.now() + pauseAfterCut > deadline) throw error;
        await pause(pauseAfterCut, options.signal);
      }
    }
  };

  return {
    sendRaw,
    send: async (method, path, options) => replyOf(await sendRaw(method, path, options)),

    async relay({path, keepsRedirect, ...request}) {
      const url = new URL(cluster.server + path);
      const canRepeat = !(request.payload instanceof Readable);
      const send = (signIn: Credentials): Promise<HttpAnswer> => {
        const headers = {...request.headers, ...signIn.headers};
        const signed = {...request, url, headers, certificate: signIn, leavesOpen: true};
        return keepsRedirect
          ? connections.exchange(signed, place)
          : followRedirects(connections, signed, redirecting);
      };
      for (;;) {
        try {
          return await renewing(send, canRepeat);
        } catch (error) {
          // The sender cannot know that we picked a connection which the server had just closed.
          if (!(error instanceof ConnectionCut && error.wasIdle && request.method === 'GET' && canRepeat))
            throw error;
        }
      }
    },

    // Whoever watches starts again after any failure, so nothing is repeated here.
    async watch(path, {query, accept, signal}, each) {
      let rest = '';
      const deliver = (line: string): void => {
        if (!line.trim() || signal?.aborted) return;
        const event = parsed(line);
        if (!isRecord(event) || typeof event['type'] !== 'string' || !isRecord(event['object']))
          throw new CannotTell(`the answer to a watch of ${path} is not that of a Kubernetes API server`);
        each(event as WatchEvent);
      };
      const onText = (text: string): void => {
        const lines = text.split('\n');
        lines[0] = rest + lines[0];
        rest = lines.pop() ?? '';
        lines.forEach(deliver);
      };
      try {
        const answer = await signedIn('GET', path, {query: {...query, watch: true}, accept, onText, signal});
        if (answer.status >= 300) throw new ApiError('GET', path, replyOf(answer));
        deliver(rest);
      } catch (error) {
        if (!signal?.aborted) throw error;
      }
    },

    close() {
      closings++;
      connections.close();
    },
  };
}

/** Runs so many tasks at a time. The others wait, and that time does not count against the server. */
function limited(most: number): <T>(task: () => Promise<T>) => Promise<T> {
  const waiting: (() => void)[] = [];
  let running = 0;
  return async task => {
    if (running < most) running++;
    else await new Promise<void>(resolve => waiting.push(resolve));
    try {
      return await task();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else running--;
    }
  };
}

export function replyOf({status, response, text}: HttpAnswer): Reply {
  const {'content-type': type = 'json', warning} = response.headers;
  return {
    status,
    body: type.includes('json') ? parsed(text) : text,
    warnings: warning ? (response.headersDistinct['warning'] ?? []).map(warningText) : [],
  };
}

/** A gateway may call its own words JSON, and they then stay text. */
function parsed(text: string): unknown {
  try {
    return JSON.parse(text) ?? text;
  } catch {
    return text;
  }
}

function actingAs(
  {user, groups}: Impersonation,
  {headers: {authorization}}: Credentials,
): Credentials['headers'] {
  return {...(authorization && {authorization}), ...impersonation({as: user, 'as-groups': groups})};
}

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
