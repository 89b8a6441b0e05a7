import {fail} from '../failure.js';
import {entriesOf, isMap, known, none, numberOf, Optional, Struct, typeOf, type Value} from '../values.js';
import {overload, type Overload} from './overload.js';
import {Duration, earliest, Timestamp} from './time.js';

function isZero(value: Value): boolean {
  if (Array.isArray(value) || value instanceof Uint8Array) return value.length === 0;
  if (value instanceof Struct) return isZero(value.fields);
  if (isMap(value)) return entriesOf(value).length === 0;
  if (value instanceof Duration) return value.nanos === 0n;
  if (value instanceof Timestamp) return value.nanos === earliest;
  return !value || Number(numberOf(value)) === 0;
}

function unwrapAll(list: Value[]): Value[] {
  return list
    .map(item =>
      item instanceof Optional ? item.value : fail(`value of type ${typeOf(item)} is not optional`),
    )
    .filter(value => value !== undefined);
}

export const optionals: Overload[] = [
  overload('optional.of(A): optional<A>', (value: Value) => new Optional(value)),
  overload('optional.ofNonZeroValue(A): optional<A>', (value: Value) =>
    isZero(value) && !Number.isNaN(value) ? none : new Optional(value),
  ),
  overload('optional.none(): optional<A>', () => none),
  overload('.hasValue(optional<A>): bool', ({value}: Optional) => value !== undefined),
  overload('.value(optional<A>): A', ({value}: Optional) =>
    value === undefined ? fail('optional.none() dereference') : value,
  ),
  // These two are declared here, but compiled so that the fallback runs only if it is needed.
  overload('.or(optional<A>, optional<A>): optional<A>', (a: Optional, b: Optional) =>
    a.value === undefined ? b : a,
  ),
  overload('.orValue(optional<A>, A): A', ({value}: Optional, other: Value) =>
    value === undefined ? other : value,
  ),
  overload('.first(list<A>): optional<A>', (list: Value[]) => new Optional(known(list[0])), {since: 33}),
  overload('.last(list<A>): optional<A>', (list: Value[]) => new Optional(known(list.at(-1))), {since: 33}),
  overload('optional.unwrap(list<optional<A>>): list<A>', unwrapAll, {since: 33}),
  overload('.unwrapOpt(list<optional<A>>): list<A>', unwrapAll, {since: 33}),
];
