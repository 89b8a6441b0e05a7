/** A deep copy of JSON data with the keys of every map in order, as kubectl prints them. */
export function withSortedKeys<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(withSortedKeys) as T;
  const fields = value as Record<string, unknown>;
  return Object.fromEntries(
    Object.keys(fields)
      .sort()
      .map(key => [key, withSortedKeys(fields[key])]),
  ) as T;
}
