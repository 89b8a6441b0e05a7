// String operations where Go's result is not JavaScript's.
import {createHash} from 'node:crypto';
import {unsupported} from './errors.js';
import {checkLength} from './limits.js';
import {flat, holdsData, mapped, sliced, Text} from './text.js';

/** Go changes one character into one, whatever stands around it. */
export function inCase(text: string | Text, method: 'toUpperCase' | 'toLowerCase'): Text {
  const change = (characters: string): string => {
    const changed = characters[method]();
    if (changed.length === characters.length) return changed;
    if (characters === 'ß') return characters;
    throw unsupported(`changing the case of "${characters}" is not supported`, 'write the value out');
  };
  return mapped(text, piece => piece.replace(/[ -~]+|[^]/gu, change));
}

export function trimmed(text: string | Text): Text {
  const whole = flat(text);
  const isSpace = (at: number): boolean => /\p{White_Space}/u.test(whole.charAt(at));
  let from = 0;
  let to = whole.length;
  while (isSpace(from)) from++;
  while (to > from && isSpace(to - 1)) to--;
  return sliced(text, from, to);
}

/** The result counts as data if any of the three holds some. */
export function replaced(old: string | Text, replacement: string | Text, text: string | Text): Text {
  const parts = flat(old) === '' ? ['', ...flat(text), ''] : flat(text).split(flat(old));
  checkLength((parts.length - 1) * flat(replacement).length);
  return new Text().add({
    text: parts.join(flat(replacement)),
    fromData: [old, replacement, text].some(holdsData),
  });
}

export function deterministicUuid(parts: readonly (string | Text)[]): string {
  const bytes = createHash('sha256')
    .update(parts.map(part => trimmed(part).flat).join('\x1f'))
    .digest();
  // These bits mark version 5 and the variant of RFC 4122.
  bytes.writeUInt8(0x50 + (bytes.readUInt8(6) % 16), 6);
  bytes.writeUInt8(0x80 + (bytes.readUInt8(8) % 64), 8);
  const hex = bytes.toString('hex', 0, 16).toUpperCase();
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}
