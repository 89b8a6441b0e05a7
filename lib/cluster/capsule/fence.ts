// A policy that keeps Capsule's operator from undoing a takeover while its webhooks still answer.
import {type KubeObject, rbacGroup} from '../../kube/object.js';
import {keyPrefix} from '../../model/keys.js';
import {type Client, refTo} from '../client.js';
import {kinds} from '../resources.js';

export const fenceName = 'capsule-gitops-takeover';

/** On the fence: `started`, then `done`. */
const stateKey = `${keyPrefix}takeover`;
const usersKey = `${keyPrefix}operator-users`;

export type Fence = {done: boolean; users: string[]};

export const fenceRefs = [kinds.validatingPolicyBinding, kinds.validatingPolicy].map(kind =>
  refTo(kind, fenceName),
);

export async function findFence(cluster: Client): Promise<Fence | undefined> {
  const policy = await cluster.find(refTo(kinds.validatingPolicy, fenceName));
  if (!policy) return undefined;
  const annotations = policy.metadata.annotations ?? {};
  return {
    done: annotations[stateKey] === 'done',
    users: JSON.parse(annotations[usersKey] ?? '[]') as string[],
  };
}

/** Leases, events and Capsule's quota ledgers stay open: without them the operator, and its webhooks, would fail. */
const fenced = {
  '': ['namespaces', 'namespaces/finalize', 'resourcequotas', 'limitranges'],
  'networking.k8s.io': ['networkpolicies'],
  [rbacGroup]: ['*'],
  'admissionregistration.k8s.io': ['validatingwebhookconfigurations', 'mutatingwebhookconfigurations'],
  'apiextensions.k8s.io': ['customresourcedefinitions'],
  'capsule.clastix.io': ['tenants', 'tenantowners', 'capsuleconfigurations'],
};

export function fenceObjects({done, users}: Fence): KubeObject[] {
  const {apiVersion} = kinds.validatingPolicy;
  const annotations = {[stateKey]: done ? 'done' : 'started', [usersKey]: JSON.stringify(users)};
  const resourceRules = Object.entries(fenced).map(([group, resources]) => ({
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
        expression: `!(request.userInfo.username in ${JSON.stringify(users)})`,
        message: 'capsule-gitops has taken this cluster over from Capsule',
        reason: 'Forbidden',
      },
    ],
  };
  return [
    {apiVersion, kind: kinds.validatingPolicy.kind, metadata: {name: fenceName, annotations}, spec},
    {
      apiVersion,
      kind: kinds.validatingPolicyBinding.kind,
      metadata: {name: fenceName},
      spec: {policyName: fenceName, validationActions: ['Deny']},
    },
  ];
}
