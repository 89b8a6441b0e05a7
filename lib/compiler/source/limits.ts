/** Bounds on input, far above real use. Past one the refusal is quick. docs/repository.md lists them. */
export const limits = {
  /** One file, standard input, or the output of one Kustomize build. */
  bytes: 64 * 2 ** 20,
  /** Keys and values in one file, and values in one Capsule object. */
  nodes: 5_000_000,
  objectValues: 50_000,
  nesting: 100,
  /** The values and the characters that aliases may add to one file. */
  aliasValues: 1_000_000,
  aliasCharacters: 64 * 2 ** 20,
  kustomizeSeconds: 300,
  /** Enough to work on, for one file's syntax or one object's schema. Reading stops there. */
  errors: 100,
  /** The characters of a pattern: as written, and with its counted repeats written out. */
  patternLength: 4096,
  patternSize: 20_000,
} as const;
