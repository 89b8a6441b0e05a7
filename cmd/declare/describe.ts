import type {Command} from 'commander';
import type {DescribeOptions} from '../describe.js';
import {type CommandContext, outputOption, withConnection, withExamples} from '../shared/flags.js';

export function declareDescribe(program: Command, {io, finish}: CommandContext): void {
  const describe = program
    .command('describe')
    .description('Show the owners, rules, network policies and quota of a tenant or a namespace')
    .argument('<type>', 'tenant (tnt) or namespace (ns), or TYPE/NAME')
    .argument('[name]', 'its name (default: the current namespace, or your tenant)')
    .addOption(outputOption(['json', 'yaml']))
    .action(async (type: string, name: string | undefined, options: DescribeOptions) =>
      finish(await (await import('../describe.js')).describe(type, name, options, io)),
    );
  withExamples(withConnection(describe), {
    'See what a tenant may do, and how its quota is split': 'kubectl capsule describe tenant solar',
    'See the rules in force in one namespace': 'kubectl capsule describe ns/solar-dev',
  });
}
