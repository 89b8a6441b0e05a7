// Labels, annotations and names that we store in repositories and clusters. They are a released format.

export const formatVersion = '1';
export const keyPrefix = 'capsule-gitops/';

export const labelKeys = {
  /** Capsule's: on a Namespace, the tenant that it belongs to. */
  capsuleTenant: 'capsule.clastix.io/tenant',
  /** On a Namespace that carries our rules. The policies select by it, so they leave Capsule's namespaces alone. */
  tenant: 'capsule-gitops/tenant',
  /** Our marker, on everything that we make. Its value is a `Writer`. */
  managedBy: 'capsule-gitops/managed-by',
  /** On a slot: the `PromotionKind` that it serves. */
  slot: 'capsule-gitops/slot',
  cordoned: 'projectcapsule.dev/cordoned',
  promote: 'projectcapsule.dev/promote',
  promoteOwner: 'owner.projectcapsule.dev/promote',
} as const;

export const annotationKeys = {
  /** On a Namespace and on each policy: the `formatVersion` of the rules. */
  format: 'capsule-gitops/format',
  /** On a Tenant, written by its author: namespace names, comma-separated. */
  namespaces: 'capsule-gitops/namespaces',
  /** On a Tenant, written by its author: the namespaces whose accounts get slots, comma-separated. */
  promoteFrom: 'capsule-gitops/promote-from',
  /** On a Namespace and on a rendered Tenant: the Tenant's file in its repository. */
  source: 'capsule-gitops/source',
  /** On a rendered Tenant: its lint warnings, one a line. */
  warnings: 'capsule-gitops/warnings',
  /** On a slot: the namespace whose accounts it takes. */
  slotSource: 'capsule-gitops/slot-source',
  /** On a slot: the label selector for accounts, as JSON. Absent where the slot takes any. */
  slotSelector: 'capsule-gitops/slot-selector',
  /** On a ServiceAccount, `"true"` while `promote` has it in slots for `labelKeys.promote`. */
  bound: 'capsule-gitops/bound',
  /** The same for `labelKeys.promoteOwner`. */
  boundAsOwner: 'capsule-gitops/bound-as-owner',
  /** On a Namespace: the names that Git sets there, space-separated, so that `apply` can prune them. */
  setLabels: 'capsule-gitops/set-labels',
  setAnnotations: 'capsule-gitops/set-annotations',
  /** On a Namespace that Git declares, written by the webhook alone: self-service siblings, space-separated. */
  liveNamespaces: 'capsule-gitops/live-namespaces',
  /** Written by the webhook alone: the usernames of accounts promoted to owner by label, space-separated. */
  liveOwners: 'capsule-gitops/live-owners',
  /** Written by the webhook alone: live classes that a selector picks, as `<ClassKind>/<name>`, space-separated. */
  liveClasses: 'capsule-gitops/live-classes',
  nodeSelector: 'scheduler.alpha.kubernetes.io/node-selector',
} as const;

/** Keys of ours on a Namespace that start so are the webhook's; `apply` leaves them alone. */
export const liveKeyPrefix = 'capsule-gitops/live-';

/** Who keeps an object up to date. Each prunes only its own. */
export type Writer = 'git' | 'webhook';

/** `rules` is `labelKeys.promote`, `owner` is `labelKeys.promoteOwner`. */
export type PromotionKind = 'rules' | 'owner';

/** Names that nobody but an administrator may take in a tenant's namespace. */
export const namePrefixes = {
  binding: 'capsule:managed:',
  slot: 'capsule:slot:',
  /** Our own ClusterRoles, Roles and their bindings. */
  rbac: 'capsule-gitops:',
} as const;

/** The webhook's namespace, and the name of its ServiceAccount there. */
export const webhookNamespace = 'capsule-gitops-system';
export const webhookName = 'capsule-webhook';
