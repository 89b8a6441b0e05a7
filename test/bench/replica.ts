// The memory of the webhook's replicas in their Pods: `npm run build && npx tsx test/bench/replica.ts [TENANTS]`.
// It needs what `npm run test:node` needs.
import {writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {webhookName, webhookNamespace} from '../../lib/compiler/format/names.js';
import {image} from '../node/images/names.js';
import {setUp} from '../node/setup.js';
import {folderWith} from '../support/cli.js';
import {eventually} from '../support/control-plane.js';
import {type NodeCluster, useNode} from '../support/node.js';
import {settings} from '../support/repository.js';
import {writeRepository} from './repository.js';
import {podLoad} from './requests.js';
import {untilOnboarded, untilUsable} from './webhook.js';

/** In MiB. Resident memory includes Node's own code, which the kernel shares between the replicas on a node. */
type Memory = {leader: boolean; resident: number; peakResident: number; anonymous: number};

async function memoryOfReplicas(cluster: NodeCluster): Promise<Memory[]> {
  const pods = await cluster.rolledOut(webhookNamespace, webhookName);
  return Promise.all(
    pods.map(async pod => {
      if (pod.status.containerStatuses[0].restartCount > 0) throw new Error('a replica was restarted');
      const {stdout} = await cluster.exec(pod, ['cat', '/proc/1/status']);
      const field = (name: string): number =>
        Math.round(Number(new RegExp(String.raw`${name}:\s+(\d+)`).exec(stdout)?.[1]) / 1024);
      return {
        leader: (await cluster.metric(pod, 'capsule_webhook_leader')) === 1,
        resident: field('VmRSS'),
        peakResident: field('VmHWM'),
        anonymous: field('RssAnon'),
      };
    }),
  );
}

/** Owners make 20 namespaces, and then send Pods from 8 clients for half a minute. */
async function work(cluster: NodeCluster, tenants: number, firstRound: number): Promise<void> {
  for (let round = firstRound; round < firstRound + 20; round++)
    await untilUsable(cluster, (round * 37) % tenants, round);
  await podLoad(cluster, tenants, 8, 30);
}

async function measureReplicas(cluster: NodeCluster, tenants: number): Promise<object> {
  const folder = writeRepository(folderWith(), tenants, 1);
  writeFileSync(join(folder, 'capsule.yaml'), JSON.stringify(settings({webhook: {enabled: true, image}})));
  await cluster.applyRepository(folder);
  await untilOnboarded(cluster);
  await work(cluster, tenants, 0);
  const firstStart = await memoryOfReplicas(cluster);

  await cluster.printed(['rollout', 'restart', '-n', webhookNamespace, `deployment/${webhookName}`]);
  await eventually(async () => (await memoryOfReplicas(cluster)).some(({leader}) => leader), {
    interval: 1000,
  });
  await work(cluster, tenants, 20);
  return {tenants, firstStart, afterRestart: await memoryOfReplicas(cluster)};
}

const tenants = Number(process.argv[2] ?? 1000);
if (!Number.isInteger(tenants) || tenants < 1) {
  console.error('usage: tsx test/bench/replica.ts [TENANTS]');
  process.exit(2);
}
const setup = await setUp(false);
if (setup.on === 'nothing') {
  console.error(`error: ${setup.reason}`);
  process.exit(2);
}
const cluster = await useNode(setup);
console.log(JSON.stringify(await measureReplicas(cluster, tenants).finally(cluster.stop), undefined, 2));
