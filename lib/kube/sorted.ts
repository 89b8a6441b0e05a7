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
