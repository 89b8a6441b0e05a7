import {compare, equals, includes, order} from '../compare.js';
import {fail} from '../failure.js';
import {scanCost, spend, spendOnText} from '../limits.js';
import {countCodePoints} from '../text.js';
import {
  double,
  entriesOf,
  int,
  type Int,
  isMap,
  lookUp,
  type MapValue,
  numberOf,
  Opaque,
  Optional,
  Uint,
  type Value,
} from '../values.js';
import {overload, type Overload, withTraits} from './overload.js';

/** The size by which the server prices a value. */
function sizeOf(value: Value): number {
  if (typeof value === 'string') return countCodePoints(value);
  if (Array.isArray(value) || value instanceof Uint8Array) return value.length;
  if (value instanceof Optional && value.value !== undefined) return sizeOf(value.value);
  if (value instanceof Opaque) return value.size;
  return isMap(value) ? entriesOf(value).length : 1;
}

function comparisonCost(a: Value, b: Value): number {
  const right = sizeOf(b);
  return right === 0 ? 0 : scanCost(Math.min(sizeOf(a), right));
}

const exact: Record<string, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? fail('division by zero') : a / b),
  '%': (a, b) =>
    b === 0n ? fail('modulus by zero') : b === -1n && a === -(2n ** 63n) ? fail('integer overflow') : a % b,
};

const floating: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};

const arithmetic = [
  ...Object.entries(exact).flatMap(([name, apply]) => [
    overload(`${name}(int, int): int`, (a: Int, b: Int) => int(apply(BigInt(a), BigInt(b)))),
    overload(`${name}(uint, uint): uint`, (a: Uint, b: Uint) => new Uint(apply(a.value, b.value))),
  ]),
  ...Object.entries(floating).map(([name, apply]) =>
    overload(`${name}(double, double): double`, (a: Value, b: Value) =>
      double(apply(Number(numberOf(a)), Number(numberOf(b)))),
    ),
  ),
  overload('-(int): int', (a: Int) => int(-BigInt(a))),
  overload('-(double): double', (a: Value) => double(-Number(numberOf(a)))),
];

const joinCost = {costIfResolved: (a: Value, b: Value) => scanCost(sizeOf(a) + sizeOf(b))};

const joining = [
  overload(
    '+(string, string): string',
    (a: string, b: string) => (spendOnText(a.length + b.length), a + b),
    joinCost,
  ),
  overload(
    '+(bytes, bytes): bytes',
    (a: Uint8Array, b: Uint8Array) => (spendOnText(a.length + b.length), Buffer.concat([a, b])),
    joinCost,
  ),
  overload(
    '+(list<A>, list<A>): list<A>',
    (a: Value[], b: Value[]) => (spend(a.length + b.length), a.concat(b)),
  ),
];

const numeric = ['int', 'uint', 'double'];
const orderedPairs = [
  ['bool', 'bool'],
  ...numeric.flatMap(a => [a, ...numeric.filter(b => a !== b)].map(b => [a, b])),
  ...['string', 'bytes', 'timestamp', 'duration'].map(each => [each, each]),
];
const relations: Record<string, (a: Value, b: Value) => boolean> = {
  '<': (a, b) => compare(a, b) < 0,
  '<=': (a, b) => compare(a, b) <= 0,
  '>': (a, b) => compare(a, b) > 0,
  '>=': (a, b) => compare(a, b) >= 0,
};

const ordering = Object.entries(relations).flatMap(([name, holds]) =>
  orderedPairs.map(([a, b]) =>
    overload(`${name}(${a}, ${b}): bool`, holds, {costIfResolved: comparisonCost}),
  ),
);

const sizes = ['', '.'].flatMap(dot => [
  overload(`${dot}size(list<A>): int`, sizeOf),
  overload(`${dot}size(string): int`, sizeOf),
  overload(`${dot}size(map<K, V>): int`, sizeOf),
  overload(`${dot}size(bytes): int`, sizeOf),
]);

export const operators: Overload[] = withTraits({shared: true}, [
  overload('!(bool): bool', (a: boolean) => !a),
  overload(
    '==(A, A): bool',
    (a: Value, b: Value) =>
      a instanceof Opaque && !a.comparesWith(b) ? fail('no such overload') : equals(a, b),
    {
      cost: (a: Value, b: Value) => (a instanceof Opaque ? 1 : comparisonCost(a, b)),
    },
  ),
  overload('!=(A, A): bool', (a: Value, b: Value) => !equals(a, b), {cost: comparisonCost}),
  overload('in(A, list<A>): bool', (item: Value, list: Value[]) => includes(list, item), {
    costIfResolved: (_: Value, list: Value[]) => list.length,
  }),
  overload('in(K, map<K, V>): bool', (key: Value, map: MapValue) => lookUp(map, key) !== undefined),
  ...ordering,
  // In the server's order, since an operand whose type is still open takes that of the first overload.
  ...[...joining, ...arithmetic, ...sizes].sort((a, b) => order(a.params[0]!.name, b.params[0]!.name)),
]);
