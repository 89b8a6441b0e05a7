import {webhookName, webhookNamespace} from '../../compiler/format/names.js';
import {writerOf} from '../../compiler/format/ownership.js';
import {refTo} from '../../kube/client/client.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import type {Deployment} from '../../kube/core/types.js';
import {findWebhookLease, isLeading} from '../../tenancy/webhook-lease.js';
import {valueAt} from '../../util/field-path.js';
import {ofKind} from '../apply/inventory.js';
import {webhookOrphanWarnings} from '../apply/prune.js';
import {formatRef} from '../apply/report.js';
import {isWebhookState} from '../apply/webhook-state.js';
import {
  applyAgain,
  type CheckContext,
  type CheckResult,
  error,
  type HealthProblem,
  warning,
} from './types.js';
import {containerOf, whyNoPod} from './webhook-pods.js';
import {reachWebhook, readLogs} from './webhook-reach.js';

/** As long as the Pods' startup probe waits. */
const startingTime = 300_000;

type Hook = {clientConfig: {caBundle?: string; url?: string}};

const hooksOf = (configuration: KubeObject): Hook[] => (configuration['webhooks'] ?? []) as Hook[];

export async function webhookHealth(context: CheckContext): Promise<CheckResult> {
  const {cluster, inventory, webhook, output} = context;
  if (!webhook) {
    const declared = new Set(output?.objects.map(identityOf));
    const orphans = await webhookOrphanWarnings(cluster, inventory, live => declared.has(identityOf(live)));
    const left = [...inventory.values()]
      .filter(live => isWebhookState(live) && !declared.has(identityOf(live)))
      .map(live =>
        warning(`${formatRef(live)} is left from the webhook`, 'delete it, or run kubectl capsule apply'),
      );
    return {
      summary: 'off',
      findings: [...orphans.map(({message, fix = ''}) => warning(message, fix)), ...left],
    };
  }

  const hookKinds = [kinds.validatingWebhooks, kinds.mutatingWebhooks];
  const configurations = hookKinds.flatMap(kind => ofKind(inventory, kind).filter(writerOf));
  const url = configurations.flatMap(hooksOf)[0]?.clientConfig.url;
  const deployment = inventory.get(identityOf(refTo(kinds.deployment, webhookName, webhookNamespace))) as
    Deployment | undefined;
  const missing = hookKinds
    .filter(kind => !configurations.some(each => isKind(each, kind)))
    .map(({kind}) => kind);
  if (missing.length === 0 && !url && !deployment) missing.push('Deployment');
  if (missing.length > 0)
    return {summary: 'on', findings: missing.map(kind => error(`its ${kind} is missing`, applyAgain))};

  const lease = await findWebhookLease(cluster);
  const untrusting = configurations.filter(each =>
    hooksOf(each).some(({clientConfig}) => !clientConfig.caBundle),
  );
  const hasNoPod = !url && deployment !== undefined && !deployment.status?.readyReplicas;
  const obstacle = hasNoPod ? await whyNoPod(cluster, deployment) : undefined;
  const isNew = configurations.every(
    ({metadata}) => Date.now() - Date.parse(String(metadata.creationTimestamp)) < startingTime,
  );
  if (isNew && !obstacle && (hasNoPod || !lease)) {
    const signs = [
      untrusting.length > 0 && 'a hook has no caBundle',
      hasNoPod && 'no Pod is ready',
      !lease && 'no replica has led',
    ];
    const message = `it was turned on less than five minutes ago and has yet to start: ${signs.filter(Boolean).join(', ')}`;
    const fix = url ? 'start capsule-webhook, and run doctor again' : 'run doctor again in a minute';
    return {summary: 'starting', findings: [warning(message, fix)]};
  }
  // Every other finding would follow from this one.
  if (hasNoPod) {
    const [cause, fix] = obstacle ?? [
      'its Service has no endpoints',
      `kubectl -n ${webhookNamespace} describe pods`,
    ];
    return {summary: 'on', findings: [error(`no replica is ready: ${cause}`, fix)]};
  }

  const findings: HealthProblem[] = untrusting.map(configuration =>
    error(`${formatRef(configuration)} has no caBundle, so the API server cannot call it`, readLogs),
  );
  const destination = deployment && !url ? containerOf(deployment) : {url: new URL(url ?? '').origin};
  const reach = untrusting.length > 0 ? undefined : await reachWebhook(context, destination);
  if (typeof reach === 'object') findings.push(reach);

  if (!isLeading(lease))
    findings.push(
      error(
        'no replica has led in the last minute, so self-service, promotion and quota shares stand still',
        readLogs,
      ),
    );

  for (const tenant of ofKind(inventory, kinds.tenant)) {
    const problem = notReady(tenant);
    if (problem) findings.push(warning(`${formatRef(tenant)} is not ready: ${problem}`, readLogs));
  }
  const untried =
    'no dry run was sent through it: there is no namespace, and no owner who is not an administrator';
  return {
    summary: reach === 'reached' ? 'on, and the API server reaches it' : 'on',
    findings,
    ...(!reach && untrusting.length === 0 && {notes: [untried]}),
  };
}

function notReady(tenant: KubeObject): string | undefined {
  const conditions = (valueAt(tenant, ['status', 'conditions']) ?? []) as {
    type: string;
    status: string;
    message: string;
  }[];
  return conditions.find(({type, status}) => type === 'Ready' && status === 'False')?.message;
}
