// Leader election by Lease, as client-go does it: expiry is judged on our own clock, never on the holder's.
import {randomUUID} from 'node:crypto';
import {webhookName, webhookNamespace} from '../../compiler/format/names.js';
import {microTime} from '../../kube/core/time.js';
import type {Lease} from '../../kube/core/types.js';
import {pause} from '../../util/async.js';
import {messageOf} from '../../util/errors.js';
import {statusOf} from './api.js';
import type {Runtime} from './runtime.js';

export type Term = {
  /** Never used twice, so a write can show which leader made it. */
  id: string;
  signal: AbortSignal;
  /** Asks the API server, and throws if the term is over. A process that was paused may not have noticed. */
  confirm(): Promise<void>;
};

export type LeaderCandidate = {
  identity: string;
  leaseSeconds: number;
  /** Runs for as long as this replica leads, and ends when the term's signal aborts. */
  lead(term: Term): Promise<void>;
  /** A leader that is unhealthy lets its Lease expire. */
  fit(): boolean;
};

const address = {
  apiVersion: 'coordination.k8s.io/v1',
  kind: 'Lease',
  metadata: {name: webhookName, namespace: webhookNamespace},
};

/** Tries to become the leader until the signal aborts, and then frees the Lease for the next replica. */
export async function runLeaderElection(
  runtime: Runtime,
  candidate: LeaderCandidate,
  signal: AbortSignal,
): Promise<void> {
  const {api, log, metrics} = runtime;
  const duration = candidate.leaseSeconds * 1000;
  let seen = {version: '', at: 0};
  let held: Lease | undefined;
  let term: {end: AbortController; done: Promise<void>; deadline?: NodeJS.Timeout} | undefined;

  async function tryToHold(): Promise<Lease | undefined> {
    const lease = await api.get<Lease>(address);
    const {holderIdentity, leaseDurationSeconds = 0, leaseTransitions = -1} = lease?.spec ?? {};
    const version = lease?.metadata.resourceVersion ?? '';
    if (version !== seen.version) seen = {version, at: performance.now()};
    const ours = holderIdentity === candidate.identity;
    if (holderIdentity && !ours && performance.now() - seen.at < leaseDurationSeconds * 1000)
      return undefined;

    const now = microTime();
    const spec = {
      ...(ours ? lease?.spec : {acquireTime: now, leaseTransitions: leaseTransitions + 1}),
      holderIdentity: candidate.identity,
      leaseDurationSeconds: candidate.leaseSeconds,
      renewTime: now,
    };
    return lease ? api.replace({...lease, spec}) : api.create({...address, spec});
  }

  async function confirm(): Promise<void> {
    const lease = await api.get<Lease>(address);
    if (lease?.spec?.holderIdentity !== candidate.identity) throw new Error('another replica leads now');
  }

  async function resign(): Promise<void> {
    if (!term) return;
    clearTimeout(term.deadline);
    term.end.abort();
    await term.done;
    term = undefined;
    metrics.leader.set(0);
    log.info('no longer leading');
  }

  while (!signal.aborted) {
    if (term?.end.signal.aborted) await resign();
    try {
      const asked = performance.now();
      held = candidate.fit() ? await tryToHold() : undefined;
      if (!held) await resign();
      else {
        if (!term) {
          const end = new AbortController();
          metrics.leader.set(1);
          log.info('leading', {identity: candidate.identity});
          term = {end, done: candidate.lead({id: randomUUID().slice(0, 13), signal: end.signal, confirm})};
        }
        // Stop well before another replica may start, even if the next renewal hangs.
        const {end} = term;
        clearTimeout(term.deadline);
        term.deadline = setTimeout(() => end.abort(), asked + (duration * 2) / 3 - performance.now());
      }
    } catch (error) {
      if (statusOf(error) !== 409) log.warn('cannot read or renew the Lease', {error: messageOf(error)});
    }
    await pause(duration / (term ? 5 : 15), signal);
  }

  await resign();
  if (held) await api.replace({...held, spec: {...held.spec, holderIdentity: ''}}).catch(() => undefined);
}
