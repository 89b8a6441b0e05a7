// Explains the manifests of one install on a real cluster, each beside those before it.
import type {Sourced} from '../../../compiler/source/objects.js';
import {ignoreStatus} from '../../../kube/client/api-error.js';
import type {KubeObject} from '../../../kube/core/object.js';
import {CannotTell, Refusal} from '../../../util/errors.js';
import {valueAt} from '../../../util/field-path.js';
import {madeFor} from '../../check/custom-kinds.js';
import {isFromHelm, isHook, runsToEnd, whyLeftOut} from '../../check/install-hooks.js';
import {changesTemplate, chargesOf, inInstallOrder} from '../../check/install.js';
import {overlay, withNamespace} from '../../check/manifest-request.js';
import {type Charge, charged, givenBack, noUsage, type QuotaUsage} from '../../check/quota-usage.js';
import {asLeftOut, type CheckedRequest, type CheckReport, emptyResult} from '../../check/report.js';
import type {AdmissionResult} from '../../check/results.js';
import {type Placement, placeRollout, replicasOf} from '../../check/rollout.js';
import type {Manifest} from '../../check/run.js';
import {newObjectsIn, prerequisiteOf, withNewObjects} from './brought.js';
import {explainDependent, explainRequest, type Session} from './requests.js';
import {runningPods, withoutLiveClaims} from './running.js';

type Result = CheckReport['results'][number];

export async function explainManifests(
  outer: Session,
  sources: Sourced<KubeObject>[],
  given: string | undefined,
): Promise<Result[]> {
  const {cluster, view} = outer;
  const isHelm = sources.some(({value}) => isFromHelm(value));
  const place = (source: Sourced<KubeObject>): Manifest => {
    const flag = given ?? (source.value.metadata.namespace || cluster.namespace);
    return {source, object: withNamespace(view.state, source, flag, isHelm)};
  };
  const manifests = await view
    .withReads(() => sources.map(place))
    .catch((error: unknown) => {
      // Here exit 1 would say that the request is refused.
      throw error instanceof Refusal ? new CannotTell(error.message, error.fix) : error;
    });
  const objects = manifests.map(({object}) => object);
  const installed = objects.filter(object => !whyLeftOut(object, true));
  const newObjects = await view.withReads(() => newObjectsIn(view.state, objects.length > 1 ? objects : []));
  const session = {cluster, newObjects, view: {...view, state: withNewObjects(view.state, newObjects)}};

  let usage = noUsage;
  const results = new Map<Manifest, Result>();
  for (const manifest of inInstallOrder(manifests)) {
    const {result, charges} = await explainManifest(session, manifest, usage, installed);
    const leftOut = whyLeftOut(
      manifest.object,
      [...results.values()].some(({operation}) => operation === 'UPDATE'),
    );
    results.set(manifest, asLeftOut(result, leftOut));
    if (!leftOut && objects.length > 1)
      usage = await view.withReads(() => charged(usage, view.state, charges));
  }
  return manifests.flatMap(manifest => results.get(manifest) ?? []);
}

async function explainManifest(
  session: Session,
  {source, object: manifest}: Manifest,
  usage: QuotaUsage,
  beside: KubeObject[],
): Promise<{result: Result; charges: Charge[]}> {
  const {cluster, view, newObjects = []} = session;
  const locate: AdmissionResult['locate'] = path => source.locate(path);
  const missing = prerequisiteOf(manifest, newObjects);
  if (missing) {
    const unknowns = [
      `it needs the ${missing.kind} ${missing.metadata.name}, which is not on the cluster yet; create that first`,
    ];
    return {
      result: {...emptyResult(manifest), at: locate([]), outcome: 'unknown', unknowns, dependents: []},
      charges: [],
    };
  }

  const mayBeUpdate = manifest.metadata.name && !(isHook(manifest) && runsToEnd(manifest));
  const existing = mayBeUpdate ? await ignoreStatus([403, 404], cluster.get(manifest)) : undefined;
  const request: AdmissionResult['request'] = {
    user: view.user,
    dryRun: true,
    validate: 'strict' as const,
    ...(existing
      ? {
          operation: 'UPDATE',
          verb: 'patch',
          object: overlay(existing, manifest) as KubeObject,
          oldObject: existing,
        }
      : {operation: 'CREATE', object: manifest}),
  };
  const {result, admission, stored} = await explainRequest(session, {request, usage, locate}, manifest);
  const isSound = !result.reasons.some(({stage}) => stage === 'invalid' || stage === 'server');
  const workload = isSound ? (stored ?? admission.verdict.object) : undefined;
  if (!workload) return {result: {...result, dependents: []}, charges: chargesOf(admission, [])};

  const {requests, unknowns, assumptions} = madeFor(workload);
  const hasPods = existing && requests.length > 0 && !runsToEnd(existing);
  const running = hasPods ? await view.withReads(() => runningPods(view.state, existing)) : [];
  const isChanged = existing !== undefined && changesTemplate(existing, workload);
  const placed = (each: Placement['request']): Placement => {
    const {kind} = each.object;
    // A Job that exists makes no second Pod, and an unchanged Deployment no second ReplicaSet.
    if (existing && !isChanged && (workload.kind === 'Job' || kind === 'ReplicaSet'))
      return {usage, request: {...each, copies: 0}};
    if (replicasOf(workload) === 0) return {usage, request: {...each, copies: 0}};
    if (kind !== 'Pod') return {usage, request: each};
    if (running) return placeRollout(view.state, {usage, request: each}, {workload, running, isChanged});
    const copies = Math.max(
      each.copies - Number(valueAt(existing, ['status', 'replicas']) ?? 0),
      Number(isChanged),
    );
    return {usage, request: {...each, copies}};
  };

  const dependents: CheckedRequest[] = [];
  const admissions: AdmissionResult[] = [];
  for (const each of await view.withReads(() => withoutLiveClaims(view.state, requests, beside))) {
    const placement = await view.withReads(() => placed(each));
    const explained = await explainDependent(session, placement, workload, path =>
      source.locate([...each.from, ...path]),
    );
    dependents.push(explained.result);
    // Once the rollout has ended, all its Pods are the new ones.
    admissions.push(placement.surgeFix ? {...explained.admission, request: each} : explained.admission);
  }
  const outcome = result.outcome === 'allowed' && unknowns.length > 0 ? 'unknown' : result.outcome;
  return {
    result: {
      ...result,
      outcome,
      unknowns: [...result.unknowns, ...unknowns],
      assumptions: [...result.assumptions, ...assumptions],
      dependents,
    },
    charges: [...chargesOf(admission, admissions), ...givenBack(running ?? [])],
  };
}
