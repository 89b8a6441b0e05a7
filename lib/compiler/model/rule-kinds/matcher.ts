// Chooses the cheapest test that means the same as a Tenant's names and patterns.
// The API server compiles a pattern from an annotation on every use, so plain text is worth recognising.
import type {Row} from '../../format/rule-table.js';
import {escapePattern, hasAnchor, wholeUnlessAnchored} from '../pattern.js';

export type Matcher = {exact?: string[]; exp?: string; negate?: boolean};
export type RowTest = Pick<Row, 'test' | 'operand'>;

export function quotePattern(text: string): string {
  return escapePattern(text).replaceAll('\n', String.raw`\n`);
}

/** The same pattern on one line, and fit to stand inside a group: an open `\Q` would swallow the bracket. */
export function embeddable(pattern: string): string {
  return pattern.replace(/\\Q([^]*?)(?:\\E|$)|\\[^]|\n/g, (match, quoted?: string) => {
    if (quoted !== undefined) return quotePattern(quoted).replaceAll('-', String.raw`\-`);
    return match.endsWith('\n') ? String.raw`\n` : match;
  });
}

/** `embeddable` for a column that may hold no space. */
export function spaceless(pattern: string): string {
  return embeddable(pattern).replace(/\\[^]| /g, match => (match.endsWith(' ') ? String.raw`\x20` : match));
}

const plainPattern = /^(\^)?(\.\*)?((?:[\w/:@=,-]|\\[./:@-])+)(\.\*)?(\$)?$/;

/** `.*` does not match a line break, while a prefix test would admit one. So text that may hold one keeps the pattern. */
function byPattern(pattern: string, whole: boolean, freeText: boolean): RowTest {
  const wholly = whole && !hasAnchor(pattern);
  const [, caret, lead, escaped, tail, dollar] = (freeText ? undefined : plainPattern.exec(pattern)) ?? [];
  if (escaped !== undefined) {
    const operand = escaped.replaceAll('\\', '');
    const atStart = (wholly || caret) && !lead;
    const atEnd = (wholly || dollar) && !tail;
    if (atStart) return {test: atEnd ? 'is' : 'starts-with', operand};
    if (!atEnd) return {test: 'contains', operand};
  }
  return {test: wholly ? 'matches' : 'finds', operand: embeddable(pattern)};
}

function byNames(names: string[]): RowTest {
  return names.some(name => /[ \n]/.test(name))
    ? {test: 'matches', operand: names.map(quotePattern).join('|')}
    : {test: 'is', operand: names.join(' ')};
}

/**
 * Tests of which one must hold for the entry to match. A pattern with no anchor has to match the whole value
 * where that admits or spares it, and may match anywhere where that refuses or audits it.
 */
export function rowTestsFor(entry: Matcher, action: string, freeText = false): RowTest[] {
  const {exact = [], exp, negate = false} = entry;
  const whole = (action === 'allow') !== negate;
  const halves = [
    ...(exact.length > 0 ? [byNames(exact)] : []),
    ...(exp ? [byPattern(exp, whole, freeText)] : []),
  ];
  if (!negate) return halves;

  // Negation inverts both halves together, so they have to share a row.
  const either = (): RowTest => {
    const pattern = embeddable(exp ?? '');
    const names = `^(?:${exact.map(quotePattern).join('|')})$`;
    return {test: 'finds', operand: `${names}|(?:${whole ? wholeUnlessAnchored(pattern) : pattern})`};
  };
  const {test, operand} = halves.length === 2 ? either() : (halves[0] ?? byNames([]));
  return [{test: `not-${test}`, operand}];
}
