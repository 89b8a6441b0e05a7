/** Keeps the results of `make`, and starts afresh when full, so that a long-lived process stays small. */
export function memoize<T extends object>(make: (key: string) => T, most = 5000): (key: string) => T {
  const cache = new Map<string, T>();
  return key => {
    let made = cache.get(key);
    if (!made) {
      if (cache.size >= most) cache.clear();
      cache.set(key, (made = make(key)));
    }
    return made;
  };
}
