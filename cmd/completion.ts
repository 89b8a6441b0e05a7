import {helperFor, installHelper} from '../lib/features/completion/helper.js';
import type {Io} from '../lib/util/io.js';
import type {PluginName} from '../lib/util/plugin-name.js';
import {printable} from '../lib/util/terminal.js';

export type CompletionOptions = {dir?: string; print?: boolean};

export async function completion(
  {dir, print}: CompletionOptions,
  io: Io,
  plugin?: PluginName,
): Promise<number> {
  if (print) {
    io.stdout.write(helperFor(process.platform, plugin).text);
    return 0;
  }
  const {file, written, onPath} = await installHelper(dir, io.env, process.platform, plugin);
  io.stdout.write(`${printable(file)} ${written ? 'created' : 'is already in place'}\n`);
  if (!onPath) io.stderr.write('warning: its folder is not on PATH, so kubectl will not find it yet\n');
  io.stderr.write("It works wherever kubectl's own completion does: see `kubectl completion --help`.\n");
  return 0;
}
