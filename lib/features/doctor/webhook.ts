import {webhookName, webhookNamespace} from '../../compiler/format/names.js';
import {writerOf} from '../../compiler/format/ownership.js';
import {refTo} from '../../kube/client/client.js';
import {kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import {valueAt} from '../../util/field-path.js';
import {ofKind} from '../apply/inventory.js';
import {webhookOrphanWarnings} from '../apply/prune.js';
import {formatRef} from '../apply/report.js';
import {
  applyAgain,
  type CheckContext,
  type CheckResult,
  error,
  type HealthProblem,
  warning,
} from './types.js';

const readLogs = `kubectl -n ${webhookNamespace} logs deployment/${webhookName}`;
const leaseLife = 60_000;

export async function webhookHealth({
  cluster,
  inventory,
  webhook,
  output,
}: CheckContext): Promise<CheckResult> {
  if (!webhook) {
    const declared = new Set(output?.objects.map(identityOf));
    const orphans = await webhookOrphanWarnings(cluster, inventory, live => declared.has(identityOf(live)));
    return {summary: 'off', findings: orphans.map(({message, fix = ''}) => warning(message, fix))};
  }

  const findings: HealthProblem[] = [];
  for (const kind of [kinds.validatingWebhooks, kinds.mutatingWebhooks]) {
    const [configuration] = ofKind(inventory, kind).filter(writerOf);
    const hooks = (configuration?.['webhooks'] ?? []) as {clientConfig: {caBundle?: string}}[];
    if (!configuration) findings.push(error(`its ${kind.kind} is missing`, applyAgain));
    else if (hooks.some(({clientConfig}) => !clientConfig.caBundle))
      findings.push(
        error(`${formatRef(configuration)} has no caBundle, so the API server cannot call it`, readLogs),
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
    if (problem) findings.push(warning(`${formatRef(tenant)} is not ready: ${problem}`, readLogs));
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
