import {type Command, Option} from 'commander';
import type {PlanOptions} from '../plan.js';
import {
  type CommandContext,
  kubeVersionOption,
  outputOption,
  withConnection,
  withExamples,
} from '../shared/flags.js';

export function declarePlan(program: Command, {io, finish}: CommandContext): void {
  const command = program
    .command('plan')
    .description('Say what a change to the tenants means: access, rules, quotas and namespaces')
    .argument('<path...>', 'the folders or files of the tenants')
    .option('--from <revision>', 'the branch, tag or commit to compare with')
    .option('--to <revision>', 'the revision that holds the change (default: the working tree)')
    .addOption(new Option('--live', 'compare with the cluster, and judge what runs there').conflicts('from'))
    .addOption(outputOption(['text', 'markdown', 'json']))
    .option('--diff', 'also show how the objects differ')
    .option('--exit-code', 'exit with 1 if there are changes, and with 2 on any error')
    .addOption(kubeVersionOption())
    .action(async (paths: string[], options: PlanOptions) =>
      finish(await (await import('../plan.js')).plan(paths, options, io)),
    );

  withExamples(withConnection(command), {
    'See what your uncommitted edits mean': 'kubectl capsule plan tenants --from HEAD',
    'Describe a branch for its pull request':
      'kubectl capsule plan tenants --from main --to HEAD -o markdown',
    'See what a sync would do to running workloads': 'kubectl capsule plan tenants --live',
  });
}
