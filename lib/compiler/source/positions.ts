import {load, type State} from 'js-yaml';
import type {Position} from '../../util/diagnostic.js';
import type {FieldPath} from '../../util/field-path.js';
import {isRecord} from '../../util/json.js';
import {kubectlSchema} from './scalars.js';

/** The text of one document, and the line of its file on which it starts. */
export type Chunk = {text: string; line: number};

type PositionNode = {start: number; end: number; value: unknown; children: PositionNode[]};
type Index = {
  root: PositionNode | undefined;
  lineStarts: number[];
  entries: Map<unknown, Map<unknown, number>>;
};

function skipBlanks(text: string, from: number): number {
  let offset = from;
  for (let character; (character = text[offset]) && ' \t\n#'.includes(character);) {
    offset = character === '#' ? text.indexOf('\n', offset) + 1 || text.length : offset + 1;
  }
  return offset;
}

/** Where each key or item of a collection starts. The parser reports no node for a value that is left out. */
function entriesOf({value, children}: PositionNode, text: string): Map<unknown, number> {
  const entries = new Map<unknown, number>();
  let next = 0;
  if (Array.isArray(value)) {
    for (const [index, item] of value.entries()) {
      const child = children[next];
      if (!child || (item === null && child.value !== null)) continue;
      entries.set(index, child.start);
      next++;
    }
    return entries;
  }
  for (let key; (key = children[next++]);) {
    entries.set(String(key.value), key.start);
    if (text[skipBlanks(text, key.end)] === ':') next++;
  }
  return entries;
}

function indexOf(text: string): Index {
  const lineStarts = [0];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lineStarts.push(at + 1);
  const index: Index = {root: undefined, lineStarts, entries: new Map()};
  const open: PositionNode[] = [];
  const listener = (event: string, {position, result}: State): void => {
    if (event === 'open')
      return void open.push({start: skipBlanks(text, position), end: 0, value: null, children: []});
    const node = Object.assign(open.pop() as PositionNode, {end: position, value: result as unknown});
    if (
      typeof result === 'object' &&
      result !== null &&
      node.children.length > 0 &&
      !index.entries.has(result)
    ) {
      index.entries.set(result, entriesOf(node, text));
    }
    node.children = [];
    open.at(-1)?.children.push(node);
    index.root = node;
  };
  // With `json`, a key may appear twice, as it may in a manifest.
  load(text, {schema: kubectlSchema, listener, json: true});
  return index;
}

// Problems come in runs from one document, so remembering the last is enough.
let last: {chunk: Chunk; index: Index} | undefined;

function find(chunk: Chunk, path: FieldPath): {line: number; column: number} {
  if (last?.chunk !== chunk) last = {chunk, index: indexOf(chunk.text)};
  const {root, lineStarts, entries} = last.index;
  let offset = root?.start ?? 0;
  let value = root?.value;
  for (const key of path) {
    const start = entries.get(value)?.get(isRecord(value) ? String(key) : key);
    if (start === undefined) break;
    offset = start;
    value = (value as Record<string | number, unknown>)[key];
  }

  let line = 0;
  for (let step = 2 ** 30; step >= 1; step /= 2) {
    if ((lineStarts[line + step] ?? Infinity) <= offset) line += step;
  }
  return {line: chunk.line + line, column: offset - (lineStarts[line] ?? 0) + 1};
}

/** A position that is worked out when it is first read. Most never are. */
export function lazyPosition(compute: () => Position): Position {
  let known: Position | undefined;
  return {
    get file() {
      return (known ??= compute()).file;
    },
    get line() {
      return (known ??= compute()).line;
    },
    get column() {
      return (known ??= compute()).column;
    },
  };
}

/** Where a field stands, or its nearest ancestor that does. It parses the document again, so none is kept. */
export function positionIn(file: string, chunk: Chunk, path: FieldPath): Position {
  return lazyPosition(() => ({file, ...find(chunk, path)}));
}
