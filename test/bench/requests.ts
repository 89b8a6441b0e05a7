// The requests that are timed. All are dry runs, so each meets the same cluster.
import {capsuleGroup} from '../support/capsule.js';
import {type AnyCluster, succeeded} from '../support/control-plane.js';
import {type Load, underLoad} from './measure.js';
import {badImage, namespaceNames, ownerName, podIn} from './repository.js';

export const ownerOf = (index: number): {user: string; groups: string[]} => ({
  user: ownerName(index),
  groups: [capsuleGroup],
});

export function createPod(
  cluster: AnyCluster,
  index: number,
  image?: string,
): ReturnType<AnyCluster['create']> {
  const [namespace = ''] = namespaceNames(index, 1);
  return cluster.create(podIn(namespace, 'probe', image), {as: ownerOf(index), dryRun: true});
}

/** Whether the tenant's owner can create a good Pod, and is refused a bad one. */
export async function isEnforced(cluster: AnyCluster, index: number): Promise<boolean> {
  return (
    (await createPod(cluster, index)).status === 201 &&
    (await createPod(cluster, index, badImage)).status === 403
  );
}

let sent = 0;

/** Owners create Pods, each tenant in turn. A load goes on where the last one ended. */
export function podLoad(
  cluster: AnyCluster,
  tenants: number,
  clients: number,
  duration: number,
): Promise<Load> {
  return underLoad(async () => succeeded(await createPod(cluster, sent++ % tenants)), clients, duration);
}

/** An administrator creates Pods in a namespace of no tenant. */
export function outsideLoad(cluster: AnyCluster, clients: number, duration: number): Promise<Load> {
  return underLoad(
    async () => succeeded(await cluster.create(podIn('default'), {dryRun: true})),
    clients,
    duration,
  );
}
