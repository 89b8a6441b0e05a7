/** Bounds on input, far above real use. Past one the refusal is quick. docs/repository.md lists them. */
export const limits = {
  /** One file, standard input, or the output of one Kustomize build. */
  bytes: 64 * 2 ** 20,
  nesting: 100,
  /** The values and the characters that aliases may add to one file. */
  aliasValues: 1_000_000,
  aliasCharacters: 64 * 2 ** 20,
  kustomizeSeconds: 300,
} as const;
