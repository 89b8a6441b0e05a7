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
