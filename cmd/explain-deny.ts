import {clusterState} from '../lib/admission/index.js';
import {imagineCluster} from '../lib/check/cluster.js';
import {exitCodes, outcomeOf, type Report} from '../lib/check/report.js';
import {formatText} from '../lib/check/words.js';
import {connect} from '../lib/cluster/connect.js';
import type {ConnectionOptions} from '../lib/cluster/options.js';
import {formatDiagnostic, hasErrors} from '../lib/diagnostic.js';
import {CannotTell, UserError} from '../lib/errors.js';
import {explainCan, formatAccess} from '../lib/explain/live/can.js';
import {explainManifest} from '../lib/explain/live/requests.js';
import {liveWorld} from '../lib/explain/live/state.js';
import {explainWorkload} from '../lib/explain/live/workload.js';
import {explainPasted} from '../lib/explain/pasted/explain.js';
import {type ExplainFlags, questionOf, readPasted} from '../lib/explain/question.js';
import type {World} from '../lib/explain/scene.js';
import type {Io} from '../lib/io.js';
import {formatData} from '../lib/output.js';
import {readDocuments} from '../lib/source/read.js';
import {painter} from '../lib/terminal.js';

export type ExplainOptions = ConnectionOptions & ExplainFlags & {output?: 'text' | 'json'};

export async function explainDeny(words: string[], options: ExplainOptions, io: Io): Promise<number> {
  const question = questionOf(words, options, io.stdin);
  const manifests = await readDocuments(options.filename ?? [], io);
  const compiled =
    options.tenants && (await (await import('../lib/compile.js')).compile(options.tenants, io));
  // The repository's warnings are for its own authors, who get them from lint.
  const errors = compiled?.diagnostics.filter(({severity}) => severity === 'error') ?? [];
  const diagnostics = [...errors, ...manifests.diagnostics];
  io.stderr.write(diagnostics.map(formatDiagnostic).join(''));
  if (hasErrors(diagnostics)) return 2;
  if (question.form === 'manifests' && manifests.documents.length === 0)
    throw new CannotTell(
      `found no Kubernetes object in -f ${options.filename?.join(', ')}`,
      'check the path, or the command that feeds it',
    );

  const paint = painter(io.stdout, io.env);
  const print = (report: Report): number => {
    io.stdout.write(options.output === 'json' ? formatData(report, 'json') : formatText(report, paint));
    return exitCodes[report.outcome];
  };
  if (question.form === 'error')
    return print(await explainError(question.text, options, compiled?.output, io));

  const cluster = await connect(options, io.env);
  const session = {cluster, world: await liveWorld(cluster, compiled?.output)};
  if (question.form === 'access') {
    const report = await explainCan(session, words, options.subresource);
    io.stdout.write(options.output === 'json' ? formatData(report, 'json') : formatAccess(report, paint));
    return exitCodes[report.outcome];
  }

  const results: Report['results'] = [];
  if (question.form === 'workload')
    results.push(await explainWorkload(session, question.type, question.name));
  for (const source of manifests.documents)
    results.push(await explainManifest(session, source, options.namespace));
  return print({outcome: outcomeOf(results), results, unread: [...session.world.unread].sort()});
}

/** An error says enough by itself, so a cluster that cannot be reached only makes the answer shorter. */
async function explainError(
  text: string | undefined,
  options: ExplainOptions,
  tenants: World['repository'],
  io: Io,
): Promise<Report> {
  const denials = await readPasted(text, io.stdin);
  const given = options.namespace;
  const unread: string[] = [];
  if (!options.local) {
    try {
      const cluster = await connect({requestTimeout: '15s', ...options}, io.env);
      const world = await liveWorld(cluster, tenants);
      const report = await world.settle(() =>
        explainPasted(denials, world, {given, usual: cluster.namespace}),
      );
      return {...report, unread: [...world.unread].sort()};
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      unread.push(`the cluster (${error.message})`);
    }
  }
  const state = tenants
    ? imagineCluster({tenants, given: [], manifests: [], namespace: 'default'}).state
    : clusterState([], {partial: true});
  return {...explainPasted(denials, {state, repository: tenants, unread: new Set()}, {given}), unread};
}
