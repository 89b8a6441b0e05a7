import type {Command} from 'commander';
import type {ConnectionOptions} from '../../lib/kube/client/options.js';
import {type CommandContext, withConnection, withExamples} from '../shared/flags.js';

export function declareGet(program: Command, {io, finish}: CommandContext): void {
  const get = program
    .command('get')
    .summary('Run kubectl get across your namespaces')
    .description(
      'Run kubectl get through the proxy, so that namespaces and -A work with your own rights. It takes every flag of kubectl get, and prints what that prints.',
    )
    .argument('<args...>', 'the kind, names and flags, as for kubectl get')
    .allowUnknownOption()
    .action(async (args: string[], options: ConnectionOptions) =>
      finish(await (await import('../get.js')).get(args, options, io)),
    );
  withExamples(withConnection(get), {
    'See your namespaces': 'kubectl capsule get namespaces',
    'Follow the Pods in all of them': 'kubectl capsule get pods -A --watch',
  });
}
