import {realpathSync, statSync} from 'node:fs';
import {basename, dirname} from 'node:path';
import type {Io} from '../../util/io.js';
import {failed, readFile, readStream, unreadable} from './file.js';
import {buildKustomization} from './kustomize.js';
import type {Documents} from './objects.js';
import {type Ignore, ignoredBy, ignoring, kustomizationNames, walk, type WalkEntry} from './walk.js';

export type ReadOptions = Pick<Io, 'stdin' | 'env'> & {
  /** Globs to leave out, relative to each folder that is given. Those in a `capsule.yaml` always apply. */
  ignore?: readonly string[];
  /** Takes the last of a key that appears twice, with a warning, as kubectl and Helm do. */
  lastKeyWins?: boolean;
};

export const stdinName = '<stdin>';

/** Whether a document's `file` says that Kustomize built it. */
export function isBuilt(file: string): boolean {
  return kustomizationNames.includes(basename(file));
}

async function readFound(found: WalkEntry[], {env, lastKeyWins}: ReadOptions): Promise<Documents[]> {
  const parts = [];
  // Settings are read beside a kustomization, which may list them too.
  const listsSettings = new Map<string, boolean>();
  for (const input of found) {
    const folder = dirname(input.path);
    if (input.type === 'kustomization') {
      const part = await buildKustomization(input, env);
      listsSettings.set(
        folder,
        part.documents.some(({value}) => value.kind === 'Settings'),
      );
      parts.push(part);
      continue;
    }
    const part = readFile({...input, lastKeyWins});
    const listed = listsSettings.get(folder);
    if (listed !== undefined)
      part.documents = part.documents.filter(({value}) => value.kind === 'Settings' && !listed);
    parts.push(part);
  }
  return parts;
}

async function readPath(
  path: string,
  options: ReadOptions,
  ignores: Ignore[],
  seen: Set<string>,
): Promise<Documents[]> {
  const {lastKeyWins} = options;
  if (path === '-') return [await readStream({path: stdinName, file: stdinName, lastKeyWins}, options.stdin)];
  let stats;
  try {
    stats = statSync(path);
  } catch (error) {
    return [failed(unreadable(path, error))];
  }

  const input = {path, file: basename(path), lastKeyWins};
  if (stats.isDirectory() || isBuilt(path)) {
    const folder = stats.isDirectory() ? path : dirname(path);
    const given = options.ignore?.length ? [ignoring(options.ignore, folder)] : [];
    const {found, diagnostics} = walk(
      folder,
      [...ignores, ...given],
      seen,
      options.env['ARGOCD_APP_SOURCE_PATH'],
    );
    return [{documents: [], diagnostics}, ...(await readFound(found, options))];
  }
  if (!stats.isFile()) return [await readStream({...input, file: stdinName})];
  const real = realpathSync(path);
  if (seen.has(real)) return [];
  seen.add(real);
  return [readFile(input)];
}

/** The Kubernetes objects in files, folders and standard input (`-`). A file that is named twice is read once. */
export async function readDocuments(paths: readonly string[], options: ReadOptions): Promise<Documents> {
  const ignores = paths.flatMap(ignoredBy);
  const seen = new Set<string>();
  const parts: Documents[][] = [];
  for (const path of new Set(paths)) parts.push(await readPath(path, options, ignores, seen));
  return {
    documents: parts.flat().flatMap(part => part.documents),
    diagnostics: parts.flat().flatMap(part => part.diagnostics),
  };
}
