import {valueAt} from '../../util/field-path.js';
import type {KubeObject} from './object.js';
import type {Container, PodSpec} from './types.js';

type ContainerList = 'containers' | 'initContainers' | 'ephemeralContainers';

/** Containers with their paths. Ephemeral ones have no resources, so they come only when asked for. */
export function containersOf(
  spec: PodSpec,
  lists: ContainerList[] = ['containers', 'initContainers'],
): {container: Container; path: string}[] {
  return lists.flatMap(list =>
    (spec[list] ?? []).map((container, index) => ({container, path: `spec.${list}[${index}]`})),
  );
}

/** Whether a Pod or a Job has run to its end. */
export function hasEnded(workload: KubeObject): boolean {
  const conditions = (valueAt(workload, ['status', 'conditions']) ?? []) as {type: string; status: string}[];
  if (workload.kind === 'Job')
    return conditions.some(({type, status}) => /^(Complete|Failed)$/.test(type) && status === 'True');
  return /^(Succeeded|Failed)$/.test(String(valueAt(workload, ['status', 'phase'])));
}
