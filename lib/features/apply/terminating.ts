// Rendered objects that a finalizer of the platform keeps from going.
import {isRendered} from '../../compiler/format/ownership.js';
import {isBinding} from '../../kube/core/bindings.js';
import {isKind, kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject} from '../../kube/core/object.js';
import type {Inventory} from './inventory.js';
import type {ApplyWarning} from './plan.js';
import {formatRef} from './report.js';

function finalizersOf({metadata}: KubeObject): string {
  return (metadata.finalizers ?? []).join(', ');
}

export function terminatingObjects(inventory: Inventory): KubeObject[] {
  return [...inventory.values()].filter(
    live => live.metadata.deletionTimestamp && isRendered(live) && !isKind(live, kinds.namespace),
  );
}

export function stillInForce(live: KubeObject): Required<ApplyWarning> {
  return {
    message: `${formatRef(live)} stays in force until its finalizers are removed: ${finalizersOf(live)}`,
    fix: 'if this lasts, see that the controller behind them runs',
  };
}

export function finalizerWarnings(
  inventory: Inventory,
  desired: KubeObject[],
  prunes: KubeObject[],
): ApplyWarning[] {
  const wanted = new Set(desired.map(identityOf));
  const held = (live: KubeObject): ApplyWarning =>
    isBinding(live)
      ? {
          ...stillInForce(live),
          message: `${formatRef(live)} stays until its finalizers are removed: ${finalizersOf(live)}. apply empties its subjects, while after any other sync it still grants`,
        }
      : stillInForce(live);
  return [
    ...prunes.filter(finalizersOf).map(held),
    ...terminatingObjects(inventory).map(live =>
      wanted.has(identityOf(live))
        ? {
            message: `${formatRef(live)} is in the repository but is being deleted, and will be missing once its finalizers are removed: ${finalizersOf(live)}`,
            fix: 'sync or apply again when it has gone',
          }
        : held(live),
    ),
  ];
}
