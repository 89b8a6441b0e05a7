import type {KubeObject} from '../kube/core/object.js';
import type {ObjectMeta} from '../kube/core/types.js';

const isCapsuleOwner = ({apiVersion}: {apiVersion: string}): boolean =>
  apiVersion.startsWith('capsule.clastix.io/');
const isCapsuleFinalizer = (name: string): boolean =>
  /(^|\.)(projectcapsule\.dev|capsule\.clastix\.io)\//.test(name);

/** An ownerReference by which deleting a Tenant deletes the object, or a finalizer that waits for Capsule. */
export function hasCapsuleReferences({metadata}: KubeObject): boolean {
  return Boolean(
    metadata.ownerReferences?.some(isCapsuleOwner) || metadata.finalizers?.some(isCapsuleFinalizer),
  );
}

export function withoutCapsuleReferences(metadata: ObjectMeta): ObjectMeta {
  return {
    ...metadata,
    ownerReferences: metadata.ownerReferences?.filter(owner => !isCapsuleOwner(owner)),
    finalizers: metadata.finalizers?.filter(name => !isCapsuleFinalizer(name)),
  };
}
