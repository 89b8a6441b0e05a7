import {type Command, Option} from 'commander';
import type {Io} from '../../lib/util/io.js';
import type {PluginName} from '../../lib/util/plugin-name.js';

/** What a group of commands is handed. An action reports its exit code through `finish`. */
export type CommandContext = {io: Io; plugin?: PluginName; finish(exitCode: number): void};

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export const jsonpathPrefix = 'jsonpath=';

/** A command that prints JSON takes `jsonpath=` too, and sees it as `json`. `adaptOutput` does the rest. */
export function outputOption(formats: string[]): Option {
  if (!formats.includes('json')) return new Option('-o, --output <format>', 'output format').choices(formats);
  const option = new Option('-o, --output <format>', 'output format, or jsonpath=TEMPLATE').choices(formats);
  const choose = option.parseArg!;
  return option.argParser((value: string, earlier: string) =>
    value === 'jsonpath' ? jsonpathPrefix : value.startsWith(jsonpathPrefix) ? value : choose(value, earlier),
  );
}

/** Lets a command whose arguments are paths take them with `-f` too, as kubectl does. */
export function withFilenameFlag(command: Command): void {
  const [paths] = command.registeredArguments;
  if (paths?.name() !== 'path' || !paths.variadic || command.options.some(({short}) => short === '-f'))
    return;
  const {required} = paths;
  paths.argOptional();
  command
    .option('-f, --filename <path>', 'a path, as kubectl takes it; repeat it for several', collect)
    .hook('preAction', () => {
      const all = command.processedArgs[0] as string[];
      all.push(...(command.opts<{filename?: string[]}>().filename ?? []));
      if (required && all.length === 0) command.error("error: missing required argument 'path'");
    });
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
