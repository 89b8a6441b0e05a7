// Follows a workload on the cluster to the Pods that its controller cannot create.
import {type Dependent, dependentsOf} from '../../../kube/admission/workloads.js';
import {hasStatus, ignoreStatus} from '../../../kube/client/api-error.js';
import {refTo} from '../../../kube/client/client.js';
import {apiVersionOf, type KindInfo} from '../../../kube/core/kinds.js';
import type {KubeObject} from '../../../kube/core/object.js';
import type {CoreEvent} from '../../../kube/core/types.js';
import {CannotTell} from '../../../util/errors.js';
import {valueAt} from '../../../util/field-path.js';
import {compareText} from '../../../util/text.js';
import {noUsage} from '../../check/quota-usage.js';
import {type CheckedRequest, type CheckReport, emptyResult} from '../../check/report.js';
import {type Placement, placeRollout} from '../../check/rollout.js';
import {readDenials} from '../pasted/read.js';
import {isSameSource} from './dry-run.js';
import {explainDependent, type Session, withDryRunResult} from './requests.js';
import {runningPods, withoutLiveClaims} from './running.js';

/** The kinds between a workload and its Pods. Their events hold the refusal. */
const between: Record<string, {apiVersion: string; kind: string}> = {
  Deployment: {apiVersion: 'apps/v1', kind: 'ReplicaSet'},
  CronJob: {apiVersion: 'batch/v1', kind: 'Job'},
};

export async function explainWorkload(
  session: Session,
  info: KindInfo,
  name: string,
): Promise<CheckReport['results'][number]> {
  const {cluster, view} = session;
  const {namespace} = cluster;
  const type = {apiVersion: apiVersionOf(info), kind: info.kind};
  const workload = await cluster.get(refTo(type, name, namespace)).catch((error: unknown) => {
    if (hasStatus(error, 404))
      throw new CannotTell(
        `there is no ${info.kind} "${name}" in ${namespace}`,
        'name its namespace with -n; if it was refused itself, give its manifest with -f',
      );
    throw error;
  });

  const count = (...path: string[]): number | undefined => valueAt(workload, path) as number | undefined;
  const wanted = count('spec', 'replicas');
  const made = count('status', /^Repl/.test(info.kind) ? 'replicas' : 'updatedReplicas') ?? 0;
  const isWhole = wanted !== undefined && made >= wanted;
  const failure = isWhole ? undefined : await lastFailure(session, workload);
  const denials = readDenials(failure?.message ?? '').filter(({effect}) => !effect);

  const mayRoll = !isWhole && /^(Deployment|StatefulSet)$/.test(info.kind);
  const running = (mayRoll && (await view.withReads(() => runningPods(view.state, workload)))) || [];
  const isRolling = running.length > made;
  const placed = (request: Dependent): Placement => {
    const placement = {usage: noUsage, request};
    if (request.from.includes('volumeClaimTemplates')) return placement;
    if (isRolling && request.object.kind === 'Pod')
      return placeRollout(view.state, placement, {workload, running, isChanged: true});
    return {...placement, request: {...request, copies: Math.max(request.copies - made, 1)}};
  };

  const dependents: CheckedRequest[] = [];
  for (const each of await view.withReads(() => withoutLiveClaims(view.state, dependentsOf(workload)))) {
    // The Deployment has its ReplicaSet, unless that is what was refused.
    if (each.object.kind === 'ReplicaSet' && !denials.some(({subject}) => subject.kind === 'ReplicaSet'))
      continue;
    const {result, isTried} = await explainDependent(
      session,
      await view.withReads(() => placed(each)),
      workload,
    );
    // A rollout that stops old Pods first is refused by quota only until they are gone.
    const own = denials.filter(
      ({subject, finding}) => (subject.kind || 'Pod') === result.kind && !(isRolling && finding.quota),
    );
    const unmet = own.filter(({finding}) => !result.reasons.some(known => isSameSource(known, finding)));
    if (unmet.length === 0) dependents.push(result);
    else if (!isTried)
      dependents.push(
        await withDryRunResult(session, result, [], {denials: unmet, message: failure?.message}),
      );
    else {
      const past = `the controller was refused at ${timeOf(failure)}, which a dry run as you no longer is: ${unmet[0]?.finding.message}`;
      dependents.push({
        ...result,
        notes: [...(result.notes ?? []), past, 'it tries again by itself, after ever longer pauses'],
      });
    }
  }

  const notes = isWhole ? ['it has all the Pods that it wants, so the next verdict is on one more'] : [];
  return {...emptyResult(workload), notes, dependents};
}

const timeOf = (event: CoreEvent | undefined): string => event?.lastTimestamp ?? event?.eventTime ?? '';

async function lastFailure(
  {cluster, view}: Session,
  {kind, metadata: {uid, namespace}}: KubeObject,
): Promise<CoreEvent | undefined> {
  const middle = between[kind];
  const fieldSelector = 'type=Warning';
  const [events, children = []] = await Promise.all([
    ignoreStatus(
      [403],
      cluster.list<CoreEvent>({apiVersion: 'v1', kind: 'Event'}, {namespace, fieldSelector}),
    ),
    middle && ignoreStatus([403], cluster.list(middle, {namespace, metadataOnly: true})),
  ]);
  if (!events) view.unread.add(`the events in ${namespace}`);
  const owned = children.filter(({metadata}) => metadata.ownerReferences?.some(owner => owner.uid === uid));
  const uids = new Set([uid, ...owned.map(({metadata}) => metadata.uid)]);
  return events
    ?.filter(event => uids.has(event.involvedObject.uid) && /Create/.test(String(event['reason'])))
    .sort((a, b) => compareText(timeOf(a), timeOf(b)))
    .at(-1);
}
