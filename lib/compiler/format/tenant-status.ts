// Flux drops the `status` of whatever it applies, so a rendered Tenant carries a copy of its own in an annotation.
import type {KubeObject, StringMap} from '../../kube/core/object.js';
import {isRecord} from '../../util/json.js';
import {annotationKeys} from './keys.js';

/** Client-side apply keeps the status and its copy once more, and all annotations together may have 256 KiB. */
const mostBytes = 32 * 1024;

export function encodeStatus(status: object): StringMap {
  const text = JSON.stringify(status);
  return Buffer.byteLength(text) <= mostBytes ? {[annotationKeys.status]: text} : {};
}

/** The copy comes first: under Flux, a `status` is what `apply` or the webhook once left there. */
export function withRenderedStatus<T extends KubeObject>(tenant: T): T {
  const text = tenant.metadata.annotations?.[annotationKeys.status];
  try {
    const status: unknown = JSON.parse(text ?? 'null');
    return isRecord(status) ? {...tenant, status} : tenant;
  } catch {
    return tenant;
  }
}
