// Whether the caller can work in a namespace that they have just created.
import {tenantOf} from '../compiler/format/ownership.js';
import type {LiveTenant} from '../compiler/model/types.js';
import {hasStatus} from '../kube/client/api-error.js';
import {type Client, refTo} from '../kube/client/client.js';
import {kinds} from '../kube/core/kinds.js';
import type {KubeObject} from '../kube/core/object.js';
import {poll} from '../util/async.js';
import {readCallerRights} from './rights.js';

/** Returns what the namespace still lacks at the deadline, or sooner with nothing. Under Capsule there is no `tenant` to read. */
export async function awaitUsable(
  cluster: Client,
  created: KubeObject,
  tenant: KubeObject | undefined,
  deadline: number,
): Promise<string[]> {
  // Capsule leaves the namespace of somebody who is none of its users out of every tenant.
  if (tenantOf(created) === undefined) return [];
  let lacking: string[] = [];
  const isUsable = async (): Promise<boolean> =>
    (lacking = await stillLacking(cluster, created.metadata.name, tenant)).length === 0;
  await poll(isUsable, deadline - Date.now());
  return lacking;
}

async function stillLacking(
  cluster: Client,
  name: string,
  tenant: KubeObject | undefined,
): Promise<string[]> {
  const [here, everywhere, account] = await Promise.all([
    cluster.rulesIn(name),
    readCallerRights(cluster),
    // Pods are refused until this account exists.
    cluster.get(refTo(kinds.serviceAccount, 'default', name)).then(
      () => true,
      (error: unknown) => !hasStatus(error, 404),
    ),
  ]);
  const bound = here.resourceRules.length > everywhere.ruleCount;
  const listed = !tenant || everywhere.namespaces.includes(name);
  const adopted = !tenant || (await cluster.find<LiveTenant>(tenant))?.status?.namespaces?.includes(name);
  return [
    ...(adopted ? [] : ["its tenant's rules"]),
    ...(everywhere.administrator || (bound && listed) ? [] : ['your roles']),
    ...(account ? [] : ['its default ServiceAccount']),
  ];
}
