import {existsSync, lstatSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {decodeText} from '../../compiler/source/decode.js';
import {pathWithin} from '../../compiler/source/git.js';
import {Refusal} from '../../util/errors.js';

export type FileChange = {path: string; before: string | undefined; after: string};

/** Edits to a temporary copy of a repository. */
export class Draft {
  readonly #originals = new Map<string, Buffer | undefined>();

  /** `folder` holds the tenants, and lies in `root`. Both are absolute, as are the files that methods take. */
  constructor(
    readonly root: string,
    readonly folder: string,
  ) {}

  read(file: string): string {
    return decode(readFileSync(file));
  }

  /** Rewrites a file in the encoding that it has. */
  edit(file: string, change: (text: string) => string): void {
    const path = this.#pathOf(file);
    const bytes = readFileSync(file);
    const text = decode(bytes);
    const encode = encoders.find(candidate => candidate(text).equals(bytes));
    if (!encode) throw new Refusal(`${path} is neither UTF-8 nor UTF-16`, 'convert it to UTF-8');
    if (!this.#originals.has(path)) this.#originals.set(path, bytes);
    writeFileSync(file, encode(change(text)));
  }

  create(file: string, text: string): void {
    const path = this.#pathOf(file);
    writeFileSync(file, text, {flag: 'wx'});
    this.#originals.set(path, undefined);
  }

  /** A link that leads nowhere counts too. */
  has(file: string): boolean {
    return existsSync(file) || lstatSync(file, {throwIfNoEntry: false}) !== undefined;
  }

  undo(): void {
    for (const [path, bytes] of this.#originals) {
      if (bytes) writeFileSync(join(this.root, path), bytes);
      else rmSync(join(this.root, path));
    }
    this.#originals.clear();
  }

  changes(): FileChange[] {
    return [...this.#originals]
      .map(([path, bytes]) => ({
        path,
        before: bytes && decode(bytes),
        after: this.read(join(this.root, path)),
      }))
      .filter(({before, after}) => before !== after);
  }

  // Writing through a link that leaves the copy would change a real file.
  #pathOf(file: string): string {
    const path = pathWithin(this.root, file);
    if (path === undefined)
      throw new Refusal(`${file} is a link that leads out of the repository`, 'make this change by hand');
    return path;
  }
}

/** Without the byte-order mark. A file that is no text reads as empty. */
function decode(bytes: Buffer): string {
  const text = decodeText(bytes, '');
  return typeof text === 'string' ? text.replace(/^\uFEFF/, '') : '';
}

const encoders = [
  (text: string) => Buffer.from(text, 'utf8'),
  (text: string) => Buffer.from(text, 'utf16le'),
  (text: string) => Buffer.from(text, 'utf16le').swap16(),
].flatMap(encode => [encode, (text: string) => encode(`\uFEFF${text}`)]);
