import {runsPlaceholder} from '../lib/compiler/render/webhook/check-workload.js';
import {prepareApply, type PreparedApply} from '../lib/features/apply/apply.js';
import {withApplyLease} from '../lib/features/apply/lease.js';
import {type AppliedChange, dryRunApply} from '../lib/features/apply/plan.js';
import {mostListed, summarizePrunes} from '../lib/features/apply/prune-summary.js';
import {
  applyReport,
  countOf,
  formatCounts,
  formatDryRun,
  formatRef,
  formatWarning,
  pruneItems,
  pruneLines,
} from '../lib/features/apply/report.js';
import {Client} from '../lib/kube/client/client.js';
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
import {confirm} from './shared/confirm.js';

export type ApplyOptions = ConnectionOptions & {
  yes?: boolean;
  dryRun?: boolean;
  strict?: boolean;
  adopt?: boolean;
  operatorUser?: string;
  output?: 'json';
};

const mostFailures = 20;
const mostWarnings = 100;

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

  const said = new Set<string>();

  const prepare = async (client: Client): Promise<PreparedApply> => {
    const prepared = options.adopt
      ? await (
          await import('../lib/features/migrate/adopt/adopt.js')
        ).prepareTakeover(client, output, options.operatorUser)
      : await prepareApply(client, output);
    for (const text of preamble(prepared, options)) {
      if (!said.has(text)) io.stderr.write(text);
      said.add(text);
    }
    return prepared;
  };

  const {prepared, changes} = options.dryRun
    ? await prepare(cluster).then(async prepared => ({
        prepared,
        changes: await dryRunApply(cluster, prepared.plan),
      }))
    : await runWithConsent(
        cluster,
        prepare,
        {yes: options.yes, canAsk: io.stdin.isTTY === true && !paths.includes('-')},
        io,
      );
  const {plan, steps} = prepared;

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
  const lacksWebhook = runsPlaceholder(output.model.settings) && !options.dryRun;
  if (countOf(changes, 'unchanged') === changes.length && steps.length === 0)
    io.stderr.write(`Up to date: ${scope}.\n`);
  else if (options.dryRun) io.stderr.write('This was a dry run: nothing was changed.\n');
  else io.stderr.write(`${lacksWebhook ? 'Applied' : 'In force'}: ${scope}.\n`);
  if (lacksWebhook)
    io.stderr.write(
      'The webhook is not running: its image is a placeholder, so what needs it waits or is refused.\n',
    );
  if (prepared.next && !options.dryRun) io.stderr.write(`${printable(prepared.next)}\n`);
  return 0;
}

/** What is said before the first write. */
function preamble({plan, steps}: PreparedApply, {dryRun, yes}: ApplyOptions): string[] {
  const prunes = dryRun ? [] : pruneItems(plan);
  const more = plan.warnings.length - mostWarnings;
  const list = (heading: string, lines: string[]): string[] =>
    lines.length > 0 ? [`${heading}:\n${lines.map(line => `  ${line}\n`).join('')}`] : [];
  return [
    ...plan.warnings.slice(0, mostWarnings).map(formatWarning),
    ...(more > 0 ? [formatWarning({message: `and ${more} more, which -o json lists`})] : []),
    ...list(
      'Taking over from Capsule',
      steps.map((step, index) => `${index + 1}. ${printable(step)}`),
    ),
    // With --yes the list is no question but a record, so it stays whole.
    ...(yes || prunes.length <= mostListed
      ? list(
          'To be pruned',
          prunes.map(({line}) => line),
        )
      : list(`To be pruned (--dry-run lists all ${prunes.length})`, summarizePrunes(prunes))),
  ];
}

/**
 * Asks before the first write, so that a "no" leaves the cluster as it was. The Lease is free while it asks, so that an
 * open question holds up no other apply, and the plan is made again afterwards.
 */
async function runWithConsent(
  cluster: Client,
  prepare: (cluster: Client) => Promise<PreparedApply>,
  {yes = false, canAsk}: {yes: boolean | undefined; canAsk: boolean},
  io: Io,
): Promise<{prepared: PreparedApply; changes: AppliedChange[]}> {
  const say = (line: string): void => void io.stderr.write(`${printable(line)}\n`);
  for (let agreed = new Set<string>(); ;) {
    const {prepared, questions, changes} = await withApplyLease(cluster, say, async client => {
      const prepared = await prepare(client);
      const {plan, steps} = prepared;
      const warnings = canAsk ? plan.questions.map(({message}) => message) : [];
      const questions = yes ? [] : [...pruneLines(plan, {consentOnly: true}), ...steps, ...warnings];
      return {
        prepared,
        questions,
        changes: questions.every(each => agreed.has(each)) && (await run(prepared, io)),
      };
    });
    if (changes) return {prepared, changes};
    if (agreed.size > 0) say('The cluster has changed since you answered.');
    await confirm(io, canAsk);
    agreed = new Set(questions);
  }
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
