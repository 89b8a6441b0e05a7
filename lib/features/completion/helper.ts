import {accessSync, constants} from 'node:fs';
import {mkdir, readFile, writeFile} from 'node:fs/promises';
import {delimiter, dirname, join, resolve} from 'node:path';
import {messageOf, Refusal} from '../../util/errors.js';
import type {Io} from '../../util/io.js';

const helperName = 'kubectl_complete-capsule';

/** The helper calls the plugin by name, not by path, so that it survives an upgrade. */
export function helperFor(platform: NodeJS.Platform): {name: string; text: string} {
  return platform === 'win32'
    ? {name: `${helperName}.cmd`, text: '@kubectl-capsule __complete -- %*\r\n'}
    : {name: helperName, text: '#!/bin/sh\nexec kubectl-capsule __complete -- "$@"\n'};
}

/** Writes the helper into `dir`, or else beside the plugin. It never replaces a file. */
export async function installHelper(
  dir: string | undefined,
  env: Io['env'],
  platform: NodeJS.Platform,
): Promise<{file: string; written: boolean; onPath: boolean}> {
  const folders = (env['PATH'] ?? env['Path'] ?? '')
    .split(delimiter)
    .filter(Boolean)
    .map(entry => resolve(entry));
  const endings = platform === 'win32' ? ['.exe', '.cmd'] : [''];
  const lookUp = (program: string): string | undefined =>
    folders.flatMap(folder => endings.map(ending => join(folder, program + ending))).find(isExecutable);

  const installed = dir === undefined ? lookUp(helperName) : undefined;
  if (installed) return {file: installed, written: false, onPath: true};

  const plugin = lookUp('kubectl-capsule');
  if (!plugin)
    throw new Refusal(
      'kubectl-capsule is not on PATH',
      'put it there, so that kubectl and the helper can find it',
    );

  const {name, text} = helperFor(platform);
  const folder = resolve(dir ?? dirname(plugin));
  const file = join(folder, name);
  const written = (await readFile(file, 'utf8').catch(() => undefined)) !== text;
  if (written) {
    try {
      await mkdir(folder, {recursive: true});
      await writeFile(file, text, {mode: 0o755, flag: 'wx'});
    } catch (error) {
      throw new Refusal(
        `cannot write ${file}: ${messageOf(error)}`,
        'name another folder on PATH with --dir',
      );
    }
  }
  return {file, written, onPath: folders.includes(folder)};
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
