// One request and its answer, over connections that are kept alive.
import http, {type IncomingMessage, type OutgoingHttpHeaders} from 'node:http';
import https from 'node:https';
import type {Socket} from 'node:net';
import {Readable} from 'node:stream';
import {gunzipSync} from 'node:zlib';
import {CannotTell, messageOf} from '../../util/errors.js';
import type {Io} from '../../util/io.js';
import {dial, isForwarded, proxyHeaders} from './dial.js';
import {ConnectionCut, unreachable} from './failures.js';
import type {ClusterEntry} from './kubeconfig.js';
import {proxyFor} from './proxy.js';
import {type ClientCertificate, createTrust, type Trust} from './trust.js';

export type HttpRequest = {
  method: string;
  url: URL;
  headers: OutgoingHttpHeaders;
  /** A stream can be sent only once. */
  payload?: Buffer | Readable;
  certificate?: ClientCertificate;
  /** Gets the body of a success as it arrives, with no time limit. What it throws ends the request. */
  onText?: (text: string) => void;
  /** Hands over a success or a change of protocol unread, as soon as its headers are in. */
  leavesOpen?: boolean;
  signal?: AbortSignal;
};

export type HttpAnswer = {
  status: number;
  response: IncomingMessage;
  text: string;
  /** The body as it was sent. Absent if it was left open, to be read from `response` or, after a 101, its socket. */
  bytes?: Buffer;
};

export type Connections = {
  /** `place` names the server in an error, as in "the cluster at https://…". */
  exchange(request: HttpRequest, place: string): Promise<HttpAnswer>;
  close(): void;
};

/** A little over the API server's own limit, so that its answer comes first. */
const defaultTimeout = 65_000;
const connectTimeout = 15_000;

type Pool = {cert?: string; trust: Trust; http: http.Agent; https: http.Agent};

/** `timeout` is in milliseconds, and 0 means no limit. */
export function createConnections(settings: ClusterEntry, env: Io['env'], timeout?: number): Connections {
  const sockets = new Set<Socket>();
  let current: Pool | undefined;

  /** A connection keeps the identity that it was made with, so a new certificate needs new ones. */
  function poolFor(certificate: ClientCertificate = {}): Pool {
    if (current && current.cert === certificate.cert) return current;
    if (current) [current.http, current.https].forEach(retire);
    const trust = createTrust(settings, certificate, env);
    return (current = {
      cert: certificate.cert,
      trust,
      http: agentOf(http.Agent),
      https: agentOf(https.Agent),
    });
  }

  async function exchange(request: HttpRequest, place: string): Promise<HttpAnswer> {
    const {method, url, headers, payload, onText, leavesOpen, signal} = request;
    // Whoever relays a request waits for as long as its sender does.
    const answerTimeout = leavesOpen ? 0 : defaultTimeout;
    const isLeftOpen = ({statusCode = 0}: IncomingMessage): boolean =>
      leavesOpen === true && statusCode < 300;
    signal?.throwIfAborted();
    const named = proxyFor({'proxy-url': settings['proxy-url'], server: url.href}, env);
    const proxy = named ? new URL(named) : undefined;
    const pool = poolFor(request.certificate);
    const made: Socket[] = [];
    const chunks: Buffer[] = [];
    let outgoing: http.ClientRequest | undefined;
    let timer: NodeJS.Timeout | undefined;
    let onAbort = (): void => {};

    try {
      const response = await new Promise<IncomingMessage>((resolve, reject) => {
        const fail = (error: unknown): void => {
          const failure = unreachable(error, place, proxy);
          if (failure instanceof ConnectionCut) failure.wasIdle = outgoing?.reusedSocket === true;
          reject(failure);
        };
        const allow = (limit: number): void => {
          clearTimeout(timer);
          if (limit === 0) return;
          timer = setTimeout(
            () => reject(new CannotTell(`${place} did not answer within ${limit / 1000}s`)),
            limit,
          );
        };
        const opened = (socket: Socket): void => {
          made.push(socket);
          sockets.add(socket.once('close', () => sockets.delete(socket)));
          if (made.length > 1 || timeout !== undefined) return;
          allow(connectTimeout);
          socket.once('connect', () => allow(answerTimeout));
        };
        const receive = (response: IncomingMessage): void => {
          response.on('error', fail).on('end', () => resolve(response));
          if (isLeftOpen(response)) return resolve(response);
          if (!onText || (response.statusCode ?? 0) >= 300)
            return void response.on('data', (chunk: Buffer) => chunks.push(chunk));
          allow(0);
          response.setEncoding('utf8').on('data', (text: string) => {
            try {
              if (!response.destroyed) onText(text);
            } catch (error) {
              reject(error);
              response.destroy();
            }
          });
        };

        allow(timeout ?? answerTimeout);
        signal?.addEventListener('abort', (onAbort = () => reject(signal.reason)));
        const secure = url.protocol === 'https:';
        const options: DiallingOptions = {
          method,
          headers,
          ...(proxy &&
            isForwarded(url, proxy) && {path: url.href, headers: {...headers, ...proxyHeaders(proxy)}}),
          agent: secure ? pool.https : pool.http,
          dial: () => dial({url, proxy, trust: pool.trust, opened}),
        };
        outgoing = (secure ? https : http).request(url, options, receive).on('error', fail);
        if (leavesOpen)
          outgoing.on('upgrade', (response, socket, head) => {
            socket.on('error', fail).unshift(head);
            resolve(response);
          });
        if (payload instanceof Readable) payload.pipe(outgoing);
        else outgoing.end(payload);
      });
      const status = response.statusCode ?? 0;
      if (isLeftOpen(response)) return {status, response, text: ''};
      // The list is emptied, since a kept connection holds on to the request that made it.
      const bytes = Buffer.concat(chunks.splice(0));
      return {status, response, bytes, text: textOf(response, bytes, place)};
    } catch (error) {
      outgoing?.destroy();
      for (const socket of made.reverse()) socket.destroy();
      throw error;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', onAbort);
    }
  }

  return {exchange, close: () => [...sockets].reverse().forEach(socket => socket.destroy())};
}

type DiallingOptions = http.RequestOptions & {dial(): Promise<Socket>};

/** An agent that only keeps connections. A request that finds none idle makes its own. */
function agentOf(Agent: typeof http.Agent): http.Agent {
  const createConnection = (
    options: DiallingOptions,
    done: (error: unknown, socket?: Socket) => void,
  ): void => void options.dial().then(socket => done(null, socket), done);
  return Object.assign(new Agent({keepAlive: true}), {createConnection});
}

/** Closes the idle connections now, and the others when their requests end. */
function retire(agent: http.Agent): void {
  agent.maxFreeSockets = 0;
  for (const socket of Object.values(agent.freeSockets).flat()) socket?.destroy();
}

function textOf({headers}: IncomingMessage, bytes: Buffer, place: string): string {
  try {
    // The server compresses only large answers.
    return (
      headers['content-encoding'] === 'gzip' && bytes.length > 0 ? gunzipSync(bytes) : bytes
    ).toString();
  } catch (error) {
    throw new CannotTell(`cannot read the answer of ${place}: ${messageOf(error)}`);
  }
}
