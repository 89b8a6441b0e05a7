// Git does not know of the webhook's Secret, Lease and reservations, so no sync would prune them.
import {webhookNamespace} from '../../compiler/format/names.js';
import type {KubeObject} from '../../kube/core/object.js';
import type {Api} from './api.js';
import type {Informer} from './informer.js';

/**
 * An API that gives all it stores in the webhook's namespace to the ConfigMap from Git, and so Kubernetes deletes them
 * with it. The last owner is remembered, so that a replica which is still stopping leaves nothing behind either.
 */
export function withOwner<C extends KubeObject>(api: Api, config: Informer<C>): Api {
  let ownerReferences: KubeObject['metadata']['ownerReferences'];
  config.onChange(current => {
    const {name, uid} = current?.metadata ?? {};
    if (name && uid) ownerReferences = [{apiVersion: 'v1', kind: 'ConfigMap', name, uid}];
  });
  const owned = <T extends KubeObject>(object: T): T =>
    ownerReferences && object.metadata.namespace === webhookNamespace
      ? {...object, metadata: {...object.metadata, ownerReferences}}
      : object;
  return {...api, create: object => api.create(owned(object)), replace: object => api.replace(owned(object))};
}
