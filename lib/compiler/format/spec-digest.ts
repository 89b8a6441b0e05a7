import type {KubeObject} from '../../kube/core/object.js';
import {jsonDigest} from './digest.js';
import {annotationKeys} from './keys.js';
import {writerOf} from './ownership.js';

export function specDigest(spec: unknown): string {
  return jsonDigest(spec ?? {});
}

/** Whether a Tenant on our cluster was made or changed by hand. One that format 1 stored has no digest, and cannot tell. */
export function isEditedByHand(tenant: KubeObject): boolean {
  const digest = tenant.metadata.annotations?.[annotationKeys.specDigest];
  return writerOf(tenant) === undefined || (digest !== undefined && digest !== specDigest(tenant['spec']));
}
