// Replicas see the cluster a moment late, and an admitted object is stored a moment later still. A ledger closes
// that gap: before admitting, a replica records its claim in a ConfigMap, by a write that fails if another came first.
import {messageOf} from '../errors.js';
import type {KubeObject} from '../kube/object.js';
import {labelKeys, webhookName, webhookNamespace} from '../model/keys.js';
import {statusOf} from './api.js';
import {stalestMirror} from './mirror.js';
import type {Runtime} from './runtime.js';
import {backoff, inTurn, pause} from './wait.js';

export type Claim = {
  /** The request that made it. */
  id: string;
  name: string;
  namespace?: string;
  /** What it takes, where that is more than its name. */
  keys?: string[];
  at: number;
  /** Set once the request has ended. From then on the object itself says whether it holds the claim. */
  settled?: true;
};

/** The API server gives up on a write after 34 s. The rest allows for clocks that differ. */
export const claimLife = 45_000;

/** A claim is remembered until every mirror that is fit to answer must show its object. */
const claimMemory = claimLife + stalestMirror + 60_000;

/** Whether the request may still be on its way into storage. */
export function inFlight({at, settled}: Claim): boolean {
  return !settled && Date.now() - at < claimLife;
}

export type Reservation = {
  ledger: string;
  claim: Omit<Claim, 'at'>;
  /** Why the claim cannot stand beside the recent ones, if it cannot. */
  objection(recent: Claim[]): Promise<string | undefined>;
  /** Resolves to true once the claimed object is seen. */
  stored(): Promise<boolean>;
  dryRun: boolean;
  signal: AbortSignal;
};

/** Records a claim, or returns the objection to it. */
export type Reserve = (reservation: Reservation) => Promise<string | undefined>;

export function ledgers({api, log}: Pick<Runtime, 'api' | 'log'>): Reserve {
  const turn = inTurn();

  /** `edit` gives the claims to store, or anything else to leave the ledger as it is. */
  async function update(
    ledger: string,
    edit: (claims: Claim[]) => Promise<Claim[] | string | undefined>,
    signal: AbortSignal,
  ): Promise<string | undefined> {
    const labels = {[labelKeys.managedBy]: 'webhook'};
    const blank = {
      apiVersion: 'v1',
      kind: 'ConfigMap',
      metadata: {name: `${webhookName}-${ledger}`, namespace: webhookNamespace, labels},
    };
    for (let conflicts = 0; ; conflicts++) {
      signal.throwIfAborted();
      const stored = await api.get<KubeObject & {data?: {claims?: string}}>(blank);
      const claims = JSON.parse(stored?.data?.claims ?? '[]') as Claim[];
      const edited = await edit(claims.filter(({at}) => Date.now() - at < claimMemory));
      if (!Array.isArray(edited)) return edited;
      try {
        const data = {claims: JSON.stringify(edited)};
        await (stored ? api.replace({...stored, data}) : api.create({...blank, data}));
        return undefined;
      } catch (error) {
        if (statusOf(error) !== 409) throw error;
        await pause(backoff(conflicts, 4, 100), signal);
      }
    }
  }

  /** Should this fail, the claim lapses: its place is then freed late, never early. */
  async function settle({ledger, claim, stored, signal}: Reservation): Promise<void> {
    // Past its time the request was refused, and its claim can go at once.
    if (!signal.aborted && !(await stored())) return;
    const mark = async (claims: Claim[]): Promise<Claim[]> =>
      claims.map(other => (other.id === claim.id ? {...other, settled: true} : other));
    await turn(ledger, () => update(ledger, mark, AbortSignal.timeout(claimLife)));
  }

  return reservation => {
    const {ledger, claim, objection, dryRun, signal} = reservation;
    const add = async (claims: Claim[]): Promise<Claim[] | string | undefined> =>
      (await objection(claims)) ?? (dryRun ? undefined : [...claims, {...claim, at: Date.now()}]);
    return turn(ledger, async () => {
      // What the mirrors show may be reason enough, and then a crowd of refusals costs no request.
      const refusal = (await objection([])) ?? (await update(ledger, add, signal));
      if (refusal === undefined && !dryRun)
        settle(reservation).catch((error: unknown) =>
          log.warn('cannot settle a claim', {ledger, error: messageOf(error)}),
        );
      return refusal;
    });
  };
}
