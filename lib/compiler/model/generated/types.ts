// Generated from schemas/source by `npm run generate`. Do not edit.

export type StringList = string[];

export type StringMap = {
  [k: string]: string;
}

export type Quantity = string | number;

export type ResourceList = {
  [k: string]: Quantity;
}

export type Metadata = {
  /**
   * The name, unique among objects of this kind.
   */
  name: string;
  labels?: StringMap;
  annotations?: StringMap;
}

export type SelectorRequirement = {
  /**
   * The label to look at.
   */
  key: string;
  operator: 'In' | 'NotIn' | 'Exists' | 'DoesNotExist';
  /**
   * The values for In and NotIn.
   */
  values?: StringList;
}

export type Selector = {
  /**
   * Labels that must all be present with these values.
   */
  matchLabels?: StringMap;
  /**
   * Conditions on labels that must all hold.
   */
  matchExpressions?: SelectorRequirement[];
}

export type IdentityKind = 'User' | 'Group' | 'ServiceAccount';

/**
 * The name as the API server sees it. For a ServiceAccount, system:serviceaccount:<namespace>:<name>.
 */
export type IdentityName = string;

export type IdentitySpec = {
  kind: IdentityKind;
  name: IdentityName;
}

/**
 * The ClusterRoles bound in each namespace of the tenant. By default admin and capsule-namespace-deleter.
 */
export type OwnerRoles = string[];

export type RoleBindingSpec = {
  /**
   * The ClusterRole to bind.
   */
  clusterRoleName: string;
  /**
   * Who gets the role.
   *
   * @minItems 1
   */
  subjects: {
    kind: IdentityKind;
    /**
     * The name of the user or group, or the short name of the ServiceAccount.
     */
    name: string;
    /**
     * Where the ServiceAccount lives.
     */
    namespace?: string;
    /**
     * rbac.authorization.k8s.io for a user or group, empty for a ServiceAccount.
     */
    apiGroup?: string;
  }[];
  /**
   * Labels for the RoleBinding.
   */
  labels?: StringMap;
  /**
   * Annotations for the RoleBinding.
   */
  annotations?: StringMap;
}

export type AddedMetadata = {
  labels?: StringMap;
  annotations?: StringMap;
}

export type ForbiddenList = {
  /**
   * Keys that are refused.
   */
  denied?: StringList;
  /**
   * An RE2 pattern. A key that contains a match is refused.
   */
  deniedRegex?: string;
}

export type AllowedList = {
  /**
   * Names that are allowed.
   */
  allowed?: StringList;
  /**
   * An RE2 pattern for further names. With no anchor it must match the whole name.
   */
  allowedRegex?: string;
}

export type SelectedClasses = {
  /**
   * Names that are allowed.
   */
  allowed?: StringList;
  /**
   * An RE2 pattern for further names. With no anchor it must match the whole name.
   */
  allowedRegex?: string;
  /**
   * Also allow the classes that have all these labels.
   */
  matchLabels?: StringMap;
  /**
   * Also allow the classes whose labels meet all these conditions.
   */
  matchExpressions?: SelectorRequirement[];
}

export type DefaultedClasses = {
  /**
   * Names that are allowed.
   */
  allowed?: StringList;
  /**
   * An RE2 pattern for further names. With no anchor it must match the whole name.
   */
  allowedRegex?: string;
  /**
   * Also allow the classes that have all these labels.
   */
  matchLabels?: StringMap;
  /**
   * Also allow the classes whose labels meet all these conditions.
   */
  matchExpressions?: SelectorRequirement[];
  /**
   * The class for an object that names none. It is always allowed.
   */
  default?: string;
}

export type PullPolicy = 'Always' | 'Never' | 'IfNotPresent';

export type Conditions = {
  type: string;
  status: string;
  reason?: string;
  message?: string;
  lastTransitionTime?: string;
  observedGeneration?: number;
}[];

