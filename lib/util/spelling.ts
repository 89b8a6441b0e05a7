import {distance} from 'fastest-levenshtein';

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
