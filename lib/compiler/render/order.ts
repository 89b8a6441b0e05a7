import type {KubeObject} from '../../kube/core/object.js';
import {compareText} from '../../util/text.js';

/** Rules come before access, and what an object needs comes before it. `*` stands for every other kind. */
const kinds = [
  'ValidatingAdmissionPolicy',
  'MutatingAdmissionPolicy',
  'ValidatingAdmissionPolicyBinding',
  'MutatingAdmissionPolicyBinding',
  'CustomResourceDefinition',
  'CapsuleConfiguration',
  'TenantOwner',
  'Tenant',
  'Namespace',
  'ResourceQuota',
  'LimitRange',
  'NetworkPolicy',
  'PriorityClass',
  'RuntimeClass',
  'StorageClass',
  'IngressClass',
  'ServiceAccount',
  'Secret',
  'ConfigMap',
  'ClusterRole',
  'Role',
  'ClusterRoleBinding',
  'RoleBinding',
  'Service',
  '*',
  'MutatingWebhookConfiguration',
  'ValidatingWebhookConfiguration',
];
const ranks = new Map(kinds.map((kind, rank) => [kind, rank]));
const otherRank = kinds.indexOf('*');

/** Sorts in place, into an order in which `kubectl apply` can create the objects one after another. */
export function inApplyOrder(objects: KubeObject[]): KubeObject[] {
  const rankOf = ({kind}: KubeObject): number => ranks.get(kind) ?? otherRank;
  return objects.sort(
    (a, b) =>
      rankOf(a) - rankOf(b) ||
      compareText(a.kind, b.kind) ||
      compareText(a.metadata.namespace ?? '', b.metadata.namespace ?? '') ||
      compareText(a.metadata.name, b.metadata.name) ||
      compareText(a.apiVersion, b.apiVersion),
  );
}
