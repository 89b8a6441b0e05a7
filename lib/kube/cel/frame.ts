import type {Fault} from './ast.js';
import {costLimits, overCostLimit} from './limits.js';
import type {Value} from './values.js';

/** The state of one expression while it runs. */
export type Frame = {
  readonly scope: {input(name: string): Value; variable(name: string): Value};
  /** The variables of the enclosing macros, outermost first. */
  readonly slots: Value[];
  cost: number;
};

/** `locals` names the slots of the frame. Faults in literals, such as a bad pattern, go to `faults`. */
export type CompileContext = {locals: readonly string[]; faults: Fault[]};

/** A compiled expression. It throws a `Failure` if it has no value. */
export type Run = (frame: Frame) => Value;

/** Carries its value if that is known before the run. The server then charges nothing for it. */
export type CompiledNode = Run & {constant?: Value};

export function constant(value: Value): CompiledNode {
  return Object.assign(() => value, {constant: value});
}

/** Fixed costs are simply added to the frame. Whatever loops or grows goes through here. */
export function charge(frame: Frame, cost: number): void {
  if ((frame.cost += cost) > costLimits.expression) throw overCostLimit;
}
