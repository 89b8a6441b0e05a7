// Keeps the serving certificate: in a Secret that all replicas share, and in each hook's `caBundle`.
import {certificateSecret, hooksName, webhookNamespace} from '../../compiler/format/names.js';
import {isRendered, writtenBy} from '../../compiler/format/ownership.js';
import {hostOf} from '../../compiler/render/webhook/config.js';
import {kinds} from '../../kube/core/kinds.js';
import type {Secret, WebhookConfiguration} from '../../kube/core/types.js';
import {messageOf} from '../../util/errors.js';
import {statusOf} from '../runtime/api.js';
import {Informer} from '../runtime/informer.js';
import type {Runtime} from '../runtime/runtime.js';
import {WorkQueue} from '../runtime/work-queue.js';
import {configOf, type WebhookCache} from '../state.js';
import {expiryOf, type KeyPair, pairToServe, renewed} from './certificate.js';

const blankSecret: Secret = {
  apiVersion: 'v1',
  kind: 'Secret',
  metadata: {name: certificateSecret, namespace: webhookNamespace},
  type: 'kubernetes.io/tls',
};

/**
 * Calls `serve` with each certificate to use, until the signal aborts. Every replica runs this, so that none waits for
 * a leader: each write names the version that it saw, and so only one of two alike succeeds.
 */
export async function rotateCertificate(
  state: WebhookCache,
  runtime: Runtime,
  serve: (pair: KeyPair) => void,
  signal: AbortSignal,
): Promise<void> {
  const {api, log, metrics} = runtime;
  const secrets = new Informer<Secret>({
    apiVersion: 'v1',
    kind: 'Secret',
    namespace: webhookNamespace,
    fieldSelector: `metadata.name=${certificateSecret}`,
  });
  const hooks = [kinds.mutatingWebhooks, kinds.validatingWebhooks].map(
    kind => new Informer<WebhookConfiguration>({...kind, fieldSelector: `metadata.name=${hooksName}`}),
  );
  let served: string | undefined;

  async function work(): Promise<void> {
    const settings = configOf(state)?.settings;
    const known = secrets.synced && hooks.every(({synced}) => synced);
    queue.addAfter('certificate', settings && known ? 20_000 : 100);
    if (!settings || !known) return;

    const host = hostOf(settings);
    const ours = settings.webhook.certificate !== 'cert-manager';
    const secret = secrets.get(certificateSecret, webhookNamespace);
    const data = secret?.data ?? {};
    const caBundle = data['ca.crt'] ?? data['tls.crt'];
    const stale = hooks
      .flatMap(informer => informer.all())
      .filter(({webhooks = []}) => webhooks.some(({clientConfig}) => clientConfig.caBundle !== caBundle));

    const pair = pairToServe(data, host, Date.now(), stale.length === 0);
    if (pair && pair.cert !== served) {
      serve(pair);
      served = pair.cert;
      metrics.certificateExpiry.set(expiryOf(pair) / 1000);
      log.info('serving a certificate', {host, expires: new Date(expiryOf(pair)).toISOString()});
    }
    if (!ours) return;

    const next = await renewed(data, host, Date.now());
    // A Secret that an earlier release stored has the marker alone, and no owner.
    if (next || (secret && !(isRendered(secret) && secret.metadata.ownerReferences))) {
      const stored = writtenBy('webhook', {...(secret ?? blankSecret), data: next ?? data});
      return void (await (secret ? api.replace(stored) : api.create(stored)));
    }
    for (const configuration of stale) {
      await api.patch(configuration, 'strategic', {
        metadata: {resourceVersion: configuration.metadata.resourceVersion},
        webhooks: configuration.webhooks?.map(({name}) => ({name, clientConfig: {caBundle}})),
      });
    }
  }

  const queue = new WorkQueue({
    work,
    onError: (_key, error) =>
      statusOf(error) !== 409 && log.error('cannot keep the certificate', {error: messageOf(error)}),
    workers: 1,
    signal,
  });
  for (const informer of [secrets, ...hooks, state.config]) informer.onChange(() => queue.add('certificate'));
  queue.add('certificate');
  await Promise.all([secrets, ...hooks].map(informer => informer.run(runtime, signal)));
}