export type CapsuleConfigurationSpec = {
  /**
   * Owners of every tenant.
   */
  administrators?: IdentitySpec[];
  /**
   * Who, beside owners, is in the audience CapsuleUser.
   */
  users?: IdentitySpec[];
  /**
   * The older spelling of users of kind User.
   */
  userNames?: StringList;
  /**
   * The older spelling of users of kind Group.
   */
  userGroups?: StringList;
  /**
   * Groups that the Capsule operator exempts. Nobody is exempt here.
   */
  ignoreUserWithGroups?: StringList;
  /**
   * Let owners promote ServiceAccounts.
   */
  allowServiceAccountPromotion?: boolean;
  /**
   * Namespace names must start with the name of their tenant and a dash.
   */
  forceTenantPrefix?: boolean;
  /**
   * An RE2 pattern. No tenant may have a namespace whose name contains a match.
   */
  protectedNamespaceRegex?: string;
  /**
   * The roles that are handed out.
   */
  rbac?: {
    /**
     * The roles of administrators. By default those of an owner.
     */
    administrationClusterRoles?: StringList;
    /**
     * The roles of an account promoted to owner. By default the provisioner and the deleter.
     */
    promotionClusterRoles?: StringList;
    /**
     * The name of the ClusterRole that deletes namespaces.
     */
    deleter?: string;
    /**
     * The name of the ClusterRole that creates namespaces.
     */
    provisioner?: string;
  };
  /**
   * Node metadata that owners may not change through capsule-proxy. It is not enforced here.
   */
  nodeMetadata?: {
    forbiddenLabels?: ForbiddenList;
    forbiddenAnnotations?: ForbiddenList;
  };
  /**
   * Read by the Capsule operator only.
   */
  admission?: {
    [k: string]: unknown;
  };
  /**
   * Read by the Capsule operator only.
   */
  cacheInvalidation?: string;
  /**
   * Read by the Capsule operator only.
   */
  enableTLSReconciler?: boolean;
  /**
   * Read by the Capsule operator only.
   */
  events?: {
    namespace?: string;
  };
  /**
   * Read by the Capsule operator only.
   */
  impersonation?: {
    caSecretKey?: string;
    caSecretName?: string;
    caSecretNamespace?: string;
    endpoint?: string;
    globalDefaultServiceAccount?: string;
    globalDefaultServiceAccountNamespace?: string;
    skipTlsVerify?: boolean;
    tenantDefaultServiceAccount?: string;
  };
  /**
   * Read by the Capsule operator only.
   */
  overrides?: {
    TLSSecretName?: string;
    mutatingWebhookConfigurationName?: string;
    validatingWebhookConfigurationName?: string;
  };
}

export type CapsuleConfigurationStatus = {
  users?: IdentitySpec[];
  tenants?: StringList;
  conditions?: Conditions;
  observedGeneration?: number;
}

/**
 * A team, its namespaces and what it may do in them.
 */
export type TenantV1beta2 = {
  apiVersion: 'capsule.clastix.io/v1beta2';
  kind: 'Tenant';
  metadata: Metadata;
  spec?: TenantSpec;
}

export type TenantV1beta1 = {
  apiVersion: 'capsule.clastix.io/v1beta1';
  kind: 'Tenant';
  metadata: Metadata;
  spec: TenantSpecV1beta1;
}

export type TenantV1alpha1 = {
  apiVersion: 'capsule.clastix.io/v1alpha1';
  kind: 'Tenant';
  metadata: Metadata;
  spec: TenantSpecV1alpha1;
}

/**
 * An identity that owns every tenant that selects it.
 */
export type TenantOwnerV1beta2 = {
  apiVersion: 'capsule.clastix.io/v1beta2';
  kind: 'TenantOwner';
  metadata: Metadata;
  spec: TenantOwnerSpec;
}

/**
 * What holds for all tenants.
 */
export type CapsuleConfigurationV1beta2 = {
  apiVersion: 'capsule.clastix.io/v1beta2';
  kind: 'CapsuleConfiguration';
  metadata: Metadata;
  spec?: CapsuleConfigurationSpec;
}

export type CapsuleConfigurationV1alpha1 = {
  apiVersion: 'capsule.clastix.io/v1alpha1';
  kind: 'CapsuleConfiguration';
  metadata: Metadata;
  spec?: CapsuleConfigurationSpecV1alpha1;
}

/**
 * Objects that are rendered for each tenant or namespace that it selects.
 */
export type GlobalTenantResourceV1beta2 = {
  apiVersion: 'capsule.clastix.io/v1beta2';
  kind: 'GlobalTenantResource';
  metadata: Metadata;
  spec: GlobalTenantResourceSpec;
}

/**
 * Objects that are rendered for the namespaces of the tenant in whose namespace it stands.
 */
export type TenantResourceV1beta2 = {
  apiVersion: 'capsule.clastix.io/v1beta2';
  kind: 'TenantResource';
  metadata: {
    name: string;
    /**
     * A namespace that Git declares for the tenant.
     */
    namespace: string;
    labels?: StringMap;
    annotations?: StringMap;
  };
  spec: TenantResourceSpec;
}

