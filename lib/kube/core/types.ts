// Kubernetes' object types, from @kubernetes/client-node. Only types are imported, so none of it is loaded.

import type * as k8s from '@kubernetes/client-node';
import type {KubeObject} from './object.js';

/** A client-node type as it is in JSON: times are strings, and `_from` and `_default` have their real names. */
export type AsJson<T> = T extends Date
  ? string
  : T extends (infer Item)[]
    ? AsJson<Item>[]
    : T extends object
      ? {[Key in keyof T as Key extends `_${infer Name}` ? Name : Key]: AsJson<T[Key]>}
      : T;

/** An object of one kind. `Present` names the fields that the API server always fills in. */
type ObjectOf<T, Present extends keyof AsJson<T> = never> = KubeObject &
  Omit<AsJson<T>, 'apiVersion' | 'kind' | 'metadata'> &
  Required<Pick<AsJson<T>, Present>>;

export type ObjectMeta = AsJson<k8s.V1ObjectMeta> & {name: string};
export type LabelSelector = AsJson<k8s.V1LabelSelector>;
export type Status = AsJson<k8s.V1Status>;

export type Pod = ObjectOf<k8s.V1Pod, 'spec'>;
export type Deployment = ObjectOf<k8s.V1Deployment, 'spec'>;
export type PodSpec = AsJson<k8s.V1PodSpec>;
export type Container = AsJson<k8s.V1Container>;
export type ResourceRequirements = AsJson<k8s.V1ResourceRequirements>;
export type Toleration = AsJson<k8s.V1Toleration>;
export type PersistentVolumeClaim = ObjectOf<k8s.V1PersistentVolumeClaim, 'spec'>;
export type Service = ObjectOf<k8s.V1Service, 'spec'>;
export type ResourceQuota = ObjectOf<k8s.V1ResourceQuota, 'spec'>;
export type NetworkPolicy = ObjectOf<k8s.V1NetworkPolicy>;
export type Secret = ObjectOf<k8s.V1Secret>;
export type Lease = ObjectOf<k8s.V1Lease>;
export type CoreEvent = ObjectOf<k8s.CoreV1Event>;
export type CustomResourceDefinitionSpec = AsJson<k8s.V1CustomResourceDefinitionSpec>;

/** The API server gives every caller a name and at least one group. */
export type UserInfo = AsJson<k8s.V1UserInfo> & {username: string; groups: string[]};
export type Subject = AsJson<k8s.RbacV1Subject>;
export type PolicyRule = AsJson<k8s.V1PolicyRule>;
export type RoleRef = Pick<k8s.V1RoleRef, 'kind' | 'name'>;
/** A ClusterRole has the fields of a Role and one more, so this stands for both. */
export type Role = ObjectOf<k8s.V1ClusterRole>;
/** Also a ClusterRoleBinding, which has the same fields. */
export type RoleBinding = ObjectOf<k8s.V1RoleBinding>;

export type MatchResources = AsJson<k8s.V1MatchResources>;
export type NamedRuleWithOperations = AsJson<k8s.V1NamedRuleWithOperations>;
export type Validation = AsJson<k8s.V1Validation>;
export type ParamRef = AsJson<k8s.V1ParamRef>;
export type ValidatingPolicySpec = AsJson<k8s.V1ValidatingAdmissionPolicySpec>;
export type WebhookConfiguration = ObjectOf<k8s.V1ValidatingWebhookConfiguration>;
