import {fail} from './failure.js';
import {spend, spendOnText} from './limits.js';
import {hasSurrogates} from './text.js';
import {Boxed, entriesOf, isMap, lookUp, numberOf, Optional, Struct, typeOf, type Value} from './values.js';

/** CEL's `==`: values of different types are unequal, except that numbers compare by magnitude. */
export function equals(a: Value, b: Value): boolean {
  spend(1);
  if (typeof a === typeof b && typeof a !== 'object') return a === b;
  if (numberOf(a) !== undefined && numberOf(b) !== undefined) return compareNumbers(a, b) === 0;
  if (typeOf(a) !== typeOf(b)) return false;

  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, index) => equals(item, b[index]!));
  }
  if (isMap(a) && isMap(b)) {
    const entries = entriesOf(a);
    if (entries.length !== entriesOf(b).length) return false;
    return entries.every(([key, item]) => equalsIfPresent(item, lookUp(b, key)));
  }
  if (a instanceof Optional && b instanceof Optional) return equalsIfPresent(a.value, b.value);
  if (a instanceof Struct && b instanceof Struct) return equals(a.fields, b.fields);
  if (a instanceof Boxed && b instanceof Boxed) return a.equals(b);
  return a === null || compare(a, b) === 0;
}

function equalsIfPresent(a: Value | undefined, b: Value | undefined): boolean {
  return a === undefined || b === undefined ? a === b : equals(a, b);
}

/** -1, 0 or 1. Fails if the two have no order. */
export function compare(a: Value, b: Value): number {
  if (typeof a === 'string' && typeof b === 'string') {
    spendOnText(a.length + b.length);
    // UTF-16 puts surrogates below some characters that UTF-8 puts first.
    return hasSurrogates(a) || hasSurrogates(b)
      ? Buffer.compare(Buffer.from(a), Buffer.from(b))
      : order(a, b);
  }
  if (numberOf(a) !== undefined && numberOf(b) !== undefined) {
    const result = compareNumbers(a, b);
    return Number.isNaN(result) ? fail('NaN values cannot be ordered') : result;
  }
  if (typeOf(a) === typeOf(b)) {
    if (typeof a === 'boolean') return Number(a) - Number(b);
    if (a instanceof Uint8Array) return Buffer.compare(a, b as Uint8Array);
    if (a instanceof Boxed && a.compare) return a.compare(b as Boxed);
  }
  return fail('no such overload');
}

function compareNumbers(a: Value, b: Value): number {
  const [x, y] = [numberOf(a)!, numberOf(b)!];
  if (typeOf(a) !== 'double' && typeOf(b) !== 'double') return order(x, y);
  return Number.isNaN(x) || Number.isNaN(y) ? NaN : order(Number(x), Number(y));
}

export function order<T extends string | number | bigint>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function includes(list: Value[], wanted: Value): boolean {
  return list.some(item => equals(wanted, item));
}
