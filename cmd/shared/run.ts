import {basename} from 'node:path';
import {type Command, CommanderError} from 'commander';
import type {PluginName} from '../../lib/util/plugin-name.js';
import {UserError} from '../../lib/util/errors.js';
import type {Io} from '../../lib/util/io.js';
import {printableLines} from '../../lib/util/terminal.js';
import type {CommandContext} from './flags.js';
import {asKubectlReads} from './kubectl-args.js';
import {adaptOutput} from './output.js';

type ProgramFactory = (context: CommandContext) => Command;

/** Runs one command line and returns its exit code: 0 for yes, 1 for no, 2 for "could not find out". */
export async function run(
  createProgram: ProgramFactory,
  args: string[],
  given: Io,
  plugin: PluginName = 'capsule',
): Promise<number> {
  let exitCode = 0;
  const {io, prepare, flush} = adaptOutput(given, plugin);
  try {
    const program = createProgram({io, plugin, finish: code => (exitCode = code)});
    // The sidecar and the webhook print only for programs.
    program.hook('preAction', (_, command) => prepare(command, !program.name().startsWith('kubectl')));
    try {
      await program.parseAsync(asKubectlReads(program, args), {from: 'user'});
    } finally {
      flush();
    }
    return exitCode;
  } catch (error) {
    return report(error, io);
  }
}

/** By the file that was run, which under krew is a link to the executable. */
function calledAs(): PluginName {
  const files = [process.argv0, process.argv[1] ?? ''].map(file => basename(file));
  return files.some(file => file.includes('-capsule_gitops')) ? 'capsule-gitops' : 'capsule';
}

function report(error: unknown, io: Io): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof UserError) {
    io.stderr.write(printableLines(`error: ${error.message}\n${error.fix ? `  fix: ${error.fix}\n` : ''}`));
    return error.exitCode;
  }
  const detail = io.env['CAPSULE_DEBUG'] && error instanceof Error ? error.stack : String(error);
  io.stderr.write(
    printableLines(
      `internal error: ${detail}\n  This is a bug of ours. Please report it, run with CAPSULE_DEBUG=1.\n`,
    ),
  );
  return 2;
}

/** Runs this process's command line. */
export function main(createProgram: ProgramFactory): void {
  for (const stream of [process.stdout, process.stderr]) {
    // A reader that has seen enough, such as `head`, is no error, and must not cut short a change under way.
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code === 'EPIPE') return;
      if (stream === process.stdout)
        process.stderr.write(`error: cannot write the output: ${error.message}\n`);
      process.exit(2);
    });
  }
  void run(createProgram, process.argv.slice(2), process, calledAs()).then(code => (process.exitCode = code));
}

/** kubectl passes its completion helper the words after the plugin's name. They are text to complete, not flags of ours. */
export function completing(createProgram: ProgramFactory): void {
  process.argv.splice(2, 0, '__complete', '--');
  main(createProgram);
}
