/** Caches the results of `make` by a text key. A full cache is emptied, which bounds it in a long-lived process. */
export function memoize<T extends object | string>(
  make: (key: string) => T,
  most = 5000,
): (key: string) => T {
  const cache = new Map<string, T>();
  return key => {
    let made = cache.get(key);
    if (made === undefined) {
      if (cache.size >= most) cache.clear();
      cache.set(key, (made = make(key)));
    }
    return made;
  };
}
