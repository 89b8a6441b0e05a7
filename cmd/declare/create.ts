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

export function declareCreate(program: Command, {io, finish}: CommandContext): void {
  const create = program
    .command('create')
    .description('Add a namespace to your tenant, or a tenant to a repository')
    .argument('<type>', 'namespace (ns) or tenant (tnt), or TYPE/NAME')
    .argument('[name]', 'its name')
    .option('--tenant <name>', 'the tenant of the namespace, if you own several')
    .option('--label <key=value>', 'a label for the namespace; repeat it for several', collect)
    .option('--annotation <key=value>', 'an annotation for the namespace; repeat it for several', collect)
    .option(
      '--owner <owner>',
      'an owner of the tenant: USER, group/NAME or sa/NAMESPACE/NAME; repeat it for several',
      collect,
    )
    .option('--namespaces <names>', 'the namespaces of the tenant, with commas between them', collect)
    .option('--dry-run', 'find out whether it would be admitted, and change nothing')
    .addOption(timeoutOption())
    .addOption(outputOption(['json', 'yaml', 'name']).conflicts('git'))
    .action(async (type: string, name: string | undefined, options: CreateOptions) =>
      finish(await (await import('../create.js')).create(type, name, options, io)),
    );
  withExamples(withConnection(withGit(create)), {
    'Propose a namespace in Git':
      'kubectl capsule create namespace solar-qa --tenant solar --git tenants --push',
    'With the webhook, create one and wait until you can use it':
      'kubectl capsule create ns solar-qa --label team=qa',
    'Propose a tenant in Git':
      'kubectl capsule create tenant wind --owner group/wind-devs --namespaces wind-dev --git tenants',
  });
}