/**
 * How capsule-gitops renders this repository. It is never sent to a cluster.
 */
export type SettingsV1 = {
  apiVersion: 'capsule-gitops/v1';
  kind: 'Settings';
  /**
   * Optional. Kustomize needs a name.
   */
  metadata?: {
    name?: string;
    labels?: StringMap;
    annotations?: StringMap;
  };
  spec?: SettingsSpec;
}

export type NamespaceV1 = {
  apiVersion: 'v1';
  kind: 'Namespace';
  metadata: {
    name: string;
    /**
     * The label capsule.clastix.io/tenant gives the namespace to a tenant.
     */
    labels?: StringMap;
    annotations?: StringMap;
    finalizers?: StringList;
  };
  spec?: {
    finalizers?: StringList;
  };
}

export type QuotaScope =
  | 'Terminating'
  | 'NotTerminating'
  | 'BestEffort'
  | 'NotBestEffort'
  | 'PriorityClass'
  | 'CrossNamespacePodAffinity'
  | 'VolumeAttributesClass';

export type QuotaSpec = {
  /**
   * The most that may be used of each resource, such as limits.cpu or pods.
   */
  hard?: ResourceList;
  /**
   * Count only the objects that are in all these scopes.
   */
  scopes?: QuotaScope[];
  /**
   * Count only the objects that meet all these conditions.
   */
  scopeSelector?: {
    matchExpressions?: {
      scopeName: QuotaScope;
      operator: 'In' | 'NotIn' | 'Exists' | 'DoesNotExist';
      values?: StringList;
    }[];
  };
}

export type NamedQuotaSpec = {
  /**
   * A DNS label that no other quota of the tenant has.
   */
  name: string;
  /**
   * The most that may be used of each resource, such as limits.cpu or pods.
   */
  hard?: ResourceList;
  /**
   * Count only the objects that are in all these scopes.
   */
  scopes?: QuotaScope[];
  /**
   * Count only the objects that meet all these conditions.
   */
  scopeSelector?: {
    matchExpressions?: {
      scopeName: QuotaScope;
      operator: 'In' | 'NotIn' | 'Exists' | 'DoesNotExist';
      values?: StringList;
    }[];
  };
}

export type LimitRangeItem = {
  type: 'Container' | 'Pod' | 'PersistentVolumeClaim';
  /**
   * The least that one may ask for.
   */
  min?: ResourceList;
  /**
   * The most that one may ask for.
   */
  max?: ResourceList;
  /**
   * The limits of a container that states none.
   */
  default?: ResourceList;
  /**
   * The requests of a container that states none.
   */
  defaultRequest?: ResourceList;
  /**
   * How many times its request a limit may be.
   */
  maxLimitRequestRatio?: ResourceList;
}

export type LimitRangeSpec = {
  limits: LimitRangeItem[];
}

export type NetworkPeer = {
  /**
   * Pods, in the same namespace unless namespaceSelector is given.
   */
  podSelector?: Selector;
  /**
   * Namespaces.
   */
  namespaceSelector?: Selector;
  /**
   * An address range. It stands alone in its entry.
   */
  ipBlock?: {
    cidr: string;
    /**
     * Smaller ranges to leave out.
     */
    except?: StringList;
  };
}

export type NetworkPort = {
  protocol?: 'TCP' | 'UDP' | 'SCTP';
  /**
   * A number, or the name of a port of the Pod.
   */
  port?: string | number;
  /**
   * The last port of a range that starts at port.
   */
  endPort?: number;
}

export type NetworkPolicySpec = {
  /**
   * The Pods that the policy is for. Empty means all.
   */
  podSelector?: Selector;
  /**
   * The directions in which traffic that is not listed is dropped.
   */
  policyTypes?: ('Ingress' | 'Egress')[];
  /**
   * Traffic that may come in.
   */
  ingress?: {
    from?: NetworkPeer[];
    ports?: NetworkPort[];
  }[];
  /**
   * Traffic that may go out.
   */
  egress?: {
    to?: NetworkPeer[];
    ports?: NetworkPort[];
  }[];
}

export type TenantSpecV1beta1 = {
  owners?: {
    kind: IdentityKind;
    name: IdentityName;
    proxySettings?: ProxySettings;
  }[];
  additionalRoleBindings?: RoleBindingSpec[];
  namespaceOptions?: {
    quota?: number;
    additionalMetadata?: AddedMetadata;
  };
  resourceQuotas?: ResourceQuotas;
  limitRanges?: LimitRanges;
  networkPolicies?: NetworkPolicies;
  nodeSelector?: StringMap;
  containerRegistries?: AllowedList;
  imagePullPolicies?: PullPolicy[];
  priorityClasses?: AllowedList;
  storageClasses?: AllowedList;
  serviceOptions?: ServiceOptions;
  ingressOptions?: {
    allowedClasses?: AllowedList;
    allowedHostnames?: AllowedList;
    hostnameCollisionScope?: CollisionScope;
  };
}

