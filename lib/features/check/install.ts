// One install of several manifests: the order in which they take quota, and what each leaves to the next.
import {isDeepStrictEqual} from 'node:util';
import {decode} from '../../kube/admission/decode.js';
import type {ClusterState} from '../../kube/admission/types.js';
import {builtInKind} from '../../kube/core/kinds.js';
import type {KubeObject} from '../../kube/core/object.js';
import {valueAt} from '../../util/field-path.js';
import type {AdmissionResult} from './results.js';
import {isGoneBeforeInstall, runsFirst, runsToEnd, whyLeftOut} from './install-hooks.js';
import type {Charge} from './quota-usage.js';
import {replicasOf} from './rollout.js';

/** Whether it limits the objects that follow it. */
export function isLimit(object: KubeObject): boolean {
  return /^(LimitRange|ResourceQuota)$/.test(object.kind) && builtInKind(object) !== undefined;
}

/** Early hooks, then limits, then what stays, and last the Pods that must find room beside all that. */
export function inInstallOrder<T extends {object: KubeObject}>(manifests: readonly T[]): T[] {
  const stageOf = ({object}: T): number => {
    if (runsFirst(object)) return 0;
    return isLimit(object) ? 1 : runsToEnd(object) || whyLeftOut(object, false) ? 3 : 2;
  };
  return manifests.toSorted((a, b) => stageOf(a) - stageOf(b));
}

/** The cluster with a LimitRange or a quota that the install has created. */
export function withLimit(state: ClusterState, limit: KubeObject): ClusterState {
  const {name, namespace} = limit.metadata;
  const {resourceVersion, ...metadata} = limit.metadata;
  return {
    ...state,
    list(kind, within) {
      const objects = state.list(kind, within);
      if (kind !== limit.kind || within !== namespace) return objects;
      return objects.some(each => each.metadata.name === name) ? objects : [...objects, {...limit, metadata}];
    },
  };
}

/** What stays charged for a manifest. One that a rule refuses counts too, so that one run finds every reason. */
export function chargesOf(own: AdmissionResult, dependents: readonly AdmissionResult[]): Charge[] {
  const {object, oldObject} = own.request;
  if (isGoneBeforeInstall(object)) return [];
  const by = `${object.kind} ${object.metadata.name || object.metadata.generateName}`;
  const lasts = ({request}: AdmissionResult): boolean =>
    request === own.request
      ? object.kind !== 'Pod' || !runsToEnd(object)
      : !runsToEnd(object) && replicasOf(object) > 0;
  return [own, ...dependents].filter(lasts).flatMap(({request, verdict}): Charge[] => {
    if (!verdict.object || verdict.reasons.some(({stage}) => /^(quota|invalid|rbac)$/.test(stage))) return [];
    const replaced =
      request === own.request && oldObject ? [{object: decode(oldObject).object, copies: -1}] : [];
    return [{object: verdict.object, copies: request.copies ?? 1, by}, ...replaced];
  });
}

/** Whether an update replaces a workload's Pods. Both have their defaults. */
export function changesTemplate(before: KubeObject, after: KubeObject): boolean {
  return !isDeepStrictEqual(valueAt(before, ['spec', 'template']), valueAt(after, ['spec', 'template']));
}
