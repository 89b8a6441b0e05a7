import {webhookPort} from '../lib/compiler/render/webhook/config.js';
import type {Io} from '../lib/util/io.js';
import {connectApi} from '../lib/webhook/runtime/api.js';
import {jsonLog} from '../lib/webhook/runtime/log.js';
import {createMetrics} from '../lib/webhook/runtime/metrics.js';
import {logFatal, logProcessEvents} from '../lib/webhook/runtime/process-log.js';
import {runWebhook, type WebhookOptions} from '../lib/webhook/start.js';

export type WebhookFlags = Pick<WebhookOptions, 'leaseSeconds' | 'stallSeconds'> & {
  kubeconfig?: string;
  context?: string;
  listen?: WebhookOptions['listen'];
};

const isInPod = ({env}: Io): boolean => env['KUBERNETES_SERVICE_HOST'] !== undefined;

export async function webhook(flags: WebhookFlags, io: Io): Promise<number> {
  if (!isInPod(io)) return serve(flags, io);
  const log = jsonLog(io.stderr);
  logProcessEvents(log);
  return serve(flags, io).catch((error: unknown) => logFatal(log, error));
}

async function serve({kubeconfig, context, listen, ...timing}: WebhookFlags, io: Io): Promise<number> {
  const inPod = isInPod(io);
  const metrics = createMetrics();
  const api = await connectApi({kubeconfig, context}, io.env, metrics);
  const stop = new AbortController();
  // A second signal finds no handler, and ends the process at once.
  for (const name of ['SIGTERM', 'SIGINT']) process.once(name, () => stop.abort());

  const options = {
    ...timing,
    listen: listen ?? {host: inPod ? undefined : '127.0.0.1', port: webhookPort},
    drainSeconds: inPod ? 5 : 0,
  };
  await runWebhook({api, metrics, log: jsonLog(io.stderr)}, options, stop.signal);
  return 0;
}
