// JSON data as Go's templates see it. Null is a nil that a map or a list gave, and undefined is no value at all:
// Go refuses a field of the first, and lets a field of the second be no value again.
import {badValue, Unavailable} from './errors.js';
import type {Steps} from './limits.js';
import {flat, isText, Text} from './text.js';

export type ValueMap = Record<string, unknown>;

export function isMap(value: unknown): value is ValueMap {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Text);
}

export function isNil(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

/** The type of a value, as a message names it. Go compares only values of one type. */
export function typeName(value: unknown): string {
  if (isNil(value)) return 'a missing value';
  if (isText(value)) return 'a string';
  if (typeof value === 'number') return Number.isInteger(value) ? 'a whole number' : 'a fraction';
  if (typeof value === 'boolean') return 'a boolean';
  return Array.isArray(value) ? 'a list' : 'a map';
}

export function available(value: unknown): unknown {
  if (value instanceof Unavailable) throw badValue(value.message, value.fix);
  return value;
}

/** Undefined if the map lacks the key. */
export function entryOf(map: ValueMap, key: string): unknown {
  return Object.hasOwn(map, key) ? available(map[key]) : undefined;
}

/** In Go's order. A property that is undefined counts as absent, as it does in JSON. */
export function keysOf(map: ValueMap, steps: Steps): string[] {
  const keys = Object.keys(map).filter(key => available(map[key]) !== undefined);
  steps.take(keys.length);
  return sorted(keys, compareBytes);
}

/** Most maps are small and already in order, and looking costs far less than sorting. */
export function sorted(keys: string[], compare: (a: string, b: string) => number): string[] {
  const inOrder = keys.every((key, at) => at === 0 || compare(keys[at - 1] ?? '', key) < 0);
  return inOrder ? keys : keys.sort(compare);
}

export function isTrue(value: unknown, steps: Steps): boolean {
  if (value instanceof Text) return value.flat !== '';
  if (Array.isArray(value)) return value.length > 0;
  if (!isMap(value)) return Boolean(value);
  const keys = Object.keys(value);
  steps.take(keys.length >> 4);
  return keys.some(key => value[key] !== undefined);
}

/** Go orders strings by their UTF-8 bytes, which puts a surrogate pair after every other character. */
export function compareBytes(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

export function isEqual(a: unknown, b: unknown): boolean {
  if (isNil(a) || isNil(b)) return isNil(a) && isNil(b);
  if (isText(a) && isText(b)) return flat(a) === flat(b);
  if (typeName(a) === typeName(b) && typeof a !== 'object') return a === b;
  throw badValue(
    `${typeName(a)} cannot be compared with ${typeName(b)}`,
    'compare two strings, numbers or booleans of one type; a label is always a string',
  );
}

/** Below, at or above zero as `a` is below, at or above `b`. */
export function order(a: unknown, b: unknown): number {
  if (isText(a) && isText(b)) return compareBytes(flat(a), flat(b));
  if (typeof a === 'number' && typeof b === 'number' && typeName(a) === typeName(b)) return a - b;
  throw badValue(
    `${typeName(a)} cannot be put in order with ${typeName(b)}`,
    'compare two strings or two whole numbers; a label is always a string',
  );
}
