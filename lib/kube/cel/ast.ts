import type {Overload} from './library/overload.js';
import type {ExpressionProblem} from './types.js';
import type {Value} from './values.js';

/** Offsets into the source. `at` is where a fault is reported: the operator, or the function's name. */
export type Span = {start: number; end: number; at: number};

export type Entry<Key> = {key: Key; value: Node; optional: boolean};

export type Shape =
  | {kind: 'literal'; value: Value}
  | {kind: 'name'; name: string}
  | {kind: 'select'; operand: Node; field: string; optional: boolean}
  | {kind: 'has'; operand: Node; field: string; selection: Span}
  | {kind: 'index'; operand: Node; index: Node; optional: boolean}
  | {kind: 'list'; items: {value: Node; optional: boolean}[]}
  | {kind: 'map'; entries: Entry<Node>[]}
  | {kind: 'struct'; type: string; entries: Entry<string>[]}
  | {kind: 'and' | 'or'; terms: Node[]}
  | {kind: 'conditional'; condition: Node; then: Node; otherwise: Node}
  // A method's receiver is its first argument. The checker notes the overloads that fit.
  | {kind: 'call'; name: string; method: boolean; args: Node[]; overloads?: Overload[]}
  // For `sortBy`, the checker notes whether the keys have a static type, which changes the cost.
  | {
      kind: 'macro';
      name: MacroName;
      range: Node;
      names: string[];
      filter?: Node;
      body: Node;
      typed?: boolean;
    };

export type Node = Shape & Span;
export type NodeOf<Kind extends Node['kind']> = Node & {kind: Kind};

export type MacroName =
  | 'all'
  | 'exists'
  | 'existsOne'
  | 'filter'
  | 'map'
  | 'transformList'
  | 'transformMap'
  | 'transformMapEntry'
  | 'sortBy'
  | 'optMap'
  | 'optFlatMap';

/** A problem, placed by its offset. */
export class Fault {
  constructor(
    readonly code: ExpressionProblem['code'],
    readonly message: string,
    readonly at: number,
  ) {}

  locate(source: string): ExpressionProblem {
    const lines = source.slice(0, this.at).split('\n');
    return {
      code: this.code,
      message: this.message,
      line: lines.length,
      column: [...lines.at(-1)!].length + 1,
    };
  }
}

/** `a.b.c` as one name, if the node is no more than that. */
export function dottedName(node: Node): string | undefined {
  if (node.kind === 'name') return node.name;
  if (node.kind !== 'select' || node.optional) return undefined;
  const prefix = dottedName(node.operand);
  return prefix && `${prefix}.${node.field}`;
}

/** The name in `variables.NAME`, unless a macro's variable hides `variables`. */
export function variableName(node: Node, locals: readonly string[]): string | undefined {
  if (node.kind !== 'select' && node.kind !== 'has') return undefined;
  const {operand} = node;
  return operand.kind === 'name' && operand.name === 'variables' && !locals.includes('variables')
    ? node.field
    : undefined;
}

export function childrenOf(node: Node): Node[] {
  switch (node.kind) {
    case 'literal':
    case 'name':
      return [];
    case 'select':
    case 'has':
      return [node.operand];
    case 'index':
      return [node.operand, node.index];
    case 'list':
      return node.items.map(({value}) => value);
    case 'map':
      return node.entries.flatMap(({key, value}) => [key, value]);
    case 'struct':
      return node.entries.map(({value}) => value);
    case 'and':
    case 'or':
      return node.terms;
    case 'conditional':
      return [node.condition, node.then, node.otherwise];
    case 'call':
      return node.args;
    case 'macro':
      return node.filter ? [node.range, node.filter, node.body] : [node.range, node.body];
  }
}