export type AddedMetadataV1alpha1 = {
  additionalLabels?: StringMap;
  additionalAnnotations?: StringMap;
}

export type TenantSpecV1alpha1 = {
  owner: {
    kind: 'User' | 'Group';
    name: string;
  };
  additionalRoleBindings?: RoleBindingSpec[];
  namespaceQuota?: number;
  namespacesMetadata?: AddedMetadataV1alpha1;
  servicesMetadata?: AddedMetadataV1alpha1;
  resourceQuotas?: QuotaSpec[];
  limitRanges?: LimitRangeSpec[];
  networkPolicies?: NetworkPolicySpec[];
  nodeSelector?: StringMap;
  containerRegistries?: AllowedList;
  storageClasses?: AllowedList;
  ingressClasses?: AllowedList;
  ingressHostnames?: AllowedList;
  externalServiceIPs?: ExternalIPs;
}

export type CapsuleConfigurationSpecV1alpha1 = {
  userGroups?: StringList;
  forceTenantPrefix?: boolean;
  protectedNamespaceRegex?: string;
  allowIngressHostnameCollision?: boolean;
  allowTenantIngressHostnamesCollision?: boolean;
}

export type ResourceReference = {
  apiVersion: string;
  kind: string;
  /**
   * One object. Without it, all that the selector matches.
   */
  name?: string;
  /**
   * Where to look.
   */
  namespace?: string;
  /**
   * The labels of the objects. It is not read beside a name.
   */
  selector?: Selector;
  /**
   * A reference that matches nothing in Git is an error either way.
   */
  optional?: boolean;
}

export type ContextReference = {
  apiVersion: string;
  kind: string;
  /**
   * One object. Without it, all that the selector matches.
   */
  name?: string;
  /**
   * Where to look.
   */
  namespace?: string;
  /**
   * The labels of the objects. It is not read beside a name.
   */
  selector?: Selector;
  /**
   * A reference that matches nothing in Git is an error either way.
   */
  optional?: boolean;
  /**
   * The key under which generators find the list. By default its position, such as "0".
   */
  index?: string;
}

export type TemplateGenerator = {
  /**
   * A Go template that gives any number of YAML documents.
   */
  template?: string;
  /**
   * What reading a key that is not there does.
   */
  missingKey?: 'zero' | 'error' | 'invalid';
}

export type CopyPolicy = {
  /**
   * Merge, which writes into the objects of others, is refused.
   */
  creation?: 'Owner' | 'Merge';
  /**
   * Whether only administrators may change the copies.
   */
  protect?: boolean;
  /**
   * It has no effect.
   */
  force?: boolean;
  /**
   * Whether a copy that is no longer rendered is pruned. By default all are, except claims and custom kinds.
   */
  deletion?: 'Remove' | 'Orphan';
  /**
   * It is refused.
   */
  condition?: string;
}

export type ResourceBlock = {
  /**
   * The namespaces of the tenant that get the copies. Without it, all.
   */
  namespaceSelector?: Selector;
  /**
   * Whole objects, in which {{tenant.name}} and {{namespace}} are replaced.
   */
  rawItems?: {
    [k: string]: unknown;
  }[];
  /**
   * Objects of the repository to copy.
   */
  namespacedItems?: ResourceReference[];
  generators?: TemplateGenerator[];
  context?: {
    /**
     * Objects of the repository that the generators can read.
     */
    resources?: ContextReference[];
  };
  /**
   * Labels and annotations for every copy of this block.
   */
  additionalMetadata?: AddedMetadata;
  policy?: CopyPolicy;
}

export type TenantResourceSpec = {
  resources: ResourceBlock[];
  /**
   * Whether a copy that is no longer rendered is pruned. By default all are, except claims and custom kinds.
   */
  pruningOnDelete?: boolean;
  /**
   * Others of this kind, which must be in the repository.
   */
  dependsOn?: {
    name: string;
  }[];
  settings?: {
    /**
     * It is refused.
     */
    adopt?: boolean;
    /**
     * It has no effect.
     */
    force?: boolean;
  };
  /**
   * It is refused.
   */
  cordoned?: boolean;
  /**
   * It has no effect.
   */
  serviceAccount?: {
    name?: string;
    namespace?: string;
  };
  /**
   * It has no effect.
   */
  resyncPeriod?: string;
  /**
   * They have no effect.
   */
  triggers?: {
    [k: string]: unknown;
  }[];
  /**
   * It has no effect.
   */
  triggerMinInterval?: string;
  /**
   * They have no effect.
   */
  healthChecks?: {
    [k: string]: unknown;
  };
}

