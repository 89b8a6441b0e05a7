// What a workload has on the cluster already, and so need not create again.
import type {ClusterState} from '../../../kube/admission/types.js';
import type {Dependent} from '../../../kube/admission/workloads.js';
import type {KubeObject} from '../../../kube/core/object.js';
import {hasEnded} from '../../../kube/core/pod.js';
import {selects} from '../../../kube/core/selector.js';
import type {LabelSelector} from '../../../kube/core/types.js';
import {ifKnown} from '../../../util/errors.js';
import {valueAt} from '../../../util/field-path.js';
import type {Charge} from '../../check/quota-usage.js';
import {withoutExistingClaims} from '../../check/rollout.js';

/** The Pods that hold quota for a workload. Undefined if they may not be read. */
export function runningPods(state: ClusterState, workload: KubeObject): Charge[] | undefined {
  const written = valueAt(workload, ['spec', 'selector']);
  if (!written) return [];
  const selector = (
    workload.kind === 'ReplicationController' ? {matchLabels: written} : written
  ) as LabelSelector;
  return ifKnown(() => state.list('Pod', workload.metadata.namespace))
    ?.filter(
      pod => !hasEnded(pod) && pod.metadata.ownerReferences?.length && selects(selector, pod.metadata.labels),
    )
    .map(object => ({object, copies: 1}));
}

/** `brought` holds the manifests beside the workload, which may be its claims. */
export function withoutLiveClaims(
  state: ClusterState,
  requests: Dependent[],
  brought: readonly KubeObject[] = [],
): Dependent[] {
  return requests.flatMap(request => {
    const {kind, metadata} = request.object;
    const isClaim = (each: KubeObject, name: string): boolean =>
      each.kind === kind && each.metadata.name === name;
    const claims = request.from.includes('volumeClaimTemplates')
      ? ifKnown(() => state.list(kind, metadata.namespace))
      : [];
    return withoutExistingClaims(request, name =>
      [...(claims ?? []), ...brought].some(each => isClaim(each, name)),
    );
  });
}
