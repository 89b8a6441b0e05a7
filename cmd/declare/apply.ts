import type {Command} from 'commander';
import type {ApplyOptions} from '../apply.js';
import {type CommandContext, outputOption, withConnection, withExamples} from '../shared/flags.js';

export function declareApply(program: Command, {io, finish}: CommandContext): void {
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
}
