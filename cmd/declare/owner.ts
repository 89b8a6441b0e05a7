import {type Command, Option} from 'commander';
import type {ConnectionOptions} from '../../lib/cluster/options.js';
import type {CompletionOptions} from '../completion.js';
import type {CreateOptions} from '../create-namespace.js';
import type {ListOptions} from '../list.js';
import type {PromoteOptions} from '../promote.js';
import type {VersionOptions} from '../version.js';
import {collect, type Context, outputOption, withConnection, withExamples} from './command.js';
import {withGit} from './git.js';

type Name = string | undefined;

export function declareOwnerCommands(program: Command, context: Context): void {
  declareList(program, context);
  declareDescribe(program, context);
  declarePromotion(program, context);
  declareCreate(program, context);

  program.commandsGroup('Other commands:');
  declareVersion(program, context);
  declareCompletion(program, context);
}

function timeoutOption(): Option {
  return new Option('--timeout <duration>', 'how long to wait for the change to take effect').default('1m');
}

function declareList(program: Command, {io, finish}: Context): void {
  const list = program
    .command('list')
    .description('List your namespaces, tenants or promoted ServiceAccounts')
    .argument('<type>', 'namespaces (ns), tenants (tnt) or promotions')
    .option('--tenant <name>', 'only those of this tenant')
    .option('-l, --selector <query>', 'only those with these labels, such as env=prod,tier!=free')
    .option('-A, --all-namespaces', 'promotions from every namespace, which is the default without -n')
    .addOption(outputOption(['json', 'yaml', 'name', 'wide']))
    .option('--no-headers', 'leave out the header of the table')
    .action(async (type: string, options: ListOptions) =>
      finish(await (await import('../list.js')).list(type, options, io)),
    );
  withExamples(withConnection(list), {
    'See your namespaces, and your roles in each': 'kubectl capsule list namespaces',
    'Name the production namespaces of one tenant':
      'kubectl capsule list ns --tenant solar -l env=prod -o name',
    'See which accounts are promoted, and whether any has drifted': 'kubectl capsule list promotions',
    'As an administrator, see what a member of a group sees':
      'kubectl capsule list tenants --as alice --as-group solar-devs',
  });
}

function declareDescribe(program: Command, {io, finish}: Context): void {
  const describe = program
    .command('describe')
    .description('Show the owners, rules and quota of a tenant or a namespace')
    .argument('<type>', 'tenant (tnt) or namespace (ns), or TYPE/NAME')
    .argument('[name]', 'its name (default: the current namespace, or your tenant)')
    .action(async (type: string, name: Name, options: ConnectionOptions) =>
      finish(await (await import('../describe.js')).describe(type, name, options, io)),
    );
  withExamples(withConnection(describe), {
    'See what a tenant may do, and how its quota is split': 'kubectl capsule describe tenant solar',
    'See the rules in force in one namespace': 'kubectl capsule describe ns/solar-dev',
  });
}

function declarePromotion(program: Command, {io, finish}: Context): void {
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
      .action(async (type: string, name: Name, options: PromoteOptions) =>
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

function declareCreate(program: Command, {io, finish}: Context): void {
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
    .action(async (type: string, name: Name, options: CreateOptions) =>
      finish(await (await import('../create-namespace.js')).createNamespace(type, name, options, io)),
    );
  withExamples(withConnection(withGit(create)), {
    'Propose a namespace in Git':
      'kubectl capsule create namespace solar-qa --tenant solar --git tenants --push',
    'With the webhook, create one and wait until you can use it':
      'kubectl capsule create ns solar-qa --label team=qa',
  });
}

function declareVersion(program: Command, {io, finish}: Context): void {
  const version = program
    .command('version')
    .description('Print the version of this program, and the format of the rules in the cluster')
    .option('--client', 'ask no cluster')
    .addOption(outputOption(['json', 'yaml']))
    .action(async (options: VersionOptions) =>
      finish(await (await import('../version.js')).version(options, io)),
    );
  withExamples(withConnection(version), {
    'Check that this program and the cluster agree': 'kubectl capsule version',
    'Print only the version of this program': 'kubectl capsule version --client',
  });
}

function declareCompletion(program: Command, {io, finish}: Context): void {
  const completion = program
    .command('completion')
    .description("Set up the helper through which kubectl's shell completion reaches this plugin")
    .option('--dir <dir>', 'the folder on PATH to put it in (default: that of kubectl-capsule)')
    .addOption(new Option('--print', 'print the helper, and write nothing').conflicts('dir'))
    .action(async (options: CompletionOptions) =>
      finish(await (await import('../completion.js')).completion(options, io)),
    );
  withExamples(completion, {
    'After an install through krew': 'kubectl capsule completion',
    'Put the helper in a folder of your own': 'kubectl capsule completion --dir ~/.local/bin',
  });

  program
    .command('__complete', {hidden: true})
    .argument('[words...]')
    .action(async (words: string[]) =>
      finish(await (await import('../complete.js')).complete(program, words, io)),
    );
}
