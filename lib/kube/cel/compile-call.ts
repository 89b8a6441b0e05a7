import {Fault, type NodeOf} from './ast.js';
import {includes} from './compare.js';
import {absorb, asFailure, fail, type Failure} from './failure.js';
import {charge, type CompiledNode, constant, type Frame, type Run} from './frame.js';
import {functions} from './library/index.js';
import {crashUnlessList} from './library/lists.js';
import {accepts, type Overload} from './library/overload.js';
import {Optional, typeOf, type Value} from './values.js';

/** The server works these out once if their argument is a literal, and refuses the policy if that fails. */
const conversions = new Set('bool bytes double duration dyn int string timestamp type uint'.split(' '));

export function compileCall(node: NodeOf<'call'>, args: CompiledNode[], faults: Fault[]): CompiledNode {
  const {name, overloads: fitting = []} = node;
  const [first, second] = args;
  const resolved = fitting.length === 1;

  if (first && second && resolved) {
    if (name === 'or' || name === 'orValue') return compileFallback(first, second, name === 'orValue');
    const list = second.constant;
    if (name === 'in' && Array.isArray(list) && list.every(isScalar)) return compileMembership(first, list);
  }

  // The server holds a call to the overload that static types chose, unless all share one implementation.
  const others = (functions.get(name) ?? []).filter(
    each =>
      (!resolved || each.shared) &&
      each.method === node.method &&
      each.params.length === args.length &&
      !fitting.includes(each),
  );
  const choices = [...fitting, ...others];
  const operands =
    first && resolved && (name === 'distinct' || name === 'sort')
      ? [(frame: Frame) => crashUnlessList(() => first(frame))]
      : args;
  const failedCost = name === '==' || name === '!=' ? choices[0]?.cost : undefined;
  const run: Run = frame => {
    const values = runArguments(operands, frame, failedCost);
    for (const choice of choices) {
      if (!accepts(choice, values)) continue;
      const priced = (resolved && choice.costIfResolved) || choice.cost;
      if (priced) charge(frame, priced(...(values as never[])));
      else frame.cost++;
      return choice.run(...(values as never[]));
    }
    frame.cost++;
    return fail(mismatch(name, choices, values));
  };

  try {
    fitting[0]?.checkLiterals?.(args.map(arg => arg.constant));
    if (conversions.has(name) && args.length === 1 && first?.constant !== undefined && fitting.length > 0) {
      return constant(run({cost: 0} as Frame));
    }
  } catch (thrown) {
    const {kind, message} = asFailure(thrown);
    if (kind === 'error')
      faults.push(new Fault('literal', `invalid argument to ${name}(): ${message}`, node.at));
  }
  return run;
}

/** The server pays for a call whose argument fails, and for both sides of an operator. */
function runArguments(args: Run[], frame: Frame, failedCost?: Overload['cost']): Value[] {
  const values: Value[] = [];
  let failure: Failure | undefined;
  for (const arg of args) {
    try {
      values.push(arg(frame));
    } catch (thrown) {
      failure = absorb(failure, thrown);
      if (args.length > 2) break;
      values.push(null);
    }
  }
  if (!failure) return values;
  frame.cost += failedCost?.(...(values as never[])) ?? 1;
  throw failure;
}

function mismatch(name: string, choices: Overload[], values: Value[]): string {
  const types = values.map(typeOf).join(', ');
  return choices[0]?.shared ? 'no such overload' : `no such overload: ${name}(${types})`;
}

function isScalar(value: Value): boolean {
  return ['string', 'int', 'uint', 'double', 'bool'].includes(typeOf(value));
}

/** The server turns `x in [literals]` into a look-up that costs nothing, and never runs `x` for `[]`. */
function compileMembership(operand: Run, list: Value[]): CompiledNode {
  if (list.length === 0) return constant(false);
  const members = new Set(list);
  return frame => {
    const value = operand(frame);
    return typeof value === 'string' ? members.has(value) : includes(list, value);
  };
}

function compileFallback(first: Run, second: Run, unwrap: boolean): Run {
  return frame => {
    const optional = first(frame);
    if (!(optional instanceof Optional)) return optional;
    if (optional.value === undefined) return second(frame);
    return unwrap ? optional.value : optional;
  };
}
