import {readFileSync} from 'node:fs';
import {get} from 'node:https';
import {createInterface} from 'node:readline';
import {parseQuantity} from '../../lib/kube/core/quantity.js';
import type {TestCluster} from './control-plane.js';

/** Follows every version of a tenant's quotas, and keeps the highest sum that its namespaces were ever allowed. */
export async function watchShares(cluster: TestCluster, tenant: string, resource: string) {
  const held = new Map<string, number>();
  let highest = 0;
  let ended = false;
  const millis = (amounts: any) =>
    Number((parseQuantity(amounts?.[resource] ?? 0)?.nanos ?? 0n) / 1_000_000n);
  const url = `${cluster.server}/api/v1/resourcequotas?watch=true&labelSelector=capsule.clastix.io/tenant=${tenant}`;
  const options = {
    ca: readFileSync(cluster.caFile),
    headers: {authorization: `Bearer ${cluster.tokenOf('admin')}`},
  };
  await new Promise((resolve, reject) => {
    get(url, options, response => {
      response.socket.unref();
      const lines = createInterface(response)
        .on('error', () => (ended = true))
        .on('close', () => (ended = true));
      lines.on('line', line => {
        const {type, object} = JSON.parse(line);
        const amounts = [object.spec.hard, object.status?.hard, object.status?.used].map(millis);
        held.set(object.metadata.uid, type === 'DELETED' ? 0 : Math.max(...amounts));
        highest = Math.max(
          highest,
          [...held.values()].reduce((a, b) => a + b),
        );
      });
      resolve(undefined);
    }).on('error', reject);
  });
  return {
    highest() {
      if (ended) throw new Error('the watch of the quotas has ended, so it may have missed a version');
      return highest / 1000;
    },
  };
}
