// Breaks a CEL expression into indented lines, so that a policy can be read on a cluster. Only white space changes.

import {celLayouts} from './cel-layout-cache.js';

/** A token, or a pair of brackets with what is between them. `comments` stand before it. */
type Piece = {
  text: string;
  spaced: boolean;
  comments: string[];
  inner?: Piece[];
  flat: string;
  hasComments: boolean;
};

const width = 110;
const step = '  ';
const tokenSyntax = /(\s*)(\/\/[^\n]*|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|\w+|&&|\|\||[=!<>]=|\.\?|\[\?|\S)/g;
const closers: Partial<Record<string, string>> = {'(': ')', '[': ']', '[?': ']', '{': '}'};

/** The operators at which to break a line, those that bind most loosely first. */
const operators = [['||'], ['&&'], ['==', '!=', '<', '<=', '>', '>=', 'in'], ['+']];

export function layOutCel(source: string): string {
  const text =
    celLayouts.get(source) ?? print(withoutParentheses(parse(source.matchAll(tokenSyntax))), '', 0);
  celLayouts.set(source, text);
  return text;
}

function parse(tokens: Iterator<RegExpMatchArray>): Piece[] {
  const pieces: Piece[] = [];
  let comments: string[] = [];
  for (let next = tokens.next(); !next.done; next = tokens.next()) {
    const [, space, text = ''] = next.value;
    if (text.startsWith('//')) {
      comments.push(text.trimEnd());
      continue;
    }
    if (')]}'.includes(text)) break;
    const inner = closers[text] ? withoutParentheses(parse(tokens)) : undefined;
    const flat = inner ? text + flatText(inner) + closers[text] : text;
    const spaced = space !== '' && !text.startsWith('.') && text !== ',';
    pieces.push({text, spaced, comments, inner, flat, hasComments: inner?.some(isCommented) ?? false});
    comments = [];
  }
  return pieces;
}

function isCommented({comments, hasComments}: Piece): boolean {
  return hasComments || comments.length > 0;
}

function flatText(pieces: Piece[]): string {
  let text = '';
  for (const {spaced, flat} of pieces) text += spaced && text ? ` ${flat}` : flat;
  return text;
}

function fits(pieces: Piece[], column: number): boolean {
  return !pieces.some(isCommented) && column + flatText(pieces).length <= width;
}

/** Drops parentheses around a whole expression. */
function withoutParentheses(pieces: Piece[]): Piece[] {
  const [only] = pieces;
  const [first, ...rest] = only?.inner ?? [];
  if (pieces.length > 1 || only?.text !== '(' || !first) return pieces;
  return withoutParentheses([{...first, comments: [...only.comments, ...first.comments]}, ...rest]);
}

/** The pieces before the first separator, then each separator with the pieces after it. */
function splitAt(pieces: Piece[], separators: string[]): Piece[][] {
  const parts: Piece[][] = [[]];
  for (const piece of pieces) {
    if (separators.includes(piece.text)) parts.push([]);
    parts.at(-1)?.push(piece);
  }
  return parts;
}

/** The comments before the pieces, each on a line of its own, and the pieces without them. */
function takeComments(pieces: Piece[], indent: string): [string, Piece[]] {
  const [first, ...rest] = pieces;
  if (!first?.comments.length) return ['', pieces];
  return [
    first.comments.map(comment => `${comment}\n${indent}`).join(''),
    [{...first, comments: []}, ...rest],
  ];
}

/** Prints from `column` on. Further lines start with `indent`. */
function print(commented: Piece[], indent: string, column: number): string {
  const [comments, pieces] = takeComments(commented, indent);
  if (fits(pieces, column)) return comments + flatText(pieces);

  const branches = splitAt(pieces, [':']);
  if (branches.length > 1) return comments + printOperands(branches, indent, column, false);
  const sides = splitAt(pieces, ['?']);
  if (sides.length > 1) return comments + printOperands(sides, indent + step, column, false);
  for (const level of operators) {
    const operands = splitAt(pieces, level);
    if (operands.length > 1) return comments + printOperands(operands, indent, column, level[0] === '+');
  }
  return comments + printChain(pieces, indent, column);
}

/** Each operator starts a line. With `fill`, short operands share one. */
function printOperands(
  [first = [], ...others]: Piece[][],
  indent: string,
  column: number,
  fill: boolean,
): string {
  let text = print(first, indent, column);
  let isLastShort = !text.includes('\n');
  for (const part of others) {
    if (
      fill &&
      isLastShort &&
      fits(part, columnAfter(text, column) + 1) &&
      !part.some(({inner}) => inner?.some(isTernary))
    ) {
      text += ` ${flatText(part)}`;
      continue;
    }
    const [before, [operator, ...rest]] = takeComments(part, indent);
    const [after, operand] = takeComments(rest, indent);
    const lead = `${operator?.text} `;
    const printed = print(operand, indent + step, indent.length + lead.length);
    text += `\n${indent}${before}${after}${lead}${printed}`;
    isLastShort = !printed.includes('\n');
  }
  return text;
}

function isTernary({text}: Piece): boolean {
  return text === '?';
}

function columnAfter(text: string, start: number): number {
  const lastBreak = text.lastIndexOf('\n');
  return lastBreak < 0 ? start + text.length : text.length - lastBreak - 1;
}

/** A value with the calls and lookups that follow it. It breaks before a call, or else inside the call's brackets. */
function printChain(pieces: Piece[], indent: string, column: number): string {
  let text = '';
  let inner = indent;
  for (const link of splitAt(pieces, ['.', '.?'])) {
    const at = columnAfter(text, column);
    const isShortCall = fits(link, indent.length + step.length) && flatText(link).length < width / 2;
    if (text && (link[0]?.comments.length || (!fits(link, at) && (isShortCall || at > width / 2)))) {
      inner = indent + step;
      text += `\n${inner}`;
    }
    const [comments, bare] = takeComments(link, inner);
    text += comments;
    for (const piece of bare) {
      const space = piece.spaced && piece !== bare[0] ? ' ' : '';
      const staysFlat =
        !piece.inner?.length ||
        fits([piece], columnAfter(text, column)) ||
        (!isCommented(piece) && piece.flat.length < 12);
      text += space + (staysFlat ? piece.flat : printBrackets(piece, inner));
    }
  }
  return text;
}

function printBrackets({text: opener, inner = []}: Piece, indent: string): string {
  const items = splitAt(inner, [',']).map((item, index) => (index === 0 ? item : item.slice(1)));
  // The names that a macro declares stay beside it.
  const names =
    opener === '(' ? items.findIndex(item => item.length > 1 || !/^\w+$/.test(item[0]?.flat ?? '')) : 0;
  const head = items.slice(0, Math.max(names, 0)).map(item => `${flatText(item)},`);
  const deeper = indent + step;
  const lines = items
    .slice(head.length)
    .map(item =>
      opener === '{' ? printEntry(item, deeper) : print(withoutParentheses(item), deeper, deeper.length),
    );
  return `${opener}${head.join(' ')}\n${deeper}${lines.join(`,\n${deeper}`)}\n${indent}${closers[opener]}`;
}

function printEntry(commented: Piece[], indent: string): string {
  const [comments, pieces] = takeComments(commented, indent);
  const colon = pieces.findIndex(({text}) => text === ':');
  const key = print(pieces.slice(0, colon), indent, indent.length);
  const value = withoutParentheses(pieces.slice(colon + 1));
  const at = columnAfter(key, indent.length) + 2;
  const isOneValue = !value[0]?.comments.length && !value.slice(1).some(({spaced}) => spaced);
  const deeper = indent + step;
  return fits(value, at) || isOneValue
    ? `${comments}${key}: ${print(value, indent, at)}`
    : `${comments}${key}:\n${deeper}${print(value, deeper, deeper.length)}`;
}
