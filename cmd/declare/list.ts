import type {Command} from 'commander';
import type {ListFlags} from '../list.js';
import {collect, type CommandContext, outputOption, withConnection, withExamples} from '../shared/flags.js';

export function declareList(program: Command, {io, finish}: CommandContext): void {
  const list = program
    .command('list')
    .summary('List your namespaces, tenants, promoted ServiceAccounts, or who has access')
    .description(
      'List your namespaces, tenants or promoted ServiceAccounts, or who has access. With access, --user names the user to look for, and not a user of the kubeconfig.',
    )
    .argument('<type>', 'namespaces (ns), tenants (tnt), promotions or access')
    .option('--tenant <name>', 'only those of this tenant')
    .option(
      '--group <name>',
      'with access: only that of this group, beside any --user; repeat it for several',
      collect,
    )
    .option('-l, --selector <query>', 'only those with these labels, such as env=prod,tier!=free')
    .option(
      '-A, --all-namespaces',
      'promotions or access in every namespace, which is the default without -n',
    )
    .addOption(outputOption(['json', 'yaml', 'name', 'wide']))
    .option('--no-headers', 'leave out the header of the table')
    .action(async (type: string, options: ListFlags) =>
      finish(await (await import('../list.js')).list(type, options, io)),
    );
  withExamples(withConnection(list), {
    'See your namespaces, and your roles in each': 'kubectl capsule list namespaces',
    'Name the production namespaces of one tenant':
      'kubectl capsule list ns --tenant solar -l env=prod -o name',
    'See which accounts are promoted, and whether any has drifted': 'kubectl capsule list promotions',
    'See who is bound in a tenant, and who bound them': 'kubectl capsule list access --tenant solar',
    'See where a person has access': 'kubectl capsule list access --user alice',
    'As an administrator, see what a member of a group sees':
      'kubectl capsule list tenants --as alice --as-group solar-devs',
  });
}
