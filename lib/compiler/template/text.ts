// Strings that remember which of their parts the template wrote and which came from the data.
import {checkLength} from './limits.js';

export type Piece = {
  text: string;
  fromData: boolean;
  /** What the text was before it was escaped, and so what it comes to between its quotes. */
  unescaped?: string;
  /** Its lines were indented, so YAML is expected to change its white space. */
  indented?: boolean;
};

/** A string that the template wrote or built. A plain string always counts as data. */
export class Text {
  readonly pieces: Piece[] = [];
  flat = '';

  add(piece: Piece): this {
    // Empty pieces take memory too.
    checkLength(Math.max(this.flat.length + piece.text.length, this.pieces.length));
    this.pieces.push(piece);
    this.flat += piece.text;
    return this;
  }

  /** Adds text that may be YAML structure. */
  write(text: string): this {
    return text === '' ? this : this.add({text, fromData: false});
  }

  append(text: string | Text): this {
    if (typeof text === 'string') return this.add({text, fromData: true});
    for (const piece of text.pieces) this.add(piece);
    return this;
  }

  appendQuoted(mark: string, escaped: string, unescaped: string): this {
    if (escaped === '') return this.write(mark + mark);
    return this.write(mark).add({text: escaped, fromData: true, unescaped}).write(mark);
  }
}

export function isText(value: unknown): value is string | Text {
  return typeof value === 'string' || value instanceof Text;
}

export function flat(text: string | Text): string {
  return typeof text === 'string' ? text : text.flat;
}

function piecesOf(text: string | Text): readonly Piece[] {
  return typeof text === 'string' ? [{text, fromData: true}] : text.pieces;
}

export function holdsData(text: string | Text): boolean {
  return piecesOf(text).some(piece => piece.fromData);
}

export function sliced(text: string | Text, from: number, to: number): Text {
  const result = new Text();
  let start = 0;
  for (const piece of piecesOf(text)) {
    const kept = piece.text.slice(Math.max(0, from - start), Math.max(0, to - start));
    result.add(kept === piece.text ? piece : {...piece, text: kept, unescaped: undefined});
    start += piece.text.length;
  }
  return result;
}

/** Changes each piece by itself, for a change that looks at one character at a time. */
export function mapped(text: string | Text, change: (text: string) => string): Text {
  const result = new Text();
  for (const {text: part, fromData, unescaped, indented} of piecesOf(text))
    result.add({text: change(part), fromData, unescaped: unescaped && change(unescaped), indented});
  return result;
}

/** Puts spaces before every line, empty ones too. */
export function indented(text: string | Text, count: number): Text {
  checkLength(flat(text).split('\n').length * count);
  const spaces = ' '.repeat(count);
  const lineBreak = `\n${spaces}`;
  const result = new Text().write(spaces);
  for (const piece of piecesOf(text)) {
    if (!piece.text.includes('\n')) result.add(piece);
    else result.add({text: piece.text.replaceAll('\n', lineBreak), fromData: piece.fromData, indented: true});
  }
  return result;
}
