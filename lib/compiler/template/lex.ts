import {quoted} from '../../util/text.js';
import {TemplateError, unsupported} from './errors.js';

export type Token = {
  type: 'text' | 'open' | 'close' | 'word' | 'field' | 'variable' | 'string' | 'number' | 'sign' | 'end';
  /** As written, or for a string what it means. */
  text: string;
  at: number;
  /** Arguments need white space between them, and the fields of a chain must have none. */
  spaced: boolean;
};

const isSpace = (character = ''): boolean => character !== '' && ' \t\r\n'.includes(character);
const patterns: [Token['type'], RegExp][] = [
  ['number', /(?:[-+\d]|\.\d)(?:[eEpP][-+]|[\w.])*/y],
  ['field', /\.[\p{L}\p{Nd}_]*/uy],
  ['variable', /\$[\p{L}\p{Nd}_]*/uy],
  ['word', /[\p{L}\p{Nd}_]+/uy],
  ['string', /"(?:[^"\\\n]|\\[^\n])*"|`[^`]*`/y],
  ['sign', /:=|=(?!=)|[|(),]/y],
];
const escapes = new Map([...'abfnrtv"\\'].map((letter, at) => [letter, '\x07\b\f\n\r\t\v"\\'[at]]));

/** Comments and the white space that `{{-` and `-}}` remove are left out. */
function lex(text: string): Token[] {
  const tokens: Token[] = [];
  let at = 0;

  function refuse(offset: number, message: string, fix: string): never {
    throw new TemplateError(unsupported(message, fix), text, offset);
  }

  function skipSpace(): void {
    while (isSpace(text[at])) at++;
  }

  /** Steps over `}}`, if that is next. */
  function closes(): boolean {
    const trims = isSpace(text[at]) && text.startsWith('-}}', at + 1);
    if (!trims && !text.startsWith('}}', at)) return false;
    at += trims ? 4 : 2;
    if (trims) skipSpace();
    return true;
  }

  function comment(open: number): void {
    const end = text.indexOf('*/', at + 2);
    at = end + 2;
    if (end < 0 || !closes()) refuse(open, 'this comment is not closed', 'end it with */}} or */ -}}');
  }

  function action(open: number): void {
    if (!text.includes('}}', at)) refuse(open, 'this {{ is not closed', 'end it with }}');
    tokens.push({type: 'open', text: '{{', at: open, spaced: false});
    for (let start = at, spaced = false; ; start = at) {
      if (closes()) return void tokens.push({type: 'close', text: '}}', at: start, spaced});
      if (at >= text.length) refuse(open, 'this {{ is not closed', 'end it with }}');
      const space = isSpace(text[at]);
      if (space) at++;
      else tokens.push(token(spaced));
      spaced = space;
    }
  }

  function token(spaced: boolean): Token {
    const start = at;
    for (const [type, pattern] of patterns) {
      pattern.lastIndex = start;
      const [written] = pattern.exec(text) ?? [];
      if (written === undefined) continue;
      at += written.length;
      const isName = type === 'field' || type === 'variable' || type === 'word';
      if (isName && /^[^ \t\r\n.,|:()}]/.test(text.charAt(at))) misplaced(at, type);
      return {type, text: type === 'string' ? unquoted(written, start) : written, at: start, spaced};
    }
    return misplaced(start);
  }

  function misplaced(offset: number, after?: Token['type']): never {
    const character = String.fromCodePoint(text.codePointAt(offset) ?? 0);
    if (!after && /["`]/.test(character))
      refuse(offset, 'this string is not closed', `end it with ${character}`);
    let fix = 'remove it, or write {{ "{{" }} for braces that are not a template';
    if (character === "'") fix = 'put a string in double quotes or backticks';
    else if (text.startsWith('/*', offset)) fix = 'start a comment with {{/* or {{- /*';
    else if (text.startsWith('==', offset)) fix = 'compare with eq, as in eq .a "b"';
    else if (after && (/["`$=]/.test(character) || text.startsWith('-}}', offset)))
      fix = 'put a space before it';
    else if (after === 'field') fix = 'read such a key with index, as in index .labels "example.com/team"';
    return refuse(offset, `${JSON.stringify(character)} cannot stand here in a template`, fix);
  }

  function unquoted(written: string, start: number): string {
    const inside = written.slice(1, -1);
    if (written.startsWith('`')) return inside.replaceAll('\r', '');
    const escape = /\\(x[\da-fA-F]{2}|[0-7]{3}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[^])/g;
    return inside.replace(escape, (whole, code: string, offset: number) => {
      const point = /^\d/.test(code) ? parseInt(code, 8) : parseInt(code.slice(1), 16);
      // Past 127, \x and octal escapes are bytes and not characters.
      const fits = /^u/i.test(code) ? point <= 0x10ffff && (point < 0xd800 || point > 0xdfff) : point < 128;
      return (
        (code.length > 1 && fits ? String.fromCodePoint(point) : escapes.get(code)) ??
        refuse(
          start + 1 + offset,
          `the escape ${quoted(whole)} is not supported`,
          'double the backslash, or put the string in backticks',
        )
      );
    });
  }

  while (at < text.length) {
    const found = text.indexOf('{{', at);
    const open = found < 0 ? text.length : found;
    const trims = text[open + 2] === '-' && isSpace(text[open + 3]);
    let end = open;
    while (trims && end > at && isSpace(text[end - 1])) end--;
    if (end > at) tokens.push({type: 'text', text: text.slice(at, end), at, spaced: false});
    if (found < 0) break;
    at = open + (trims ? 4 : 2);
    if (text.startsWith('/*', at)) comment(open);
    else action(open);
  }
  return tokens;
}

/** The tokens of a template, read one by one. */
export class Tokens {
  private readonly all: Token[];
  private position = 0;

  constructor(readonly text: string) {
    this.all = lex(text);
  }

  peek(ahead = 0): Token {
    return this.all[this.position + ahead] ?? {type: 'end', text: '', at: this.text.length, spaced: false};
  }

  next(): Token {
    const token = this.peek();
    this.position++;
    return token;
  }

  /** Whether this keyword or sign is there, and not a string that spells it. */
  sees(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && token.type !== 'string' && token.type !== 'text';
  }

  skips(text: string): boolean {
    return this.sees(text) && Boolean(this.next());
  }

  expect(text: string): void {
    if (!this.skips(text)) this.unexpected(text);
  }

  unexpected(wanted: string): never {
    const {text, at, type} = this.peek();
    const found = type === 'string' ? 'a string' : quoted(text);
    this.refuse(
      at,
      `the template has ${found} where it needs ${wanted}`,
      'see docs/templates.md for the syntax',
    );
  }

  refuse(at: number, message: string, fix: string): never {
    throw new TemplateError(unsupported(message, fix), this.text, at);
  }
}
