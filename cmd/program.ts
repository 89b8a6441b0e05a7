import {Command} from 'commander';
import {declareCheckCommands} from './declare/check.js';
import {declareClusterCommands} from './declare/cluster.js';
import {type Context, withExamples} from './declare/command.js';
import {declareCordonCommands} from './declare/cordon.js';
import {declareExplainCommands} from './declare/explain.js';
import {declareOwnerCommands} from './declare/owner.js';
import {declarePlanCommands} from './declare/plan.js';
import {declareRenderCommands} from './declare/render.js';
import {declareSourceCommands} from './declare/source.js';

/** Every command and flag of `kubectl capsule`. The code behind a command is imported only when it runs. */
export function createProgram(context: Context): Command {
  const program = new Command('kubectl capsule')
    .description(
      'Share a Kubernetes cluster between teams: Capsule Tenants from Git, enforced by the API server.',
    )
    .exitOverride()
    .showHelpAfterError('Add --help to see the usage.')
    .configureOutput({
      writeOut: text => context.io.stdout.write(text),
      writeErr: text => context.io.stderr.write(text),
    });

  program.commandsGroup('On a repository:');
  declareSourceCommands(program, context);
  declareRenderCommands(program, context);
  declareCheckCommands(program, context);
  declarePlanCommands(program, context);
  declareCordonCommands(program, context);

  program.commandsGroup('On a cluster, for administrators:');
  declareClusterCommands(program, context);

  program.commandsGroup('On a cluster, for owners:');
  declareExplainCommands(program, context);
  declareOwnerCommands(program, context);

  return withExamples(program, {
    'Start a repository of tenants': 'kubectl capsule init tenants',
    'Bring a cluster to what it says': 'kubectl capsule apply tenants',
    'See your namespaces': 'kubectl capsule list namespaces',
    'Learn why a request is refused': 'kubectl capsule explain-deny -f pod.yaml',
  });
}
