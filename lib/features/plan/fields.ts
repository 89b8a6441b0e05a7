import {diffArrays} from 'diff';
import {type FieldPath, formatPath, valueAt} from '../../util/field-path.js';
import {isRecord, isSame} from '../../util/json.js';
import type {FieldChange} from './types.js';

export type FieldDifference = {path: FieldPath; before: unknown; after: unknown};

function keysOf(a: object, b: object): string[] {
  return [...new Set([...Object.keys(a), ...Object.keys(b)])];
}

/** The smallest fields that differ. A map that one side lacks is entered too, unless `whole` says so. */
export function changedFields(
  before: unknown,
  after: unknown,
  whole: (path: FieldPath) => boolean = () => false,
  path: FieldPath = [],
): FieldDifference[] {
  if (isSame(before, after)) return [];
  const here = [{path, before, after}];
  if ((before === undefined || after === undefined) && whole(path)) return here;

  const [oldMap, newMap] = [before ?? {}, after ?? {}];
  if (isRecord(oldMap) && isRecord(newMap)) {
    const inner = keysOf(oldMap, newMap)
      .sort()
      .flatMap(key => changedFields(valueAt(oldMap, [key]), valueAt(newMap, [key]), whole, [...path, key]));
    return inner.length > 0 ? inner : here;
  }

  const [oldList, newList] = [before ?? [], after ?? []];
  if (!Array.isArray(oldList) || !Array.isArray(newList) || ![...oldList, ...newList].some(isRecord))
    return here;
  return pairUp(oldList, newList, () => true).flatMap(({from, to}) =>
    from !== undefined && to !== undefined
      ? changedFields(oldList[from], newList[to], whole, [...path, to])
      : [{path: [...path, to ?? from ?? 0], before: oldList[from ?? -1], after: newList[to ?? -1]}],
  );
}

/** Indexes into two lists. One is absent for an item that was added or removed. */
export type IndexPair = {from?: number; to?: number};

/** Lines up two lists. Equal items pair up first, then those in the same gap that are `related`. */
export function pairUp<T>(before: T[], after: T[], related: (a: T, b: T) => boolean): IndexPair[] {
  const pairs: IndexPair[] = [];
  let [from, to] = [0, 0];
  let gap: IndexPair[] = [];
  for (const {added, removed, value} of diffArrays(before, after, {comparator: isSame})) {
    for (const item of value) {
      if (removed) {
        const pair = {from: from++};
        gap.push(pair);
        pairs.push(pair);
      } else if (added) {
        const index = gap.findIndex(pair => related(before[pair.from ?? -1] as T, item));
        // Taking those before it out of the gap too keeps the pairs in order.
        const partner = gap.splice(0, index + 1).at(-1);
        if (partner) partner.to = to++;
        else pairs.push({to: to++});
      } else {
        gap = [];
        pairs.push({from: from++, to: to++});
      }
    }
  }
  return pairs;
}

export function fieldChange({path, before, after}: FieldDifference): FieldChange {
  return {field: formatPath(path), before, after};
}
