import {RE2JS, RE2JSException} from 're2js';
import {memoize} from '../../../util/memoize.js';
import {fail} from '../failure.js';
import {regexCost, spend} from '../limits.js';
import {countCodePoints} from '../text.js';
import type {Int, Value} from '../values.js';
import {overload, type Overload, withTraits} from './overload.js';

const compiled = memoize((pattern): RE2JS | RE2JSException => {
  spend(pattern.length * 10);
  try {
    return RE2JS.compile(pattern);
  } catch (error) {
    if (error instanceof RE2JSException) return error;
    throw error;
  }
});

function regexOf(pattern: string, prefix = ''): RE2JS {
  const regex = compiled(pattern);
  return regex instanceof RE2JS ? regex : fail(prefix + regex.message);
}

function matches(text: string, pattern: string): boolean {
  spend(text.length);
  return regexOf(pattern).test(text);
}

function findAll(text: string, pattern: string, most: Int = -1): string[] {
  const matcher = regexOf(pattern, 'Illegal regex: ').matcher(text);
  const found: string[] = [];
  for (
    let from = 0, lastEnd = -1;
    (most < 0 || found.length < most) && from <= text.length && matcher.find(from);
  ) {
    const [start, end] = [matcher.start(), matcher.end()];
    spend(10);
    // Go skips an empty match that touches the match before it.
    if (end > start || start !== lastEnd) found.push(text.slice(start, end));
    lastEnd = end;
    from = end > start ? end : end + ((text.codePointAt(end) ?? 0) > 0xffff ? 2 : 1);
  }
  return found;
}

const cost = (text: string, pattern: string): number =>
  regexCost(countCodePoints(text), countCodePoints(pattern));

function checkLiterals([, pattern]: (Value | undefined)[]): void {
  if (typeof pattern === 'string') regexOf(pattern);
}

export const regex: Overload[] = withTraits({checkLiterals}, [
  overload('.matches(string, string): bool', matches, {cost, shared: true}),
  overload('matches(string, string): bool', matches, {shared: true}),
  overload(
    '.find(string, string): string',
    (text: string, pattern: string) => findAll(text, pattern, 1)[0] ?? '',
    {cost},
  ),
  overload('.findAll(string, string): list<string>', findAll, {cost}),
  overload('.findAll(string, string, int): list<string>', findAll, {cost}),
]);
