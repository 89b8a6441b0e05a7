import type {Command} from 'commander';
import type {CordonOptions} from '../cordon.js';
import {
  type CommandContext,
  kubeVersionOption,
  withConnection,
  withExamples,
  withGit,
} from '../shared/flags.js';

export function declareCordon(program: Command, {io, finish}: CommandContext): void {
  const declare = (verb: string, summary: string, detail: string): Command =>
    withConnection(
      withGit(
        program
          .command(verb)
          .summary(summary)
          .description(`${summary}. ${detail}`)
          .argument('<tenant>', 'the name of the tenant'),
      )
        .option('--dry-run', 'say what would change, and change nothing')
        .addOption(kubeVersionOption()),
    ).action(async (name: string, options: CordonOptions) =>
      finish(await (await import('../cordon.js')).cordon(name, verb === 'cordon', options, io)),
    );

  withExamples(
    declare(
      'cordon',
      'Freeze a tenant, at once or in Git',
      'Without --git it acts on the cluster and returns when the cordon is in force. No sync lifts that one: only uncordon does.',
    ),
    {
      'Freeze a tenant now': 'kubectl capsule cordon solar',
      'Freeze it in Git, on a new branch to be reviewed': 'kubectl capsule cordon solar --git tenants --push',
    },
  );
  withExamples(
    declare(
      'uncordon',
      'Let a tenant write again',
      'It lifts the cordon on the cluster, or with --git the one in Git.',
    ),
    {
      'Lift the cordon on the cluster': 'kubectl capsule uncordon solar',
      'Lift the one in Git, straight on main': 'kubectl capsule uncordon solar --git tenants --branch main',
    },
  );
}
