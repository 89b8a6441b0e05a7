import {RE2JS} from 're2js';
import {messageOf} from '../../util/errors.js';
import {memoize} from '../../util/memoize.js';

/** Throws if the pattern is not RE2. It is cached, since tenants mostly repeat the same few patterns. */
export const compilePattern = memoize(pattern => RE2JS.compile(pattern), 10_000);

/** Text, `.`, `\d`, `\w` and classes of letters and digits, each perhaps repeated, between optional anchors. */
const everydayPattern = /^\^?(?:(?:[\w/:@.-]|\\[.dw]|\[(?:a-z|A-Z|0-9|[_./])+-?\])[*+?]?)*\$?$/;

/** Why RE2 refuses the pattern, if it does. */
export function patternProblem(pattern: string): string | undefined {
  // Compiling is slow, and most patterns need no compiler to be sure of.
  if (everydayPattern.test(pattern)) return undefined;
  try {
    compilePattern(pattern);
    return undefined;
  } catch (error) {
    return messageOf(error).replace(/^error parsing regexp: /, '');
  }
}

function tokensOf(pattern: string): string[] {
  const token =
    /\\Q.*?(?:\\E|$)|\\[pPx]\{[^}]*\}|\\.|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]|\{\d+,?\d*\}|./gs;
  return pattern.match(token) ?? [];
}

/** Whether it has `^`, `$`, `\A` or `\z` that is not escaped, quoted or in a class. */
export function hasAnchor(pattern: string): boolean {
  return tokensOf(pattern).some(token => ['^', '$', '\\A', '\\z'].includes(token));
}

/** Its length with each counted repeat written out, which is what compiling it costs. */
export function expandedSize(pattern: string): number {
  if (!pattern.includes('{')) return pattern.length;
  const groupStarts: number[] = [];
  let size = 0;
  let last = 0;
  for (const token of tokensOf(pattern)) {
    const times = /^\{(?:\d+,)?(\d+),?\}$/.exec(token)?.[1];
    if (token === '(') groupStarts.push(size);
    else if (token === ')') last = size - (groupStarts.pop() ?? 0);
    else if (times) size += last * Math.max(0, Number(times) - 1);
    else size += last = token.startsWith('\\Q') ? token.length : 1;
  }
  return size;
}

/** The pattern as it is used where a match admits: as written if it has an anchor, else for the whole value. */
export function wholeUnlessAnchored(pattern: string): string {
  if (hasAnchor(pattern)) return pattern;
  // An open \Q would swallow the closing bracket.
  const last = tokensOf(pattern).at(-1) ?? '';
  return `^(?:${pattern}${last.startsWith('\\Q') && !last.endsWith('\\E') ? '\\E' : ''})$`;
}

/** Whether the text contains a match, as Go's `MatchString` and CEL's `matches` answer. */
export function matchesAnywhere(pattern: string, text: string): boolean {
  return compilePattern(pattern).matcher(text).find();
}

/** A pattern that matches this text. */
export function escapePattern(text: string): string {
  return text.replace(/[\\.+*?()|[\]{}^$]/g, '\\$&');
}

/** Whether a key of a metadata rule is a pattern and not one key. */
export function isKeyPattern(key: string): boolean {
  return /[*[\](){}+?|^$\\]/.test(key);
}

/** The key of a metadata rule as a pattern, not yet anchored. A `*` that follows no `.` is a wildcard. */
export function keyPattern(key: string): string {
  return key.replace(/(?<!\.)\*/g, '.*');
}
