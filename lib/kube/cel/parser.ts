import {dottedName, type Entry, Fault, type Node, type Shape} from './ast.js';
import {type Token, tokenize} from './lexer.js';
import {functions} from './library/index.js';
import {expandMacro} from './macros.js';
import {typeNames} from './static-types.js';
import {double, int, Uint, type Value} from './values.js';

// The server's own limits.
const longest = 100_000;
const deepest = 250;

const constants = new Map<string, Value>([
  ['true', true],
  ['false', false],
  ['null', null],
]);
const reserved = new Set(
  'as break const continue else for function if import let loop package namespace return var void while'.split(
    ' ',
  ),
);
/** Binary operators, loosest first. */
const levels = [
  ['==', '!=', '<', '<=', '>', '>=', 'in'],
  ['+', '-'],
  ['*', '/', '%'],
];

/** Throws a `Fault` at the first syntax error. */
export function parse(source: string): Node {
  if (source.length > longest && [...source].length > longest) {
    throw new Fault('syntax', `the expression is longer than ${longest} characters`, 0);
  }
  return new Parser(tokenize(source)).whole();
}

class Parser {
  private position = 0;
  private depth = 0;

  constructor(private readonly tokens: Token[]) {}

  whole(): Node {
    const node = this.expression();
    if (this.next.kind !== 'end') this.unexpected('an operator');
    return node;
  }

  private get next(): Token {
    return this.tokens[this.position]!;
  }

  private accept(text: string): boolean {
    if (this.next.text !== text) return false;
    this.position++;
    return true;
  }

  private expect(text: string): void {
    if (!this.accept(text)) this.unexpected(`'${text}'`);
  }

  private unexpected(wanted: string): never {
    const {kind, text, start} = this.next;
    const found = kind === 'end' ? 'the end of the expression' : kind === 'quoted' ? 'a string' : `'${text}'`;
    throw new Fault('syntax', `expected ${wanted}, but found ${found}`, start);
  }

  /** A node that ends with the last token taken. */
  private node(start: number, at: number, shape: Shape): Node {
    return {...shape, start, at, end: this.tokens[this.position - 1]!.end};
  }

  private limit(depth: number): void {
    if (depth > deepest) throw new Fault('syntax', `nested more than ${deepest} deep`, this.next.start);
  }

  private expression(): Node {
    this.limit(++this.depth);
    const {start} = this.next;
    let node = this.logical('or');
    const at = this.next.start;
    if (this.accept('?')) {
      const then = this.logical('or');
      this.expect(':');
      node = this.node(start, at, {kind: 'conditional', condition: node, then, otherwise: this.expression()});
    }
    this.depth--;
    return node;
  }

  private logical(kind: 'and' | 'or'): Node {
    const {start} = this.next;
    const terms: Node[] = [];
    do terms.push(kind === 'or' ? this.logical('and') : this.binary(0));
    while (this.accept(kind === 'or' ? '||' : '&&'));
    return terms.length === 1 ? terms[0]! : this.node(start, start, {kind, terms});
  }

  private binary(level: number): Node {
    const operators = levels[level];
    if (!operators) return this.unary();
    const {start} = this.next;
    let node = this.binary(level + 1);
    for (let length = 1; operators.includes(this.next.text); length++) {
      this.limit(length);
      const {text: name, start: at} = this.tokens[this.position++]!;
      node = this.node(start, at, {kind: 'call', name, method: false, args: [node, this.binary(level + 1)]});
    }
    return node;
  }

  private unary(): Node {
    const {text: name, start} = this.next;
    if ((name !== '!' && name !== '-') || this.atNegativeNumber()) return this.member();
    let count = 0;
    while (this.accept(name)) count++;
    const operand = this.member();
    return count % 2
      ? this.node(start, start, {kind: 'call', name, method: false, args: [operand]})
      : operand;
  }

  private atNegativeNumber(): boolean {
    return this.next.text === '-' && ['int', 'double'].includes(this.tokens[this.position + 1]!.kind);
  }

  private member(): Node {
    const {start} = this.next;
    let node = this.primary();
    for (let length = 0; ; length++) {
      this.limit(length);
      const at = this.next.start;
      const type = this.next.text === '{' && dottedName(node);
      if (this.accept('.')) {
        node = this.afterDot(node, start);
      } else if (this.accept('[')) {
        const optional = this.accept('?');
        const index = this.expression();
        this.expect(']');
        node = this.node(start, at, {kind: 'index', operand: node, index, optional});
      } else if (type && this.accept('{')) {
        node = this.node(start, start, {kind: 'struct', type, entries: this.entries(() => this.name())});
      } else {
        return node;
      }
    }
  }

