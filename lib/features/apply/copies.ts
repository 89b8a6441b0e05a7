// What an apply does for copies: taking over an object in the place of one, and letting go.
import {
  copyWriterOf,
  holdsNoData,
  isCopy,
  isKeptCopy,
  isListedIn,
  readCopies,
} from '../../compiler/format/copies.js';
import {annotationKeys, keyPrefix} from '../../compiler/format/keys.js';
import {isRendered} from '../../compiler/format/ownership.js';
import {refTo} from '../../kube/client/client.js';
import {kinds} from '../../kube/core/kinds.js';
import {identityOf, type KubeObject, type MetadataField} from '../../kube/core/object.js';
import {valueAt} from '../../util/field-path.js';
import {groupBy} from '../../util/group-by.js';
import {type DesiredAndLive, fieldManager} from './compare.js';
import type {Inventory} from './inventory.js';
import type {KeyRemoval} from './key-removal.js';
import type {ApplyWarning} from './plan.js';
import {formatRef} from './report.js';

/** An earlier manifest or copy of ours, whose data nobody else has written. Tenants use Argo CD and Flux too, so those do not count. */
function wasApplied(live: KubeObject): boolean {
  const managers = (live.metadata.managedFields ?? []).filter(({subresource}) => !subresource);
  return (
    managers.some(({manager}) => manager === fieldManager) &&
    managers.every(({manager, fieldsV1}) => manager === fieldManager || !valueAt(fieldsV1, ['f:data']))
  );
}

export function isCapsulesCopy({metadata}: KubeObject): boolean {
  return (
    ['replications', 'resources'].includes(metadata.labels?.['projectcapsule.dev/created-by'] ?? '') ||
    'capsule.clastix.io/resources' in (metadata.labels ?? {})
  );
}

/** Whether somebody made an object under a copy's name before that was reserved. */
export function isNameTaken({desired, live}: Pick<DesiredAndLive, 'desired' | 'live'>): boolean {
  return (
    live !== undefined &&
    isCopy(desired) &&
    !isCopy(live) &&
    !isRendered(live) &&
    !isCapsulesCopy(live) &&
    !wasApplied(live)
  );
}

/** A limit or a binding must hold whoever took its name. Any other object may hold data. */
export function staysInPlaceOfCopy(pair: Pick<DesiredAndLive, 'desired' | 'live'>): boolean {
  return isNameTaken(pair) && !holdsNoData(pair.desired);
}

export function takenNameWarnings(inventory: Inventory, desired: KubeObject[]): ApplyWarning[] {
  return desired.flatMap(object => {
    const pair = {desired: object, live: inventory.get(identityOf(object))};
    if (!isNameTaken(pair)) return [];
    const start = `${formatRef(object)} exists already and is no copy, and ${object.metadata.annotations?.[annotationKeys.copiedBy]} makes one of that name`;
    return staysInPlaceOfCopy(pair)
      ? {
          message: `${start}: apply leaves it as it is, and Argo CD or Flux would merge the two`,
          fix: 'have it renamed or deleted, and sync again',
        }
      : {
          message: `${start}: apply replaces it, and Argo CD or Flux would merge the two`,
          fix: 'if it is still needed, make it again under another name',
        };
  });
}

/** The copies that have left Git and stay lose our marks, and are then the tenant's. */
export function releasedCopies(inventory: Inventory, isWanted: (live: KubeObject) => boolean): KeyRemoval[] {
  return [...inventory.values()]
    .filter(
      live =>
        copyWriterOf(live) === 'git' &&
        isKeptCopy(live) &&
        !isWanted(live) &&
        !live.metadata.deletionTimestamp,
    )
    .map(live => {
      const ours = (field: MetadataField): string[] =>
        Object.keys(live.metadata[field] ?? {}).filter(key => key.startsWith(keyPrefix));
      return {live, labels: ours('labels'), annotations: ours('annotations'), unasked: true, isRelease: true};
    });
}

export function releaseWarnings(removals: KeyRemoval[]): ApplyWarning[] {
  const released = removals.filter(({isRelease}) => isRelease).map(({live}) => live);
  return [
    ...groupBy(
      released,
      ({kind, metadata}) => `${kind} ${metadata.annotations?.[annotationKeys.copiedBy]}`,
    ).values(),
  ].map(same => ({
    message: `${formatRef(same[0]!)}${same.length > 1 ? ` and ${same.length - 1} more like it are` : ' is'} no longer rendered and not pruned, and no longer guarded`,
    fix: 'delete what is no longer needed. To have such copies pruned, set policy.deletion: Remove before they leave Git',
  }));
}

/** Anyone can mark an object of their own as an unguarded copy, so pruning one needs consent only if its Namespace lists it. */
export function mayBeForgedCopy(live: KubeObject, inventory: Inventory): boolean {
  if (!isCopy(live) || isRendered(live)) return false;
  const namespace = inventory.get(identityOf(refTo(kinds.namespace, live.metadata.namespace ?? '')));
  return !namespace || !isListedIn(readCopies(namespace), live);
}
