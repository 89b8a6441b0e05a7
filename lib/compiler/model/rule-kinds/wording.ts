// Matchers and rows in words, for `describe` and `explain-deny`.

import {orList} from '../../../util/text.js';
import type {Matcher, RowTest} from './matcher.js';

/** `sentence` reads on from a noun: `a or matching b.*`. `list` fills a table's cell: `a, b.*`. */
export type WordingStyle = 'sentence' | 'list';

const testWords: Record<WordingStyle, Partial<Record<string, string>>> = {
  sentence: {
    'starts-with': 'starting with',
    contains: 'containing',
    matches: 'matching',
    finds: 'with a match of',
    overlaps: 'overlapping',
    between: 'in',
  },
  list: {'starts-with': 'starts with', matches: '', finds: ''},
};

/** Names that match as written, and perhaps one further test. */
function formatChoices(
  names: string[],
  test: string | undefined,
  operand: string,
  negate: boolean,
  style: WordingStyle,
): string {
  const further = test === undefined ? [] : [`${testWords[style][test] ?? test} ${operand}`.trimStart()];
  const choices = [...names, ...further];
  if (style === 'list') return `${negate ? 'not ' : ''}${choices.join(', ')}`;
  return `${!negate ? '' : names.length > 0 ? 'other than ' : 'not '}${orList(choices)}`;
}

export function formatMatcher({exact = [], exp, negate = false}: Matcher, style: WordingStyle): string {
  return formatChoices(exact, exp ? 'matches' : undefined, exp ?? '', negate, style);
}

export function formatRowTest({test, operand}: RowTest, style: WordingStyle): string {
  const plain = test.replace(/^not-/, '');
  return plain === 'is'
    ? formatChoices(operand.split(' '), undefined, '', plain !== test, style)
    : formatChoices([], plain, operand, plain !== test, style);
}

export function formatPullPolicies(policies: string[] = []): string {
  return policies.length > 0 ? ` (pull policy ${orList(policies)})` : '';
}