  private afterDot(operand: Node, start: number): Node {
    const optional = this.accept('?');
    const at = this.next.start;
    const field = this.name();
    const prefix = optional ? undefined : dottedName(operand);
    const dotted = `${prefix}.${field}`;
    if (optional || !this.accept('(')) {
      if (prefix && typeNames.has(dotted)) return this.node(start, start, {kind: 'name', name: dotted});
      return this.node(start, at, {kind: 'select', operand, field, optional});
    }
    const args = this.args();
    if (prefix && functions.has(dotted)) {
      return this.node(start, start, {kind: 'call', name: dotted, method: false, args});
    }
    const macro = expandMacro(field, operand, args);
    return this.node(start, at, macro ?? {kind: 'call', name: field, method: true, args: [operand, ...args]});
  }

  private primary(): Node {
    const {kind, text, start, value} = this.next;
    if (kind === 'int' || kind === 'uint' || kind === 'double' || this.atNegativeNumber()) {
      return this.node(start, start, {kind: 'literal', value: this.number()});
    }
    if (value !== undefined || constants.has(text)) {
      this.position++;
      return this.node(start, start, {kind: 'literal', value: value ?? constants.get(text)!});
    }
    if (this.accept('(')) {
      const node = this.expression();
      this.expect(')');
      return node;
    }
    if (this.accept('[')) {
      const items = this.sequence(']', () => ({optional: this.accept('?'), value: this.expression()}));
      return this.node(start, start, {kind: 'list', items});
    }
    if (this.accept('{')) {
      return this.node(start, start, {kind: 'map', entries: this.entries(() => this.expression())});
    }
    if (!this.accept('.') && kind !== 'name') this.unexpected('a value');
    return this.nameOrCall(start);
  }

  private nameOrCall(start: number): Node {
    const name = this.name();
    if (reserved.has(name)) throw new Fault('syntax', `'${name}' is a reserved word`, start);
    if (!this.accept('(')) return this.node(start, start, {kind: 'name', name});

    const args = this.args();
    const [arg] = args;
    if (name !== 'has' || !arg || args.length > 1) {
      return this.node(start, start, {kind: 'call', name, method: false, args});
    }
    if (arg.kind !== 'select' || arg.optional) {
      throw new Fault('syntax', "has() takes a field, as in has(a.b); test a key with 'b' in a", arg.start);
    }
    return this.node(start, arg.at, {kind: 'has', operand: arg.operand, field: arg.field, selection: arg});
  }

  private number(): Value {
    const negative = this.accept('-');
    const {kind, text, start} = this.tokens[this.position++]!;
    if (kind === 'double') {
      if (Number.isFinite(Number(text))) return double(negative ? -Number(text) : Number(text));
    } else if (kind === 'uint') {
      const value = BigInt(text.slice(0, -1));
      if (value < 2n ** 64n) return new Uint(value);
    } else {
      const value = negative ? -BigInt(text) : BigInt(text);
      if (BigInt.asIntN(64, value) === value) return int(value);
    }
    throw new Fault('syntax', `this number is too large for ${kind}`, start);
  }

  private name(): string {
    const {kind, text} = this.next;
    if (kind !== 'name' || text === 'in' || constants.has(text)) this.unexpected('a name');
    this.position++;
    return text;
  }

  private args(): Node[] {
    const args: Node[] = [];
    if (this.accept(')')) return args;
    do args.push(this.expression());
    while (this.accept(','));
    this.expect(')');
    return args;
  }

  private entries<Key>(readKey: () => Key): Entry<Key>[] {
    return this.sequence('}', () => {
      const optional = this.accept('?');
      const key = readKey();
      this.expect(':');
      return {key, optional, value: this.expression()};
    });
  }

  /** Items up to the closing bracket. The last may have a comma after it, and so may none at all. */
  private sequence<Item>(closing: string, readItem: () => Item): Item[] {
    const items: Item[] = [];
    if (!this.accept(',')) {
      while (this.next.text !== closing) {
        items.push(readItem());
        if (!this.accept(',')) break;
      }
    }
    this.expect(closing);
    return items;
  }
}
