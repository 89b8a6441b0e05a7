// Go's view of text and numbers, where JavaScript's differs.
import {spend, spendOnText} from './limits.js';

export function hasSurrogates(text: string): boolean {
  return /[\ud800-\udfff]/.test(text);
}

export function countCodePoints(text: string): number {
  return hasSurrogates(text) ? codePoints(text).length : text.length;
}

/** The text, indexed by code point. */
export function codePoints(text: string): string | string[] {
  spendOnText(text.length);
  if (!hasSurrogates(text)) return text;
  spend(text.length);
  return [...text];
}

const space = /[\t-\r \x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]/;

export function trimSpace(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && space.test(text[start]!)) start++;
  while (end > start && space.test(text[end - 1]!)) end--;
  return text.slice(start, end);
}

/** Each character that has a one-letter escape, with its letter. */
export const escapeLetters: Record<string, string> = {
  '\x07': 'a',
  '\b': 'b',
  '\f': 'f',
  '\n': 'n',
  '\r': 'r',
  '\t': 't',
  '\v': 'v',
  '\\': '\\',
  '"': '"',
};

/** Go's `%q`. */
export function quote(text: string): string {
  const escaped = text.replace(/["\\]|[^\p{L}\p{M}\p{N}\p{P}\p{S} ]/gu, character => {
    const code = character.codePointAt(0)!;
    const [letter, width] = code < 0x80 ? ['x', 2] : code < 0x10000 ? ['u', 4] : ['U', 8];
    return `\\${escapeLetters[character] ?? letter + code.toString(16).padStart(width, '0')}`;
  });
  return `"${escaped}"`;
}

/** Go's `%g`. */
export function formatDouble(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : value > 0 ? '+Inf' : '-Inf';
  if (Object.is(value, -0)) return '-0';
  const scientific = value.toExponential();
  const exponent = Number(scientific.split('e')[1]);
  return exponent < -4 || exponent >= 6 ? scientific.replace(/(?<=e[+-])\d$/, '0$&') : String(value);
}

/** Go's `%.Nf`, which rounds a tie to the even digit where `toFixed` rounds it up. */
export function formatFixed(value: number, digits: number): string {
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  const size = Math.abs(value);
  if (size >= 1e21) return `${sign}${BigInt(size)}${(0).toFixed(digits).slice(1)}`;
  const exact = size.toFixed(100);
  const cut = exact.indexOf('.') + 1 + digits;
  const down = exact.slice(0, cut).replace(/\.$/, '');
  return sign + (/^50*$/.test(exact.slice(cut)) && /[02468]$/.test(down) ? down : size.toFixed(digits));
}
