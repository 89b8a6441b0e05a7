import type {Command} from 'commander';
import type {ExportOptions} from '../export.js';
import {type CommandContext, outputOption, withConnection, withExamples} from '../shared/flags.js';

export function declareExport(program: Command, {io, finish}: CommandContext): void {
  const exporter = program
    .command('export')
    .summary('Write a repository from a cluster that Capsule runs')
    .description(
      'Write a repository from a cluster that Capsule runs, and report what will be enforced differently. It only reads the cluster. Exits 1 if the repository needs a decision before it renders.',
    )
    .argument('<dir>', 'a new or empty folder')
    .option('--with-secrets', 'also write the values of the Secrets that replications copy or read')
    .addOption(outputOption(['json']))
    .action(async (folder: string, options: ExportOptions) =>
      finish(await (await import('../export.js')).exportCluster(folder, options, io)),
    );
  withExamples(withConnection(exporter), {
    'Write the repository': 'kubectl capsule export tenants',
    'Then see what a takeover would do': 'kubectl capsule apply tenants --adopt --dry-run',
  });
}
