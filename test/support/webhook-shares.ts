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
  let version = '';
  const onLine = (line: string) => {
    const {type, object} = JSON.parse(line);
    if (type === 'ERROR') return void (ended = true);
    version = object.metadata.resourceVersion;
    const amounts = [object.spec.hard, object.status?.hard, object.status?.used].map(millis);
    held.set(object.metadata.uid, type === 'DELETED' ? 0 : Math.max(...amounts));
    highest = Math.max(
      highest,
      [...held.values()].reduce((a, b) => a + b),
    );
  };
  const watch = () =>
    new Promise((resolve, reject) => {
      get(`${url}&resourceVersion=${version}`, options, response => {
        response.socket.unref();
        if (response.statusCode !== 200) return reject(new Error(`the watch got ${response.statusCode}`));
        // The server ends a watch whose reader falls behind. Going on from the last version misses nothing.
        response.on('end', () => setImmediate(() => watch().catch(() => (ended = true))));
        createInterface(response)
          .on('error', () => (ended = true))
          .on('line', onLine);
        resolve(undefined);
      }).on('error', reject);
    });
  await watch();
  return {
    highest() {
      if (ended) throw new Error('the watch of the quotas has ended, so it may have missed a version');
      return highest / 1000;
    },
  };
}
