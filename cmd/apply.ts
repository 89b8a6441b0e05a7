import {createInterface} from 'node:readline';
import {prepareApply, type PreparedApply} from '../lib/features/apply/apply.js';
import {type AppliedChange, dryRunApply} from '../lib/features/apply/plan.js';
import {
  applyReport,
  countOf,
  formatCounts,
  formatDryRun,
  formatRef,
  formatWarning,
  pruneLines,
} from '../lib/features/apply/report.js';
import {connect} from '../lib/kube/client/connect.js';
import type {ConnectionOptions} from '../lib/kube/client/options.js';
import {requireAdministrator} from '../lib/tenancy/administrators.js';
import {readClusterDefaults} from '../lib/tenancy/default-classes.js';
import {CannotTell, Refusal} from '../lib/util/errors.js';
import type {Io} from '../lib/util/io.js';
import {progressBar} from '../lib/util/progress.js';
import {printable} from '../lib/util/terminal.js';
import {plural} from '../lib/util/text.js';
import {compileOrReport} from './shared/compile.js';

export type ApplyOptions = ConnectionOptions & {
  yes?: boolean;
  dryRun?: boolean;
  strict?: boolean;
  adopt?: boolean;
  operatorUser?: string;
  output?: 'json';
};

const mostFailures = 20;

export async function apply(paths: string[], options: ApplyOptions, io: Io): Promise<number> {
  if (options.operatorUser && !options.adopt) throw new CannotTell('--operator-user goes with --adopt');
  const cluster = await connect(options, io.env);
  const [{release}, liveDefaults] = await Promise.all([
    cluster.version(),
    readClusterDefaults(cluster),
    requireAdministrator(cluster, 'apply'),
  ]);
  const output = await compileOrReport(
    paths,
    {kubeVersion: release, liveDefaults, strict: options.strict},
    io,
  );
  if (!output) return 1;

  const prepared = options.adopt
    ? await (
        await import('../lib/features/migrate/adopt/adopt.js')
      ).prepareTakeover(cluster, output, options.operatorUser)
    : await prepareApply(cluster, output);
  const {plan, steps} = prepared;
  io.stderr.write(plan.warnings.map(formatWarning).join(''));
  if (steps.length > 0)
    io.stderr.write(
      `Taking over from Capsule:\n${steps.map((step, index) => `  ${index + 1}. ${printable(step)}\n`).join('')}`,
    );

  if (!options.dryRun) await confirm(prepared, options, paths, io);
  const changes = options.dryRun ? await dryRunApply(cluster, plan) : await run(prepared, io);

  if (options.output)
    io.stdout.write(`${JSON.stringify(applyReport(changes, plan, options.dryRun ?? false), null, 2)}\n`);
  else io.stdout.write(options.dryRun ? formatDryRun(changes, plan) : formatCounts(changes));

  const failures = changes.filter(({error}) => error);
  for (const {object, error = ''} of failures.slice(0, mostFailures))
    io.stderr.write(`${options.dryRun ? 'warning' : 'error'}: ${formatRef(object)}: ${printable(error)}\n`);
  if (failures.length > 0 && !options.dryRun) {
    throw new Refusal(
      `${plural(failures.length, 'object')} failed, so what depends on ${failures.length === 1 ? 'it' : 'them'} was neither applied nor pruned`,
      'mend the cause and run this again; it goes on where it stopped',
    );
  }

  const scope = `${plural(output.model.tenants.length, 'tenant')} at ${cluster.server}`;
  if (countOf(changes, 'unchanged') === changes.length && steps.length === 0)
    io.stderr.write(`Up to date: ${scope}.\n`);
  else
    io.stderr.write(options.dryRun ? 'This was a dry run: nothing was changed.\n' : `In force: ${scope}.\n`);
  if (prepared.next && !options.dryRun) io.stderr.write(`${printable(prepared.next)}\n`);
  return 0;
}

/** Asked before the first write, so that a "no" leaves the cluster as it was. */
async function confirm(
  {plan, steps}: PreparedApply,
  {yes}: ApplyOptions,
  paths: string[],
  io: Io,
): Promise<void> {
  const lines = pruneLines(plan);
  if (lines.length > 0) io.stderr.write(`To be pruned:\n${lines.map(line => `  ${line}\n`).join('')}`);
  if (yes || lines.length + steps.length === 0) return;
  if (!io.stdin.isTTY || paths.includes('-'))
    throw new Refusal(
      'nothing was changed: this needs your consent, and there is no terminal to ask on',
      'add --yes',
    );

  io.stderr.write('Go on? [y/N] ');
  const reader = createInterface({input: io.stdin});
  const {value: answer = ''} = await reader[Symbol.asyncIterator]().next();
  reader.close();
  if (!/^y(es)?$/i.test(answer.trim())) throw new Refusal('nothing was changed');
}

async function run(prepared: PreparedApply, io: Io): Promise<AppliedChange[]> {
  const bar = progressBar(io.stderr, io.env);
  const warned = new Set<string>();
  try {
    return await prepared.run({
      progress: bar.update,
      warning(message) {
        if (warned.has(message)) return;
        warned.add(message);
        bar.clear();
        io.stderr.write(formatWarning({message}));
      },
    });
  } finally {
    bar.clear();
  }
}
