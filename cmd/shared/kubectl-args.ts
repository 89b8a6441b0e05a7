import type {Command, Option} from 'commander';

export function optionNamed(command: Command, flag: string): Option | undefined {
  return command.options.find(({short, long}) => flag === short || flag === long);
}

export function subcommandNamed(command: Command, word: string | undefined): Command | undefined {
  return command.commands.find(child => [child.name(), ...child.aliases()].some(name => name === word));
}

/**
 * Rewrites the spellings that kubectl takes and commander does not: flags before the command (`-n a list ns`),
 * `-o=json`, `--no-headers=true` and `--dry-run=server`.
 */
export function asKubectlReads(program: Command, args: string[]): string[] {
  const start = commandIndex(program, args);
  const command = subcommandNamed(program, args[start]);
  if (!command) return args;

  const words = args.toSpliced(start, 1);
  const result = [command.name()];
  for (let word; (word = words.shift()) !== undefined;) {
    if (word === '--') return [...result, word, ...words];
    const [, flag = word, value] = /^(-[^=]+)=(.*)$/s.exec(word) ?? [];
    const option = optionNamed(command, flag);
    if (option?.required) result.push(flag, ...(value === undefined ? words.splice(0, 1) : [value]));
    else if (option && !option.optional && value !== undefined) result.push(...asSwitch(flag, value));
    else result.push(word);
  }
  return result;
}

/** Where the command stands, past any flags and their values. */
export function commandIndex(program: Command, args: string[]): number {
  let index = 0;
  for (let word; (word = args[index])?.startsWith('-');) {
    const flag = word;
    if (['-h', '--help', '--'].includes(flag) || optionNamed(program, flag)) break;
    index += program.commands.some(command => optionNamed(command, flag)?.required) ? 2 : 1;
  }
  return index;
}

/** A value that we do not know stays as typed, for commander to refuse. */
function asSwitch(flag: string, value: string): string[] {
  const dryRun = flag === '--dry-run';
  if (value === 'true' || (dryRun && (value === 'client' || value === 'server'))) return [flag];
  if (value === 'false' || (dryRun && value === 'none')) return [];
  return [`${flag}=${value}`];
}
