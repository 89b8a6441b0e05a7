import {compare, equals, includes} from '../compare.js';
import {attempt, fail, Failure} from '../failure.js';
import {spend} from '../limits.js';
import {double, entriesOf, type Int, isMap, known, typeOf, Uint, type Value} from '../values.js';
import {operators} from './operators.js';
import {accepts, overload, type Overload, sortable, withTraits} from './overload.js';
import {Duration, time} from './time.js';

/** The server's price for visiting everything in a value. */
export function traversalCost(value: Value): number {
  spend(1);
  if (typeof value === 'string' || value instanceof Uint8Array)
    return Math.floor(Buffer.byteLength(value) * 0.1);
  const parts = Array.isArray(value) ? value : isMap(value) ? entriesOf(value) : undefined;
  return parts ? parts.reduce<number>((sum, part) => sum + traversalCost(part), 0) : 1;
}

const allocationCost = (size: number): number => Math.floor(Math.max(size, 0)) + 11;

/** The server's price for comparing each element with every other. */
export function pairwiseCost(list: Value[]): number {
  const textual = typeof list[0] === 'string' || list[0] instanceof Uint8Array;
  return allocationCost(list.length ** 2 * (textual ? 2.1 : 2));
}

const crash = new Failure('error', 'internal error: a list to be sorted or made distinct has failed', true);

/** The server's pricing of such a call panics on anything but a list, so not even `||` absorbs an error. */
export function crashUnlessList(make: () => Value): Value[] {
  const list = attempt(make);
  if (Array.isArray(list)) return list;
  throw crash;
}

function comparable(value: Value): Value {
  return attempt(() => compare(value, value)) === undefined && !Number.isNaN(value)
    ? fail('no such overload')
    : value;
}

export function sortByKeys(list: Value[], keys: Value[]): Value[] {
  if (keys.length === 0) return list;
  spend(keys.length * Math.log2(keys.length));
  const type = typeOf(comparable(keys[0]!));
  if (keys.some(key => typeOf(key) !== type)) fail('list elements must have the same type');
  return [...keys.keys()].sort((a, b) => looseOrder(keys[a]!, keys[b]!)).map(index => list[index]!);
}

/** The server ignores a comparison that fails here, as that of a string with a number does. */
function looseOrder(a: Value, b: Value): number {
  return attempt(() => compare(a, b)) ?? 0;
}

function extreme(name: string, list: Value[], sign: number): Value {
  if (list.length === 0) fail(`${name} called on empty list`);
  return list.map(comparable).reduce((best, item) => (looseOrder(item, best) === sign ? item : best));
}

const additions = [...operators, ...time].filter(({name}) => name === '+');

function add(...pair: Value[]): Value {
  const addition = additions.find(each => accepts(each, pair)) ?? fail('no such overload');
  return addition.run(...(pair as never[]));
}

const zeros = {int: 0, uint: new Uint(0n), double: double(0), duration: new Duration(0n)};

const kubernetes = withTraits({cost: traversalCost}, [
  ...sortable.flatMap(each => [
    overload(`.isSorted(list<${each}>): bool`, (list: Value[]) =>
      list.every((item, index) => looseOrder(list[index - 1] ?? item, comparable(item)) <= 0),
    ),
    overload(`.min(list<${each}>): ${each}`, (list: Value[]) => extreme('min', list, -1)),
    overload(`.max(list<${each}>): ${each}`, (list: Value[]) => extreme('max', list, 1)),
  ]),
  ...Object.entries(zeros).map(([each, zero]) =>
    overload(`.sum(list<${each}>): ${each}`, (list: Value[]) =>
      list.reduce((sum, item) => add(sum, item), zero),
    ),
  ),
  overload('.indexOf(list<A>, A): int', (list: Value[], item: Value) =>
    list.findIndex(each => equals(each, item)),
  ),
  overload('.lastIndexOf(list<A>, A): int', (list: Value[], item: Value) =>
    list.findLastIndex(each => equals(each, item)),
  ),
]);

const containsAll = (list: Value[], items: Value[]): boolean => items.every(item => includes(list, item));
const productCost =
  (factor: number) =>
  (a: Value[], b: Value[]): number =>
    1 + a.length * b.length * factor;

const sets = [
  overload('sets.contains(list<A>, list<A>): bool', containsAll, {cost: productCost(1)}),
  overload(
    'sets.intersects(list<A>, list<A>): bool',
    (a: Value[], b: Value[]) => a.some(item => includes(b, item)),
    {cost: productCost(1)},
  ),
  overload(
    'sets.equivalent(list<A>, list<A>): bool',
    (a: Value[], b: Value[]) => containsAll(a, b) && containsAll(b, a),
    {cost: productCost(2)},
  ),
];

function slice(list: Value[], start: Int, end: Int): Value[] {
  const refuse = (why: string): never => fail(`cannot slice(${start}, ${end}), ${why}`);
  if (start < 0 || end < 0) refuse('negative indexes not supported');
  if (start > end) refuse('start index must be less than or equal to end index');
  return end > list.length ? refuse(`list is length ${list.length}`) : list.slice(Number(start), Number(end));
}

function flatten(list: Value[], depth: Int = 1): Value[] {
  if (depth < 0) fail('level must be non-negative');
  spend(list.length);
  return depth > 0
    ? list.flatMap(item =>
        Array.isArray(known(item)) ? flatten(item as Value[], Number(depth) - 1) : [item],
      )
    : list;
}

function distinct(list: Value[]): Value[] {
  const kept: Value[] = [];
  for (const item of list) if (!includes(kept, item)) kept.push(item);
  return kept;
}

const flattenCost = {cost: (list: Value[], depth: Int = 1) => allocationCost(list.length * Number(depth))};

const extensions = withTraits({since: 35}, [
  overload('.slice(list<A>, int, int): list<A>', slice, {
    cost: (list: Value[], start: Int, end: Int) =>
      allocationCost(start < 0 || end > list.length ? 1 : Number(end) - Number(start)),
  }),
  // The server declares a list of lists, but takes any list when it runs.
  {...overload('.flatten(list<list<A>>): list<A>', flatten, flattenCost), elementGuards: []},
  overload('.flatten(list<dyn>, int): list<dyn>', flatten, flattenCost),
  overload('.distinct(list<A>): list<A>', distinct, {cost: pairwiseCost}),
  overload('.reverse(list<A>): list<A>', (list: Value[]) => list.toReversed(), {
    cost: (list: Value[]) => allocationCost(list.length),
  }),
  overload(
    'lists.range(int): list<int>',
    (size: Int) => Array.from({length: Number(size)}, (_, index) => index),
    {
      cost: (size: Int) => allocationCost(Number(size)),
    },
  ),
  ...sortable.map(each =>
    overload(`.sort(list<${each}>): list<${each}>`, (list: Value[]) => sortByKeys(list, list), {
      shared: true,
      costIfResolved: pairwiseCost,
    }),
  ),
]);

export const lists: Overload[] = [...kubernetes, ...sets, ...extensions];
