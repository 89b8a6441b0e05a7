import type {LabelSelector, NetworkPolicy} from './types.js';

/** The selectors by which a NetworkPolicy picks other namespaces as peers. */
export function namespaceSelectorsOf(
  spec: Pick<NonNullable<NetworkPolicy['spec']>, 'ingress' | 'egress'>,
): LabelSelector[] {
  // A policy that only passes through a repository is not validated, so any of its lists may be something else.
  const list = <T>(items: T[] | undefined): T[] => (Array.isArray(items) ? items.filter(Boolean) : []);
  const peers = [
    ...list(spec.ingress).flatMap(({from}) => list(from)),
    ...list(spec.egress).flatMap(({to}) => list(to)),
  ];
  return peers.flatMap(({namespaceSelector: selector}) =>
    selector ? [{...selector, matchExpressions: list(selector.matchExpressions)}] : [],
  );
}
