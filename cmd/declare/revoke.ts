import type {Command} from 'commander';
import type {RevokeOptions} from '../revoke.js';
import {type CommandContext, outputOption, withConnection, withExamples} from '../shared/flags.js';

export function declareRevoke(program: Command, {io, finish}: CommandContext): void {
  const revoke = program
    .command('revoke')
    .summary("Take a subject out of a tenant's bindings that are not from Git")
    .description(
      'Take a subject out of every RoleBinding of a tenant that Git does not own, and list the ServiceAccounts whose tokens it could have taken. It exits 1 if Git still gives the subject access.',
    )
    .argument('<type>', 'user, group or serviceaccount (sa), or TYPE/NAME')
    .argument('[name]', 'the name of the subject; for a ServiceAccount NAMESPACE/NAME, or its name with -n')
    .requiredOption('--tenant <name>', 'the tenant')
    .option('-y, --yes', 'do not ask')
    .option('--dry-run', 'say what would change, and change nothing')
    .addOption(outputOption(['json']))
    .action(async (type: string, name: string | undefined, options: RevokeOptions) =>
      finish(await (await import('../revoke.js')).revoke(type, name, options, io)),
    );
  withExamples(withConnection(revoke), {
    'End what a leaver has outside Git': 'kubectl capsule revoke user alice --tenant solar',
    'See what a group would lose': 'kubectl capsule revoke group contractors --tenant solar --dry-run',
    'Take out an account of a namespace that has moved':
      'kubectl capsule revoke sa deployer -n shop --tenant solar --yes',
  });
}
