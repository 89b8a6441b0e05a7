// The keys of the labels and annotations that we store in repositories and clusters. A released key never changes.
// namespace-data.ts has the annotations in which a Namespace carries its rules.

import {createHash} from 'node:crypto';

export const keyPrefix = 'capsule-gitops/';

export const labelKeys = {
  /** Capsule's: on a Namespace, the tenant that it belongs to. */
  capsuleTenant: 'capsule.clastix.io/tenant',
  /** Capsule's newer spelling of the same. On a TenantOwner it makes an owner of that tenant. */
  projectTenant: 'projectcapsule.dev/tenant',
  /** On a Namespace that carries our rules. The policies select by it, so they leave Capsule's namespaces alone. */
  tenant: 'capsule-gitops/tenant',
  /** Our marker, on everything that we make. Its value is a `Writer`. Controllers may copy it: see `isRendered`. */
  managedBy: 'capsule-gitops/managed-by',
  /** On a copy, guarded or not. Its value is a `Writer`. Controllers may copy it: see `copyWriterOf`. */
  copy: 'capsule-gitops/copy',
  /** On a slot: the `PromotionKind` that it serves. */
  slot: 'capsule-gitops/slot',
  /** On the short-lived policies by which `apply` sees that the others are in force. */
  probe: 'capsule-gitops/probe',
  /** On the policy binding that `cordon` makes: the tenant that it freezes. */
  cordon: 'capsule-gitops/cordon',
  cordoned: 'projectcapsule.dev/cordoned',
  promote: 'projectcapsule.dev/promote',
  promoteOwner: 'owner.projectcapsule.dev/promote',
} as const;

/** The labels by which Capsule says which item of a Tenant an object was made from. We write the same. */
export const itemLabels = {
  limitRange: 'capsule.clastix.io/limit-range',
  networkPolicy: 'capsule.clastix.io/network-policy',
  resourceQuota: 'capsule.clastix.io/resource-quota',
  roleBinding: 'capsule.clastix.io/role-binding',
  ruleQuota: 'projectcapsule.dev/rule-quota',
} as const;

/** Capsule's labels on what it generates or copies. Its webhooks and its clean-up go by them. */
export const capsuleMarks = [
  'projectcapsule.dev/managed-by',
  'projectcapsule.dev/created-by',
  'capsule.clastix.io/resources',
  'capsule.clastix.io/managed-by',
];

export const annotationKeys = {
  /** On a Namespace: the format of its rules. On a policy: the newest format that it reads. */
  format: 'capsule-gitops/format',
  /** On the policy `rendered`: the names of the mutating policies that were rendered with it, space-separated. */
  mutatingPolicies: 'capsule-gitops/mutating-policies',
  /** On a rendered object of a kind for which the marker does not suffice: its own kind and name. */
  rendered: 'capsule-gitops/rendered',
  /** On a copy: its own kind, namespace and name. */
  copy: 'capsule-gitops/copy',
  /** On a copy: the GlobalTenantResource or TenantResource that makes it. */
  copiedBy: 'capsule-gitops/copied-by',
  /** On a copy: a digest of its content, which shows that a field has left it. */
  copyDigest: 'capsule-gitops/copy-digest',
  /** On a copy: that it stays when it is no longer rendered. It is `listed` if its Namespace lists it until then. */
  kept: 'capsule-gitops/kept',
  /** On a Tenant, written by its author: namespace names, comma-separated. */
  namespaces: 'capsule-gitops/namespaces',
  /** On a Tenant, written by its author: the namespaces whose accounts get slots, comma-separated. */
  promoteFrom: 'capsule-gitops/promote-from',
  /** On a rendered Tenant, TenantOwner or CapsuleConfiguration: its file in the repository. On a Namespace: its Tenant's. On a copy: its replication's. */
  source: 'capsule-gitops/source',
  /** On a Namespace: that it is meant to have no tenant. Without it, no update may take its rules away. */
  released: 'capsule-gitops/released',
  /** On a rendered Tenant: a digest of its spec, which shows an edit that was made on the cluster. */
  specDigest: 'capsule-gitops/spec-digest',
  /** On a rendered Tenant: its lint warnings, one a line. */
  warnings: 'capsule-gitops/warnings',
  /** On a rendered Tenant: a digest of its status. Argo CD's diff ignores `status`, and would miss a change there. */
  statusDigest: 'capsule-gitops/status-digest',
  /** On a rendered Tenant: its status once more, as JSON. */
  status: 'capsule-gitops/status',
  /** On a Namespace, written by its author: its share of the tenant's budgets. */
  quotaShare: 'capsule-gitops/quota-share',
  /** On a slot: the namespace whose accounts it takes. */
  slotSource: 'capsule-gitops/slot-source',
  /** On a slot: the label selector for accounts, as JSON. Absent where the slot takes any. */
  slotSelector: 'capsule-gitops/slot-selector',
  /** On a ServiceAccount, `"true"` while `promote` has it in slots for `labelKeys.promote`. */
  bound: 'capsule-gitops/bound',
  /** The same for `labelKeys.promoteOwner`. */
  boundAsOwner: 'capsule-gitops/bound-as-owner',
  /** Beside `bound`: the `tenantIdentity` of the tenant in which the account was promoted. */
  boundIn: 'capsule-gitops/bound-in',
  /** The same beside `boundAsOwner`. */
  boundAsOwnerIn: 'capsule-gitops/bound-as-owner-in',
  /** On the policy binding that `cordon` makes: the username of whoever ran it. */
  cordonedBy: 'capsule-gitops/cordoned-by',
  nodeSelector: 'scheduler.alpha.kubernetes.io/node-selector',
} as const;

