/** The code of every note. Settings names them under `silence`, so a released one never changes. */
export const noteCodes = [
  'wildcard-hook',
  'guessed-resource',
  'no-pod-security',
  'unknown-cluster-default',
  'operator-field',
  'no-copies',
] as const;

export type NoteCode = (typeof noteCodes)[number];
