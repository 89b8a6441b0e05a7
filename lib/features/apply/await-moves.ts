import {webhookKeys} from '../../compiler/format/keys.js';
import {tenantOf} from '../../compiler/format/ownership.js';
import {Client, refTo} from '../../kube/client/client.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import {inParallel, poll} from '../../util/async.js';
import type {ApplyPlan} from './plan.js';
import {ApplyRun} from './run.js';

const longestWait = 10_000;

/**
 * The webhook ends every promotion in a namespace that has joined a tenant, when it first sees it there. Where a replica
 * leads, this waits for that, so that the new owners' first promotion is not ended with the rest.
 */
export async function awaitMoves(cluster: Client, run: ApplyRun, plan: ApplyPlan): Promise<void> {
  if (!plan.webhookStart?.isLed) return;
  const recordOn = (namespace: KubeObject | undefined): string | undefined =>
    namespace?.metadata.annotations?.[webhookKeys.promotedIn];
  let joined = [...plan.writes.map(({desired}) => desired), ...plan.unchanged].flatMap(desired => {
    const tenant = isKind(desired, kinds.namespace) ? tenantOf(desired) : undefined;
    const live = plan.inventory.get(identityOf(desired));
    if (!tenant || !live || live.metadata.deletionTimestamp || run.hasFailed([desired])) return [];
    const isNewTenant = !plan.inventory.has(identityOf(refTo(kinds.tenant, tenant)));
    return isNewTenant || tenantOf(live) !== tenant ? [{live, tenant}] : [];
  });
  await poll(async () => {
    const records = await inParallel(joined, async ({live}) => recordOn(await cluster.find(live)));
    joined = joined.filter(
      ({live, tenant}, index) =>
        records[index] === recordOn(live) || !records[index]?.startsWith(`${tenant}/`),
    );
    return joined.length === 0;
  }, longestWait);
}
