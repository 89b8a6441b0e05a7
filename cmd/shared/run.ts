import {type Command, CommanderError} from 'commander';
import {UserError} from '../../lib/util/errors.js';
import type {Io} from '../../lib/util/io.js';
import {printableLines} from '../../lib/util/terminal.js';
import type {CommandContext} from './flags.js';
import {asKubectlReads} from './kubectl-args.js';

type ProgramFactory = (context: CommandContext) => Command;

/** Runs one command line and returns its exit code: 0 for yes, 1 for no, 2 for "could not find out". */
export async function run(createProgram: ProgramFactory, args: string[], io: Io): Promise<number> {
  let exitCode = 0;
  try {
    const program = createProgram({io, finish: code => (exitCode = code)});
    await program.parseAsync(asKubectlReads(program, args), {from: 'user'});
    return exitCode;
  } catch (error) {
    return report(error, io);
  }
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
  void run(createProgram, process.argv.slice(2), process).then(code => (process.exitCode = code));
}