export type GlobalTenantResourceSpec = {
  /**
   * The Tenants that get copies, by their labels. Without it, all.
   */
  tenantSelector?: Selector;
  /**
   * Whether a block runs for each namespace, for each Tenant, or once.
   */
  scope?: 'Namespace' | 'Tenant' | 'None';
  resources: ResourceBlock[];
  /**
   * Whether a copy that is no longer rendered is pruned. By default all are, except claims and custom kinds.
   */
  pruningOnDelete?: boolean;
  /**
   * Others of this kind, which must be in the repository.
   */
  dependsOn?: {
    name: string;
  }[];
  settings?: {
    /**
     * It is refused.
     */
    adopt?: boolean;
    /**
     * It has no effect.
     */
    force?: boolean;
  };
  /**
   * It is refused.
   */
  cordoned?: boolean;
  /**
   * It has no effect.
   */
  serviceAccount?: {
    name?: string;
    namespace?: string;
  };
  /**
   * It has no effect.
   */
  resyncPeriod?: string;
  /**
   * They have no effect.
   */
  triggers?: {
    [k: string]: unknown;
  }[];
  /**
   * It has no effect.
   */
  triggerMinInterval?: string;
  /**
   * They have no effect.
   */
  healthChecks?: {
    [k: string]: unknown;
  };
}

export type ResourceQuotaBody = {
  spec: QuotaSpec;
}

export type LimitRangeBody = {
  spec: LimitRangeSpec;
}

export type NetworkPolicyBody = {
  spec: NetworkPolicySpec;
}

export type BindingBody = {
  roleRef: {
    apiGroup?: 'rbac.authorization.k8s.io' | '';
    kind: 'ClusterRole' | 'Role';
    name: string;
  };
  subjects?: {
    apiGroup?: 'rbac.authorization.k8s.io' | '';
    kind: IdentityKind;
    name: string;
    namespace?: string;
  }[];
}

export type Match = {
  /**
   * Values that match as written.
   *
   * @minItems 1
   */
  exact?: string[];
  /**
   * An RE2 pattern. With no anchor it must match the whole value to admit, and matches anywhere to refuse or audit.
   */
  exp?: string;
  /**
   * Match the values that exact and exp do not.
   */
  negate?: boolean;
}

export type RegistryMatch = {
  /**
   * Values that match as written.
   *
   * @minItems 1
   */
  exact?: string[];
  /**
   * An RE2 pattern. With no anchor it must match the whole value to admit, and matches anywhere to refuse or audit.
   */
  exp?: string;
  /**
   * Match the values that exact and exp do not.
   */
  negate?: boolean;
  /**
   * The pull policies that an image allowed by this entry may have. By default any.
   */
  policy?: PullPolicy[];
}

export type MetadataKeyRule = {
  /**
   * Under allow, the key must be present.
   */
  required?: boolean;
  /**
   * The values that the action applies to.
   */
  values?: Match[];
  /**
   * The value for an object that lacks the key.
   */
  default?: string;
  /**
   * The value that the key is always set to.
   */
  managed?: string;
}

export type MetadataRule = {
  /**
   * Groups or group/version pairs, with * as a wildcard. By default the core group.
   */
  apiGroups?: StringList;
  /**
   * Kinds, with * as a wildcard. Namespace counts only when it is spelled out.
   *
   * @minItems 1
   */
  kinds: string[];
  /**
   * Rules by label key. A key may be a pattern, which must match the whole key.
   */
  labels?: {
    [k: string]: MetadataKeyRule;
  };
  /**
   * Rules by annotation key. A key may be a pattern, which must match the whole key.
   */
  annotations?: {
    [k: string]: MetadataKeyRule;
  };
}

