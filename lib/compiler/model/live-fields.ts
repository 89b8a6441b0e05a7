// What a template may not read, since only a cluster knows it.
import {Unavailable} from '../template/errors.js';

export const liveMetadata = [
  'uid',
  'resourceVersion',
  'generation',
  'creationTimestamp',
  'managedFields',
  'ownerReferences',
];

/** Makes reading these keys an error that names them. Going through the map skips them. */
export function withLive<T extends object>(map: T, path: string, keys: readonly string[]): T {
  for (const key of keys) {
    const value = new Unavailable(
      `only a cluster knows ${path}.${key}, and a template sees only what Git sets`,
      'read a value under .tenant.metadata, .tenant.spec or .namespace.metadata that Git sets, or write it out',
    );
    Object.defineProperty(map, key, {value, enumerable: false});
  }
  return map;
}
