import type {Command} from 'commander';
import type {RenderOptions} from '../render.js';
import {
  collect,
  type CommandContext,
  kubeVersionOption,
  outputOption,
  withExamples,
} from '../shared/flags.js';

export function declareRender(program: Command, {io, finish}: CommandContext): void {
  const command = program
    .command('render')
    .description('Print the Kubernetes objects that enforce the Tenants of a repository')
    .argument('<path...>', 'folders or files of Tenants, or - for standard input')
    .addOption(outputOption(['yaml', 'json']))
    .option(
      '--output-dir <dir>',
      'write a YAML file for each object, and remove those that are no longer rendered',
    )
    .option('--shared', 'only the objects that belong to no tenant')
    .option('--tenant <name>', 'only the objects of this tenant; repeat it for several', collect)
    .option('--strict', 'fail on warnings too')
    .addOption(kubeVersionOption())
    .action(async (paths: string[], options: RenderOptions) =>
      finish(await (await import('../render.js')).render(paths, options, io)),
    );
  withExamples(command, {
    'See what a repository comes to': 'kubectl capsule render tenants',
    'See the objects of one tenant': 'kubectl capsule render tenants --tenant solar',
    'Keep a folder of manifests for Flux': 'kubectl capsule render tenants --output-dir rendered',
    'Render Tenants that Helm makes': 'helm template chart | kubectl capsule render -',
  });
}
