import type {Io} from './io.js';
import {unicodeEscape} from './text.js';

const unprintable = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const shortEscapes: Record<string, string> = {'\n': '\\n', '\r': '\\r', '\t': '\\t'};

/** Spells out control characters, so that users' text cannot move the cursor, recolour or add a line. */
export function printable(text: string): string {
  return text.replace(unprintable, character => shortEscapes[character] ?? unicodeEscape(character));
}

/** `printable` for text whose line breaks are our own. */
export function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n');
}

/** Quotes a word for a command that the reader will paste into a POSIX shell. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

const codes = {bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36};
export type Paint = (style: keyof typeof codes, text: string) => string;

/** Colours on a terminal only, and never under NO_COLOR. */
export function painter(stream: {isTTY?: boolean}, env: Io['env']): Paint {
  const enabled = stream.isTTY === true && !env['NO_COLOR'] && env['TERM'] !== 'dumb';
  return (style, text) => (enabled ? `\u001b[${codes[style]}m${text}\u001b[0m` : text);
}
