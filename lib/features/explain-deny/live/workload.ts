// Follows a workload on the cluster to the Pods that its controller cannot create.
import {dependentsOf} from '../../../kube/admission/workloads.js';
import {hasStatus, ignoreStatus} from '../../../kube/client/api-error.js';
import {refTo} from '../../../kube/client/client.js';
import {apiVersionOf, type KindInfo} from '../../../kube/core/kinds.js';
import type {KubeObject} from '../../../kube/core/object.js';
import type {CoreEvent} from '../../../kube/core/types.js';
import {CannotTell} from '../../../util/errors.js';
import {valueAt} from '../../../util/field-path.js';
import {compareText} from '../../../util/text.js';
import type {CheckedRequest, CheckReport} from '../../check/report.js';
import {readDenials} from '../pasted/read.js';
import {isSameSource} from './dry-run.js';
import {explainDependent, type Session, withDryRunResult} from './requests.js';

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
  const {cluster} = session;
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

  const dependents: CheckedRequest[] = [];
  for (const each of dependentsOf(workload)) {
    // The Deployment has its ReplicaSet, unless that is what was refused.
    if (each.object.kind === 'ReplicaSet' && !denials.some(({subject}) => subject.kind === 'ReplicaSet'))
      continue;
    const copies = Math.max(each.copies - made, 1);
    const {result, isTried} = await explainDependent(session, {...each, copies});
    const own = denials.filter(({subject}) => (subject.kind || 'Pod') === result.kind);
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
  const nothing = {
    reasons: [],
    warnings: [],
    audits: [],
    auditAnnotations: {},
    unknowns: [],
    assumptions: [],
  };
  return {...type, name, namespace, operation: 'CREATE', outcome: 'allowed', ...nothing, notes, dependents};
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
