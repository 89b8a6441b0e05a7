// Macros run as loops. Their costs are those of the comprehensions that cel-go expands them into.
import type {NodeOf} from './ast.js';
import {absorb, fail, type Failure} from './failure.js';
import {charge, type CompiledNode, type Frame, type Run} from './frame.js';
import {crashUnlessList, pairwiseCost, sortByKeys} from './library/lists.js';
import {
  asBool,
  entriesOf,
  isMap,
  KeyedMap,
  lookUp,
  none,
  Optional,
  toJson,
  typeOf,
  type Value,
} from './values.js';

type Macro = NodeOf<'macro'>;
type MacroParts = {slot: number; range: Run; filter?: Run; body: CompiledNode};

/** The values of a macro's first variable, and of its second if it has two. */
export function iterate(range: Value, variables: number): [first: Value[], second?: Value[]] {
  if (Array.isArray(range)) return variables === 2 ? [[...range.keys()], range] : [range];
  if (!isMap(range)) return fail(`got '${typeOf(range)}', expected iterable type`);
  const entries = entriesOf(range);
  return [entries.map(([key]) => key), variables === 2 ? entries.map(([, value]) => value) : undefined];
}

export function compileMacro(node: Macro, parts: MacroParts): Run {
  const {body} = parts;
  const loop = compileLoop(node, parts);
  const appendCost = body.constant === undefined ? 12 : 2;

  switch (node.name) {
    case 'all':
    case 'exists':
      return compileQuantifier(node, parts);
    case 'optMap':
    case 'optFlatMap':
      return compileOptional(node, parts);
    case 'existsOne':
      return frame => {
        let count = 0;
        loop(frame, () => void (count += Number(asBool(body(frame)))));
        frame.cost += 2 * count + 1;
        return count === 1;
      };
    case 'filter':
      return frame => {
        const kept: Value[] = [];
        loop(frame, item => void (asBool(body(frame)) && kept.push(item)));
        charge(frame, 13 * kept.length);
        return kept;
      };
    case 'map':
    case 'transformList':
      return frame => {
        const made: Value[] = [];
        loop(frame, () => void made.push(body(frame)), appendCost);
        return made;
      };
    case 'transformMap':
      return frame => {
        const made = new KeyedMap();
        loop(frame, key => made.set(key, body(frame)), 3);
        return made;
      };
    case 'transformMapEntry':
      return frame => {
        const made = new KeyedMap();
        loop(frame, () => merge(made, body(frame)), 2);
        return made;
      };
    case 'sortBy':
      return frame => {
        const keys: Value[] = [];
        frame.cost += node.typed ? 2 : 3;
        const gather = (): Value => loop(frame, () => void keys.push(body(frame)), appendCost);
        const list = node.typed ? crashUnlessList(gather) : gather();
        if (node.typed) charge(frame, pairwiseCost(keys));
        return Array.isArray(list) ? sortByKeys(list, keys) : fail('no such overload');
      };
  }
}

/** Visits each element that passes the filter, at `cost` a time. Returns the range. */
type Loop = (frame: Frame, visit: (first: Value) => void, cost?: number) => Value;

function compileLoop({names}: Macro, {slot, range, filter}: MacroParts): Loop {
  return (frame, visit, cost = 0) => {
    const whole = range(frame);
    const [first, second] = iterate(whole, names.length);
    let failure: Failure | undefined;
    for (let index = 0; index < first.length; index++) {
      frame.slots[slot] = first[index]!;
      if (second) frame.slots[slot + 1] = second[index]!;
      try {
        const passes = !filter || asBool(filter(frame));
        if (passes) frame.cost += cost;
        if (passes) visit(first[index]!);
      } catch (thrown) {
        // The result is lost, but the server goes on to the end, and charges for it.
        failure = absorb(failure, thrown);
      }
      charge(frame, 0);
    }
    frame.cost++;
    if (failure) throw failure;
    return whole;
  };
}

function compileQuantifier({name, names}: Macro, {slot, range, body}: MacroParts): Run {
  const decisive = name === 'exists';
  const conditionCost = decisive ? 3 : 2;
  return frame => {
    const [first, second] = iterate(range(frame), names.length);
    let failure: Failure | undefined;
    frame.cost++;
    for (let index = 0; index < first.length; index++) {
      charge(frame, conditionCost + 1);
      frame.slots[slot] = first[index]!;
      if (second) frame.slots[slot + 1] = second[index]!;
      try {
        if (asBool(body(frame)) !== decisive) continue;
        if (index + 1 < first.length) frame.cost += conditionCost;
        return decisive;
      } catch (thrown) {
        failure = absorb(failure, thrown);
      }
    }
    if (failure) throw failure;
    return !decisive;
  };
}

function compileOptional({name}: Macro, {slot, range, body}: MacroParts): Run {
  return frame => {
    const before = frame.cost;
    const optional = range(frame);
    if (!(optional instanceof Optional)) return fail(`no such overload: hasValue(${typeOf(optional)})`);
    if (optional.value === undefined) return ((frame.cost += 2), none);

    // The server evaluates the receiver a second time.
    charge(frame, frame.cost - before + (name === 'optMap' ? 3 : 2));
    frame.slots[slot] = optional.value;
    return name === 'optMap' ? new Optional(body(frame)) : body(frame);
  };
}

function merge(into: KeyedMap, entries: Value): void {
  if (!isMap(entries)) fail('no such overload');
  for (const [key, value] of entriesOf(entries)) {
    if (lookUp(into, key) !== undefined) fail(`insert failed: key ${String(toJson(key))} already exists`);
    into.set(key, value);
  }
}
