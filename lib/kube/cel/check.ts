import {Fault} from './ast.js';
import type {Use} from './checker.js';
import {environmentOf} from './program.js';
import {showType} from './static-types.js';
import type {ExpressionOptions, ExpressionProblem} from './types.js';

/** What the API server would refuse in an expression when the policy is written, in source order. */
export function checkExpression(expression: string, options: ExpressionOptions): ExpressionProblem[] {
  const program = environmentOf(options.variables).program(expression);
  const faults = [...program.faults, ...program.uses.flatMap(use => checkUse(use, options) ?? [])];

  const found = showType(program.type);
  if (faults.length === 0 && options.result && !options.result.includes(found)) {
    const wanted = options.result.join(' or ');
    const hint =
      wanted === 'bool'
        ? '; compare it with true'
        : options.result.includes('string')
          ? '; wrap it in string()'
          : '';
    faults.push(
      new Fault('type', `must evaluate to ${wanted}, but is ${found}${found === 'dyn' ? hint : ''}`, 0),
    );
  }
  return faults.sort((a, b) => a.at - b.at).map(fault => fault.locate(expression));
}

function checkUse(
  {name, at, input, since = 0, mutation}: Use,
  options: ExpressionOptions,
): Fault | undefined {
  if (input && name !== 'variables' && !options.inputs.includes(name)) {
    return new Fault(
      'unknown-variable',
      `unknown name '${name}'; in scope here: ${options.inputs.join(', ')}`,
      at,
    );
  }
  if (mutation && !options.mutation) {
    return new Fault('unknown-function', `${name} exists only in a mutating policy`, at);
  }
  if (options.minor !== undefined && since > options.minor) {
    return new Fault(
      'too-new',
      `${name} needs Kubernetes 1.${since}, but the target is 1.${options.minor}`,
      at,
    );
  }
  return undefined;
}
