// YAML as Capsule's toYaml writes it. The bytes matter, since a template may put them in a string or hash them.
import {quoted} from '../../util/text.js';
import {plainValue} from '../source/scalars.js';
import {unsupported} from './errors.js';
import {checkDepth, checkLength, type Steps} from './limits.js';
import {printedNumber} from './print.js';
import {flat, isText, Text} from './text.js';
import {available, compareBytes, isMap, keysOf, sorted} from './values.js';

/** What is written only as an escape. That takes in every character beyond the first 65,536. */
const unprintable = /[^\t\n -~\u00a0-\ud7ff\ue000-\ufefe\uff00-\ufffd]/u;
const needsEscape = new RegExp(`["\\\\\\t\\n]|${unprintable.source}`, 'gu');
const shortEscapes = new Map(
  [...'\0\x07\b\t\n\v\f\r\x1b"\\\x85'].map((character, at) => [character, '0abtnvfre"\\N'[at]]),
);
const readsAsStructure = /^(?:---|\.\.\.|[-?](?: |$)|[ #,[\]{}&*!|>'"%@`])|:(?: |$)| #| $/;
const base60 = /^[-+]?\d[\d_]*(?::[0-5]?\d)+(?:\.[\d_]*)?$/;
const timestamp =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:([Tt]| +)(\d\d?):(\d\d?):(\d\d?)(?:[.,]\d+)?(Z|[-+]\d\d:\d\d)?)?$/;

/** A longer key is marked with `?`. */
const longestKeyBytes = 128;

export function toYaml(root: unknown, steps: Steps): Text {
  const result = new Text();
  const newLine = (indent: number): Text => result.write(`\n${' '.repeat(indent)}`);

  /** `indent` is that of the value's own lines. After a key, a list or a map starts on the next line. */
  function write(value: unknown, indent: number, afterKey: boolean, depth: number): void {
    steps.take(1);
    checkDepth(depth, 'the values');
    const keys = isMap(value) ? sorted(keysOf(value, steps), compareKeys) : [];
    const filled = keys.length > 0 || (Array.isArray(value) && value.length > 0);
    if (afterKey && filled) newLine(indent);
    else if (afterKey) result.write(' ');

    if (Array.isArray(value)) {
      if (!filled) result.write('[]');
      for (const [at, item] of value.entries()) {
        (at > 0 ? newLine(indent) : result).write('- ');
        write(available(item), indent + 2, false, depth + 1);
      }
    } else if (isMap(value)) {
      if (!filled) result.write('{}');
      for (const [at, key] of keys.entries()) {
        if (at > 0) newLine(indent);
        writeEntry(key, value[key], indent, depth + 1);
      }
    } else if (isText(value)) {
      writeString(result, flat(value), depth === 0 ? 4 : indent);
    } else {
      result.write(typeof value === 'number' ? printedNumber(value) : String(value ?? null));
    }
  }

  function writeEntry(key: string, value: unknown, indent: number, depth: number): void {
    if (/[\n\r\x85]/.test(key))
      throw unsupported(`toYaml does not support the line break in the key ${quoted(key)}`, 'use toJson');
    const inner = indent - (indent % 4) + 4;
    const long = Buffer.byteLength(key) > longestKeyBytes;
    writeString(result.write(long ? '? ' : ''), key, inner);
    if (long) newLine(indent);
    result.write(':');
    // After a long key Go puts a list or a map on the colon's line, and indents it to the same column.
    const filled = typeof value === 'object' && value && !isText(value) && Object.keys(value).length > 0;
    if (long && filled) result.write(' '.repeat(inner - indent - 1));
    write(value, inner, !(long && filled), depth);
  }

  write(root, 0, false, 0);
  return result;
}

function writeString(result: Text, text: string, indent: number): void {
  if (/[\u2028\u2029]|^\ufeff/.test(text))
    throw unsupported('toYaml does not support a Unicode line separator or byte-order mark', 'use toJson');
  const lines = text.includes('\n');
  if (unprintable.test(text) || (lines ? / \n| $/.test(text) : text.includes('\t') || readsAsOtherType(text)))
    result.appendQuoted('"', text.replace(needsEscape, escaped), text);
  else if (lines) writeBlock(result, text, indent);
  else if (readsAsStructure.test(text)) result.appendQuoted("'", text.replaceAll("'", "''"), text);
  else result.append(text);
}

function escaped(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  const [letter, digits] = code < 0x100 ? ['x', 2] : code < 0x10000 ? ['u', 4] : ['U', 8];
  return `\\${shortEscapes.get(character) ?? letter + code.toString(16).toUpperCase().padStart(digits, '0')}`;
}

function writeBlock(result: Text, text: string, indent: number): void {
  checkLength(text.split('\n').length * indent);
  const ending = !text.endsWith('\n') ? '-' : text === '\n' || text.endsWith('\n\n') ? '+' : '';
  const body = `\n${text.replace(/\n$/, '')}`.replace(/\n(?=[^\n])/g, `\n${' '.repeat(indent)}`);
  const start = body.search(/[^\n ]|$/);
  result.write(`|${/^[ \n]/.test(text) ? 4 : ''}${ending}${body.slice(0, start)}`);
  if (start < body.length) result.add({text: body.slice(start), fromData: true, indented: true});
}

function readsAsOtherType(text: string): boolean {
  if (!/^[-+\d]/.test(text)) return typeof plainValue(text) !== 'string';
  const digits = text.replaceAll('_', '');
  // A number with a base that does not fit 64 bits is a string to Go. It also takes a sign after 0b and 0o.
  const [, sign, based] = /^([-+]?)(0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.exec(digits) ?? [];
  if (based) return BigInt(based) < (sign === '' ? 2n ** 64n : 2n ** 63n + (sign === '-' ? 1n : 0n));
  if (/^0b[-+][01]{1,63}$|^0o[-+][0-7]{1,21}$/.test(digits)) return true;
  return typeof plainValue(text) !== 'string' || base60.test(text) || isTimestamp(text);
}

function isTimestamp(text: string): boolean {
  const [, year, month, day, separator, hour = 0, minute = 0, second = 0, zone] = timestamp.exec(text) ?? [];
  if (!year || /t/i.test(separator ?? '') !== (zone !== undefined)) return false;
  const date = new Date(0);
  date.setUTCFullYear(Number(year), Number(month) - 1, Number(day));
  const [zoneHours = 0, zoneMinutes = 0] = (zone ?? '').slice(1).split(':').map(Number);
  const inRange = Number(hour) < 24 && Number(minute) < 60 && Number(second) < 60;
  return date.getUTCMonth() === Number(month) - 1 && inRange && zoneHours <= 24 && zoneMinutes <= 60;
}

/** Digits count as numbers, so `a2` comes before `a10`. */
function compareKeys(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  if (at === a.length || at === b.length) return a.length - b.length;
  if (/[\ud800-\udbff]/.test(a[at - 1] ?? '')) at--;
  const [restA, restB] = [a.slice(at), b.slice(at)];
  const [letterA, letterB] = [/^\p{L}/u.test(restA), /^\p{L}/u.test(restB)];
  if (letterA && letterB) return compareBytes(restA, restB);

  let start = at;
  while (/\d/.test(a[start - 1] ?? '')) start--;
  if (letterA || letterB) return letterA === start < at ? -1 : 1;
  const [digitsA = '', digitsB = ''] = [restA, restB].map(rest => /^\d*/.exec(rest)?.[0]);
  // A zero counts when it continues a number.
  const lead = (restA[0] === '0' || restB[0] === '0') && /[1-9]/.test(a.slice(start, at)) ? '1' : '0';
  const difference = BigInt.asIntN(64, BigInt(lead + digitsA)) - BigInt.asIntN(64, BigInt(lead + digitsB));
  return Number(difference) || digitsA.length - digitsB.length || compareBytes(restA, restB);
}
