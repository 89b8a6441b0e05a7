import {compile, type Output} from '../lib/compiler/compile.js';
import {objectDiff, paintDiff} from '../lib/features/plan/diff.js';
import {formatMarkdown} from '../lib/features/plan/format-markdown.js';
import {formatPlanText} from '../lib/features/plan/format-text.js';
import {planOf} from '../lib/features/plan/plan.js';
import {compileRevision} from '../lib/features/plan/revisions.js';
import {type PlanState, stateOfRevision} from '../lib/features/plan/state.js';
import type {Plan} from '../lib/features/plan/types.js';
import type {ConnectionOptions} from '../lib/kube/client/options.js';
import {formatDiagnostic} from '../lib/util/diagnostic.js';
import {CannotTell, Refusal, UserError} from '../lib/util/errors.js';
import type {Io} from '../lib/util/io.js';
import {painter, printable} from '../lib/util/terminal.js';
import {outputOrReport} from './shared/compile.js';

export type PlanOptions = ConnectionOptions & {
  from?: string;
  to?: string;
  live?: boolean;
  output?: 'text' | 'markdown' | 'json';
  diff?: boolean;
  exitCode?: boolean;
  kubeVersion?: string;
};

type ComparedStates = {plan: Plan; before: PlanState; after: PlanState};

export async function plan(paths: string[], options: PlanOptions, io: Io): Promise<number> {
  if (options.from === undefined && !options.live)
    throw new CannotTell(
      'there is nothing to compare with',
      'add --from REVISION, such as --from HEAD, or --live',
    );
  if (paths.includes('-') && (options.from ?? options.to) !== undefined)
    throw new CannotTell('standard input has no revisions', 'name a folder of a Git checkout, or use --live');
  try {
    const output = await readChange(paths, options, io);
    if (!output) return options.exitCode ? 2 : 1;
    const comparison = await (options.from === undefined
      ? withCluster(output, options, io)
      : withRevision(output, paths, options.from, options, io));
    io.stdout.write(format(comparison, options, io));
    return options.exitCode && comparison.plan.changed ? 1 : 0;
  } catch (error) {
    // With --exit-code, 1 means changes and nothing else.
    throw options.exitCode && error instanceof UserError ? new CannotTell(error.message, error.fix) : error;
  }
}

async function readChange(
  paths: string[],
  {to, kubeVersion}: PlanOptions,
  io: Io,
): Promise<Output | undefined> {
  const options = {stdin: io.stdin, env: io.env, kubeVersion};
  const compiled = await (to === undefined ? compile(paths, options) : compileRevision(paths, to, options));
  if (!compiled) throw new Refusal(`${to} has no ${paths.join(' or ')}`, 'check the path and the revision');
  return outputOrReport(compiled, {}, io);
}

async function withRevision(
  output: Output,
  paths: string[],
  from: string,
  {kubeVersion}: PlanOptions,
  io: Io,
): Promise<ComparedStates> {
  const earlier = await compileRevision(paths, from, {stdin: io.stdin, env: io.env, kubeVersion});
  const errors =
    earlier?.diagnostics.filter(({severity, code}) => severity === 'error' && code !== 'no-tenants') ?? [];
  if (errors.length > 0) {
    io.stderr.write(errors.map(formatDiagnostic).join(''));
    throw new CannotTell(
      `${from} has errors, so no cluster was ever brought to it`,
      'compare with the last revision that had none, or use --live',
    );
  }
  if (!earlier?.output)
    io.stderr.write(`${printable(`note: ${from} has no tenants in ${paths.join(' or ')}, so all is new`)}\n`);
  const [before, after] = [stateOfRevision(earlier?.output), stateOfRevision(output)];
  return {plan: planOf(before, after), before, after};
}

async function withCluster(output: Output, options: PlanOptions, io: Io): Promise<ComparedStates> {
  const [{connect}, {planLive, withLiveDefaults}] = await Promise.all([
    import('../lib/kube/client/connect.js'),
    import('../lib/features/plan/live/plan.js'),
  ]);
  const cluster = await connect(options, io.env);
  const {warnings, ...comparison} = await planLive(cluster, await withLiveDefaults(cluster, output));
  for (const warning of warnings) io.stderr.write(`warning: ${printable(warning)}\n`);
  return comparison;
}

function format({plan, before, after}: ComparedStates, options: PlanOptions, io: Io): string {
  const diff = options.diff ? objectDiff(before, after) : undefined;
  if (options.output === 'json') return `${JSON.stringify({...plan, diff}, null, 2)}\n`;
  if (options.output === 'markdown') return formatMarkdown(plan, diff);
  const paint = painter(io.stdout, io.env);
  return formatPlanText(plan, {paint}) + (diff ? `\n${paintDiff(diff, paint)}` : '');
}
