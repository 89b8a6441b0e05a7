// The webhook's memory and speed: `npm run build && npx tsx test/bench/webhook.ts [TENANTS]`. Memory is read on Linux only.
import {existsSync, readFileSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {pathToFileURL} from 'node:url';
import type {KubeObject} from '../../lib/kube/core/object.js';
import {folderWith} from '../support/cli.js';
import {type AnyCluster, eventually, succeeded, useControlPlane} from '../support/control-plane.js';
import {queries, type Replica, settled, useWebhook} from '../support/webhook.js';
import {median, seconds, underLoad} from './measure.js';
import {ownerName, podIn, tenantName, writeRepository} from './repository.js';
import {podLoad} from './requests.js';

export type WebhookFigures = {
  tenants: number;
  /** From its first start until every tenant has its quotas and status. */
  onboardingSeconds: number;
  /** Resident memory of the leader after onboarding and all the requests, and the most that it ever had. */
  megabytes: number;
  peakMegabytes: number;
  /** Medians as the client sees them, of dry runs that pass through a hook. */
  podMs: number;
  namespaceMs: number;
  /** Means of the time inside the webhook. */
  podReviewMs: number;
  namespaceReviewMs: number;
  /** From sending `create namespace` until a Pod of its owner is stored there. */
  usableSeconds: {median: number; slowest: number};
};

const patiently = {timeout: 1_800_000, interval: 1000};
const newNamespace = (name: string): KubeObject => ({apiVersion: 'v1', kind: 'Namespace', metadata: {name}});

function megabytesOf({pid}: Replica, field: 'VmRSS' | 'VmHWM'): number {
  const file = `/proc/${pid}/status`;
  const status = existsSync(file) ? readFileSync(file, 'utf8') : '';
  return (Number(new RegExp(String.raw`${field}:\s+(\d+)`).exec(status)?.[1]) * 1024) / 1e6;
}

/** The median that the client sees, and the mean inside the hook. */
async function latency(
  replica: Replica,
  hook: string,
  load: () => Promise<{medianMs: number}>,
): Promise<[number, number]> {
  const totals = (): Promise<number[]> =>
    Promise.all(
      ['sum', 'count'].map(part =>
        replica.metric(`capsule_webhook_review_duration_seconds_${part}{hook="${hook}"}`),
      ),
    );
  await load();
  const [sumBefore = 0, countBefore = 0] = await totals();
  const {medianMs} = await load();
  const [sum = 0, count = 0] = await totals();
  return [medianMs, (1000 * (sum - sumBefore)) / (count - countBefore)];
}

/** Returns once every tenant has its quotas and status. */
export async function untilOnboarded(cluster: AnyCluster): Promise<void> {
  const {items} = queries(cluster);
  const isDone = async (): Promise<boolean> =>
    (await items('/api/v1/namespaces?labelSelector=capsule-gitops/budgets')).every(
      ({metadata}) => metadata.annotations['capsule-gitops/live-shares'],
    ) &&
    (await items('/api/v1/resourcequotas')).every(({status}) => status.hard?.pods === '300') &&
    (await items('/apis/capsule.clastix.io/v1beta2/tenants')).every(({status}) => status?.conditions);
  await eventually(isDone, patiently);
}

export function untilUsable(cluster: AnyCluster, index: number, round: number): Promise<number> {
  const [name, as] = [`${tenantName(index)}-new${round}`, ownerName(index)];
  // A node, where there is one, is not to run it.
  const pod = podIn(name);
  Object.assign(pod['spec'] as object, {schedulingGates: [{name: 'example.com/never'}]});
  return seconds(async () => {
    succeeded(await cluster.create(newNamespace(name), {as}));
    await eventually(async () => (await cluster.create(pod, {as})).status === 201, {interval: 20});
  });
}

export async function measureWebhook(tenants: number): Promise<WebhookFigures> {
  const cluster = await useControlPlane();
  const webhook = await useWebhook(cluster);
  try {
    const folder = writeRepository(folderWith(), tenants, 1);
    writeFileSync(join(folder, 'capsule.yaml'), JSON.stringify(webhook.settings()));
    await cluster.applyRepository(folder);

    const starting = webhook.start();
    const onboardingSeconds = await seconds(async () => {
      await starting;
      await untilOnboarded(cluster);
    });
    const replica = await starting;
    await settled(replica);

    const [podMs, podReviewMs] = await latency(replica, 'budgets', () => podLoad(cluster, tenants, 1, 3));
    const tryNamespace = async (turn: number): Promise<unknown> =>
      succeeded(
        await cluster.create(newNamespace(`probe${turn}`), {as: ownerName(turn % tenants), dryRun: true}),
      );
    const [namespaceMs, namespaceReviewMs] = await latency(replica, 'namespaces', () =>
      underLoad(tryNamespace, 1, 3),
    );
    const usable: number[] = [];
    for (let round = 0; round < 20; round++)
      usable.push(await untilUsable(cluster, (round * 37) % tenants, round));

    return {
      tenants,
      onboardingSeconds,
      megabytes: megabytesOf(replica, 'VmRSS'),
      peakMegabytes: megabytesOf(replica, 'VmHWM'),
      podMs,
      namespaceMs,
      podReviewMs,
      namespaceReviewMs,
      usableSeconds: {median: median(usable), slowest: Math.max(...usable)},
    };
  } finally {
    await webhook.killAll();
    await cluster.stop();
  }
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? '').href) {
  const tenants = Number(process.argv[2] ?? 1000);
  if (!Number.isInteger(tenants) || tenants < 1) {
    console.error('usage: tsx test/bench/webhook.ts [TENANTS]');
    process.exit(2);
  }
  const rounded = (_key: string, value: unknown): unknown =>
    typeof value === 'number' ? Number(value.toFixed(2)) : value;
  console.log(JSON.stringify(await measureWebhook(tenants), rounded, 2));
}
