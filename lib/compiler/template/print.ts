// Values as Go's fmt package prints them.
import {memoize} from '../../util/memoize.js';
import {plural, quoted} from '../../util/text.js';
import {unsupported} from './errors.js';
import {checkDepth, checkLength, type Steps} from './limits.js';
import {flat, holdsData, isText, Text} from './text.js';
import {available, isMap, isNil, keysOf, typeName} from './values.js';

/** Refuses a number of which Go would know more digits, or the type, where JSON does not. */
export function exactNumber(value: number): number {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  throw unsupported(`the number ${value} is too large to print exactly`, 'quote it where it is set');
}

export function printedNumber(value: number): string {
  const size = Math.abs(exactNumber(value));
  if (Number.isInteger(value) || (size >= 1e-4 && size < 1e6)) return String(value);
  return value.toExponential().replace(/(?<=e[-+])\d$/, '0$&');
}

/** The verb `%v`. */
export function printed(value: unknown, steps: Steps, depth = 0): string | Text {
  if (isText(value)) return value;
  if (isNil(value)) return '<nil>';
  if (typeof value === 'number') return printedNumber(value);
  if (typeof value === 'boolean') return String(value);
  checkDepth(depth + 1, 'the values');
  let length = 0;
  const inner = (item: unknown, label = ''): string => {
    steps.take(1);
    const text = label + flat(printed(available(item), steps, depth + 1));
    checkLength((length += text.length + 1));
    return text;
  };
  if (!isMap(value)) return `[${(value as unknown[]).map(item => inner(item)).join(' ')}]`;
  const entries = keysOf(value, steps).map(key => inner(value[key], `${key}:`));
  return `map[${entries.join(' ')}]`;
}

const shortEscapes = new Map(
  [...'\x07\b\f\n\r\t\v"\\'].map((character, at) => [character, 'abfnrtv"\\'[at]]),
);

/** The verb `%q`, for a string. */
export function inQuotes(text: string): Text {
  const escaped = text.replace(/["\\]|[^\p{L}\p{M}\p{N}\p{P}\p{S} ]/gu, character => {
    const code = character.codePointAt(0) ?? 0;
    const [letter, digits] = code < 0x80 ? ['x', 2] : code < 0x10000 ? ['u', 4] : ['U', 8];
    return `\\${shortEscapes.get(character) ?? letter + code.toString(16).padStart(digits, '0')}`;
  });
  return new Text().appendQuoted('"', escaped, text);
}

/** A space goes only between two neighbours of which neither is a string. */
export function print(values: readonly unknown[], steps: Steps): Text {
  const result = new Text();
  for (const [at, value] of values.entries()) {
    if (at > 0 && !isText(value) && !isText(values[at - 1])) result.write(' ');
    result.append(printed(value, steps));
  }
  return result;
}

type Verb = {written: string; letter: string; flag: string; width: number};

/** The plain text of a format, and its verbs. */
export const readFormat = memoize(
  (format): readonly (string | Verb)[] =>
    format.split(/(%[^%A-Za-z]*[%A-Za-z]?)/).map((written, at) => {
      if (at % 2 === 0) return written;
      if (written === '%%') return '%';
      const [, flag = '', width, letter] = /^%([-0]?)([1-9]\d{0,3})?([svdqt])$/.exec(written) ?? [];
      if (letter && (flag !== '0' || letter === 'd'))
        return {written, letter, flag, width: Number(width ?? 0)};
      throw unsupported(
        `printf does not support ${quoted(written)} here`,
        'use %s, %q, %d, %t or %v, with a width such as %-8s or %03d if needed, and %% for a percent sign',
      );
    }),
  200,
);

const verbTypes: Record<string, string> = {s: 'a string', q: 'a string', d: 'a whole number', t: 'a boolean'};

/** Where a value does not fit its verb, Go prints a complaint with the name of a Go type, and this refuses. */
export function printf(format: string | Text, values: readonly unknown[], steps: Steps): Text {
  const parts = readFormat(flat(format));
  const verbs = parts.filter(part => typeof part !== 'string').length;
  if (verbs !== values.length) {
    throw unsupported(
      `printf has a format for ${plural(verbs, 'value')}, and is given ${values.length}`,
      'give it one value for each verb',
    );
  }
  const fromData = holdsData(format);
  const result = new Text();
  let next = 0;
  for (const part of parts) {
    if (typeof part !== 'string') result.append(formatted(part, values[next++], steps));
    else if (part !== '') result.add({text: part, fromData});
  }
  return fromData ? new Text().append(result.flat) : result;
}

function formatted({written, letter, flag, width}: Verb, value: unknown, steps: Steps): string | Text {
  if (letter !== 'v' && verbTypes[letter] !== typeName(value)) {
    throw unsupported(
      `printf needs ${verbTypes[letter]} for ${written}, and is given ${typeName(value)}`,
      isNil(value) ? 'set the value, or pass it through default' : 'use %v, which prints any value',
    );
  }
  const text = letter === 'q' ? inQuotes(flat(value as string | Text)) : printed(value, steps);
  if (width === 0) return text;
  if (typeof value === 'object' && !isNil(value) && !isText(value))
    throw unsupported(`printf does not support ${written} for ${typeName(value)}`, 'leave the width out');
  const lacking = Math.max(0, width - [...flat(text)].length);
  if (flag === '0') return flat(text).replace(/(?=\d)/, '0'.repeat(lacking));
  const spaces = ' '.repeat(lacking);
  return flag === '-' ? new Text().append(text).write(spaces) : new Text().write(spaces).append(text);
}
