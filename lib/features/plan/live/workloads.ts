import {formatViolation, violationsOf} from '../../../compiler/policies/violations.js';
import {admit} from '../../../kube/admission/admit.js';
import {userNamed} from '../../../kube/admission/review.js';
import type {AdmissionRequest, ClusterState, Reason} from '../../../kube/admission/types.js';
import {podsOf} from '../../../kube/admission/workloads.js';
import {kinds} from '../../../kube/core/kinds.js';
import {groupOf, type KubeObject, type TypeMeta} from '../../../kube/core/object.js';
import {hasEnded} from '../../../kube/core/pod.js';
import type {LiveFindings} from '../types.js';

export const workloadKinds: TypeMeta[] = [
  ...['Deployment', 'StatefulSet', 'DaemonSet', 'ReplicaSet'].map(kind => ({apiVersion: 'apps/v1', kind})),
  ...['CronJob', 'Job'].map(kind => ({apiVersion: 'batch/v1', kind})),
  {apiVersion: 'v1', kind: 'ReplicationController'},
  kinds.pod,
];

/** What a Deployment and the like make is judged through them. An operator's Pods are judged as they stand. */
function isOutermost({metadata}: KubeObject): boolean {
  const controller = metadata.ownerReferences?.find(reference => reference.controller);
  return !workloadKinds.some(
    ({apiVersion, kind}) =>
      controller?.kind === kind && groupOf(controller.apiVersion) === groupOf(apiVersion),
  );
}

/** The request that would bring the workload's next Pod. */
function nextPodOf(workload: KubeObject): AdmissionRequest | undefined {
  if (workload.kind !== 'Pod') return podsOf(workload);
  const {name, namespace, labels, annotations} = workload.metadata;
  // These come from the scheduler, from admission and from `kubectl debug`, and are not sent again.
  const {nodeName, priority, preemptionPolicy, overhead, ephemeralContainers, ...spec} = workload[
    'spec'
  ] as Record<string, unknown>;
  const object = {apiVersion: 'v1', kind: 'Pod', metadata: {name, namespace, labels, annotations}, spec};
  return {operation: 'CREATE', object, user: userNamed('capsule-gitops:plan'), authorized: true};
}

/** The stages that a repository sets up. */
const stages: Reason['stage'][] = ['validating-policy', 'mutating-policy', 'limit-range', 'pod-security'];

function formatReason(reason: Reason): string[] {
  const violations = violationsOf(reason);
  return violations.length > 0
    ? violations.map(each => `${formatViolation(each)} (${each.field})`)
    : [reason.message];
}

export type WorkloadVerdicts = {refused: LiveFindings['refused']; unknown: string[]};

export function judgeWorkloads(
  workloads: KubeObject[],
  today: ClusterState,
  planned: ClusterState,
): WorkloadVerdicts {
  const judgement: WorkloadVerdicts = {refused: [], unknown: []};
  for (const workload of workloads.filter(
    each => isOutermost(each) && !hasEnded(each) && !each.metadata.deletionTimestamp,
  )) {
    const {
      kind,
      metadata: {name, namespace = ''},
    } = workload;
    const request = nextPodOf(workload);
    if (!request) continue;
    const verdict = admit(planned, request);
    const reasons = verdict.reasons.filter(({stage}) => stages.includes(stage)).flatMap(formatReason);
    if (reasons.length > 0) {
      const already = admit(today, request).reasons.some(({stage}) => stages.includes(stage));
      judgement.refused.push({kind, namespace, name, reasons: [...new Set(reasons)], already});
    } else if (verdict.unknowns.length > 0) {
      judgement.unknown.push(
        `could not judge ${kind}/${name} in ${namespace}: ${verdict.unknowns.join('; ')}`,
      );
    }
  }
  return judgement;
}
