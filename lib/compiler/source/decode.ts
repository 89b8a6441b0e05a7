import {isUtf8} from 'node:buffer';
import {type Diagnostic, errorAt, startOf} from '../../util/diagnostic.js';

function encodingOf([a, b, c, d]: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32' {
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) return 'utf-32';
  // With no byte-order mark, the first character tells: it is ASCII in any manifest.
  if ((a === 0xff && b === 0xfe) || (b === 0 && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && c === 0)) return 'utf-16be';
  return 'utf-8';
}

/** The text of a file in UTF-8 or UTF-16. A legacy code page is refused, since its bytes do not say which. */
export function decodeText(bytes: Buffer, file: string): string | Diagnostic {
  const fix = 'save the file as UTF-8';
  const encoding = encodingOf(bytes);
  if (encoding === 'utf-32') return errorAt(startOf(file), 'encoding', 'this is UTF-32, or not text', fix);
  if (encoding !== 'utf-8') {
    try {
      return new TextDecoder(encoding, {fatal: true}).decode(bytes);
    } catch {
      return errorAt(startOf(file), 'encoding', 'this is damaged UTF-16, or not text', fix);
    }
  }

  const text = bytes.toString('utf8');
  if (isUtf8(bytes)) return text;
  const lines = text.slice(0, text.indexOf('\ufffd')).split('\n');
  return errorAt(
    {file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1},
    'encoding',
    'this character is not UTF-8; the file looks saved in a legacy code page such as Windows-1252',
    fix,
  );
}