export type WorkloadRules = {
  /**
   * The parts of a Pod that the rule looks at. By default all.
   */
  targets?: ('pod' | 'pod/initcontainers' | 'pod/ephemeralcontainers' | 'pod/containers' | 'pod/volumes')[];
  /**
   * Image references, with their path and tag.
   */
  registries?: RegistryMatch[];
  /**
   * Quality-of-service classes.
   */
  qosClasses?: ('Guaranteed' | 'Burstable' | 'BestEffort')[];
  /**
   * Scheduler names.
   */
  schedulers?: Match[];
  /**
   * What to do with requests and limits, by resource name.
   */
  resources?: {
    requests?: {
      [k: string]: {
        policy: 'Preserve' | 'Default' | 'Remove';
        /**
         * The request that Default fills in.
         */
        value?: Quantity;
      };
    };
    limits?: {
      [k: string]: {
        policy: 'Preserve' | 'Default' | 'Remove' | 'MatchRequest' | 'Ratio';
        /**
         * The limit that Default fills in, or the multiple of the request for Ratio.
         */
        value?: Quantity;
      };
    };
  };
}

export type ServiceRules = {
  /**
   * Service types.
   */
  types?: ('ClusterIP' | 'NodePort' | 'LoadBalancer' | 'ExternalName')[];
  loadBalancers?: {
    /**
     * Ranges for loadBalancerIP and loadBalancerSourceRanges.
     */
    cidrs?: StringList;
  };
  externalNames?: {
    /**
     * The names that an ExternalName Service points to.
     */
    hostnames?: Match[];
  };
  nodePorts?: {
    /**
     * Ranges of node ports, both ends included.
     */
    ports?: {
      from: number;
      to: number;
    }[];
  };
}

export type EnforceSpec = {
  /**
   * What a match does; deny by default. The last allow or deny that matches decides, and audit only warns.
   */
  action?: 'allow' | 'deny' | 'audit';
  /**
   * Rules for Pods.
   */
  workloads?: WorkloadRules;
  /**
   * Rules for Services.
   */
  services?: ServiceRules;
  /**
   * Rules for the hostnames of Ingresses, Routes and Gateway API objects. Both fields are needed.
   */
  ingress?: {
    /**
     * @minItems 1
     */
    types?: ('Ingress' | 'Route' | 'ListenerSet' | 'HTTPRoute' | 'Gateway' | 'TLSRoute' | 'GRPCRoute')[];
    /**
     * @minItems 1
     */
    hostnames?: Match[];
  };
  /**
   * Rules for the labels and annotations of any kind.
   */
  metadata?: MetadataRule[];
}

export type RuleSpec = {
  /**
   * The namespaces of the tenant that the rule is for. By default all.
   */
  namespaceSelector?: Selector;
  /**
   * The callers that enforce is for. By default everyone.
   */
  audience?: {
    kind: 'User' | 'Group' | 'ServiceAccount' | 'Custom';
    /**
     * A username or group. For Custom: Administrator, TenantOwner, CapsuleUser or Controller.
     */
    name: string;
  }[];
  /**
   * What is allowed, denied or audited.
   */
  enforce?: EnforceSpec;
  /**
   * Roles to grant in the selected namespaces.
   */
  permissions?: {
    /**
     * RoleBindings to make.
     */
    bindings?: RoleBindingSpec[];
    /**
     * Roles for the ServiceAccounts that an owner labels projectcapsule.dev/promote=true.
     */
    promotions?: {
      /**
       * The ClusterRoles to bind.
       */
      clusterRoles?: StringList;
      /**
       * Labels that the account must also have.
       */
      selector?: Selector;
    }[];
  };
  /**
   * Budgets that the selected namespaces share.
   */
  quota?: NamedQuotaSpec[];
}

export type SettingsSpec = {
  /**
   * The Kubernetes version to render for, 1.33 or later. --kube-version and Argo CD's KUBE_VERSION override it.
   */
  kubeVersion?: string;
  /**
   * What happens to a value that no allow or deny rule matches, where an allow rule applies.
   */
  unmatched?: 'deny' | 'admit';
  /**
   * Namespaces whose ServiceAccounts any tenant may bind to a role.
   */
  sharedNamespaces?: StringList;
  /**
   * The kinds of subject that a tenant's people may name in RoleBindings of their own. Without this field, all three.
   */
  ownersMayBind?: ('User' | 'Group' | 'ServiceAccount')[];
  /**
   * Usernames of controllers whose own writes skip the rules of every tenant, and never the guards.
   */
  exempt?: StringList;
  /**
   * Further kinds that a TenantResource may copy, such as Service or ExternalSecret.external-secrets.io.
   */
  tenantResourceKinds?: StringList;
  /**
   * The default classes of the cluster, so that the default of a tenant can replace them.
   */
  clusterDefaults?: {
    storageClass?: string;
    ingressClass?: string;
    priorityClass?: string;
  };
  /**
   * Globs for files and folders not to read, relative to this file.
   */
  ignore?: StringList;
  /**
   * Field paths or Capsule kinds that you accept as not enforced.
   */
  waive?: StringList;
  /**
   * The codes of notes that lint is not to print.
   */
  silence?: StringList;
  /**
   * The optional server, for what needs memory of other objects.
   */
  webhook?: {
    enabled?: boolean;
    /**
     * The image to run.
     */
    image?: string;
    /**
     * How many Pods to run.
     */
    replicas?: number;
    /**
     * The port on which its Pods listen.
     */
    port?: number;
    /**
     * A strategic merge patch of its Pod template, in which the container is named capsule-webhook.
     */
    podTemplate?: {
      [k: string]: unknown;
    };
    /**
     * The https address of a webhook that runs outside the cluster.
     */
    url?: string;
    /**
     * Whether it copies Secrets into self-service namespaces, for which it gets rights on every Secret.
     */
    copySecrets?: boolean;
    /**
     * Where the serving certificate comes from.
     */
    certificate?: 'self-signed' | 'cert-manager';
  };
}

