// Explains requests on a real cluster: every reason that we can find, checked against a dry run.
import {admit} from '../../../kube/admission/admit.js';
import type {Cluster} from '../../../kube/client/connect.js';
import type {KubeObject} from '../../../kube/core/object.js';
import type {FieldPath} from '../../../util/field-path.js';
import type {AdmissionResult} from '../../check/results.js';
import {inTemplate} from '../../check/explain/manifest-paths.js';
import {withChanges} from '../../check/explain/verify-fix.js';
import {findingsOf} from '../../check/findings.js';
import {noUsage, withUsage} from '../../check/quota-usage.js';
import {type CheckedRequest, resultOf} from '../../check/report.js';
import type {Placement} from '../../check/rollout.js';
import {evaluationContextOf} from '../cluster-view.js';
import {explainDenial} from '../pasted/explain.js';
import type {Denial} from '../pasted/message-formats.js';
import {newRoleOf, withoutNewNames} from './brought.js';
import type {LiveClusterView} from './cluster-view.js';
import {dryRun, type DryRunResult, isSameSource, mergeDryRunResult, refusalsOf} from './dry-run.js';

/** `newObjects` are those that the manifests bring for one another, and that the cluster does not have yet. */
export type Session = {cluster: Cluster; view: LiveClusterView; newObjects?: KubeObject[]};

type ObjectRequest = AdmissionResult['request'];
type Asked = Pick<AdmissionResult, 'request' | 'locate' | 'origin' | 'usage' | 'surgeFix'>;
type Explained = {result: CheckedRequest; admission: AdmissionResult};

function judge({view}: Session, asked: Asked): AdmissionResult {
  const {kind, metadata} = asked.request.object;
  const context = evaluationContextOf(view, kind === 'Namespace' ? metadata.name : metadata.namespace);
  const state = withUsage(context.state, asked.usage ?? noUsage);
  return {...context, ...asked, state, verdict: admit(state, asked.request)};
}

/** Find the reasons first: verifying fixes is wasted work while the state is only half read. */
async function explained(session: Session, asked: Asked): Promise<Explained> {
  const admission = await session.view.withReads(() => judge(session, asked));
  return {result: await session.view.withReads(() => resultOf(admission)), admission};
}

/** What we find for the very request that the server is sent, which knows of no other manifest. */
async function expectedOf(session: Session, request: ObjectRequest): Promise<CheckedRequest['reasons']> {
  const admission = await session.view.withReads(() => judge(session, {request}));
  return session.view.withReads(() => findingsOf(admission.verdict.reasons, admission));
}

/** Adds what the server said, explained as far as its words allow. */
export function withDryRunResult(
  {view}: Session,
  result: CheckedRequest,
  expected: CheckedRequest['reasons'],
  dryRunResult: DryRunResult,
): Promise<CheckedRequest> {
  const theirs = (denial: Denial): CheckedRequest['reasons'][number] => ({
    ...explainDenial(denial, view, {given: result.namespace}).finding,
    at: result.at,
  });
  return view.withReads(() => mergeDryRunResult(result, expected, dryRunResult, theirs, view.forbiddenReads));
}

/** The server stops at its first objection. With our fixes made, it gets to those that we could not read. */
async function dryRunWithFixes(
  session: Session,
  result: CheckedRequest,
  request: ObjectRequest,
  manifest: KubeObject,
  from: FieldPath = [],
): Promise<CheckedRequest> {
  const changes = result.reasons.flatMap(({fixes}) =>
    inTemplate(fixes?.[0]?.changes.filter(({path}) => path !== 'metadata.namespace') ?? [], from),
  );
  // The server merges the lists of an update, so a change by index could land elsewhere.
  if (changes.length === 0 || request.operation !== 'CREATE') return result;
  const dryRunResult = await dryRun(session.cluster, request, withChanges(manifest, changes));
  const further = refusalsOf(dryRunResult).filter(
    ({finding}) => finding.stage !== 'server' && !result.reasons.some(known => isSameSource(known, finding)),
  );
  if (further.length === 0) return result;
  const {reasons, notes} = await withDryRunResult(session, result, [], {denials: further});
  return {...result, reasons, notes};
}

/** `stored` is the object as the server would hold it, if it admits the manifest. */
export async function explainRequest(
  session: Session,
  asked: Asked,
  manifest: KubeObject,
): Promise<Explained & {stored?: KubeObject}> {
  const {cluster, newObjects = []} = session;
  const {request} = asked;
  const sent = withoutNewNames(manifest, newObjects);
  const [{result: ours, admission}, answer] = await Promise.all([
    explained(session, asked),
    dryRun(cluster, request, sent),
  ]);
  const role = newRoleOf(manifest, newObjects);
  if (role && answer.message?.endsWith('not found')) {
    const note = `the server cannot judge it before the ${role.kind} ${role.metadata.name} exists, so this verdict is ours alone`;
    return {result: {...ours, notes: [...(ours.notes ?? []), note]}, admission};
  }
  const result = await withDryRunResult(session, ours, await expectedOf(session, request), answer);
  return {result: await dryRunWithFixes(session, result, request, sent), admission, stored: answer.object};
}

/**
 * We judge it as its controller would send it. The server can only be asked as the caller, whose own rights and
 * audience say nothing about the controller's.
 */
export async function explainDependent(
  session: Session,
  placement: Placement,
  workload: KubeObject,
  locate?: AdmissionResult['locate'],
): Promise<Explained & {isTried: boolean}> {
  const {cluster, view, newObjects = []} = session;
  const {request} = placement;
  const {ownerReferences, ...metadata} = request.object.metadata;
  const object = withoutNewNames({...request.object, metadata}, newObjects);
  const asCaller: ObjectRequest = {
    operation: 'CREATE',
    object,
    user: view.user,
    authorized: true,
    dryRun: true,
  };
  const [{result: ours, admission}, dryRunResult] = await Promise.all([
    explained(session, {...placement, locate, origin: {workload, from: request.from}}),
    dryRun(cluster, asCaller, object),
  ]);

  if (refusalsOf(dryRunResult).some(({finding}) => finding.stage === 'rbac')) {
    const notes = [
      ...(ours.notes ?? []),
      `you may not create a ${object.kind} here, so the server was not asked`,
    ];
    return {result: {...ours, notes}, admission, isTried: false};
  }
  const result = await withDryRunResult(session, ours, await expectedOf(session, asCaller), dryRunResult);
  return {
    result: await dryRunWithFixes(session, result, asCaller, object, request.from),
    admission,
    isTried: true,
  };
}
