import {asFailure, fail, Failure} from './failure.js';
import {charge, type Frame} from './frame.js';
import {resetSteps} from './limits.js';
import {type Environment, environmentOf, type Program} from './program.js';
import type {EvalResult, Variable} from './types.js';
import {type Fields, lookUp, toJson, typeOf, Unknown, type Value} from './values.js';

/** The inputs of one request, and the variables computed for it so far. */
export class Scope {
  /** The cost of everything evaluated in this scope. */
  cost = 0;
  private readonly computed = new Map<string, Value | Failure>();

  constructor(
    readonly inputs: Fields,
    readonly environment: Environment,
  ) {}

  input(name: string): Value {
    const value = lookUp(this.inputs, name);
    return value === undefined ? fail(`no such attribute(s): ${name}`) : value;
  }

  variable(name: string): Value {
    let result = this.computed.get(name);
    if (result === undefined) this.computed.set(name, (result = this.compute(name)));
    if (result instanceof Failure) throw result;
    return result;
  }

  /** Each expression and each variable has a cost limit of its own. */
  run(program: Program): Value {
    if (!program.code || program.faults.length > 0) throw compileFailure(program);
    const frame: Frame = {scope: this, slots: [], cost: 0};
    try {
      return program.code.run(frame);
    } finally {
      this.cost += frame.cost;
      charge(frame, 0);
    }
  }

  private compute(name: string): Value | Failure {
    const program = this.environment.variables.get(name) ?? fail(`no such key: ${name}`);
    try {
      return this.run(program);
    } catch (thrown) {
      const failure = asFailure(thrown);
      if (failure.kind === 'unknown') return failure;
      const stage = program.faults.length > 0 ? 'compile' : 'evaluate';
      return new Failure('error', `composited variable "${name}" fails to ${stage}: ${failure.message}`);
    }
  }
}

/** A function that we do not know may be one that a newer server has. */
function compileFailure({faults, source}: Program): Failure {
  const unsupported = faults.find(({code}) => code === 'unknown-function');
  const {message, line, column} = (unsupported ?? faults[0]!).locate(source);
  if (unsupported) return new Failure('unknown', message);
  return new Failure('error', `compilation failed: ${line}:${column}: ${message}`);
}

/** `inputs` are plain JSON by name, and are not copied. Neither argument may change afterwards. */
export function createScope(inputs: Record<string, unknown>, variables?: readonly Variable[]): Scope {
  return new Scope(inputs as Fields, environmentOf(variables));
}

/** Stands anywhere in the inputs for a value that the caller does not know. */
export function unknownValue(reason: string): unknown {
  return new Unknown(reason);
}

export function evaluate(expression: string, scope: Scope): EvalResult {
  const program = scope.environment.program(expression);
  return evalResultOf(scope, () => scope.run(program), program.faults.length > 0 ? 'compile' : 'run');
}

export function evalResultOf(
  scope: Scope,
  action: () => Value,
  stage: 'compile' | 'run' = 'run',
): EvalResult {
  const before = scope.cost;
  resetSteps();
  try {
    const value = action();
    return {kind: 'value', value: toJson(value), type: typeOf(value), cost: scope.cost - before};
  } catch (thrown) {
    const {kind, message} = asFailure(thrown);
    const cost = scope.cost - before;
    return kind === 'error' ? {kind, stage, message, cost} : {kind, reason: message, cost};
  }
}
