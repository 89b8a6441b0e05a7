import {Command} from 'commander';
import manifest from '../../package.json' with {type: 'json'};
import {type CommandContext, withExamples, withFilenameFlag} from '../shared/flags.js';
import {declareApply} from './apply.js';
import {declareCheck} from './check.js';
import {declareCompletion} from './completion.js';
import {declareCordon} from './cordon.js';
import {declareCreate} from './create.js';
import {declareDescribe} from './describe.js';
import {declareDoctor} from './doctor.js';
import {declareExplainDeny} from './explain-deny.js';
import {declareExport} from './export.js';
import {declareGet} from './get.js';
import {declareInit} from './init.js';
import {declareLint} from './lint.js';
import {declareList} from './list.js';
import {declarePlan} from './plan.js';
import {declarePromote} from './promote.js';
import {declareProxy} from './proxy.js';
import {declareRender} from './render.js';
import {declareRevoke} from './revoke.js';
import {declareVersion} from './version.js';

const helpWidth = ({isTTY, columns}: CommandContext['io']['stdout']): number =>
  isTTY ? columns || 80 : Infinity;

/** Every command and flag of `kubectl capsule`. The code behind a command is imported only when it runs. */
export function createProgram(context: CommandContext): Command {
  const program = new Command(`kubectl ${context.plugin ?? 'capsule'}`)
    .description(
      'Share a Kubernetes cluster between teams: Capsule Tenants from Git, enforced by the API server.',
    )
    .version(manifest.version, '--version', 'print the version of this program')
    // Otherwise a --version after a command would end it with 0 and nothing done.
    .enablePositionalOptions()
    .exitOverride()
    .showHelpAfterError('Add --help to see the usage.')
    .configureOutput({
      writeOut: text => context.io.stdout.write(text),
      writeErr: text => context.io.stderr.write(text),
      getOutHelpWidth: () => helpWidth(context.io.stdout),
      getErrHelpWidth: () => helpWidth(context.io.stderr),
    });

  program.commandsGroup('On a repository:');
  declareInit(program, context);
  declareLint(program, context);
  declareRender(program, context);
  declareCheck(program, context);
  declarePlan(program, context);

  program.commandsGroup('On a cluster, for administrators:');
  declareApply(program, context);
  declareExport(program, context);
  declareDoctor(program, context);
  declareCordon(program, context);
  declareRevoke(program, context);

  program.commandsGroup('On a cluster, for owners:');
  declareGet(program, context);
  declareProxy(program, context);
  declareExplainDeny(program, context);
  declareList(program, context);
  declareDescribe(program, context);
  declarePromote(program, context);
  declareCreate(program, context);
  program.commandsGroup('Other commands:');
  declareVersion(program, context);
  declareCompletion(program, context);

  program.commands.forEach(withFilenameFlag);
  return withExamples(program, {
    'Start a repository of tenants': 'kubectl capsule init tenants',
    'Bring a cluster to what it says': 'kubectl capsule apply tenants',
    'See the Pods in all your namespaces': 'kubectl capsule get pods -A',
    'Learn why a request is refused': 'kubectl capsule explain-deny -f pod.yaml',
  });
}
