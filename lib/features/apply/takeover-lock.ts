// A policy that keeps Capsule's operator from undoing a takeover while its webhooks still answer.
import {labelKeys, takeoverKeys} from '../../compiler/format/keys.js';
import {takeoverLockName} from '../../compiler/format/names.js';
import {type Client, refTo} from '../../kube/client/client.js';
import {kinds} from '../../kube/core/kinds.js';
import {descriptionAnnotation, type KubeObject, rbacGroup} from '../../kube/core/object.js';

export type TakeoverLock = {done: boolean; users: string[]};

export const takeoverLockRefs = [kinds.validatingPolicyBinding, kinds.validatingPolicy].map(kind =>
  refTo(kind, takeoverLockName),
);

export async function findTakeoverLock(cluster: Client): Promise<TakeoverLock | undefined> {
  const policy = await cluster.find(refTo(kinds.validatingPolicy, takeoverLockName));
  if (!policy) return undefined;
  const annotations = policy.metadata.annotations ?? {};
  return {
    done: annotations[takeoverKeys.state] === 'done',
    users: JSON.parse(annotations[takeoverKeys.operatorUsers] ?? '[]') as string[],
  };
}

/** Leases, events and Capsule's quota ledgers stay open: without them the operator, and its webhooks, would fail. */
const lockedResources: Record<string, string[]> = {
  '': ['namespaces', 'namespaces/finalize', 'resourcequotas', 'limitranges'],
  'networking.k8s.io': ['networkpolicies'],
  [rbacGroup]: ['*'],
  'admissionregistration.k8s.io': ['validatingwebhookconfigurations', 'mutatingwebhookconfigurations'],
  'apiextensions.k8s.io': ['customresourcedefinitions'],
  'capsule.clastix.io': [
    'tenants',
    'tenantowners',
    'capsuleconfigurations',
    'globaltenantresources',
    'tenantresources',
  ],
};

type Resource = {group: string; resource: string};

/** An operator that still runs would put its ownerReference back on a copy. Its other objects of `copied` stay open. */
export function takeoverLockObjects({done, users}: TakeoverLock, copied: Resource[]): KubeObject[] {
  const {apiVersion} = kinds.validatingPolicy;
  const annotations = {
    [descriptionAnnotation]: "Protects what capsule-gitops has taken over from writes by Capsule's operator.",
    [takeoverKeys.state]: done ? 'done' : 'started',
    [takeoverKeys.operatorUsers]: JSON.stringify(users),
  };
  const partly = copied.filter(
    ({group, resource}) => !lockedResources[group]?.some(each => each === resource || each === '*'),
  );
  const isOpen =
    `request.resource.group + '/' + request.resource.resource in ${JSON.stringify(partly.map(({group, resource}) => `${group}/${resource}`))}` +
    ` && (oldObject == null || !has(oldObject.metadata.labels) || !('${labelKeys.copy}' in oldObject.metadata.labels))`;
  const resourceRules = [
    ...Object.entries(lockedResources),
    ...partly.map(({group, resource}) => [group, [resource]]),
  ].map(([group, resources]) => ({
    apiGroups: [group],
    apiVersions: ['*'],
    operations: ['CREATE', 'UPDATE', 'DELETE'],
    resources,
  }));
  const spec = {
    matchConstraints: {resourceRules},
    validations: [
      {
        // JSON's strings are CEL's too.
        expression: `!(request.userInfo.username in ${JSON.stringify(users)})${partly.length > 0 ? ` || (${isOpen})` : ''}`,
        message: 'capsule-gitops has taken this cluster over from Capsule',
        reason: 'Forbidden',
      },
    ],
  };
  return [
    {apiVersion, kind: kinds.validatingPolicy.kind, metadata: {name: takeoverLockName, annotations}, spec},
    {
      apiVersion,
      kind: kinds.validatingPolicyBinding.kind,
      metadata: {name: takeoverLockName},
      spec: {policyName: takeoverLockName, validationActions: ['Deny']},
    },
  ];
}
