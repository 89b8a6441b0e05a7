import {namespaceNameLabel} from './object.js';
import type {LabelSelector, NetworkPolicy} from './types.js';

type Peers = Pick<NonNullable<NetworkPolicy['spec']>, 'ingress' | 'egress'>;

/** The namespaces that a NetworkPolicy admits by their name. */
export function peerNamesOf(spec: Peers): string[] {
  return namespaceSelectorsOf(spec)
    .flatMap(({matchLabels, matchExpressions = []}) => [
      matchLabels?.[namespaceNameLabel],
      ...matchExpressions.flatMap(({key, operator, values}) =>
        key === namespaceNameLabel && operator === 'In' ? values : [],
      ),
    ])
    .filter((name): name is string => typeof name === 'string');
}

/** The selectors by which a NetworkPolicy picks other namespaces as peers. */
export function namespaceSelectorsOf(spec: Peers): LabelSelector[] {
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
