// A parsed template. `at` is an offset in its text, and a variable is a place in one list, where `$` is the first.
import type {TemplateFunction} from './functions.js';

export type Template = {text: string; body: Statement[]};

export type Expression = {at: number} & (
  | {type: 'constant'; value: unknown}
  | {type: 'dot'}
  | {type: 'variable'; place: number}
  | {type: 'fields'; of: Expression; names: string[]; written: string}
  | Call
  | {type: 'pipeline'; first: Expression; calls: Call[]}
);

export type Call = {type: 'call'; at: number; name: string; called: TemplateFunction; given: Expression[]};

/** A pipeline, and the variables that get its value. */
export type Action = {at: number; value: Expression; places: number[]};

export type Branch = Action & {body: Statement[]};

export type Statement =
  | {type: 'text'; at: number; text: string}
  | ({type: 'action'} & Action)
  | {type: 'if' | 'with'; at: number; branches: Branch[]; otherwise: Statement[]}
  | ({type: 'range'; otherwise: Statement[]} & Branch)
  | {type: 'break' | 'continue'; at: number};
