import {distance} from 'fastest-levenshtein';
import {apiVersionOf, builtInApiVersion, builtInKind, builtInKinds, mayBeCustomGroup} from '../kube/kinds.js';
import {groupOf} from '../kube/object.js';

/** The candidate that a word is most likely a slip for, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const plain = (text: string): string =>
    text
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[\s_-]/g, '');
  const letters = (text: string): string => [...text].sort().join('');
  const wanted = plain(word);
  let best: string | undefined;
  let least = Math.min(3, Math.max(1, Math.floor(wanted.length / 3))) + 1;
  for (const candidate of candidates) {
    const other = plain(candidate);
    if (Math.abs(other.length - wanted.length) > 3) continue;
    let steps = distance(wanted, other);
    // Two letters swapped are one slip.
    if (steps === 2 && letters(wanted) === letters(other)) steps = 1;
    if (steps < least) [best, least] = [candidate, steps];
  }
  return best;
}

/** The kind that was meant, if one of Kubernetes' own API versions has a close one and not this one. */
export function nearestKind({apiVersion, kind}: {apiVersion: string; kind: string}): string | undefined {
  const kinds = builtInKinds.filter(info => apiVersionOf(info) === apiVersion).map(info => info.kind);
  return kinds.includes(kind) ? undefined : nearest(kind, kinds);
}

/** The API version that was meant, for one of Kubernetes' own kinds in a group that cannot have it. */
export function homeOfKind(type: {apiVersion: string; kind: string}): string | undefined {
  // Other projects reuse Kubernetes' kinds, but in groups of their own.
  if (builtInKind(type) || mayBeCustomGroup(groupOf(type.apiVersion))) return undefined;
  return builtInApiVersion(type.kind);
}
