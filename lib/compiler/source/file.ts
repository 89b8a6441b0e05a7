import {createReadStream, readFileSync, statSync} from 'node:fs';
import type {Readable} from 'node:stream';
import {type Diagnostic, errorAt, startOf} from '../../util/diagnostic.js';
import {messageOf} from '../../util/errors.js';
import {decodeText} from './decode.js';
import {limits} from './limits.js';
import {type Documents, parseObjects} from './objects.js';

/** `path` opens the file and names it in messages; `file` is its name in the output. */
export type InputFile = {path: string; file: string; lastKeyWins?: boolean};

export function failed(diagnostic: Diagnostic): Documents {
  return {documents: [], diagnostics: [diagnostic]};
}

export function tooLarge(path: string): Diagnostic {
  const message = `this input is larger than ${limits.bytes / 2 ** 20} MiB`;
  return errorAt(startOf(path), 'too-large', message, 'split it, or list it under ignore in Settings');
}

export function unreadable(path: string, error: unknown): Diagnostic {
  const at = startOf(path);
  switch ((error as NodeJS.ErrnoException).code) {
    case 'ENOENT':
    case 'ENOTDIR':
      return errorAt(at, 'unreadable', 'no such file or folder', 'check the path, or where the link points');
    case 'ELOOP':
      return errorAt(at, 'symlink', 'this link leads round in a loop', 'remove the link');
    default:
      return errorAt(at, 'unreadable', `cannot read it: ${messageOf(error)}`, 'check its permissions');
  }
}

export function parseBytes(bytes: Buffer, {path, file, lastKeyWins}: InputFile): Documents {
  const text = decodeText(bytes, path);
  return typeof text === 'string' ? parseObjects(text, path, file, lastKeyWins) : failed(text);
}

/** Reads an ordinary file. It blocks, which for thousands of small files is several times faster. */
export function readFile(input: InputFile): Documents {
  let bytes;
  try {
    if (statSync(input.path).size > limits.bytes) return failed(tooLarge(input.path));
    bytes = readFileSync(input.path);
  } catch (error) {
    return failed(unreadable(input.path, error));
  }
  return parseBytes(bytes, input);
}

/** Reads standard input, or a pipe such as `<(helm template .)`. */
export async function readStream(input: InputFile, stream?: Readable): Promise<Documents> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of stream ?? createReadStream(input.path)) {
      const bytes = Buffer.from(chunk);
      size += bytes.length;
      if (size > limits.bytes) return failed(tooLarge(input.path));
      chunks.push(bytes);
    }
  } catch (error) {
    return failed(unreadable(input.path, error));
  }
  return parseBytes(Buffer.concat(chunks), input);
}
