// Writes a folder of rendered manifests. It changes or removes only files that start with our header.
import {
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import {dirname, join} from 'node:path';
import {renderedHeader} from '../../lib/compiler/format/names.js';
import {filesOf, sharedFolder, tenantFolder, tenantsFolder} from '../../lib/compiler/render/files.js';
import {isWhole, type Parts} from '../../lib/compiler/render/parts.js';
import type {Rendering} from '../../lib/compiler/render/render.js';
import {messageOf, Refusal} from '../../lib/util/errors.js';
import {yamlDocument} from '../../lib/util/yaml-writer.js';

export type Tally = {written: number; unchanged: number; removed: number};

/** Brings the chosen parts of the folder to the rendering. Every refusal comes before the first change. */
export function writeOutputDir(folder: string, rendering: Rendering, parts: Parts): Tally {
  const roots = isWhole(parts)
    ? [sharedFolder, tenantsFolder]
    : [...(parts.shared ? [sharedFolder] : []), ...[...rendering.tenants.keys()].map(tenantFolder)];
  try {
    const files = filesOf(rendering);
    checkFolders(folder, files.keys());

    const changed = new Map<string, string>();
    for (const [path, object] of files) {
      const text = `${renderedHeader}\n${yamlDocument(object)}`;
      if (textToReplace(join(folder, path)) !== text) changed.set(path, text);
    }
    const stale = roots
      .flatMap(root => filesUnder(folder, root))
      .filter(path => !files.has(path) && isOurs(join(folder, path)));

    for (const [path, text] of changed) writeWhole(join(folder, path), text);
    for (const path of stale) removeWithEmptyParents(folder, path);
    return {written: changed.size, unchanged: files.size - changed.size, removed: stale.length};
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new Refusal(
      `cannot write to ${folder}: ${messageOf(error)}`,
      'name a folder that you may write to, and render again',
    );
  }
}

/** A link would lead our writes out of the folder. */
function checkFolders(folder: string, paths: Iterable<string>): void {
  const parents = new Set<string>();
  for (const path of paths)
    for (let parent = dirname(path); parent !== '.'; parent = dirname(parent)) parents.add(parent);
  for (const parent of [...parents].sort()) {
    if (lstatSync(join(folder, parent), {throwIfNoEntry: false})?.isDirectory() === false)
      throw new Refusal(
        `${join(folder, parent)} is a link or a file, where a folder is needed`,
        'remove it, or name another --output-dir',
      );
  }
}

function textToReplace(file: string): string | undefined {
  const stats = lstatSync(file, {throwIfNoEntry: false});
  if (!stats) return undefined;
  const text = stats.isFile() ? readFileSync(file, 'utf8') : '';
  if (text.startsWith(renderedHeader)) return text;
  throw new Refusal(
    `${file} is in the way, and was not written by render`,
    'move it, or name another --output-dir',
  );
}

function isOurs(file: string): boolean {
  return file.endsWith('.yaml') && readFileSync(file, 'utf8').startsWith(renderedHeader);
}

/** Follows no link. */
function filesUnder(folder: string, path: string): string[] {
  if (!lstatSync(join(folder, path), {throwIfNoEntry: false})?.isDirectory()) return [];
  return readdirSync(join(folder, path), {withFileTypes: true}).flatMap(entry =>
    entry.isFile() ? [`${path}/${entry.name}`] : filesUnder(folder, `${path}/${entry.name}`),
  );
}

/** Through a rename, so that an interruption leaves no half of a manifest. */
function writeWhole(file: string, text: string): void {
  const partial = `${file}.partial`;
  mkdirSync(dirname(file), {recursive: true});
  rmSync(partial, {force: true});
  writeFileSync(partial, text, {flag: 'wx'});
  renameSync(partial, file);
}

function removeWithEmptyParents(folder: string, path: string): void {
  rmSync(join(folder, path));
  for (
    let parent = dirname(path);
    parent !== '.' && readdirSync(join(folder, parent)).length === 0;
    parent = dirname(parent)
  )
    rmdirSync(join(folder, parent));
}
