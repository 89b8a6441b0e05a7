import {type Command, Option} from 'commander';
import type {CompletionOptions} from '../completion.js';
import {type CommandContext, withExamples} from '../shared/flags.js';

export function declareCompletion(program: Command, {io, plugin, finish}: CommandContext): void {
  const completion = program
    .command('completion')
    .description("Set up the helper through which kubectl's shell completion reaches this plugin")
    .option('--dir <dir>', 'the folder on PATH to put it in (default: that of kubectl-capsule)')
    .addOption(new Option('--print', 'print the helper, and write nothing').conflicts('dir'))
    .action(async (options: CompletionOptions) =>
      finish(await (await import('../completion.js')).completion(options, io, plugin)),
    );
  withExamples(completion, {
    'After an install through krew': 'kubectl capsule completion',
    'Put the helper in a folder of your own': 'kubectl capsule completion --dir ~/.local/bin',
  });

  program
    .command('__complete', {hidden: true})
    .argument('[words...]')
    .action(async (words: string[]) =>
      finish(await (await import('../complete.js')).complete(program, words, io)),
    );
}
