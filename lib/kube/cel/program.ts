import {memoize} from '../../util/memoize.js';
import {Fault, type Node} from './ast.js';
import {typeCheck, type TypeCheckResult} from './checker.js';
import {compileNode} from './compile.js';
import {variableType} from './declarations.js';
import {asFailure} from './failure.js';
import type {Run} from './frame.js';
import {resetSteps} from './limits.js';
import {parse} from './parser.js';
import {dyn, type Type} from './static-types.js';
import type {Variable} from './types.js';

/** An expression, ready to run unless it has faults. After a syntax error it has no `code`. */
export type Program = TypeCheckResult & {source: string; code?: {root: Node; run: Run}};

export function compileProgram(source: string, variables: ReadonlyMap<string, Type> = new Map()): Program {
  try {
    const root = parse(source);
    const checked = typeCheck(root, variables);
    resetSteps();
    const run = compileNode(root, {locals: [], faults: checked.faults});
    return {...checked, source, code: {root, run}};
  } catch (thrown) {
    const fault = thrown instanceof Fault ? thrown : new Fault('syntax', asFailure(thrown).message, 0);
    return {source, type: dyn, faults: [fault], uses: []};
  }
}

/** A policy's variables, compiled, and the cache of the expressions that use them. */
export type Environment = {variables: Map<string, Program>; program: (source: string) => Program};

const environmentByText = memoize((text): Environment => {
  const variables = new Map<string, Program>();
  const types = new Map<string, Type>();
  for (const [name, expression] of JSON.parse(text) as [string, string][]) {
    // The server refuses a name that is used twice. Keeping the first rules out a cycle.
    if (variables.has(name)) continue;
    const program = compileProgram(expression, types);
    variables.set(name, program);
    types.set(name, variableType(program.type));
  }
  return {variables, program: memoize(source => compileProgram(source, types))};
}, 1000);

const environments = new WeakMap<readonly Variable[], Environment>();
const noVariables: readonly Variable[] = [];

/** Cached by the list's identity, so the list must not change afterwards. */
export function environmentOf(variables = noVariables): Environment {
  let environment = environments.get(variables);
  if (!environment) {
    environment = environmentByText(
      JSON.stringify(variables.map(({name, expression}) => [name, expression])),
    );
    environments.set(variables, environment);
  }
  return environment;
}
