// Shell completion. It reads the declared commands, so a new command or flag completes with no work here.
import type {Command, Option} from 'commander';
import type {Completable} from '../lib/features/completion/candidates.js';
import type {ConnectionOptions} from '../lib/kube/client/options.js';
import type {Io} from '../lib/util/io.js';
import {printable} from '../lib/util/terminal.js';
import {asKubectlReads, commandIndex, optionNamed, subcommandNamed} from './shared/kubectl-args.js';
import {type ReferenceType, typeNamed} from './shared/reference.js';

/** Cobra's directives, which kubectl hands on to the shell. */
const directives = {files: 0, noFiles: 4, folders: 16};

type Completion = {candidates?: [word: string, help?: string][]; directive?: keyof typeof directives};
type CommandLine = {
  command: Command;
  operands: string[];
  options: Record<string, unknown>;
  awaiting: Option | undefined;
};

const typesOf: Record<string, string[]> = {
  list: ['namespaces', 'tenants', 'promotions', 'access'],
  revoke: ['user', 'group', 'serviceaccount', 'sa'],
  describe: ['tenant', 'namespace'],
  promote: ['serviceaccount', 'sa'],
  demote: ['serviceaccount', 'sa'],
  create: ['namespace', 'tenant'],
};

const flagValues: Record<string, Completable> = {
  '--namespace': 'namespace',
  '--tenant': 'tenant',
  '--context': 'context',
  '--cluster': 'cluster',
  '--user': 'user',
};

/** `words` are those after `capsule`. The last is the one being typed, and may be empty. */
export async function complete(program: Command, words: string[], io: Io): Promise<number> {
  const typed = words.at(-1) ?? '';
  const line = readLine(program, words.slice(0, -1));
  // After `--flag=` the shell replaces only the value.
  const [, flag = '', value] = /^(-[^=]+)=(.*)$/s.exec(typed) ?? [];
  const awaiting = line.awaiting ?? optionNamed(line.command, flag);
  const prefix = line.awaiting ? typed : (value ?? typed);

  const {candidates = [], directive = 'noFiles'} = await offerFor({...line, awaiting}, prefix, io);
  for (const [word, help] of candidates)
    if (word.startsWith(prefix)) io.stdout.write(`${printable(word)}${help ? `\t${printable(help)}` : ''}\n`);
  io.stdout.write(`:${directives[directive]}\n`);
  return 0;
}

function readLine(program: Command, words: string[]): CommandLine {
  const command = subcommandNamed(program, words[commandIndex(program, words)]);
  if (!command) return {command: program, operands: words, options: {}, awaiting: undefined};

  const line: CommandLine = {command, operands: [], options: {}, awaiting: undefined};
  for (const word of asKubectlReads(program, words).slice(1)) {
    if (line.awaiting) {
      const key = line.awaiting.attributeName();
      line.options[key] = key === 'asGroup' ? [line.options[key] ?? [], word].flat() : word;
      line.awaiting = undefined;
    } else if (word.startsWith('-') && word !== '-') {
      const option = optionNamed(command, word);
      if (option?.required) line.awaiting = option;
      else if (option) line.options[option.attributeName()] = true;
    } else line.operands.push(word);
  }
  return line;
}

async function offerFor(
  {command, operands, options, awaiting}: CommandLine,
  prefix: string,
  io: Io,
): Promise<Completion> {
  const names = async (what: Completable, lead = ''): Promise<Completion> => {
    const {candidatesFor} = await import('../lib/features/completion/candidates.js');
    const found = await candidatesFor(what, options as ConnectionOptions, io.env);
    return {candidates: found.map(name => [lead + name])};
  };

  if (awaiting) {
    if (awaiting.argChoices) return {candidates: awaiting.argChoices.map(choice => [choice])};
    const what = flagValues[awaiting.long ?? ''];
    if (what === 'user' && command.name() === 'list' && operands[0] === 'access') return {};
    // A command that reads only files has no cluster to ask.
    if (what && optionNamed(command, '--kubeconfig')) return names(what);
    return offerPaths(/<(.*)>/.exec(awaiting.flags)?.[1]);
  }

  const help = command.createHelp();
  if (prefix.startsWith('-'))
    return {
      candidates: help
        .visibleOptions(command)
        .flatMap(({long, description}) => (long ? [[long, description]] : [])),
    };
  if (command.commands.length > 0) {
    const wanted = operands.length === 0 || operands.join() === 'help';
    return {
      candidates: wanted
        ? help.visibleCommands(command).map(child => [child.name(), child.summary() || child.description()])
        : [],
    };
  }

  const types = typesOf[command.name()];
  if (!types) {
    const declared = command.registeredArguments;
    const argument = declared[operands.length] ?? declared.find(({variadic}) => variadic);
    return argument?.name() === 'tenant' && !options['git'] ? names('tenant') : offerPaths(argument?.name());
  }

  const [word] = operands.length === 0 ? prefix.split('/') : operands;
  if (operands.length === 0 && !prefix.includes('/')) return {candidates: types.map(type => [type])};
  const type: ReferenceType | undefined = types.map(typeNamed).find(known => known === typeNamed(word));
  const named = ['describe', 'promote', 'demote', 'revoke'].includes(command.name());
  if (
    !named ||
    operands.length > 1 ||
    (type !== 'namespace' && type !== 'tenant' && type !== 'serviceaccount')
  )
    return {};
  return names(command.name() === 'demote' ? 'promoted' : type, operands.length === 0 ? `${word}/` : '');
}

function offerPaths(placeholder = ''): Completion {
  if (/^(dir|folder)/i.test(placeholder)) return {directive: 'folders'};
  return {directive: /file|path/i.test(placeholder) ? 'files' : 'noFiles'};
}
