import {quoted} from '../../../util/text.js';
import type {Match} from '../generated/types.js';
import {type FieldReporter, isTemplate} from './field.js';
import {checkHostBoundary, checkNamePattern, checkPattern, globAsPattern} from './patterns.js';

/** What the entry is compared with. */
export type MatchedValue = 'image' | 'host' | 'name' | 'text';

export function checkMatch(match: Match, subject: MatchedValue, action: string, at: FieldReporter): void {
  const {exact, exp, negate = false} = match;
  if (!exact && exp === undefined)
    return at.error('empty-match', 'it has neither exact nor exp', 'add one of them');
  if (subject === 'image' || subject === 'name') {
    at.each(match, 'exact', (value, at) => {
      if (!value.includes('*') || isTemplate(value)) return;
      at.warn(
        'never-matches',
        `${quoted(value)} is compared as written, * included`,
        `write exp: '${globAsPattern(value)}'`,
      );
    });
  }
  if (exp === undefined || isTemplate(exp)) return;
  if (exp.trim() === '')
    return at.in('exp').error('empty-match', 'the pattern is empty', "write '.*' to match everything");

  const isValid = (subject === 'text' ? checkPattern : checkNamePattern)(exp, at.in('exp'));
  const admits = (action === 'allow') !== negate;
  if (isValid && admits && (subject === 'image' || subject === 'host')) {
    checkHostBoundary(exp, at.in('exp'), subject === 'image' ? '/app' : '');
  }
}
