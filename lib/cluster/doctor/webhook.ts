import {identityOf, type KubeObject} from '../../kube/object.js';
import {webhookName, webhookNamespace} from '../../model/keys.js';
import {valueAt} from '../../source/problem.js';
import {writerOf} from '../apply/compare.js';
import {ofKind} from '../apply/inventory.js';
import {leftByWebhook} from '../apply/prune.js';
import {nameOf} from '../apply/report.js';
import {refTo} from '../client.js';
import {kinds} from '../resources.js';
import {applyAgain, error, type Examined, type Finding, type Patient, warning} from './types.js';

const readLogs = `kubectl -n ${webhookNamespace} logs deployment/${webhookName}`;
const leaseLife = 60_000;

export async function webhookHealth({cluster, inventory, webhook, output}: Patient): Promise<Examined> {
  if (!webhook) {
    const declared = new Set(output?.objects.map(identityOf));
    const notices = await leftByWebhook(cluster, inventory, live => declared.has(identityOf(live)));
    return {summary: 'off', findings: notices.map(({message, fix = ''}) => warning(message, fix))};
  }

  const findings: Finding[] = [];
  for (const kind of [kinds.validatingWebhooks, kinds.mutatingWebhooks]) {
    const [configuration] = ofKind(inventory, kind).filter(writerOf);
    const hooks = (configuration?.['webhooks'] ?? []) as {clientConfig: {caBundle?: string}}[];
    if (!configuration) findings.push(error(`its ${kind.kind} is missing`, applyAgain));
    else if (hooks.some(({clientConfig}) => !clientConfig.caBundle))
      findings.push(
        error(`${nameOf(configuration)} has no caBundle, so the API server cannot call it`, readLogs),
      );
  }

  const lease = await cluster.find(
    refTo({apiVersion: 'coordination.k8s.io/v1', kind: 'Lease'}, webhookName, webhookNamespace),
  );
  const renewed = Date.parse(String(valueAt(lease, ['spec', 'renewTime'])));
  if (!(Date.now() - renewed < leaseLife))
    findings.push(
      error(
        'no replica has led in the last minute, so self-service, promotion and quota shares stand still',
        readLogs,
      ),
    );

  for (const tenant of ofKind(inventory, kinds.tenant)) {
    const problem = notReady(tenant);
    if (problem) findings.push(warning(`${nameOf(tenant)} is not ready: ${problem}`, readLogs));
  }
  return {summary: 'on', findings};
}

function notReady(tenant: KubeObject): string | undefined {
  const conditions = (valueAt(tenant, ['status', 'conditions']) ?? []) as {
    type: string;
    status: string;
    message: string;
  }[];
  return conditions.find(({type, status}) => type === 'Ready' && status === 'False')?.message;
}
