import {existsSync, mkdirSync, readdirSync, symlinkSync} from 'node:fs';
import {basename, join} from 'node:path';
import {fileURLToPath} from 'node:url';

const dist = fileURLToPath(new URL('../../dist', import.meta.url));

/** A folder for PATH, made inside `folder`, with the programs of dist/ under the names that kubectl looks for. */
export function linkPrograms(folder: string): string {
  const bin = join(folder, 'bin');
  if (existsSync(bin) || !existsSync(dist)) return bin;
  mkdirSync(bin);
  for (const file of readdirSync(dist).filter(name => name.endsWith('.js') && name !== 'index.js'))
    symlinkSync(join(dist, file), join(bin, basename(file, '.js')));
  return bin;
}
