import type {AccountName} from '../../kube/core/subjects.js';
import {CannotTell} from '../../util/errors.js';
import {sortedUnique} from '../../util/text.js';
import {type NamespacedRole, uniqueRoles} from './status.js';

export type PromotionRequest = AccountName & {
  dryRun: boolean;
  /** When to stop waiting, as `Date.now()` counts. */
  deadline: number;
};

export type PromotionResult = {
  tenant: string;
  /** False if all was as asked already. */
  changed: boolean;
  rights: (NamespacedRole & {change: 'granted' | 'kept' | 'revoked'})[];
  /** What the caller should know besides, such as what their rights did not let us see. */
  notes: string[];
};

export function roleChanges({
  granted = [],
  kept = [],
  revoked = [],
}: Partial<Record<'granted' | 'kept' | 'revoked', NamespacedRole[]>>): PromotionResult['rights'] {
  // A right that comes through two bindings counts once, as the later of these.
  return uniqueRoles([
    ...revoked.map(right => ({...right, change: 'revoked' as const})),
    ...granted.map(right => ({...right, change: 'granted' as const})),
    ...kept.map(right => ({...right, change: 'kept' as const})),
  ]);
}

/** Such as `edit in solar-dev, solar-prod; view in solar-dev`. */
export function formatRoles(rights: NamespacedRole[]): string {
  const placesOf = (role: string): string[] =>
    sortedUnique(rights.filter(right => right.role === role).map(({namespace}) => namespace));
  return sortedUnique(rights.map(({role}) => role))
    .map(role => `${role} in ${placesOf(role).join(', ')}`)
    .join('; ');
}

export function timedOut(what: string, why: string): CannotTell {
  return new CannotTell(`timed out: ${what}`, `${why}; run this again to go on waiting, or raise --timeout`);
}
