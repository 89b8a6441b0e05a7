// Whether each namespace has the copies that it lists.
import {isCopy, readCopies} from '../../compiler/format/copies.js';
import {writerOf} from '../../compiler/format/ownership.js';
import {kinds} from '../../kube/core/kinds.js';
import {identityOf} from '../../kube/core/object.js';
import {groupBy} from '../../util/group-by.js';
import {plural, someOf} from '../../util/text.js';
import {ofKind} from '../apply/inventory.js';
import {declaredBy} from './leftovers.js';
import {
  applyAgain,
  type CheckContext,
  type CheckResult,
  error,
  type HealthProblem,
  warning,
} from './types.js';

const namesShown = 5;

export function missingCopies({inventory}: CheckContext): CheckResult | undefined {
  // The list stays on a namespace that has left Git, though its copies are pruned.
  const declared = new Set(ofKind(inventory, kinds.tenant).flatMap(declaredBy));
  const listed = ofKind(inventory, kinds.namespace)
    .filter(
      live =>
        !live.metadata.deletionTimestamp &&
        (writerOf(live) === 'webhook' || declared.has(live.metadata.name)),
    )
    .flatMap(live => readCopies(live).map(copy => ({...copy, namespace: live.metadata.name})));
  if (listed.length === 0) return undefined;

  const missing = listed.filter(({apiVersion, kind, name, namespace}) => {
    const live = inventory.get(identityOf({apiVersion, kind, metadata: {name, namespace}}));
    return !live || !isCopy(live) || live.metadata.deletionTimestamp;
  });
  const findings = [...groupBy(missing, ({origin, kind, name}) => `${origin} ${kind} ${name}`).values()].map(
    (same): HealthProblem => {
      const {origin, kind, name, isGuarded} = same[0]!;
      const names = same.map(({namespace}) => namespace);
      return (isGuarded ? error : warning)(
        `the copy ${kind} "${name}" of ${origin} is missing in ${someOf(names, namesShown)}`,
        `${applyAgain}, which says if another object has its name or the cluster lacks its kind; for a self-service namespace, see the Tenant's status`,
      );
    },
  );
  return {
    summary: `${listed.length - missing.length} of ${plural(listed.length, 'copy', 'copies')} in place`,
    findings,
  };
}