export type OwnerSpec = {
  kind: IdentityKind;
  name: IdentityName;
  clusterRoles?: OwnerRoles;
  /**
   * Labels for the RoleBindings of this owner.
   */
  labels?: StringMap;
  /**
   * Annotations for the RoleBindings of this owner.
   */
  annotations?: StringMap;
  proxySettings?: ProxySettings;
}

/**
 * Read by capsule-proxy only. It has no effect here.
 */
export type ProxySettings = {
  kind:
    | 'Nodes'
    | 'StorageClasses'
    | 'IngressClasses'
    | 'PriorityClasses'
    | 'RuntimeClasses'
    | 'PersistentVolumes';
  operations: ('List' | 'Update' | 'Delete')[];
}[];

export type NamespaceOptions = {
  /**
   * How many namespaces the tenant may have.
   */
  quota?: number;
  /**
   * Labels and annotations for every namespace.
   */
  additionalMetadata?: AddedMetadata;
  /**
   * Labels and annotations for selected namespaces. The first entry that sets a key wins.
   */
  additionalMetadataList?: {
    namespaceSelector?: Selector;
    labels?: StringMap;
    annotations?: StringMap;
  }[];
  /**
   * Keys that every namespace must have, each with an RE2 pattern for its value.
   */
  requiredMetadata?: {
    labels?: StringMap;
    annotations?: StringMap;
  };
  /**
   * Labels that owners may not set on a namespace.
   */
  forbiddenLabels?: ForbiddenList;
  /**
   * Annotations that owners may not set on a namespace.
   */
  forbiddenAnnotations?: ForbiddenList;
  /**
   * Namespaces carry only the labels and annotations that the Tenant gives them.
   */
  managedMetadataOnly?: boolean;
}

/**
 * The addresses that a Service may list in externalIPs.
 */
export type ExternalIPs = {
  /**
   * Addresses or CIDR ranges. An empty list allows none.
   */
  allowed: StringList;
}

/**
 * Limits on Services.
 */
export type ServiceOptions = {
  /**
   * Labels and annotations for every Service.
   */
  additionalMetadata?: AddedMetadata;
  /**
   * Set a type to false to refuse it.
   */
  allowedServices?: {
    nodePort?: boolean;
    externalName?: boolean;
    loadBalancer?: boolean;
  };
  externalIPs?: ExternalIPs;
  /**
   * Labels that no Service may have.
   */
  forbiddenLabels?: ForbiddenList;
  /**
   * Annotations that no Service may have.
   */
  forbiddenAnnotations?: ForbiddenList;
}

/**
 * Where no two Ingresses may have the same host and path. Needs the webhook.
 */
export type CollisionScope = 'Cluster' | 'Tenant' | 'Namespace' | 'Disabled';

/**
 * ResourceQuotas for the namespaces.
 */
export type ResourceQuotas = {
  /**
   * With Tenant, the default, the namespaces share each item. With Namespace each gets it in full.
   */
  scope?: 'Tenant' | 'Namespace';
  items?: QuotaSpec[];
}

/**
 * LimitRanges for every namespace.
 */
export type LimitRanges = {
  items?: LimitRangeSpec[];
}

/**
 * NetworkPolicies for every namespace.
 */
export type NetworkPolicies = {
  items?: NetworkPolicySpec[];
}

