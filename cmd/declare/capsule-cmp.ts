import {Command} from 'commander';
import manifest from '../../package.json' with {type: 'json'};
import {announcements, parametersIn} from '../../lib/features/argocd/parameters.js';
import {type CommandContext, withExamples} from '../shared/flags.js';

/** The commands of plugin/plugin.yaml. Argo CD runs them in the folder of the Application. */
export function createCmpProgram({io, finish}: CommandContext): Command {
  const program = new Command('capsule-cmp')
    .description('The Argo CD config management plugin of capsule-gitops.')
    .version(manifest.version, '--version', 'print the version of this program')
    // Otherwise a --version after a command would end it with 0 and nothing done.
    .enablePositionalOptions()
    .exitOverride()
    .showHelpAfterError('Add --help to see the usage.')
    .configureOutput({writeOut: text => io.stdout.write(text), writeErr: text => io.stderr.write(text)});

  program
    .command('generate')
    .description('Render this folder, for KUBE_VERSION and KUBE_API_VERSIONS, and with ARGOCD_APP_PARAMETERS')
    .action(async () => {
      const options = {
        ...parametersIn(io.env['ARGOCD_APP_PARAMETERS']),
        kubeVersion: io.env['KUBE_VERSION'] || undefined,
        apiVersions: io.env['KUBE_API_VERSIONS'] ? io.env['KUBE_API_VERSIONS'].split(',') : undefined,
        extend: (await import('../../lib/features/argocd/fixed-shares.js')).withFixedShares,
        output: 'json',
      };
      finish(await (await import('../render.js')).render(['.'], options, io));
    });

  program
    .command('discover')
    .description('Print a file that makes this folder a repository of Tenants, or nothing if it is none')
    .action(async () => {
      const file = await (await import('../../lib/features/argocd/discover.js')).discover('.', io);
      if (file !== undefined) io.stdout.write(`${file}\n`);
    });

  program
    .command('parameters')
    .description('Print the parameters that an Application may set')
    .action(() => void io.stdout.write(`${JSON.stringify(announcements)}\n`));

  return withExamples(program, {
    "See what a tenant's Application gets": `cd tenants && ARGOCD_APP_PARAMETERS='[{"name":"tenant","string":"solar"}]' capsule-cmp generate`,
  });
}
