import type {Command} from 'commander';
import {type CommandContext, outputOption, withConnection, withExamples} from '../shared/flags.js';
import type {VersionOptions} from '../version.js';

export function declareVersion(program: Command, {io, finish}: CommandContext): void {
  const version = program
    .command('version')
    .description('Print the version of this program, and the format of the rules in the cluster')
    .option('--client', 'ask no cluster')
    .addOption(outputOption(['json', 'yaml']))
    .action(async (options: VersionOptions) =>
      finish(await (await import('../version.js')).version(options, io)),
    );
  withExamples(withConnection(version), {
    'Check that this program and the cluster agree': 'kubectl capsule version',
    'Print only the version of this program': 'kubectl capsule version --client',
  });
}
