import {parseTimeout} from '../../lib/kube/client/transport.js';
import {CannotTell} from '../../lib/util/errors.js';

/** When `--timeout` runs out, as `Date.now()` counts. */
export function deadlineAfter(timeout: string): number {
  try {
    return Date.now() + parseTimeout(timeout);
  } catch {
    throw new CannotTell(`--timeout takes a duration such as 30s or 2m, not "${timeout}"`);
  }
}
