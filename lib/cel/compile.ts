// Turns a checked tree into closures. The costs added here are those of cel-go's runtime tracker.
import {dottedName, Fault, type Node, type NodeOf, variableName} from './ast.js';
import {compileCall} from './compile-call.js';
import {compileMacro} from './compile-macro.js';
import {absorb, cannotTell, fail, type Failure} from './failure.js';
import {type Compiled, constant, type Frame, type Run} from './frame.js';
import {typeNames} from './static-types.js';
import {formatDouble} from './text.js';
import {
  asBool,
  Boxed,
  isMap,
  KeyedMap,
  known,
  lookUp,
  none,
  numberOf,
  Optional,
  Struct,
  toJson,
  typeOf,
  TypeValue,
  type Value,
} from './values.js';

/** `locals` names the slots of the frame. Faults in literals, such as a bad pattern, go to `faults`. */
export type Context = {locals: readonly string[]; faults: Fault[]};

/** A chain such as `a.b[0]` costs 1 a step, and `start` to begin: 0 as an index or a branch of `?:`. */
export function compile(node: Node, context: Context, start = 1): Compiled {
  switch (node.kind) {
    case 'literal':
      return constant(node.value);
    case 'name':
      return compileName(node.name, context, start);
    case 'select':
    case 'index':
    case 'has':
      return compileAccess(node, context, start);
    case 'list':
    case 'map':
    case 'struct':
      return compileAggregate(node, context);
    case 'and':
    case 'or':
      return compileLogic(
        node.terms.map(term => compile(term, context)),
        node.kind === 'or',
      );
    case 'conditional': {
      const condition = compile(node.condition, context);
      const then = compile(node.then, context, 0);
      const otherwise = compile(node.otherwise, context, 0);
      return frame => (asBool(condition(frame)) ? then(frame) : otherwise(frame));
    }
    case 'call':
      return compileCall(
        node,
        node.args.map(arg => compile(arg, context)),
        context.faults,
      );
    case 'macro': {
      const inner = {...context, locals: [...context.locals, ...node.names]};
      return compileMacro(node, {
        slot: context.locals.length,
        range: compile(node.range, context),
        filter: node.filter && compile(node.filter, inner),
        body: compile(node.body, inner),
      });
    }
  }
}

function compileName(name: string, {locals}: Context, cost: number): Compiled {
  const slot = locals.lastIndexOf(name);
  if (slot >= 0) return frame => ((frame.cost += cost), known(frame.slots[slot]!));
  if (typeNames.has(name)) return constant(new TypeValue(name));
  if (name === 'variables') return () => cannotTell("'variables' is supported only as variables.NAME");
  return frame => ((frame.cost += cost), frame.scope.input(name));
}

const chained = new Set(['name', 'select', 'index', 'has', 'conditional']);

function compileAccess(node: NodeOf<'select' | 'index' | 'has'>, context: Context, start: number): Run {
  const testing = node.kind === 'has';
  const optional = !testing && node.optional;
  const begin = testing ? 0 : start;

  const variable = variableName(node, context.locals);
  if (variable !== undefined) {
    return frame => {
      frame.cost += begin + 1;
      const value = frame.scope.variable(variable);
      return testing || (optional ? new Optional(value) : value);
    };
  }

  const operand = compile(node.operand, context, begin);
  const cost = chained.has(node.operand.kind) ? 0 : begin;
  const keyOf = node.kind === 'index' ? compile(node.index, context, 0) : constant(node.field);
  if (keyOf.constant !== undefined && !isKey(keyOf.constant)) {
    context.faults.push(new Fault('literal', `${typeOf(keyOf.constant)} cannot be an index`, node.at));
  }
  // To the server this is a single name.
  const step = dottedName(node) === 'authorizer.requestResource' ? 0 : 1;
  return frame => {
    frame.cost += cost;
    let target: Value | undefined = operand(frame);
    const wrapped = target instanceof Optional;
    if (target instanceof Optional) target = target.value;
    if (target === undefined) return testing ? false : none;

    const key = keyOf(frame);
    const found = member(target, key);
    if (found === undefined && (optional || wrapped)) return testing ? false : none;
    frame.cost += step;
    if (testing) return found !== undefined;
    if (found !== undefined) return optional || wrapped ? new Optional(found) : found;
    return fail(`${Array.isArray(target) ? 'index out of bounds' : 'no such key'}: ${showKey(key)}`);
  };
}

function isKey(key: Value): boolean {
  return typeof key === 'string' || typeof key === 'boolean' || numberOf(key) !== undefined;
}

/** An element, entry or field. Undefined if there is none, also for a value that can have none. */
function member(target: Value, key: Value): Value | undefined {
  if (!isKey(key)) fail(`invalid qualifier type: ${typeOf(key)}`);
  if (isMap(target)) return lookUp(target, key);
  if (!Array.isArray(target)) {
    return target instanceof Boxed && typeof key === 'string' ? target.field?.(key) : undefined;
  }
  const index = Number(numberOf(key) ?? fail(`unsupported index type '${typeOf(key)}' in list`));
  return Number.isInteger(index) ? known(target[index]) : fail(`unsupported index value ${index} in list`);
}

function showKey(key: Value): string {
  return typeOf(key) === 'double'
    ? formatDouble(Number(numberOf(key)))
    : String(numberOf(key) ?? toJson(key));
}

function compileLogic(terms: Run[], decisive: boolean): Run {
  return frame => {
    let failure: Failure | undefined;
    for (const term of terms) {
      try {
        if (asBool(term(frame)) === decisive) return decisive;
      } catch (thrown) {
        failure = absorb(failure, thrown);
      }
    }
    if (failure) throw failure;
    return !decisive;
  };
}

const creationCosts = {list: 10, map: 30, struct: 40};

function compileAggregate(node: NodeOf<'list' | 'map' | 'struct'>, context: Context): Compiled {
  const entries: {key?: Node | string; value: Node; optional: boolean}[] =
    node.kind === 'list' ? node.items : node.entries;
  const parts = entries.map(({key = '', value, optional}) => ({
    key: typeof key === 'string' ? constant(key) : compile(key, context),
    value: compile(value, context),
    optional,
  }));

  const run = (frame: Frame): Value => {
    frame.cost += creationCosts[node.kind];
    const made = node.kind === 'list' ? ([] as Value[]) : new KeyedMap();
    for (const part of parts) {
      const key = part.key(frame);
      const value = part.optional ? unwrap(part.value(frame)) : part.value(frame);
      if (Array.isArray(made)) {
        if (value !== undefined) made.push(value);
      } else if (value === undefined) made.delete(key);
      else made.set(key, value);
    }
    if (node.kind !== 'struct' || Array.isArray(made)) return made;
    return new Struct(node.type, Object.fromEntries(made.entries.values()));
  };

  const fixed = parts.every(part => 'constant' in part.key && 'constant' in part.value && !part.optional);
  return fixed && node.kind !== 'struct' ? constant(run({cost: 0} as Frame)) : run;
}

function unwrap(value: Value): Value | undefined {
  return value instanceof Optional
    ? value.value
    : fail(`cannot initialize optional entry from ${typeOf(value)}`);
}
