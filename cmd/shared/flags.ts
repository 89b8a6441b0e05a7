import {type Command, Option} from 'commander';
import type {Io} from '../../lib/util/io.js';

/** What a group of commands is handed. An action reports its exit code through `finish`. */
export type CommandContext = {io: Io; finish(exitCode: number): void};

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function outputOption(formats: string[]): Option {
  return new Option('-o, --output <format>', 'output format').choices(formats);
}

export function kubeVersionOption(): Option {
  return new Option(
    '--kube-version <version>',
    'the Kubernetes version to render for, in place of the one in Settings',
  );
}

/** Adds commands to paste, each under a comment, to the end of the help. */
export function withExamples(command: Command, examples: Record<string, string>): Command {
  const entries = Object.entries(examples).map(([comment, line]) => `  # ${comment}\n  ${line}`);
  return command.addHelpText('after', `\nExamples:\n${entries.join('\n\n')}`);
}

export const connectionGroup = 'Connection options, as in kubectl:';

const connectionFlags = {
  '--kubeconfig <file>': 'the kubeconfig file to use',
  '--context <name>': 'the kubeconfig context to use',
  '--cluster <name>': 'the kubeconfig cluster to use',
  '--user <name>': 'the kubeconfig user to use',
  '-n, --namespace <name>': 'the namespace, in place of that of the context',
  '-s, --server <url>': 'the address of the API server',
  '--token <token>': 'a bearer token',
  '--as <user>': 'a user to act as',
  '--as-group <group>': 'a group to act as; repeat it for several',
  '--as-uid <uid>': 'a UID to act as',
  '--certificate-authority <file>': 'the certificate that signs the API server',
  '--client-certificate <file>': 'a client certificate',
  '--client-key <file>': 'the key of the client certificate',
  '--insecure-skip-tls-verify': 'do not check the certificate of the API server',
  '--tls-server-name <name>': 'the name to expect in the certificate of the API server',
  '--request-timeout <duration>': 'how long to wait for one request, such as 10s',
};

/** Adds the flags of `ConnectionOptions`. */
export function withConnection(command: Command): Command {
  for (const [flags, description] of Object.entries(connectionFlags)) {
    const option = new Option(flags, description).helpGroup(connectionGroup);
    command.addOption(option.long === '--as-group' ? option.argParser(collect) : option);
  }
  return command;
}

/** Adds the flags of `GitOptions` that every edit of a repository shares. */
export function withGit(command: Command, {required = false} = {}): Command {
  const folder = new Option(
    '--git <dir>',
    'commit the change to the tenants in this folder of a Git checkout',
  );
  return command
    .addOption(folder.makeOptionMandatory(required))
    .option('--branch <name>', 'the branch to commit on, new or not (default: a new one)')
    .option('--push', 'push that branch')
    .hook('preAction', () => {
      const {git, branch, push} = command.opts();
      if (git === undefined && (branch !== undefined || push))
        command.error(`error: ${push ? '--push' : '--branch'} needs --git <dir>`);
    });
}

export function timeoutOption(): Option {
  return new Option('--timeout <duration>', 'how long to wait for the change to take effect').default('1m');
}
