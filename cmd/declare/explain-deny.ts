import type {Command} from 'commander';
import type {ExplainOptions} from '../explain-deny.js';
import {collect, type CommandContext, outputOption, withConnection, withExamples} from '../shared/flags.js';

export function declareExplainDeny(program: Command, {io, finish}: CommandContext): void {
  const command = program
    .command('explain-deny')
    .summary('Say why a request is refused, and what to change')
    .description(
      'Say why a request is refused: every reason, the rule that decided, and what you or an administrator can change. ' +
        "It needs only an owner's rights, and changes nothing.\n\n" +
        'Exits with 0 if the request is allowed, 1 if it is refused, and 2 if it could not tell.',
    )
    .usage('(-f FILE | ERROR | TYPE/NAME | VERB RESOURCE [NAME]) [options]')
    .argument('[what...]', 'an error, a workload, or a verb and a resource; with none, an error on stdin')
    .option(
      '-f, --filename <path>',
      'a file or folder of manifests to send as a dry run, or - for stdin; repeatable',
      collect,
    )
    .option('--tenants <path>', "the tenants' repository, for the line of each rule; repeatable", collect)
    .option('--subresource <name>', 'with VERB RESOURCE: a subresource, such as scale')
    .option('--local', 'with an error: ask no cluster')
    .addOption(outputOption(['text', 'json']))
    .action(async (words: string[], options: ExplainOptions) =>
      finish(await (await import('../explain-deny.js')).explainDeny(words, options, io)),
    );

  withExamples(withConnection(command), {
    'List every reason why a manifest is refused': 'kubectl capsule explain-deny -f pod.yaml -n solar-test',
    "Explain kubectl's, Helm's or Argo CD's error":
      'kubectl apply -f pod.yaml 2>&1 | kubectl capsule explain-deny',
    'Learn why a Deployment has no Pods': 'kubectl capsule explain-deny deploy/api -n solar-test',
    'Find the binding that grants a right, or who can grant it':
      'kubectl capsule explain-deny create secrets -n solar-prod',
  });
}