export type TenantSpec = {
  /**
   * Who runs the namespaces of the tenant.
   */
  owners?: OwnerSpec[];
  /**
   * Further ways to become an owner.
   */
  permissions?: {
    /**
     * A TenantOwner that any of these selects is an owner.
     */
    matchOwners?: Selector[];
    /**
     * Set to false so that owners cannot promote a ServiceAccount to owner.
     */
    allowOwnerPromotion?: boolean;
  };
  /**
   * RoleBindings for every namespace.
   */
  additionalRoleBindings?: RoleBindingSpec[];
  /**
   * What is enforced, granted and budgeted, in order.
   */
  rules?: RuleSpec[];
  /**
   * The number and the metadata of namespaces.
   */
  namespaceOptions?: NamespaceOptions;
  /**
   * Namespace names must start with the name of the tenant and a dash. Overrides the CapsuleConfiguration.
   */
  forceTenantPrefix?: boolean;
  resourceQuotas?: ResourceQuotas;
  limitRanges?: LimitRanges;
  networkPolicies?: NetworkPolicies;
  /**
   * Labels of the nodes that Pods must run on.
   */
  nodeSelector?: StringMap;
  /**
   * The registry hosts that images may come from. Paths are not compared.
   */
  containerRegistries?: AllowedList;
  /**
   * The pull policies that containers may have. By default any.
   */
  imagePullPolicies?: PullPolicy[];
  /**
   * The PriorityClasses that Pods may use.
   */
  priorityClasses?: DefaultedClasses;
  /**
   * The RuntimeClasses that Pods may use.
   */
  runtimeClasses?: DefaultedClasses;
  /**
   * The StorageClasses that claims may use.
   */
  storageClasses?: DefaultedClasses;
  /**
   * The DeviceClasses that ResourceClaims may ask for.
   */
  deviceClasses?: SelectedClasses;
  podOptions?: {
    /**
     * Labels and annotations for every Pod.
     */
    additionalMetadata?: AddedMetadata;
  };
  serviceOptions?: ServiceOptions;
  /**
   * Limits on Ingresses.
   */
  ingressOptions?: {
    /**
     * The IngressClasses that may be used.
     */
    allowedClasses?: DefaultedClasses;
    /**
     * The hostnames that may be used.
     */
    allowedHostnames?: AllowedList;
    /**
     * Allow hostnames that start with *.
     */
    allowWildcardHostnames?: boolean;
    hostnameCollisionScope?: CollisionScope;
  };
  /**
   * Limits on Gateways.
   */
  gatewayOptions?: {
    /**
     * The GatewayClasses that may be used.
     */
    allowedClasses?: DefaultedClasses;
  };
  /**
   * Refuse every change in the namespaces of the tenant.
   */
  cordoned?: boolean;
  /**
   * Refuse the deletion of this Tenant.
   */
  preventDeletion?: boolean;
  /**
   * Values for the templates in rules to read.
   */
  data?: unknown;
}

/**
 * What the Tenant resolves to.
 */
export type TenantStatus = {
  state?: 'Active' | 'Cordoned' | 'Terminating';
  /**
   * The number of namespaces.
   */
  size?: number;
  namespaces?: StringList;
  /**
   * With the webhook: names that were the tenant's, the latest first.
   */
  formerNamespaces?: StringList;
  /**
   * The owners from every source, merged.
   */
  owners?: {
    kind: IdentityKind;
    name: string;
    clusterRoles?: StringList;
  }[];
  /**
   * The promoted ServiceAccounts.
   */
  promotions?: {
    kind: IdentityKind;
    name: string;
    clusterRoles?: StringList;
    /**
     * The namespaces in which the roles are bound.
     */
    targets?: StringList;
  }[];
  /**
   * The known classes that the tenant may use.
   */
  classes?: {
    device?: StringList;
    gateway?: StringList;
    priority?: StringList;
    runtime?: StringList;
    storage?: StringList;
  };
  /**
   * The state of each namespace.
   */
  spaces?: {
    name: string;
    uid?: string;
    conditions?: Conditions;
    enforce?: {
      [k: string]: unknown;
    };
    metadata?: AddedMetadata;
  }[];
  conditions?: Conditions;
  observedGeneration?: number;
}

export type TenantOwnerSpec = {
  kind: IdentityKind;
  name: IdentityName;
  clusterRoles?: OwnerRoles;
  /**
   * Has no effect here, since owners need no Capsule group.
   */
  aggregate?: boolean;
}

export type TenantOwnerStatus = {
  /**
   * The tenants that select this owner.
   */
  tenants?: StringList;
  conditions?: Conditions;
  observedGeneration?: number;
}
