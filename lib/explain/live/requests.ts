// Explains requests on a real cluster: every reason that we can find, checked against a dry run.
import {admit, type Dependent, dependentsOf} from '../../admission/index.js';
import {type Judged, overlay, place} from '../../check/check.js';
import {findingsOf} from '../../check/findings.js';
import {type Report, type Result, resultOf} from '../../check/report.js';
import {type Cluster, unless} from '../../cluster/connect.js';
import {CannotTell, Refusal} from '../../errors.js';
import type {KubeObject} from '../../kube/object.js';
import type {Sourced} from '../../model/types.js';
import {valueAt} from '../../source/problem.js';
import {explainDenial} from '../pasted/explain.js';
import type {Denial} from '../pasted/read.js';
import {sceneOf} from '../scene.js';
import {withChanges} from '../trial.js';
import {type Answer, dryRun, isSameSource, reconcile, refusalsOf} from './dry-run.js';
import type {LiveWorld} from './state.js';

export type Session = {cluster: Cluster; world: LiveWorld};

type Request = Judged['request'];

function judge({world}: Session, request: Request, locate: Judged['locate']): Judged {
  const {kind, metadata} = request.object;
  const scene = sceneOf(world, kind === 'Namespace' ? metadata.name : metadata.namespace);
  return {...scene, request, verdict: admit(scene.state, request), locate};
}

/** Our findings first, since trying fixes is wasted on a state that is half read. */
async function explained(
  session: Session,
  request: Request,
  locate: Judged['locate'],
): Promise<[Result, Judged]> {
  const judged = await session.world.settle(() => judge(session, request, locate));
  return [await session.world.settle(() => resultOf(judged)), judged];
}

/** Adds what the server said, explained as far as its words allow. */
export function withAnswer(
  {world}: Session,
  result: Result,
  expected: Result['reasons'],
  answer: Answer,
): Promise<Result> {
  const theirs = (denial: Denial): Result['reasons'][number] => ({
    ...explainDenial(denial, world, {given: result.namespace}).finding,
    at: result.at,
  });
  return world.settle(() => reconcile(result, expected, answer, theirs));
}

/** The server stops at its first objection. With our fixes made, it gets to those that we could not read. */
async function lookBehind(
  session: Session,
  result: Result,
  request: Request,
  manifest: KubeObject,
): Promise<Result> {
  const changes = result.reasons.flatMap(
    ({fixes}) => fixes?.[0]?.changes.filter(({path}) => path !== 'metadata.namespace') ?? [],
  );
  // The server merges the lists of an update, so a change by index could land elsewhere.
  if (changes.length === 0 || request.operation !== 'CREATE') return result;
  const answer = await dryRun(session.cluster, request, withChanges(manifest, changes));
  const further = refusalsOf(answer).filter(
    ({finding}) => finding.stage !== 'server' && !result.reasons.some(known => isSameSource(known, finding)),
  );
  if (further.length === 0) return result;
  const {reasons, notes} = await withAnswer(session, result, [], {denials: further});
  return {...result, reasons, notes};
}

export async function explainManifest(
  session: Session,
  source: Sourced<KubeObject>,
  given: string | undefined,
): Promise<Report['results'][number]> {
  const {cluster, world} = session;
  const flag = given ?? (source.value.metadata.namespace || cluster.namespace);
  const manifest = await world
    .settle(() => place(world.state, source, flag))
    .catch((error: unknown) => {
      // Here exit 1 would say that the request is refused.
      throw error instanceof Refusal ? new CannotTell(error.message, error.fix) : error;
    });
  const existing = manifest.metadata.name ? await unless([403, 404], cluster.get(manifest)) : undefined;
  const request: Request = {
    ...{user: world.user, dryRun: true},
    ...(existing
      ? {
          operation: 'UPDATE',
          verb: 'patch',
          object: overlay(existing, manifest) as KubeObject,
          oldObject: existing,
        }
      : {operation: 'CREATE', object: manifest}),
  };

  const [[ours, judged], answer] = await Promise.all([
    explained(session, request, path => source.locate(path)),
    dryRun(cluster, request, manifest),
  ]);
  const result = await lookBehind(
    session,
    await withAnswer(session, ours, ours.reasons, answer),
    request,
    manifest,
  );

  const isSound = !result.reasons.some(({stage}) => stage === 'invalid' || stage === 'server');
  const workload = isSound ? (answer.object ?? judged.verdict.object) : undefined;
  const running = Number(valueAt(existing, ['status', 'replicas']) ?? 0);
  const dependents: Result[] = [];
  for (const each of workload ? dependentsOf(workload) : []) {
    const locate: Judged['locate'] = path => source.locate([...each.from, ...path]);
    dependents.push(
      (await explainDependent(session, {...each, copies: Math.max(each.copies - running, 1)}, locate)).result,
    );
  }
  return {...result, dependents};
}

/**
 * We judge it as its controller would send it. The server can only be asked as the caller, whose own rights and
 * audience say nothing about the controller's.
 */
export async function explainDependent(
  session: Session,
  request: Dependent,
  locate?: Judged['locate'],
): Promise<{result: Result; isTried: boolean}> {
  const {cluster, world} = session;
  const {ownerReferences, ...metadata} = request.object.metadata;
  const object = {...request.object, metadata};
  const asCaller: Request = {operation: 'CREATE', object, user: world.user, authorized: true, dryRun: true};
  const [[ours], answer] = await Promise.all([
    explained(session, request, locate),
    dryRun(cluster, asCaller, object),
  ]);

  if (refusalsOf(answer).some(({finding}) => finding.stage === 'rbac')) {
    const notes = [`you may not create a ${object.kind} here, so the server was not asked`];
    return {result: {...ours, notes}, isTried: false};
  }
  const judged = await world.settle(() => judge(session, asCaller, locate));
  const expected = await world.settle(() => findingsOf(judged.verdict.reasons, judged));
  const result = await withAnswer(session, ours, expected, answer);
  return {result: await lookBehind(session, result, asCaller, object), isTried: true};
}