/** What `apply --adopt` writes while it takes a cluster over from Capsule. */
export const takeoverKeys = {
  /** On the takeover lock: `started`, then `done`. */
  state: 'capsule-gitops/takeover',
  /** On the takeover lock: the usernames that it shuts out, as JSON. */
  operatorUsers: 'capsule-gitops/operator-users',
  /** A node label that no node has. A DaemonSet has no replicas, so it is stopped by selecting this. */
  stopped: 'capsule-gitops/stopped',
} as const;

export const settingsApiVersion = 'capsule-gitops/v1';

/** On a Namespace, the keys with this prefix belong to the webhook; `apply` leaves them alone. */
export const liveKeyPrefix = 'capsule-gitops/live-';

/** Who keeps an object up to date. Each prunes only its own. */
export type Writer = 'git' | 'webhook';

/** `rules` is `labelKeys.promote`, `owner` is `labelKeys.promoteOwner`. */
export type PromotionKind = 'rules' | 'owner';

/** Labels on the namespaces that need a policy which the others should not pay for. */
export const featureLabels = {
  audit: `${keyPrefix}audit`,
  copies: `${keyPrefix}copies`,
  metadata: `${keyPrefix}metadata`,
  metadataDefaults: `${keyPrefix}metadata-defaults`,
  podDefaults: `${keyPrefix}pod-defaults`,
  podMetadata: `${keyPrefix}pod-metadata`,
  serviceMetadata: `${keyPrefix}service-metadata`,
  storageDefault: `${keyPrefix}storage-default`,
  ingressDefault: `${keyPrefix}ingress-default`,
  gatewayDefault: `${keyPrefix}gateway-default`,
} as const;

/** Hooks and policies select by these, so that other namespaces never depend on the webhook. */
export const hookLabels = {
  /** On a Namespace that draws on a tenant-wide budget. */
  budgets: `${keyPrefix}budgets`,
  /** On a Namespace whose Ingresses may not collide. */
  hostnames: `${keyPrefix}hostnames`,
  /** On a Namespace, from `apply` until a replica has run: the hooks for defaults skip it, as no answer would come. */
  pending: `${liveKeyPrefix}pending`,
  /** On the Secrets from which the webhook learns the replications. */
  replications: `${keyPrefix}replications`,
  /** On a binding of `selfServiceRole`. */
  selfService: `${keyPrefix}self-service`,
} as const;

export const webhookKeys = {
  /** On a Tenant: the namespaces that Git declares, and as `<namespace>/<name>` its promoted accounts. */
  declared: `${keyPrefix}declared`,
  /** On a Tenant: a digest of the replications that were rendered with it, which reach the webhook in other objects. */
  replications: `${keyPrefix}replications-digest`,
  /** On a self-service Namespace, until Git has taken it over: its tenant. */
  assigned: `${liveKeyPrefix}assigned`,
  /** On a tenant's Namespace: the `tenantIdentity` of the tenant to which the promotion labels in it belong. */
  promotedIn: `${liveKeyPrefix}promoted-in`,
  /** On the quota of a budget: the share that waiting requests need, as JSON. */
  wanted: `${keyPrefix}wanted`,
  /** On the quota of a budget: which leader may change it. */
  term: `${keyPrefix}term`,
  /** On the webhook's other objects: a digest of what it last wrote. */
  digest: `${keyPrefix}digest`,
} as const;

/**
 * What the hook writes to `metadata.selfLink` of a Namespace that it has assigned. The API server clears that field
 * in what a client creates, and again before it stores, so only admission can set it and nobody can copy it.
 */
export const assignedMark = `${keyPrefix}assigned`;

/** Annotations on the ResourceQuota of a budget. */
export const quotaKeys = {
  /** The Tenant field that sets the budget. */
  budget: 'capsule-gitops/budget',
  /** How many namespaces share it. */
  splitOver: 'capsule-gitops/split-over',
} as const;

/** The annotation in which Capsule shows a tenant's total, with a digest in place of a name too long for a key. */
export function quotaAnnotation(total: 'hard' | 'used', resource: string): string {
  const prefix = `quota.capsule.clastix.io/${total}-`;
  const name = resource.replaceAll('/', '_');
  return prefix + (prefix.length + name.length <= 63 ? name : createHash('md5').update(name).digest('hex'));
}

/** The annotations of ours that an author writes on a Tenant. */
export const authoredKeys: string[] = [annotationKeys.namespaces, annotationKeys.promoteFrom];

export const promotionKinds = ['rules', 'owner'] as const;

/** The label that asks for a promotion, and the annotations that say that `promote` has filled slots for it, and where. */
export const promotionKeys: Record<PromotionKind, {label: string; annotation: string; madeIn: string}> = {
  rules: {label: labelKeys.promote, annotation: annotationKeys.bound, madeIn: annotationKeys.boundIn},
  owner: {
    label: labelKeys.promoteOwner,
    annotation: annotationKeys.boundAsOwner,
    madeIn: annotationKeys.boundAsOwnerIn,
  },
};
