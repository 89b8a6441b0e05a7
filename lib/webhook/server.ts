// HTTP around the hooks: routes, size and time limits, probes and metrics.
import type {IncomingMessage, RequestListener, ServerResponse} from 'node:http';
import {messageOf} from '../util/errors.js';
import {answerReview, type Hook} from './review.js';
import type {Log} from './runtime/log.js';
import type {Metrics} from './runtime/metrics.js';

/** Room for an object and its old version, each at the API server's own limit of 3 MiB. */
export const largestReview = 7 * 1024 * 1024;

export type Handlers = {
  /** By path. */
  hooks: Map<string, Hook>;
  /** What is wrong, if anything. */
  unhealthy(): string | undefined;
  unready(): string | undefined;
  isStopping(): boolean;
};

export function requestListener(routes: Handlers, metrics: Metrics, log: Log): RequestListener {
  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    // The API server would go on using an open connection after the Service has taken us out, up to the moment we cut it.
    if (routes.isStopping()) response.setHeader('connection', 'close');
    const [path = '', query] = (request.url ?? '').split('?');
    if (path === '/metrics')
      return send(response, 200, await metrics.registry.metrics(), metrics.registry.contentType);
    if (path === '/healthz' || path === '/readyz') {
      const problem = path === '/healthz' ? routes.unhealthy() : routes.unready();
      return send(response, problem ? 503 : 200, `${problem ?? 'ok'}\n`);
    }

    // `webhook.url` may have a path of its own, which a proxy need not strip.
    const [route = '', hook] = [...routes.hooks].find(([route]) => path.endsWith(route)) ?? [];
    if (!hook) return send(response, 404, 'no such hook\n');
    if (request.method !== 'POST') return send(response.setHeader('allow', 'POST'), 405, 'use POST\n');
    const labels = {hook: route.split('/')[1] ?? ''};
    const text = await readBody(request);
    if (text === undefined) {
      metrics.reviews.inc({...labels, result: 'malformed'});
      return send(response, 413, `a review may have at most ${largestReview} bytes\n`);
    }

    const stopTimer = metrics.reviewSeconds.startTimer(labels);
    const patience = new AbortController();
    const timer = setTimeout(() => patience.abort(), timeAllowed(query));
    const {status, body, result, error} = await answerReview(hook, text, patience.signal);
    clearTimeout(timer);
    stopTimer();
    metrics.reviews.inc({...labels, result});
    if (error) log.error('a review failed', {...labels, error});
    send(response, status, JSON.stringify(body), 'application/json');
  }

  return (request, response) =>
    void serve(request, response).catch((error: unknown) => {
      log.warn('a request broke off', {error: messageOf(error)});
      response.destroy();
    });
}

/** A little less than the API server waits, so that the caller hears our reason and not a bare timeout. */
function timeAllowed(query: string | undefined): number {
  const seconds = Number(/(?:^|&)timeout=(\d{1,2})s/.exec(query ?? '')?.[1] ?? 10);
  return Math.max(seconds * 1000 - 500, 500);
}

/** Undefined as soon as the body proves too large. The rest is read and dropped, so that the sender hears why. */
function readBody(request: IncomingMessage): Promise<string | undefined> {
  if (Number(request.headers['content-length']) > largestReview) return Promise.resolve(undefined);
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= largestReview) return void chunks.push(chunk);
      chunks.length = 0;
      resolve(undefined);
    });
    request.on('end', () => resolve(Buffer.concat(chunks).toString())).on('error', reject);
  });
}

function send(
  response: ServerResponse,
  status: number,
  body: string,
  type = 'text/plain; charset=utf-8',
): void {
  response.writeHead(status, {'content-type': type, 'content-length': Buffer.byteLength(body)}).end(body);
}
