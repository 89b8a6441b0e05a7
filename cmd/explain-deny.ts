import {formatReport} from '../lib/features/check/format-report.js';
import {readManifests} from '../lib/features/check/read-manifests.js';
import {type CheckReport, exitCodes, worstOutcome} from '../lib/features/check/report.js';
import {simulateCluster} from '../lib/features/check/simulated-cluster.js';
import type {ClusterView} from '../lib/features/explain-deny/cluster-view.js';
import {type ExplainFlags, parseExplainInput, readPasted} from '../lib/features/explain-deny/input.js';
import {explainAccessReview, formatAccess} from '../lib/features/explain-deny/live/access-review.js';
import {liveClusterView} from '../lib/features/explain-deny/live/cluster-view.js';
import {explainManifests} from '../lib/features/explain-deny/live/manifests.js';
import {explainWorkload} from '../lib/features/explain-deny/live/workload.js';
import {explainPasted} from '../lib/features/explain-deny/pasted/explain.js';
import {clusterState} from '../lib/kube/admission/state.js';
import {connect} from '../lib/kube/client/connect.js';
import type {ConnectionOptions} from '../lib/kube/client/options.js';
import {formatDiagnostic, hasErrors} from '../lib/util/diagnostic.js';
import {CannotTell, UserError} from '../lib/util/errors.js';
import type {Io} from '../lib/util/io.js';
import {formatData} from '../lib/util/output.js';
import {painter} from '../lib/util/terminal.js';

export type ExplainOptions = ConnectionOptions & ExplainFlags & {output?: 'text' | 'json'};

export async function explainDeny(words: string[], options: ExplainOptions, io: Io): Promise<number> {
  const input = parseExplainInput(words, options, io.stdin);
  const manifests = await readManifests(options.filename ?? [], 'explain-deny -f', io);
  const compiled =
    options.tenants && (await (await import('../lib/compiler/compile.js')).compile(options.tenants, io));
  // The repository's warnings are for its own authors, who get them from lint.
  const errors = compiled?.diagnostics.filter(({severity}) => severity === 'error') ?? [];
  const diagnostics = [...errors, ...manifests.diagnostics];
  io.stderr.write(diagnostics.map(formatDiagnostic).join(''));
  if (hasErrors(diagnostics)) return 2;
  if (input.form === 'manifests' && manifests.documents.length === 0)
    throw new CannotTell(
      `found no Kubernetes object in -f ${options.filename?.join(', ')}`,
      'check the path, or the command that feeds it',
    );

  const paint = painter(io.stdout, io.env);
  const print = (report: CheckReport): number => {
    io.stdout.write(options.output === 'json' ? formatData(report, 'json') : formatReport(report, paint));
    return exitCodes[report.outcome];
  };
  if (input.form === 'error') return print(await explainError(input.text, options, compiled?.output, io));

  const cluster = await connect(options, io.env);
  const session = {cluster, view: await liveClusterView(cluster, compiled?.output)};
  if (input.form === 'access') {
    const report = await explainAccessReview(session, words, options.subresource);
    io.stdout.write(options.output === 'json' ? formatData(report, 'json') : formatAccess(report, paint));
    return exitCodes[report.outcome];
  }

  const results =
    input.form === 'workload'
      ? [await explainWorkload(session, input.type, input.name)]
      : await explainManifests(session, manifests.documents, options.namespace);
  return print({outcome: worstOutcome(results), results, unread: [...session.view.unread].sort()});
}

/** An error says enough by itself, so a cluster that cannot be reached only makes the answer shorter. */
async function explainError(
  text: string | undefined,
  options: ExplainOptions,
  tenants: ClusterView['repository'],
  io: Io,
): Promise<CheckReport> {
  const {denials, unread} = await readPasted(text, io.stdin);
  const given = options.namespace;

  if (!options.local) {
    try {
      const cluster = await connect({requestTimeout: '15s', ...options}, io.env);
      const view = await liveClusterView(cluster, tenants);
      const report = await view.withReads(() =>
        explainPasted(denials, view, {given, usual: cluster.namespace}),
      );
      return {...report, unread: [...unread, ...[...view.unread].sort()]};
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      unread.push(`the cluster (${error.message})`);
    }
  }
  const state = tenants
    ? simulateCluster({tenants, clusterObjects: [], manifests: [], namespace: 'default'}).state
    : clusterState([], {partial: true});
  return {...explainPasted(denials, {state, repository: tenants, unread: new Set()}, {given}), unread};
}
