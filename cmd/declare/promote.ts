import type {Command} from 'commander';
import type {PromoteOptions} from '../promote.js';
import {
  type CommandContext,
  outputOption,
  timeoutOption,
  withConnection,
  withExamples,
  withGit,
} from '../shared/flags.js';

export function declarePromote(program: Command, {io, finish}: CommandContext): void {
  const declare = (verb: 'promote' | 'demote', description: string, owner: string): Command => {
    const command = program
      .command(verb)
      .description(description)
      .argument('<type>', 'serviceaccount (sa), or sa/NAME')
      .argument('[name]', 'the name of the ServiceAccount')
      .option('--owner', owner)
      .option('--dry-run', 'say what would change, and change nothing')
      .addOption(timeoutOption())
      .addOption(outputOption(['json', 'yaml', 'name']).conflicts('git'))
      .action(async (type: string, name: string | undefined, options: PromoteOptions) =>
        finish(await (await import('../promote.js')).changePromotion(verb, type, name, options, io)),
      );
    return withConnection(withGit(command));
  };

  withExamples(
    declare(
      'promote',
      "Give a ServiceAccount the roles of its tenant's promotion rules",
      'make it an owner of the tenant instead',
    ),
    {
      'Promote an account, and wait until it has its rights':
        'kubectl capsule promote sa deployer -n solar-dev',
      'See what it would get as an owner':
        'kubectl capsule promote sa/deployer -n solar-dev --owner --dry-run',
      'Record the promotion in Git instead':
        'kubectl capsule promote sa deployer -n solar-dev --git tenants --push',
    },
  );
  withExamples(
    declare(
      'demote',
      'Take from a ServiceAccount the roles that promotion gave it',
      'take only those of owner promotion',
    ),
    {
      'Demote an account, and wait until its rights are gone':
        'kubectl capsule demote sa deployer -n solar-dev',
      'Demote one that Git promotes': 'kubectl capsule demote sa deployer -n solar-dev --git tenants',
    },
  );
}
