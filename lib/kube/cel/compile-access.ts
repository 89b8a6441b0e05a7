// Chains such as `a.b[0].?c`, which the server runs as a whole.
import {dottedName, Fault, type Node, type NodeOf, variableName} from './ast.js';
import {fail} from './failure.js';
import {type CompileContext, type CompiledNode, constant, type Run} from './frame.js';
import {formatDouble} from './text.js';
import {Boxed, isMap, known, lookUp, none, numberOf, Optional, toJson, typeOf, type Value} from './values.js';

type Selection = NodeOf<'select' | 'index' | 'has'>;
type Compile = (node: Node, context: CompileContext, start?: number) => CompiledNode;
type Step = {key: CompiledNode; optional: boolean; cost: number};

export function compileAccess(
  node: Selection,
  context: CompileContext,
  start: number,
  compile: Compile,
): Run {
  const testing = node.kind === 'has';
  const begin = testing ? 0 : start;
  const steps: Step[] = [];

  let link: Node = node;
  while (
    (link === node || link.kind === 'select' || link.kind === 'index') &&
    variableName(link, context.locals) === undefined
  ) {
    const access = link as Selection;
    const key = access.kind === 'index' ? compile(access.index, context, 0) : constant(access.field);
    if (key.constant !== undefined && !isKey(key.constant)) {
      context.faults.push(new Fault('literal', `${typeOf(key.constant)} cannot be an index`, access.at));
    }
    // To the server this is a single name.
    const cost = dottedName(access) === 'authorizer.requestResource' ? 0 : 1;
    steps.unshift({key, optional: access.kind !== 'has' && access.optional, cost});
    link = access.operand;
  }

  const variable = link === node || link.kind === 'select' ? variableName(link, context.locals) : undefined;
  const root: Run =
    variable === undefined ? compile(link, context, begin) : frame => frame.scope.variable(variable);
  const rootCost =
    variable !== undefined ? begin + 1 : ['name', 'has', 'conditional'].includes(link.kind) ? 0 : begin;
  const optionalRoot = variable !== undefined && link.kind === 'select' && link.optional;

  return frame => {
    frame.cost += rootCost;
    let value: Value | undefined = root(frame);
    let optional = optionalRoot;
    // The server looks inside an optional only at the head of a chain, so not inside `variables.x`.
    if (variable === undefined && value instanceof Optional) [value, optional] = [value.value, true];

    for (const step of steps) {
      if (value === undefined) break;
      const key = step.key(frame);
      frame.cost += step.cost;
      const found = member(value, key);
      optional ||= step.optional;
      if (found === undefined && optional) frame.cost -= step.cost;
      if (found === undefined && !optional && !(testing && step === steps.at(-1))) {
        fail(`${Array.isArray(value) ? 'index out of bounds' : 'no such key'}: ${showKey(key)}`);
      }
      value = found;
    }
    if (testing) return value !== undefined;
    return value === undefined ? none : optional ? new Optional(value) : value;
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
