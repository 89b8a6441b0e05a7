// Explains requests on a real cluster: every reason that we can find, checked against a dry run.
import type {Sourced} from '../../../compiler/source/objects.js';
import {admit} from '../../../kube/admission/admit.js';
import {type Dependent, dependentsOf} from '../../../kube/admission/workloads.js';
import {ignoreStatus} from '../../../kube/client/api-error.js';
import type {Cluster} from '../../../kube/client/connect.js';
import type {KubeObject} from '../../../kube/core/object.js';
import {CannotTell, Refusal} from '../../../util/errors.js';
import {valueAt} from '../../../util/field-path.js';
import {type AdmissionResult, overlay, withNamespace} from '../../check/check.js';
import {withChanges} from '../../check/explain/verify-fix.js';
import {findingsOf} from '../../check/findings.js';
import {type CheckedRequest, type CheckReport, resultOf} from '../../check/report.js';
import {evaluationContextOf} from '../cluster-view.js';
import {explainDenial} from '../pasted/explain.js';
import type {Denial} from '../pasted/message-formats.js';
import type {LiveClusterView} from './cluster-view.js';
import {dryRun, type DryRunResult, isSameSource, mergeDryRunResult, refusalsOf} from './dry-run.js';

export type Session = {cluster: Cluster; view: LiveClusterView};

type ObjectRequest = AdmissionResult['request'];

function judge({view}: Session, request: ObjectRequest, locate: AdmissionResult['locate']): AdmissionResult {
  const {kind, metadata} = request.object;
  const context = evaluationContextOf(view, kind === 'Namespace' ? metadata.name : metadata.namespace);
  return {...context, request, verdict: admit(context.state, request), locate};
}

/** Find the reasons first: verifying fixes is wasted work while the state is only half read. */
async function explained(
  session: Session,
  request: ObjectRequest,
  locate: AdmissionResult['locate'],
): Promise<[CheckedRequest, AdmissionResult]> {
  const admission = await session.view.withReads(() => judge(session, request, locate));
  return [await session.view.withReads(() => resultOf(admission)), admission];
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
): Promise<CheckedRequest> {
  const changes = result.reasons.flatMap(
    ({fixes}) => fixes?.[0]?.changes.filter(({path}) => path !== 'metadata.namespace') ?? [],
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

export async function explainManifest(
  session: Session,
  source: Sourced<KubeObject>,
  given: string | undefined,
): Promise<CheckReport['results'][number]> {
  const {cluster, view} = session;
  const flag = given ?? (source.value.metadata.namespace || cluster.namespace);
  const manifest = await view
    .withReads(() => withNamespace(view.state, source, flag))
    .catch((error: unknown) => {
      // Here exit 1 would say that the request is refused.
      throw error instanceof Refusal ? new CannotTell(error.message, error.fix) : error;
    });
  const existing = manifest.metadata.name ? await ignoreStatus([403, 404], cluster.get(manifest)) : undefined;
  const request: ObjectRequest = {
    user: view.user,
    dryRun: true,
    ...(existing
      ? {
          operation: 'UPDATE',
          verb: 'patch',
          object: overlay(existing, manifest) as KubeObject,
          oldObject: existing,
        }
      : {operation: 'CREATE', object: manifest}),
  };

  const [[ours, admission], dryRunResult] = await Promise.all([
    explained(session, request, path => source.locate(path)),
    dryRun(cluster, request, manifest),
  ]);
  const result = await dryRunWithFixes(
    session,
    await withDryRunResult(session, ours, ours.reasons, dryRunResult),
    request,
    manifest,
  );

  const isSound = !result.reasons.some(({stage}) => stage === 'invalid' || stage === 'server');
  const workload = isSound ? (dryRunResult.object ?? admission.verdict.object) : undefined;
  const running = Number(valueAt(existing, ['status', 'replicas']) ?? 0);
  const dependents: CheckedRequest[] = [];
  for (const each of workload ? dependentsOf(workload) : []) {
    const locate: AdmissionResult['locate'] = path => source.locate([...each.from, ...path]);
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
  locate?: AdmissionResult['locate'],
): Promise<{result: CheckedRequest; isTried: boolean}> {
  const {cluster, view} = session;
  const {ownerReferences, ...metadata} = request.object.metadata;
  const object = {...request.object, metadata};
  const asCaller: ObjectRequest = {
    operation: 'CREATE',
    object,
    user: view.user,
    authorized: true,
    dryRun: true,
  };
  const [[ours], dryRunResult] = await Promise.all([
    explained(session, request, locate),
    dryRun(cluster, asCaller, object),
  ]);

  if (refusalsOf(dryRunResult).some(({finding}) => finding.stage === 'rbac')) {
    const notes = [
      ...(ours.notes ?? []),
      `you may not create a ${object.kind} here, so the server was not asked`,
    ];
    return {result: {...ours, notes}, isTried: false};
  }
  const admission = await view.withReads(() => judge(session, asCaller, locate));
  const expected = await view.withReads(() => findingsOf(admission.verdict.reasons, admission));
  const result = await withDryRunResult(session, ours, expected, dryRunResult);
  return {result: await dryRunWithFixes(session, result, asCaller, object), isTried: true};
}
