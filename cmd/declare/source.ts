import type {Command} from 'commander';
import type {InitOptions} from '../init.js';
import type {LintOptions} from '../lint.js';
import {type Context, kubeVersionOption, outputOption, withExamples} from './command.js';

export function declareSourceCommands(program: Command, {io, finish}: Context): void {
  withExamples(
    program
      .command('init')
      .summary('Start a repository of tenants')
      .description('Write a small repository with one tenant. No existing file is replaced.')
      .argument('<dir>', 'the folder to write to; it is made if need be')
      .addOption(kubeVersionOption())
      .action(async (dir: string, options: InitOptions) =>
        finish(await (await import('../init.js')).init(dir, options, io)),
      ),
    {
      'Start a repository': 'kubectl capsule init tenants',
      'Start one for a cluster on Kubernetes 1.34': 'kubectl capsule init tenants --kube-version 1.34',
    },
  );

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
