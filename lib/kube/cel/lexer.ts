import {Fault} from './ast.js';
import {escapeLetters} from './text.js';

export type Token = {
  kind: 'name' | 'symbol' | 'int' | 'uint' | 'double' | 'quoted' | 'end';
  text: string;
  start: number;
  end: number;
  /** What a quoted token stands for. */
  value?: string | Uint8Array;
};

const blank = /(?:[ \t\r\n\f]+|\/\/[^\n]*)*/y;
const opening = /([bB]?)([rR]?)("""|'''|"|')/y;
const patterns: [Token['kind'], RegExp][] = [
  ['name', /[A-Za-z_]\w*/y],
  ['double', /\d*\.\d+(?:[eE][+-]?\d+)?|\d+[eE][+-]?\d+/y],
  ['uint', /(?:0x[\da-fA-F]+|\d+)[uU]/y],
  ['int', /0x[\da-fA-F]+|\d+/y],
  ['symbol', /[=!<>]=|&&|\|\||[-+*/%!<>?:.,()[\]{}]/y],
];
const escape =
  /\\(?:([abfnrtv\\"'`?])|[xX]([\da-fA-F]{2})|([0-3][0-7]{2})|u([\da-fA-F]{4})|U([\da-fA-F]{8}))/y;
const escaped = Object.fromEntries(
  Object.entries(escapeLetters).map(([character, letter]) => [letter, character]),
);

function matchAt(pattern: RegExp, source: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(source);
}

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (let offset = 0; ; offset = tokens.at(-1)!.end) {
    const start = offset + matchAt(blank, source, offset)![0].length;
    if (start === source.length) return [...tokens, {kind: 'end', text: '', start, end: start}];
    tokens.push(readQuoted(source, start) ?? readPlain(source, start));
  }
}

function readPlain(source: string, start: number): Token {
  for (const [kind, pattern] of patterns) {
    const text = matchAt(pattern, source, start)?.[0];
    if (text) return {kind, text, start, end: start + text.length};
  }
  const character = String.fromCodePoint(source.codePointAt(start)!);
  const hint = '=&|'.includes(character) ? `; did you mean '${character}${character}'?` : '';
  throw new Fault('syntax', `unexpected character '${character}'${hint}`, start);
}

function readQuoted(source: string, start: number): Token | undefined {
  const [prefix, bytes, raw, mark] = matchAt(opening, source, start) ?? [];
  if (!prefix || !mark) return undefined;

  // In bytes, `\xff` is one byte and `ÿ` is two. So text is gathered as Latin-1, a byte to a character.
  let text = '';
  let offset = start + prefix.length;
  while (!source.startsWith(mark, offset)) {
    const character = offset < source.length ? String.fromCodePoint(source.codePointAt(offset)!) : '';
    if (!character || (mark.length === 1 && '\r\n'.includes(character))) {
      throw new Fault('syntax', 'this string has no closing quote', start);
    }
    if (character === '\\' && !raw) {
      const [whole, letter, hex, octal, short, long] = matchAt(escape, source, offset) ?? [];
      const code = octal ? parseInt(octal, 8) : parseInt(hex ?? short ?? long ?? '0', 16);
      if (!whole || (bytes && (short ?? long)) || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) {
        throw new Fault('syntax', 'invalid escape; write a backslash as \\\\, or use a raw string', offset);
      }
      text += letter ? (escaped[letter] ?? letter) : String.fromCodePoint(code);
      offset += whole.length;
    } else if (character === '\r') {
      text += '\n';
      offset += source[offset + 1] === '\n' ? 2 : 1;
    } else {
      text += bytes ? Buffer.from(character).toString('latin1') : character;
      offset += character.length;
    }
  }
  const end = offset + mark.length;
  const value = bytes ? Buffer.from(text, 'latin1') : text;
  return {kind: 'quoted', text: source.slice(start, end), start, end, value};
}
