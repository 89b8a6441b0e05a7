import type {Command} from 'commander';
import type {ApplyOptions} from '../apply.js';
import type {DoctorOptions} from '../doctor.js';
import type {ExportOptions} from '../export.js';
import {type Context, outputOption, withConnection, withExamples} from './command.js';

export function declareClusterCommands(program: Command, {io, finish}: Context): void {
  const apply = program
    .command('apply')
    .summary('Bring a cluster to what a repository says')
    .description(
      'Bring a cluster to what a repository says: policies first, then namespaces and quotas, then access. What Git no longer renders is pruned, but never a Namespace.',
    )
    .argument('<path...>', 'files or folders; - for standard input')
    .option('-y, --yes', 'prune, or take over, without asking')
    .option('--dry-run', 'list what would change, and change nothing')
    .option('--strict', 'stop on warnings about the repository too')
    .option('--adopt', 'take over a cluster that Capsule runs')
    .option(
      '--operator-user <name>',
      "with --adopt: the username of Capsule's operator, if it runs outside the cluster",
    )
    .addOption(outputOption(['json']))
    .action(async (paths: string[], options: ApplyOptions) =>
      finish(await (await import('../apply.js')).apply(paths, options, io)),
    );
  withExamples(withConnection(apply), {
    'See what would change': 'kubectl capsule apply tenants --dry-run',
    'Apply from CI, pruning without asking': 'kubectl capsule apply tenants --yes',
    'Take over from Capsule': 'kubectl capsule apply tenants --adopt',
  });

  const exporter = program
    .command('export')
    .summary('Write a repository from a cluster that Capsule runs')
    .description(
      'Write a repository from a cluster that Capsule runs, and report what will be enforced differently. It only reads the cluster. Exits 1 if the repository needs a decision before it renders.',
    )
    .argument('<dir>', 'a new or empty folder')
    .addOption(outputOption(['json']))
    .action(async (folder: string, options: ExportOptions) =>
      finish(await (await import('../export.js')).exportCluster(folder, options, io)),
    );
  withExamples(withConnection(exporter), {
    'Write the repository': 'kubectl capsule export tenants',
    'Then see what a takeover would do': 'kubectl capsule apply tenants --adopt --dry-run',
  });

  const doctor = program
    .command('doctor')
    .summary('Check that a cluster enforces its tenants')
    .description(
      'Check that a cluster enforces its tenants. It changes nothing. Exits 1 if it finds an error.',
    )
    .argument('[path...]', 'a repository to compare the cluster with')
    .option('--strict', 'exit 1 on warnings too')
    .addOption(outputOption(['json']))
    .action(async (paths: string[], options: DoctorOptions) =>
      finish(await (await import('../doctor.js')).doctor(paths, options, io)),
    );
  withExamples(withConnection(doctor), {
    'Check the cluster': 'kubectl capsule doctor',
    'Also look for drift from a repository': 'kubectl capsule doctor tenants',
  });
}
