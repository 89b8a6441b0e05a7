// What a workload still has to create, and when its old Pods give their quota back.
import {admit} from '../../kube/admission/admit.js';
import type {ClusterState} from '../../kube/admission/types.js';
import type {Dependent} from '../../kube/admission/workloads.js';
import type {KubeObject} from '../../kube/core/object.js';
import {valueAt} from '../../util/field-path.js';
import type {Fix} from './explain/types.js';
import {type Charge, charged, givenBack, type QuotaUsage, withUsage} from './quota-usage.js';

/** The usage beside which a controller's request is judged. `surgeFix` is set if old Pods are in its way. */
export type Placement = {usage: QuotaUsage; request: Dependent; surgeFix?: Fix};

export function replicasOf(workload: KubeObject): number {
  const replicas = valueAt(workload, ['spec', 'replicas']);
  return typeof replicas === 'number' ? replicas : 1;
}

/** The way to free quota first, for a workload whose rollout stops no old Pod until a new one runs. */
function surgeFixFor(workload: KubeObject): Fix | undefined {
  const field = {Deployment: 'strategy', DaemonSet: 'updateStrategy'}[workload.kind];
  const rolling = field && valueAt(workload, ['spec', field, 'rollingUpdate']);
  if (!rolling) return undefined;
  const [surge, unavailable] = ['maxSurge', 'maxUnavailable'].map(name =>
    String(valueAt(rolling, [name]) ?? 0),
  );
  const share = unavailable?.endsWith('%') ? replicasOf(workload) / 100 : 1;
  const mayStop = (workload.kind === 'Deployment' ? Math.floor : Math.ceil)(
    Number.parseInt(unavailable ?? '') * share,
  );
  if (mayStop > 0 || Number.parseInt(surge ?? '') === 0) return undefined;

  const path = `spec.${field}.rollingUpdate`;
  const gap = workload.kind === 'Deployment' && replicasOf(workload) === 1 ? '; none runs in between' : '';
  return {
    text: `set ${path}.maxSurge to 0 and maxUnavailable to 1, so that an old Pod stops first${gap}`,
    changes: [
      {path: `${path}.maxSurge`, value: 0},
      {path: `${path}.maxUnavailable`, value: 1},
    ],
  };
}

/**
 * All the new Pods must fit once the running ones are gone. A rollout that surges also needs room for one beside them.
 * `usage` counts the running Pods.
 */
export function placeRollout(
  state: ClusterState,
  {usage, request}: Placement,
  {workload, running, isChanged}: {workload: KubeObject; running: Charge[]; isChanged: boolean},
): Placement {
  const afterwards = {usage: charged(usage, state, givenBack(running)), request};
  const surgeFix = isChanged && running.length > 0 ? surgeFixFor(workload) : undefined;
  if (!surgeFix) return afterwards;
  const {reasons} = admit(withUsage(state, afterwards.usage), request);
  return reasons.some(({stage}) => stage === 'quota')
    ? afterwards
    : {usage, request: {...request, copies: 1}, surgeFix};
}

/** Claims beyond this many are taken to be missing, so that a huge number of replicas costs no time. */
const mostClaims = 1000;

/** Each claim that a request of a StatefulSet stands for. None for any other request. */
export function claimsOf({object, copies, from}: Dependent): KubeObject[] {
  const length = from.includes('volumeClaimTemplates') ? Math.min(copies, mostClaims) : 0;
  return Array.from({length}, (_, index) => ({
    ...object,
    metadata: {...object.metadata, name: object.metadata.name.replace(/\d+$/, String(index))},
  }));
}

/** A StatefulSet creates only the claims that are missing. */
export function withoutExistingClaims(request: Dependent, exists: (name: string) => boolean): Dependent[] {
  const claims = claimsOf(request);
  const missing = claims.filter(({metadata}) => !exists(metadata.name));
  const copies = request.copies - claims.length + missing.length;
  return copies > 0 ? [{...request, object: missing[0] ?? request.object, copies}] : [];
}
