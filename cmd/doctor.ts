import {defaultsOfNextSync} from '../lib/features/apply/live-defaults.js';
import {type NamedCheckResult, runChecks} from '../lib/features/doctor/doctor.js';
import {connect} from '../lib/kube/client/connect.js';
import type {ConnectionOptions} from '../lib/kube/client/options.js';
import {requireAdministrator} from '../lib/tenancy/administrators.js';
import {readClusterDefaults} from '../lib/tenancy/default-classes.js';
import {CannotTell} from '../lib/util/errors.js';
import {groupBy} from '../lib/util/group-by.js';
import type {Io} from '../lib/util/io.js';
import {type Paint, painter, printable} from '../lib/util/terminal.js';
import {plural} from '../lib/util/text.js';
import {compileOrReport} from './shared/compile.js';

export type DoctorOptions = ConnectionOptions & {strict?: boolean; output?: 'json'};

export async function doctor(paths: string[], options: DoctorOptions, io: Io): Promise<number> {
  const cluster = await connect(options, io.env);
  const [version, liveDefaults] = await Promise.all([
    cluster.version(),
    readClusterDefaults(cluster),
    requireAdministrator(cluster, 'doctor', CannotTell),
  ]);
  const output =
    paths.length > 0
      ? await compileOrReport(
          paths,
          {kubeVersion: version.release, liveDefaults: await defaultsOfNextSync(cluster, liveDefaults)},
          io,
        )
      : undefined;
  if (paths.length > 0 && !output) return 1;

  const checks = await runChecks({cluster, version, liveDefaults, output});
  const findings = checks.flatMap(check => check.findings);
  const errors = findings.filter(({severity}) => severity === 'error').length;
  const paint = painter(io.stdout, io.env);
  io.stdout.write(
    options.output
      ? `${JSON.stringify({checks}, null, 2)}\n`
      : checks.map(check => formatCheck(check, paint)).join(''),
  );
  io.stderr.write(
    findings.length === 0
      ? 'No problems found.\n'
      : `Found ${plural(errors, 'error')} and ${plural(findings.length - errors, 'warning')}.\n`,
  );
  return (options.strict ? findings.length : errors) > 0 ? 1 : 0;
}

const colours = {ok: 'green', warning: 'yellow', error: 'red'} as const;
const mostLines = 20;

function formatCheck({name, status, summary, findings, notes = []}: NamedCheckResult, paint: Paint): string {
  const cut = <T>(items: T[]): [T[], string[]] => [
    items.slice(0, mostLines),
    items.length > mostLines ? [`and ${items.length - mostLines} more, which -o json lists`] : [],
  ];
  const [shown, moreFindings] = cut(findings);
  const details = [
    ...[...groupBy(shown, ({fix}) => fix)].flatMap(([fix, alike]) => [
      ...alike.map(({message}) => `- ${message}`),
      `  fix: ${fix}`,
    ]),
    ...moreFindings,
    ...cut(notes).flat(),
  ];
  const head = `${paint(colours[status], status.padEnd(8))} ${name}: ${printable(summary)}\n`;
  return head + details.map(line => `${' '.repeat(9)}${printable(line)}\n`).join('');
}
