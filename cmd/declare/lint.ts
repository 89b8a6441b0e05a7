import type {Command} from 'commander';
import type {LintOptions} from '../lint.js';
import {type CommandContext, kubeVersionOption, outputOption, withExamples} from '../shared/flags.js';

export function declareLint(program: Command, {io, finish}: CommandContext): void {
  withExamples(
    program
      .command('lint')
      .summary('Find every problem in a repository')
      .description(
        'Run every check of render and report each problem with its place and the way out. ' +
          'A sound repository gets a summary, with the split of each tenant-wide quota. Exits 1 on an error.',
      )
      .argument('<path...>', 'files and folders, or - for standard input')
      .addOption(outputOption(['json', 'github']))
      .option('--strict', 'fail on warnings too')
      .addOption(kubeVersionOption())
      .action(async (paths: string[], options: LintOptions) =>
        finish(await (await import('../lint.js')).lint(paths, options, io)),
      ),
    {
      'Check a folder': 'kubectl capsule lint tenants',
      'Annotate a pull request from GitHub Actions, and fail on warnings':
        'kubectl capsule lint tenants -o github --strict',
      'Check what a Helm chart makes': 'helm template chart | kubectl capsule lint -',
    },
  );
}
