import {fail} from '../failure.js';
import {scanCost, spend, spendOnText} from '../limits.js';
import {codePoints, countCodePoints, escapeLetters, trimSpace} from '../text.js';
import {type Int, toJson, type Value} from '../values.js';
import {traversalCost} from './lists.js';
import {overload, type Overload, withTraits} from './overload.js';

export const onePass = {cost: (text: string): number => scanCost(countCodePoints(text))};
export const twoPasses = {cost: (text: string): number => scanCost(countCodePoints(text) * 2)};

function outOfRange(index: Int): never {
  return fail(`index out of range: ${index}`);
}

function substring(text: string, start: Int, end?: Int): string {
  const points = codePoints(text);
  if (end !== undefined && start > end) fail(`invalid substring range. start: ${start}, end: ${end}`);
  for (const index of [start, end ?? 0]) if (index < 0 || index > points.length) outOfRange(index);
  const part = points.slice(Number(start), Number(end ?? points.length));
  return typeof part === 'string' ? part : part.join('');
}

function charAt(text: string, index: Int): string {
  const points = codePoints(text);
  return index < 0 || index > points.length ? outOfRange(index) : (points[Number(index)] ?? '');
}

function search(method: 'indexOf' | 'lastIndexOf', text: string, part: string, from?: Int): Int {
  const {length} = codePoints(text);
  if (part === '') return from ?? (method === 'indexOf' ? 0 : length);
  if (from !== undefined && from < 0) outOfRange(from);
  if (from !== undefined && from >= length) return -1;
  const found = text[method](part, from === undefined ? undefined : substring(text, 0, from).length);
  return found < 0 ? -1 : codePoints(text.slice(0, found)).length;
}

/** At most `most` parts, the last of which holds the rest. A negative number means no limit. */
function split(text: string, separator: string, most: Int = -1): string[] {
  if (most === 0) return [];
  const parts = separator === '' ? [...text] : text.split(separator);
  spend(parts.length);
  if (most < 0 || most >= parts.length) return parts;
  return [...parts.slice(0, Number(most) - 1), parts.slice(Number(most) - 1).join(separator)];
}

function replace(text: string, old: string, replacement: string, most: Int = -1): string {
  const parts = old === '' ? ['', ...text, ''] : text.split(old);
  const count = most < 0 || most >= parts.length ? parts.length : Number(most) + 1;
  spendOnText(count * replacement.length);
  return [parts.slice(0, count).join(replacement), ...parts.slice(count)].join(old);
}

function joinedLength(list: Value[], separator = ''): number {
  spend(list.length);
  const gaps = Math.max(list.length - 1, 0) * separator.length;
  return list.reduce<number>((sum, item) => sum + (typeof item === 'string' ? item.length : 0), gaps);
}

function join(list: Value[], separator = ''): string {
  const odd = list.find(item => typeof item !== 'string');
  return odd === undefined ? list.join(separator) : fail(`join: invalid input: ${String(toJson(odd))}`);
}

function quoteString(text: string): string {
  return `"${text.replace(/[\p{Cc}"\\]/gu, each => (escapeLetters[each] ? `\\${escapeLetters[each]}` : each))}"`;
}

export const strings: Overload[] = [
  ...withTraits({shared: true}, [
    overload(
      '.startsWith(string, string): bool',
      (text: string, part: string) => text.startsWith(part),
      onePass,
    ),
    overload('.endsWith(string, string): bool', (text: string, part: string) => text.endsWith(part), onePass),
    overload('.contains(string, string): bool', (text: string, part: string) => text.includes(part), {
      cost: (text: string, part: string) => scanCost(countCodePoints(text)) * scanCost(countCodePoints(part)),
    }),
  ]),
  overload('.charAt(string, int): string', charAt),
  ...(['indexOf', 'lastIndexOf'] as const).flatMap(method =>
    ['string', 'string, int'].map(params =>
      overload(
        `.${method}(string, ${params}): int`,
        (text: string, part: string, from?: Int) => search(method, text, part, from),
        {cost: traversalCost},
      ),
    ),
  ),
  ...withTraits(onePass, [
    overload('.lowerAscii(string): string', (text: string) =>
      text.replace(/[A-Z]+/g, run => run.toLowerCase()),
    ),
    overload('.upperAscii(string): string', (text: string) =>
      text.replace(/[a-z]+/g, run => run.toUpperCase()),
    ),
    overload('.substring(string, int): string', substring),
    overload('.substring(string, int, int): string', substring),
    overload('.trim(string): string', trimSpace),
    overload('strings.quote(string): string', quoteString),
    overload(
      'jsonpatch.escapeKey(string): string',
      (key: string) => key.replaceAll('~', '~0').replaceAll('/', '~1'),
      {mutation: true},
    ),
  ]),
  ...withTraits(twoPasses, [
    overload('.split(string, string): list<string>', split),
    overload('.split(string, string, int): list<string>', split),
    overload('.replace(string, string, string): string', replace),
    overload('.replace(string, string, string, int): string', replace),
  ]),
  ...withTraits({cost: (list: Value[], separator?: string) => scanCost(joinedLength(list, separator) * 2)}, [
    overload('.join(list<string>): string', join),
    overload('.join(list<string>, string): string', join),
  ]),
];
