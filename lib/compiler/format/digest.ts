import {createHash} from 'node:crypto';
import {withSortedKeys} from '../../util/json.js';

/** The same for the same JSON, whatever the order of its keys. */
export function jsonDigest(value: unknown): string {
  return createHash('sha256')
    .update(JSON.stringify(withSortedKeys(value)))
    .digest('hex')
    .slice(0, 16);
}
