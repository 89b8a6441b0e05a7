// Puts the parts together into a running webhook.
import {randomUUID} from 'node:crypto';
import {once, setMaxListeners} from 'node:events';
import {createServer} from 'node:https';
import type {AddressInfo} from 'node:net';
import {hostname} from 'node:os';
import {pause} from '../util/async.js';
import {CannotTell, messageOf} from '../util/errors.js';
import {createHooks} from './hooks/index.js';
import {type Reconciler, startReconciler} from './reconcile/reconciler.js';
import {runLeaderElection, type Term} from './runtime/leader-election.js';
import {withOwner} from './runtime/owner.js';
import type {Runtime} from './runtime/runtime.js';
import {requestListener} from './server.js';
import {createCache, runInformers, whyNotReady} from './state.js';
import {rotateCertificate} from './tls/rotation.js';

export type WebhookOptions = {
  /** Without a host, every interface. */
  listen: {host: string | undefined; port: number};
  leaseSeconds: number;
  /** How long one pass may take before the reconciler counts as stalled. */
  stallSeconds: number;
  /** How long to go on answering after the signal, while a Service takes this replica out. */
  drainSeconds: number;
};

/** Serves until the signal aborts, and returns once the last review is answered. */
export async function runWebhook(
  given: Runtime,
  options: WebhookOptions,
  signal: AbortSignal,
): Promise<void> {
  const state = createCache();
  const runtime = {...given, api: withOwner(given.api, state.config)};
  const {log, metrics, api} = runtime;
  const closing = new AbortController();
  setMaxListeners(0, signal, closing.signal);
  let hasCertificate = false;
  let reconciler: Reconciler | undefined;
  // It stays set: a process that has stalled once is to be restarted.
  let stall: string | undefined;
  const unhealthy = (): string | undefined => (stall ??= reconciler?.stalled());
  const unready = (): string | undefined => (signal.aborted ? 'stopping' : whyNotReady(state));

  const listener = requestListener(
    {hooks: createHooks(state, runtime), unhealthy, unready, isStopping: () => signal.aborted},
    metrics,
    log,
  );
  // Longer than the API server keeps an idle connection, so that it never writes to one that we are closing.
  const server = createServer(
    {keepAliveTimeout: 120_000, requestTimeout: 15_000, connectionsCheckingInterval: 5000},
    listener,
  );
  try {
    await once(server.listen(options.listen), 'listening');
  } catch (error) {
    throw new CannotTell(`cannot listen: ${messageOf(error)}`, 'choose another address with --listen');
  }
  server.on('error', error => log.error('the server failed to accept', {error: messageOf(error)}));
  const {address, port} = server.address() as AddressInfo;
  log.info('listening', {address, port});

  const watching = Promise.all([
    runInformers(state, runtime, closing.signal),
    rotateCertificate(
      state,
      runtime,
      pair => {
        server.setSecureContext(pair);
        hasCertificate = true;
      },
      closing.signal,
    ),
    reportReadiness(
      runtime,
      () => unready() ?? (hasCertificate ? undefined : 'there is no certificate yet'),
      signal,
    ),
  ]);

  const lead = (term: Term): Promise<void> => {
    setMaxListeners(0, term.signal);
    reconciler = startReconciler(state, runtime, term, options.stallSeconds * 1000);
    return reconciler.done.finally(() => (reconciler = undefined));
  };
  const identity = `${hostname()}_${randomUUID()}`;
  await runLeaderElection(
    runtime,
    {identity, leaseSeconds: options.leaseSeconds, lead, fit: () => !unhealthy() && !unready()},
    signal,
  );

  log.info('stopping');
  await pause(options.drainSeconds * 1000);
  const closed = once(server.close(), 'close');
  // A connection turns idle only once its review is answered.
  const sweep = setInterval(() => server.closeIdleConnections(), 50);
  const deadline = setTimeout(() => server.closeAllConnections(), 10_000);
  await closed;
  clearInterval(sweep);
  clearTimeout(deadline);
  closing.abort();
  await watching;
  api.close();
  log.info('stopped');
}

/** Says so when it becomes ready, and why not when that takes a while. */
async function reportReadiness(
  {log}: Runtime,
  problem: () => string | undefined,
  signal: AbortSignal,
): Promise<void> {
  let said: string | undefined = '';
  for (let waited = 0; !signal.aborted; await pause(said === undefined ? 1000 : 50, signal)) {
    const now = problem();
    waited = now ? waited + 1 : 0;
    if (now === said || (now && said !== undefined && waited < 40)) continue;
    if (now) log.warn('not ready', {reason: now});
    else log.info('ready');
    said = now;
  }
}
