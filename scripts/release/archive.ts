import {chmodSync, readdirSync, renameSync} from 'node:fs';
import {join} from 'node:path';
import {create} from 'tar';

/** Packs the files of a folder. The bytes depend on nothing but their names and contents. */
export function writeArchive(folder: string, executable: string, file: string): void {
  const names = readdirSync(folder).sort();
  for (const name of names) chmodSync(join(folder, name), name === executable ? 0o755 : 0o644);
  // An archive that was cut short must never be summed.
  const partial = `${file}.partial`;
  create(
    {file: partial, cwd: folder, gzip: true, portable: true, mtime: new Date('2000-01-01'), sync: true},
    names,
  );
  renameSync(partial, file);
}
