// Replicas see the cluster a moment late, and an admitted object is stored a moment later still. So before admitting,
// a replica records a reservation in a ConfigMap, by a write that fails if another came first.

import {webhookName, webhookNamespace} from '../../compiler/format/names.js';
import {writtenBy} from '../../compiler/format/ownership.js';
import type {KubeObject} from '../../kube/core/object.js';
import {backoff, pause, serialByKey} from '../../util/async.js';
import {messageOf} from '../../util/errors.js';
import {statusOf} from '../runtime/api.js';
import {maxStaleness} from '../runtime/informer.js';
import type {Runtime} from '../runtime/runtime.js';

export type Reservation = {
  /** The request that made it. */
  id: string;
  name: string;
  namespace?: string;
  /** What it takes, where that is more than its name. */
  keys?: string[];
  at: number;
  /** Set once the request has ended. From then on only the object itself counts, if it was stored. */
  settled?: true;
};

/** The API server gives up on a write after 34 s. The rest allows for clocks that differ. */
export const reservationLifetime = 45_000;

/** A reservation is kept until every informer that is current enough to answer must show its object. */
const reservationRetention = reservationLifetime + maxStaleness + 60_000;

/** Whether the request may still be on its way into storage. */
export function inFlight({at, settled}: Reservation): boolean {
  return !settled && Date.now() - at < reservationLifetime;
}

export type ReservationRequest = {
  configMap: string;
  reservation: Omit<Reservation, 'at'>;
  /** Why the reservation conflicts with the recent ones, if it does. */
  conflict(recent: Reservation[]): Promise<string | undefined>;
  /** Resolves to true once the object is seen on the cluster. */
  stored(): Promise<boolean>;
  dryRun: boolean;
  signal: AbortSignal;
};

/** Records a reservation, or returns why it is refused. */
export type Reserve = (request: ReservationRequest) => Promise<string | undefined>;

export function reservations({api, log}: Pick<Runtime, 'api' | 'log'>): Reserve {
  const turn = serialByKey();

  /** `edit` gives the reservations to store, or anything else to leave the ConfigMap as it is. */
  async function update(
    configMap: string,
    edit: (recent: Reservation[]) => Promise<Reservation[] | string | undefined>,
    signal: AbortSignal,
  ): Promise<string | undefined> {
    const blank = {
      apiVersion: 'v1',
      kind: 'ConfigMap',
      metadata: {name: `${webhookName}-${configMap}`, namespace: webhookNamespace},
    };
    for (let conflicts = 0; ; conflicts++) {
      signal.throwIfAborted();
      const stored = await api.get<KubeObject & {data?: {claims?: string}}>(blank);
      const recent = JSON.parse(stored?.data?.claims ?? '[]') as Reservation[];
      const edited = await edit(recent.filter(({at}) => Date.now() - at < reservationRetention));
      if (!Array.isArray(edited)) return edited;
      try {
        const data = {claims: JSON.stringify(edited)};
        const next = writtenBy('webhook', {...(stored ?? blank), data});
        await (stored ? api.replace(next) : api.create(next));
        return undefined;
      } catch (error) {
        if (statusOf(error) !== 409) throw error;
        await pause(backoff(conflicts, 4, 100), signal);
      }
    }
  }

  /** Should this fail, the reservation expires by itself: late, but never early. */
  async function settle({configMap, reservation, stored, signal}: ReservationRequest): Promise<void> {
    // A request that timed out was refused, so its reservation can end at once.
    if (!signal.aborted && !(await stored())) return;
    const mark = async (recent: Reservation[]): Promise<Reservation[]> =>
      recent.map(other => (other.id === reservation.id ? {...other, settled: true} : other));
    await turn(configMap, () => update(configMap, mark, AbortSignal.timeout(reservationLifetime)));
  }

  return request => {
    const {configMap, reservation, conflict, dryRun, signal} = request;
    const add = async (recent: Reservation[]): Promise<Reservation[] | string | undefined> =>
      (await conflict(recent)) ?? (dryRun ? undefined : [...recent, {...reservation, at: Date.now()}]);
    return turn(configMap, async () => {
      // The informers alone may show a conflict, and then a burst of refusals costs no API request.
      const refusal = (await conflict([])) ?? (await update(configMap, add, signal));
      if (refusal === undefined && !dryRun)
        settle(request).catch((error: unknown) =>
          log.warn('cannot settle a claim', {ledger: configMap, error: messageOf(error)}),
        );
      return refusal;
    });
  };
}
