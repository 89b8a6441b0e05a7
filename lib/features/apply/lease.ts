// One apply at a time. Two that overlapped would each prune by what they saw before the other wrote.
import {randomUUID} from 'node:crypto';
import {applyLease} from '../../compiler/format/names.js';
import {ApiError, ignoreStatus} from '../../kube/client/api-error.js';
import {Client, refTo} from '../../kube/client/client.js';
import type {Transport} from '../../kube/client/transport.js';
import {kinds} from '../../kube/core/kinds.js';
import {microTime} from '../../kube/core/time.js';
import type {Lease} from '../../kube/core/types.js';
import {pause} from '../../util/async.js';
import {CannotTell} from '../../util/errors.js';

const leaseSeconds = 20;
const renewEvery = 3000;
/** A holder that has not renewed for this long does so before it writes again. */
const trustedFor = 10_000;
const longestWait = 15 * 60_000;

const ref = refTo(kinds.lease, applyLease.name, applyLease.namespace);
const where = `the Lease ${applyLease.namespace}/${applyLease.name}`;

/** Runs `work` while it holds the Lease. The client that it gets refuses to write once the Lease is lost. */
export async function withApplyLease<T>(
  cluster: Client,
  say: (line: string) => void,
  work: (cluster: Client) => Promise<T>,
): Promise<T> {
  // RBAC, a policy and a webhook each refuse with a status of their own.
  const acquired = await ignoreStatus([400, 403, 422], acquire(cluster, say));
  if (!acquired) {
    say(`warning: you may not write ${where}, so nothing keeps another apply from running at the same time`);
    return work(cluster);
  }

  let held = acquired;
  let renewedAt = Date.now();
  let renewal: Promise<void> | undefined;
  const renew = (): Promise<void> =>
    (renewal ??= (async () => {
      const started = Date.now();
      const current = await cluster.find<Lease>(ref);
      if (!current || current.spec?.holderIdentity !== held.spec?.holderIdentity) {
        renewedAt = 0;
        throw new CannotTell(
          `this apply has lost ${where}, so it stopped halfway`,
          'run it again if no other apply has brought the cluster to a newer commit',
        );
      }
      held = await cluster.replace<Lease>({...current, spec: {...current.spec, renewTime: microTime()}});
      renewedAt = started;
    })().finally(() => (renewal = undefined)));
  // A renewal that fails here is tried again before a write, and stops the run then.
  const timer = setInterval(() => void renew().catch(() => undefined), renewEvery);

  const send: Transport['send'] = async (method, ...rest) => {
    if (method !== 'GET' && Date.now() - renewedAt > trustedFor)
      await renew().catch((error: unknown) => {
        throw error instanceof ApiError
          ? new CannotTell(`cannot renew ${where}: ${error.message}`, 'run this again')
          : error;
      });
    return cluster.request(method, ...rest);
  };
  try {
    return await work(new Client({send}, cluster.namespace));
  } finally {
    clearInterval(timer);
    await renewal?.catch(() => undefined);
    const {uid, resourceVersion} = held.metadata;
    // Should this fail, the Lease expires.
    await cluster.delete(ref, {preconditions: {uid, resourceVersion}}).catch(() => undefined);
  }
}

/** Expiry is judged on our own clock, by how long the Lease stays unchanged, since the holder's clock may differ. */
async function acquire(cluster: Client, say: (line: string) => void): Promise<Lease> {
  const holderIdentity = `${(await cluster.whoAmI()).username} (${randomUUID().slice(0, 8)})`;
  const deadline = Date.now() + longestWait;
  let seen: {lease: Lease; at: number} | undefined;
  for (;;) {
    const lease = await cluster.find<Lease>(ref);
    const {holderIdentity: holder, acquireTime = ''} = lease?.spec ?? {};
    if (lease && holder && lease.metadata.resourceVersion !== seen?.lease.metadata.resourceVersion) {
      if (holder !== seen?.lease.spec?.holderIdentity)
        say(`Waiting for another apply, which ${holder} started at ${acquireTime.replace(/\.\d+/, '')}.`);
      seen = {lease, at: Date.now()};
    }
    if (!holder || Date.now() - (seen?.at ?? 0) > leaseSeconds * 1000) {
      const now = microTime();
      const spec = {holderIdentity, leaseDurationSeconds: leaseSeconds, acquireTime: now, renewTime: now};
      const next = {...(lease ?? ref), spec};
      const taken = await (lease
        ? ignoreStatus([404, 409], cluster.replace<Lease>(next))
        : ignoreStatus([409], cluster.create<Lease>(next)));
      if (taken) return taken;
    } else if (Date.now() > deadline) {
      throw new CannotTell(
        `nothing was changed: ${holder} still holds ${where}`,
        'stop that apply, and run this again',
      );
    }
    await pause(250);
  }
}
