/** A deep copy of JSON data with the keys of every map in order, as kubectl prints them. */
export function withSortedKeys<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(withSortedKeys) as T;
  const sorted: Record<string, unknown> = {};
  for (const key of Object.keys(value).sort()) {
    const item = withSortedKeys((value as Record<string, unknown>)[key]);
    // An assignment to this key would set the prototype. Object.fromEntries is safe, but slower.
    if (key === '__proto__')
      Object.defineProperty(sorted, key, {value: item, enumerable: true, writable: true, configurable: true});
    else sorted[key] = item;
  }
  return sorted as T;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Sets a key that a user chose, which may be `__proto__`. */
export function put(record: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') record[key] = value;
  else Object.defineProperty(record, key, {value, enumerable: true, writable: true, configurable: true});
}

/** Equal as JSON, where an undefined field is an absent one. */
export function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  if (Array.isArray(a) !== Array.isArray(b)) return false;
  const [first, second] = [a, b] as [Record<string, unknown>, Record<string, unknown>];
  return (
    Object.keys(first).every(key => isSame(first[key], second[key])) &&
    Object.keys(second).every(key => second[key] === undefined || Object.hasOwn(first, key))
  );
}
