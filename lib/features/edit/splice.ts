// Edits of YAML and JSON that change only the characters they must. Printing the tree again would keep the
// comments, but not the author's indentation, quotes, long lines or blank lines.
import {
  isMap,
  isScalar,
  isSeq,
  type Pair,
  parseAllDocuments,
  type ParsedNode,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import {Refusal} from '../../util/errors.js';
import type {FieldPath} from '../../util/field-path.js';

/** A field of one document in a file. Documents count from 0. */
export type FieldLocation = {document: number; path: FieldPath};
export type Scalar = string | boolean;

type Mapping = YAMLMap.Parsed;
type MappingEntry = Pair<ParsedNode, ParsedNode | null>;

/** The root of each document. */
export function parseRoots(text: string): (ParsedNode | null)[] {
  return parseAllDocuments(text, {keepSourceTokens: true, uniqueKeys: false}).map(({contents}) => contents);
}

export function childNode(
  node: ParsedNode | null | undefined,
  step: string | number,
): ParsedNode | null | undefined {
  if (isSeq(node)) return typeof step === 'number' ? node.items[step] : undefined;
  return isMap(node) ? entryOf(node, step)?.value : undefined;
}

function entryOf(map: Mapping, name: string | number): MappingEntry | undefined {
  return map.items.findLast(({key}) => isScalar(key) && key.value === name);
}

function nodeAt(text: string, {document, path}: FieldLocation): ParsedNode | null | undefined {
  return path.reduce(childNode, parseRoots(text)[document]);
}

/** Sets a field, and makes the mappings that lead to it. */
export function setField(text: string, location: FieldLocation, value: Scalar): string {
  let node = parseRoots(text)[location.document];
  const style = styleOf(text, node);
  for (const [depth, step] of location.path.entries()) {
    const rest = location.path.slice(depth + 1).map(String);
    if (isMap(node)) {
      const entry = entryOf(node, step);
      if (!entry) return addEntry(text, node, [String(step), ...rest], value, style);
      if (isNull(entry.value)) return fillEntry(text, node, entry, rest, value, style);
    } else if (!isSeq(node)) throw unwritable(location.path.slice(0, depth));
    node = childNode(node, step);
  }
  if (!node || isMap(node) || isSeq(node)) throw unwritable(location.path);
  const [start, end] = [node.range[0], endOf(text, node)];
  const single = text[start] === "'" && typeof value === 'string' && /^[ -&(-~]*$/.test(value);
  return splice(text, start, end, single ? `'${value}'` : spell(value, text[start] === '"' || style.json));
}

/** Removes a field if it is there. A mapping that this empties goes too, if `prune` is set. */
export function removeField(text: string, location: FieldLocation, {prune = false} = {}): string {
  const parent = {...location, path: location.path.slice(0, -1)};
  const map = nodeAt(text, parent);
  const entry = isMap(map) ? entryOf(map, location.path.at(-1) ?? '') : undefined;
  if (!isMap(map) || !entry) return text;

  const [start, end] = [entry.key.range[0], endOf(text, entry.value ?? entry.key)];
  const result = map.flow ? cutFlowEntry(text, map, entry) : cutBlockEntry(text, start, end);
  return prune && map.items.length === 1 ? removeField(result, parent) : result;
}

/** Adds a string to the end of a list. */
export function appendItem(text: string, location: FieldLocation, value: string): string {
  const list = nodeAt(text, location);
  if (!isSeq(list)) throw unwritable(location.path);
  const style = styleOf(text, parseRoots(text)[location.document]);
  if (list.flow)
    return addToFlow(text, list, list.items.at(-1), list.items.at(-1), () => spell(value, style.json), style);
  return addLines(text, endOf(text, list), [`${indentOf(list)}- ${spell(value, false)}`], style);
}

type Style = {newline: string; step: string; json: boolean};

export function newlineOf(text: string): string {
  return /\r?\n/.exec(text)?.[0] ?? '\n';
}

function styleOf(text: string, root: ParsedNode | null | undefined): Style {
  const body = root ? text.slice(root.range[0], root.range[1]) : '';
  const step = /^([ \t]*)[^\s#-][^\n]*[:{][ \t]*\r?\n\1([ \t]+)[^\s#-]/m.exec(body)?.[2];
  return {newline: newlineOf(text), step: step ?? '  ', json: /^[\s[]*\{\s*"/.test(body)};
}

/** Plain where no YAML version could read it as anything but this string. */
function spell(value: Scalar, quoted: boolean): string {
  if (typeof value === 'boolean') return String(value);
  const plain = /^[a-z][\w./-]*$/i.test(value) && !/^(y|n|yes|no|on|off|true|false|null)$/i.test(value);
  return plain && !quoted ? value : JSON.stringify(value);
}

function blockLines(keys: string[], value: Scalar, indent: string, {step}: Style): string[] {
  const lines = keys.map((key, depth) => `${indent}${step.repeat(depth)}${spell(key, false)}:`);
  return [...lines.slice(0, -1), `${lines.at(-1)} ${spell(value, false)}`];
}

/** On several lines if `indent` is given. */
function flowValue(keys: string[], value: Scalar, indent: string | undefined, style: Style): string {
  if (keys.length === 0) return spell(value, style.json);
  if (indent === undefined) return `{${flowEntry(keys, value, undefined, style)}}`;
  const inner = indent + style.step;
  return `{${style.newline}${inner}${flowEntry(keys, value, inner, style)}${style.newline}${indent}}`;
}

function flowEntry(
  [key = '', ...rest]: string[],
  value: Scalar,
  indent: string | undefined,
  style: Style,
): string {
  return `${spell(key, style.json)}: ${flowValue(rest, value, indent, style)}`;
}

function addEntry(text: string, map: Mapping, keys: string[], value: Scalar, style: Style): string {
  const last = map.items.at(-1);
  if (map.flow)
    return addToFlow(
      text,
      map,
      last?.key,
      last?.value ?? last?.key,
      indent => flowEntry(keys, value, indent, style),
      style,
    );
  const lines = blockLines(keys, value, indentOf(map), style);
  return addLines(text, endOf(text, map), lines, style);
}

/** Gives a value to a key that has none. */
function fillEntry(
  text: string,
  map: Mapping,
  entry: MappingEntry,
  keys: string[],
  value: Scalar,
  style: Style,
): string {
  const start = entry.key.range[1];
  const end = start + (/^[ \t]*(:([ \t]*(~|null|Null|NULL))?)?/.exec(text.slice(start))?.[0].length ?? 0);
  if (map.flow || keys.length === 0)
    return splice(text, start, end, `: ${flowValue(keys, value, undefined, style)}`);
  const lines = blockLines(keys, value, indentOf(map) + style.step, style);
  return addLines(splice(text, start, end, ':'), start, lines, style);
}

function addToFlow(
  text: string,
  collection: Mapping | YAMLSeq.Parsed,
  first: ParsedNode | undefined,
  last: ParsedNode | undefined,
  item: (indent: string | undefined) => string,
  style: Style,
): string {
  if (!first || !last) return splice(text, collection.range[0] + 1, collection.range[0] + 1, item(undefined));
  const end = endOf(text, last);
  const indent = text.slice(lineStart(text, first.range[0]), first.range[0]);
  if (indent.trim() !== '') return splice(text, end, end, `, ${item(undefined)}`);
  // A comment after the last item stays with it.
  const [tail = '', comma = ''] = /^([ \t]*,)?[ \t]*(?:#[^\r\n]*)?(?=\r?\n)/.exec(text.slice(end)) ?? [];
  const added = `${comma ? '' : ','}${tail}${style.newline}${indent}${item(indent)}${comma ? ',' : ''}`;
  return splice(text, end, end + tail.length, added);
}

function cutFlowEntry(text: string, map: Mapping, entry: MappingEntry): string {
  const [start, end] = [entry.key.range[0], endOf(text, entry.value ?? entry.key)];
  const commas =
    map.srcToken?.type === 'flow-collection'
      ? map.srcToken.items.map(item => item.start.find(({type}) => type === 'comma')?.offset)
      : [];
  const index = map.items.indexOf(entry);
  const comma = commas[index + 1] ?? commas[index];
  if (comma === undefined) return cut(text, start, end);
  if (comma >= end) {
    const gap = /^[ \t]*(?=[^\s#])/.exec(text.slice(comma + 1))?.[0] ?? '';
    return cut(splice(text, comma, comma + 1 + gap.length, ''), start, end);
  }
  const between = text.slice(comma + 1, start);
  return /^[ \t]*$/.test(between)
    ? splice(text, comma, end, '')
    : splice(cut(text, start, end), comma, comma + 1, '');
}

function cutBlockEntry(text: string, start: number, end: number): string {
  // The first key of a list item shares its line with the dash, which must stay.
  if (text.slice(lineStart(text, start), start).trim() !== '') return splice(text, start - 1, end, '');
  return cut(text, start, end);
}

/** Cuts a range, and its line if nothing else stands there. A comment after it is kept. */
function cut(text: string, start: number, end: number): string {
  const from = lineStart(text, start);
  const [tail = '', newline] = /^[ \t]*(\r?\n|$)?/.exec(text.slice(end)) ?? [];
  if (text.slice(from, start).trim() !== '') return splice(text, start, end, '');
  if (end + tail.length === text.length && !newline) return text.slice(0, from).replace(/\r?\n$/, '');
  return splice(text, newline ? from : start, end + tail.length, '');
}

/** Adds lines after the one that holds `offset`. */
function addLines(text: string, offset: number, lines: string[], {newline}: Style): string {
  const end = offset + text.slice(offset).search(/\r?\n|$/);
  return splice(text, end, end, lines.map(line => newline + line).join(''));
}

/** Just past the last character of a node. The parser's own ranges take in trailing comments and line ends. */
function endOf(text: string, node: ParsedNode): number {
  if (isMap(node) && !node.flow) {
    const last = node.items.at(-1);
    if (last) return endOf(text, last.value ?? last.key);
  }
  if (isSeq(node) && !node.flow) {
    const last = node.items.at(-1);
    if (last) return endOf(text, last);
  }
  const upToEnd = text.slice(0, node.range[1]);
  // The blank lines after a `|+` are part of its value.
  const keepsBlankLines = /^[|>]\d?\+/.test(upToEnd.slice(node.range[0]));
  return (keepsBlankLines ? upToEnd.replace(/\r?\n$/, '') : upToEnd.trimEnd()).length;
}

function isNull(node: ParsedNode | null): boolean {
  return node === null || (isScalar(node) && node.value === null);
}

function indentOf({srcToken}: Mapping | YAMLSeq.Parsed): string {
  return ' '.repeat(srcToken?.indent ?? 0);
}

function lineStart(text: string, offset: number): number {
  return text.slice(0, offset).lastIndexOf('\n') + 1;
}

function splice(text: string, start: number, end: number, replacement: string): string {
  return text.slice(0, start) + replacement + text.slice(end);
}

function unwritable(path: FieldPath): Refusal {
  return new Refusal(
    `${path.join('.') || 'the document'} is not written out in place, as when it is an alias of another node`,
    'write it out there, or make this change by hand',
  );
}
