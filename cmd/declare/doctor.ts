import type {Command} from 'commander';
import type {DoctorOptions} from '../doctor.js';
import {type CommandContext, outputOption, withConnection, withExamples} from '../shared/flags.js';

export function declareDoctor(program: Command, {io, finish}: CommandContext): void {
  const doctor = program
    .command('doctor')
    .summary('Check that a cluster enforces its tenants')
    .description(
      'Check that a cluster enforces its tenants. It changes nothing. Exits 1 if it finds an error.',
    )
    .argument('[path...]', 'a repository to compare the cluster with')
    .option('--strict', 'exit 1 on warnings too')
    .addOption(outputOption(['json']))
    .action(async (paths: string[], options: DoctorOptions) =>
      finish(await (await import('../doctor.js')).doctor(paths, options, io)),
    );
  withExamples(withConnection(doctor), {
    'Check the cluster': 'kubectl capsule doctor',
    'Also look for drift from a repository': 'kubectl capsule doctor tenants',
  });
}
