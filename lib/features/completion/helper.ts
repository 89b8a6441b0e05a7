import {accessSync, constants} from 'node:fs';
import {mkdir, readFile, writeFile} from 'node:fs/promises';
import {delimiter, dirname, join, resolve} from 'node:path';
import {messageOf, Refusal} from '../../util/errors.js';
import type {Io} from '../../util/io.js';
import {fileNameOf, type PluginName} from '../../util/plugin-name.js';

/** The helper calls the plugin by name, not by path, so that it survives an upgrade. */
export function helperFor(
  platform: NodeJS.Platform,
  plugin: PluginName = 'capsule',
): {name: string; text: string} {
  const [name, program] = [fileNameOf('kubectl_complete', plugin), fileNameOf('kubectl', plugin)];
  return platform === 'win32'
    ? {name: `${name}.cmd`, text: `@${program} __complete -- %*\r\n`}
    : {name, text: `#!/bin/sh\nexec ${program} __complete -- "$@"\n`};
}

/** Writes the helper into `dir`, or else beside the plugin. It never replaces a file. */
export async function installHelper(
  dir: string | undefined,
  env: Io['env'],
  platform: NodeJS.Platform,
  plugin: PluginName = 'capsule',
): Promise<{file: string; written: boolean; onPath: boolean}> {
  const folders = (env['PATH'] ?? env['Path'] ?? '')
    .split(delimiter)
    .filter(Boolean)
    .map(entry => resolve(entry));
  const endings = platform === 'win32' ? ['.exe', '.cmd'] : [''];
  const lookUp = (program: string): string | undefined =>
    folders.flatMap(folder => endings.map(ending => join(folder, program + ending))).find(isExecutable);

  const installed = dir === undefined ? lookUp(fileNameOf('kubectl_complete', plugin)) : undefined;
  if (installed) return {file: installed, written: false, onPath: true};

  const program = lookUp(fileNameOf('kubectl', plugin));
  if (!program)
    throw new Refusal(
      `${fileNameOf('kubectl', plugin)} is not on PATH`,
      'put it there, so that kubectl and the helper can find it',
    );

  const {name, text} = helperFor(platform, plugin);
  const folder = resolve(dir ?? dirname(program));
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
