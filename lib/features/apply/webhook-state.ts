// What is stored for the webhook in its namespace, and not by Git.
import {certificateSecret, webhookName, webhookNamespace} from '../../compiler/format/names.js';
import {writerOf} from '../../compiler/format/ownership.js';
import {kinds} from '../../kube/core/kinds.js';
import type {KubeObject, TypeMeta} from '../../kube/core/object.js';

/** cert-manager's Secrets and the Lease bear no marker, so they go by name. */
const unmarked = [`Secret/${certificateSecret}`, `Secret/${webhookName}-ca`, `Lease/${webhookName}`];

export const unmarkedStateKinds: TypeMeta[] = [{apiVersion: 'v1', kind: 'Secret'}, kinds.lease];

export function isWebhookState(live: KubeObject): boolean {
  const {name, namespace} = live.metadata;
  return (
    namespace === webhookNamespace &&
    (writerOf(live) === 'webhook' || unmarked.includes(`${live.kind}/${name}`))
  );
}
