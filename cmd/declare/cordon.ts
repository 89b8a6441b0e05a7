import type {Command} from 'commander';
import type {GitOptions} from '../../lib/features/edit/commit.js';
import {type CommandContext, kubeVersionOption, withExamples, withGit} from '../shared/flags.js';

export function declareCordon(program: Command, {io, finish}: CommandContext): void {
  const declare = (verb: string, description: string, cordoned: boolean): Command =>
    withGit(program.command(verb).description(description).argument('<tenant>', 'the name of the tenant'), {
      required: true,
    })
      .option('--dry-run', 'show the edit and its effect, and commit nothing')
      .addOption(kubeVersionOption())
      .action(async (name: string, options: GitOptions) =>
        finish(await (await import('../cordon.js')).cordon(name, cordoned, options, io)),
      );

  withExamples(declare('cordon', 'Commit a change that freezes a tenant', true), {
    'Freeze a tenant, on a new branch to be reviewed': 'kubectl capsule cordon solar --git tenants --push',
    'See the edit first': 'kubectl capsule cordon solar --git tenants --dry-run',
  });
  withExamples(declare('uncordon', 'Commit a change that lets a tenant write again', false), {
    'Thaw a tenant, straight on main': 'kubectl capsule uncordon solar --git tenants --branch main',
  });
}
