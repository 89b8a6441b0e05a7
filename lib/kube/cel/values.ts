import {cannotTell, fail} from './failure.js';
import {spend, spendOnText} from './limits.js';
import type {Json} from './types.js';

/**
 * Plain JSON is a CEL value as it stands, so inputs need no copy. A whole `number` is an int, as the
 * server decodes it, and any other is a double. An int beyond 2^53 is a `bigint`. The rest is boxed.
 */
export type Value = null | boolean | string | number | bigint | Uint8Array | Value[] | Fields | Boxed;
export type Fields = {[key: string]: Value | undefined};
export type Int = number | bigint;
export type MapValue = Fields | KeyedMap;

export abstract class Boxed {
  abstract readonly type: string;
  abstract toJson(): Json;
  /** Orders two values of this type. */
  compare?(other: this): number;
  /** Reads a field, where the type has fields. */
  field?(name: string): Value | undefined;

  /** Compares two values of this type. */
  equals(other: this): boolean {
    return this.compare ? this.compare(other) === 0 : this.toJson() === other.toJson();
  }
}

/** A value of one of the Kubernetes libraries. With one on its left, `==` can fail. */
export abstract class Opaque extends Boxed {
  /** The size by which the server prices `!=`. */
  get size(): number {
    return 1;
  }
  comparesWith(other: Value): boolean {
    return other === null || typeOf(other) === this.type;
  }
}

/** Stands in for an input that the caller does not know. Any use of it ends in "could not tell". */
export class Unknown extends Boxed {
  constructor(readonly reason: string) {
    super();
  }
  get type(): string {
    return cannotTell(this.reason);
  }
  toJson(): Json {
    return cannotTell(this.reason);
  }
}

/** A double whose value is whole, which a bare `number` would mistake for an int. */
export class WholeDouble extends Boxed {
  readonly type = 'double';
  constructor(readonly value: number) {
    super();
  }
  toJson(): Json {
    return this.value;
  }
}

export class Uint extends Boxed {
  readonly type = 'uint';
  constructor(readonly value: bigint) {
    super();
    if (BigInt.asUintN(64, value) !== value) fail('unsigned integer overflow');
  }
  toJson(): Json {
    return Number(this.value);
  }
}

export class TypeValue extends Boxed {
  readonly type = 'type';
  constructor(readonly name: string) {
    super();
  }
  toJson(): Json {
    return this.name;
  }
}

export class Optional extends Boxed {
  readonly type = 'optional_type';
  constructor(readonly value: Value | undefined) {
    super();
  }
  toJson(): Json {
    return toJson(this.value ?? null);
  }
}

export const none = new Optional(undefined);

/** `JSONPatch{...}` or `Object{...}`. */
export class Struct extends Boxed {
  constructor(
    readonly type: string,
    readonly fields: Fields,
  ) {
    super();
  }
  override field(name: string): Value | undefined {
    return lookUp(this.fields, name);
  }
  toJson(): Json {
    return toJson(this.fields);
  }
}

/** A map made by an expression. Its keys may be numbers and booleans too. */
export class KeyedMap extends Boxed {
  readonly type = 'map';
  readonly entries = new Map<unknown, [Value, Value]>();

  set(key: Value, value: Value): void {
    this.entries.set(identityOf(key), [key, value]);
  }
  delete(key: Value): void {
    this.entries.delete(identityOf(key));
  }
  toJson(): Json {
    return Object.fromEntries([...this.entries.values()].map(([k, v]) => [String(toJson(k)), toJson(v)]));
  }
}

/** Equal numbers are one key, whatever their types. */
function identityOf(key: Value): unknown {
  if (typeof key === 'string' || typeof key === 'boolean') return key;
  const number = numberOf(key);
  if (number === undefined) return known(key);
  return Number.isInteger(number) ? BigInt(number) : number;
}

export function int(value: bigint): Int {
  if (BigInt.asIntN(64, value) !== value) fail('integer overflow');
  const small = Number(value);
  return Number.isSafeInteger(small) ? small : value;
}

export function double(value: number): Value {
  return Number.isInteger(value) ? new WholeDouble(value) : value;
}

export function isInt(value: Value): value is Int {
  if (typeof value !== 'number') return typeof value === 'bigint';
  return Number.isInteger(value) && Math.abs(value) <= 2 ** 63;
}

/** The magnitude of an int, uint or double. */
export function numberOf(value: Value): number | bigint | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  return value instanceof WholeDouble || value instanceof Uint ? value.value : undefined;
}

export function asBool(value: Value): boolean {
  return typeof value === 'boolean' ? value : fail('no such overload');
}

export function isFields(value: Value): value is Fields {
  if (typeof value !== 'object' || value === null) return false;
  return !(Array.isArray(value) || value instanceof Boxed || value instanceof Uint8Array);
}

export function isMap(value: Value): value is MapValue {
  return isFields(value) || value instanceof KeyedMap;
}

export function known<T extends Value | undefined>(value: T): T {
  return value instanceof Unknown ? cannotTell(value.reason) : value;
}

export function typeOf(value: Value): string {
  switch (typeof value) {
    case 'string':
      return 'string';
    case 'boolean':
      return 'bool';
    case 'number':
    case 'bigint':
      return isInt(value) ? 'int' : 'double';
  }
  if (value === null) return 'null_type';
  if (Array.isArray(value)) return 'list';
  if (value instanceof Boxed) return value.type;
  return value instanceof Uint8Array ? 'bytes' : 'map';
}

export function lookUp(map: MapValue, key: Value): Value | undefined {
  if (map instanceof KeyedMap) return known(map.entries.get(identityOf(key))?.[1]);
  return typeof key === 'string' && Object.hasOwn(map, key) ? known(map[key]) : undefined;
}

export function entriesOf(map: MapValue): [Value, Value][] {
  const entries =
    map instanceof KeyedMap
      ? [...map.entries.values()]
      : Object.entries(map).filter((entry): entry is [string, Value] => entry[1] !== undefined);
  spend(entries.length);
  return entries;
}

export function toJson(value: Value): Json {
  spend(1);
  if (typeof value === 'bigint') return Number(value);
  if (typeof value === 'string') spendOnText(value.length);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(toJson);
  if (value instanceof Boxed) return value.toJson();
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
  return Object.fromEntries(entriesOf(value).map(([key, item]) => [key, toJson(item)]));
}
