/** As a reader would write it: `spec.rules[0].enforce.metadata[1].labels["example.com/team"]`. */
export function formatPath(path: FieldPath): string {
  const step = (key: string | number): string =>
    typeof key === 'string' && /^[A-Za-z_][\w-]*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
  return path.map(step).join('').replace(/^\./, '');
}

export function valueAt(root: unknown, path: FieldPath): unknown {
  let value = root;
  for (const key of path) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as Record<string | number, unknown>)[key];
  }
  return value;
}

export type FieldPath = readonly (string | number)[];

/** Reads `spec.containers[0].image` and `metadata.labels[example.com/team]`. */
export function parsePath(text: string): FieldPath {
  return [...text.matchAll(/\[(\d+)\]|\[["']?(.*?)["']?\]|([^.[]+)/g)].map(([, index, key, name]) =>
    index === undefined ? (key ?? name ?? '') : Number(index),
  );
}
