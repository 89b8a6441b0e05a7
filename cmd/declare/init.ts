import type {Command} from 'commander';
import type {InitOptions} from '../init.js';
import {type CommandContext, kubeVersionOption, withExamples} from '../shared/flags.js';

export function declareInit(program: Command, {io, finish}: CommandContext): void {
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
}
