import {lstat, mkdir, rm, writeFile} from 'node:fs/promises';
import {dirname, join} from 'node:path';
import {settingsOf} from '../lib/compiler/model/load/settings.js';
import {starterFiles} from '../lib/features/init/starter.js';
import {messageOf, Refusal} from '../lib/util/errors.js';
import type {Io} from '../lib/util/io.js';
import {printableLines, shellWord} from '../lib/util/terminal.js';

export type InitOptions = {kubeVersion?: string};

/** Writes all the files or none. */
async function writeNew(files: [path: string, text: string][]): Promise<void> {
  const made: string[] = [];
  try {
    for (const [path, text] of files) {
      const folder = await mkdir(dirname(path), {recursive: true});
      if (folder) made.push(folder);
      await writeFile(path, text, {flag: 'wx'});
      made.push(path);
    }
  } catch (error) {
    for (const path of made.reverse()) await rm(path, {recursive: true, force: true});
    throw new Refusal(
      `cannot write the repository: ${messageOf(error)}`,
      'name a folder that you can write to',
    );
  }
}

export async function init(dir: string, options: InitOptions, io: Io): Promise<number> {
  const {kubeVersion} = settingsOf({}, options.kubeVersion);
  const files = Object.entries(starterFiles(kubeVersion)).map(([name, text]): [string, string] => [
    join(dir, name),
    text,
  ]);
  for (const [path] of files) {
    const isThere = await lstat(path).then(Boolean, () => false);
    if (isThere) throw new Refusal(`${path} is already there, so nothing was written`, 'name a new folder');
  }
  await writeNew(files);

  io.stdout.write(printableLines(files.map(([path]) => `${path}\n`).join('')));
  const next = ['lint', 'render', 'apply'].map(command => `  kubectl capsule ${command} ${shellWord(dir)}\n`);
  io.stderr.write(
    printableLines(
      `\nName your own owners in ${join(dir, 'tenants', 'solar.yaml')}, then:\n${next.join('')}`,
    ),
  );
  return 0;
}
