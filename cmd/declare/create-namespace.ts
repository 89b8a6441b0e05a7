import type {Command} from 'commander';
import type {CreateOptions} from '../create-namespace.js';
import {
  collect,
  type CommandContext,
  outputOption,
  timeoutOption,
  withConnection,
  withExamples,
  withGit,
} from '../shared/flags.js';

export function declareCreateNamespace(program: Command, {io, finish}: CommandContext): void {
  const create = program
    .command('create')
    .description('Add a namespace to your tenant')
    .argument('<type>', 'namespace (ns), or ns/NAME')
    .argument('[name]', 'the name of the namespace')
    .option('--tenant <name>', 'its tenant, if you own several')
    .option('--label <key=value>', 'a label for it; repeat it for several', collect)
    .option('--annotation <key=value>', 'an annotation for it; repeat it for several', collect)
    .option('--dry-run', 'find out whether it would be admitted, and change nothing')
    .addOption(timeoutOption())
    .addOption(outputOption(['json', 'yaml', 'name']).conflicts('git'))
    .action(async (type: string, name: string | undefined, options: CreateOptions) =>
      finish(await (await import('../create-namespace.js')).createNamespace(type, name, options, io)),
    );
  withExamples(withConnection(withGit(create)), {
    'Propose a namespace in Git':
      'kubectl capsule create namespace solar-qa --tenant solar --git tenants --push',
    'With the webhook, create one and wait until you can use it':
      'kubectl capsule create ns solar-qa --label team=qa',
  });
}
