import type {Command} from 'commander';
import type {ConnectionOptions} from '../../lib/kube/client/options.js';
import {type CommandContext, withConnection, withExamples} from '../shared/flags.js';

export function declareProxy(program: Command, {io, finish}: CommandContext): void {
  const proxy = program
    .command('proxy')
    .summary('Run kubectl, k9s or Helm so that it sees all your namespaces')
    .description(
      'Run a command with a kubeconfig that points at a proxy on this machine, which answers lists and watches across namespaces from yours. It uses your own credentials, and gives you no right that you lack.',
    )
    .usage('[options] [-- command...]')
    .showHelpAfterError('Put -- before a command that has flags, or add --help to see the usage.')
    .argument('[command...]', 'what to run, after -- (default: stay up, and print the kubeconfig to use)')
    .action(async (command: string[], options: ConnectionOptions) =>
      finish(await (await import('../proxy.js')).proxy(command, options, io)),
    );
  withExamples(withConnection(proxy), {
    'Browse your namespaces': 'kubectl capsule proxy -- k9s -A',
    'List your releases': 'kubectl capsule proxy -- helm list -A',
    'Open a shell in which plain kubectl works': 'kubectl capsule proxy -- bash',
    'Stay up for Lens or Headlamp': 'kubectl capsule proxy',
  });
}
