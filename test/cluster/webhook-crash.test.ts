// SIGKILL of the leading replica, or of both, at seeded moments under load.
// Nothing may ever be overspent, and each start must pick the work up.
import {setTimeout as sleep} from 'node:timers/promises';
import test from 'ava';
import fc from 'fast-check';
import {eventually, useControlPlane} from '../support/control-plane.js';
import {namespace, tenant} from '../support/repository.js';
import {watchShares} from '../support/webhook-shares.js';
import {pod, queries, useWebhook} from '../support/webhook.js';

// The quota controller's count after a deletion, and its periodic one, miss Pods that are being stored, with us or
// without us. The first can wait in a queue for a long time, so each round has a budget of its own and deletes nothing.
const cluster = await useControlPlane({controllerManagerFlags: ['--resource-quota-sync-period=1h']});
const webhook = await useWebhook(cluster);
const {can, items} = queries(cluster);
const range = (length: number) => Array.from({length}, (_, i) => i);
const homesOf = (round: number) => ['a', 'b', 'c'].map(suffix => `farm${round}-${suffix}`);
const budget = 60;
const moments = fc.sample(fc.noBias(fc.integer({min: 0, max: 1500})), {seed: 7, numRuns: 20});
const start = () => webhook.start(['--lease-seconds', '3']);

await webhook.apply([
  ...moments.map((_, round) =>
    tenant(`farm${round}`, homesOf(round), {resourceQuotas: {items: [{hard: {pods: String(budget)}}]}}),
  ),
  ...moments.map((_, round) => tenant(`t${round}`, [], {namespaceOptions: {quota: 3}})),
]);

const quotasOf = (round: number) =>
  items(`/api/v1/resourcequotas?labelSelector=capsule.clastix.io/tenant=farm${round}`);
const podsOf = async (round: number) =>
  (await Promise.all(homesOf(round).map(home => items(`/api/v1/namespaces/${home}/pods`)))).flat();
const namespacesOf = (name: string) =>
  items(`/api/v1/namespaces?labelSelector=capsule.clastix.io/tenant=${name}`);

/** The shares add up, the API server enforces them, and the totals are current. */
async function settled(round: number) {
  const all = await quotasOf(round);
  return (
    all.length === homesOf(round).length &&
    all.reduce((sum, {spec}) => sum + Number(spec.hard.pods), 0) === budget &&
    all.every(
      ({metadata, spec, status}) =>
        status.hard?.pods === spec.hard.pods && !metadata.annotations['capsule-gitops/wanted'],
    )
  );
}

test.serial('killed 20 times under load, it never overspends and converges after each start', async t => {
  const shares = await Promise.all(moments.map((_, round) => watchShares(cluster, `farm${round}`, 'pods')));
  const replicas = [await start(), await start()];
  const leading = async () => {
    const flags = await Promise.all(replicas.map(each => each.metric('capsule_webhook_leader')));
    return replicas[flags.indexOf(1)];
  };

  for (const [round, moment] of moments.entries()) {
    const leader = await eventually(async () => (await settled(round)) && leading());
    const homes = homesOf(round);
    const doomed = round % 3 === 0 ? [...replicas] : [leader];
    // Most of the demand is in one namespace, and in another each round, so shares are on the move.
    const busy = homes[round % homes.length]!;
    const load = Promise.all([
      ...range(200).map(i =>
        cluster.create(pod(i < 160 ? busy : homes[i % homes.length]!, `r${round}-${i}`), {as: 'alice'}),
      ),
      ...range(50).map(i => cluster.create(namespace(`t${round}-${i}`), {as: 'alice'})),
    ]);
    await sleep(moment);
    await Promise.all(doomed.map(each => each.kill()));
    await load;
    t.true((await podsOf(round)).length <= budget, `round ${round}`);
    t.true((await namespacesOf(`t${round}`)).length <= 3, `round ${round}`);

    for (const each of doomed) replicas[replicas.indexOf(each)] = await start();
    for (const {metadata} of await namespacesOf(`t${round}`))
      await eventually(() => can('alice', 'create', 'pods', metadata.name));
    await eventually(() => settled(round), {timeout: 120_000});
  }

  // Never the same name twice: the API server charges a Pod that exists already, and gives nothing back.
  let made = 0;
  for (const round of moments.keys()) {
    await eventually(
      async () => {
        const room = budget - (await podsOf(round)).length;
        await Promise.all(
          range(room + 3).map(() => cluster.create(pod(`farm${round}-a`, `last-${made++}`), {as: 'alice'})),
        );
        return (await podsOf(round)).length >= budget;
      },
      {timeout: 120_000},
    );
    t.is((await podsOf(round)).length, budget, `round ${round}`);
    t.is(shares[round]!.highest(), budget, `round ${round}`);
  }

  for (const round of moments.keys()) {
    await eventually(async () => {
      for (const i of range(6)) await cluster.create(namespace(`t${round}-${i}`), {as: 'alice'});
      return (await namespacesOf(`t${round}`)).length >= 3;
    });
    t.is((await namespacesOf(`t${round}`)).length, 3);
  }
});
