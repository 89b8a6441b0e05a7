OwnerSpec:
  required: [kind, name]
  properties:
    kind: {$ref: IdentityKind}
    name: {$ref: IdentityName}
    clusterRoles: {$ref: OwnerRoles}
    labels: {$ref: StringMap, description: Labels for the RoleBindings of this owner.}
    annotations: {$ref: StringMap, description: Annotations for the RoleBindings of this owner.}
    proxySettings: {$ref: ProxySettings}

ProxySettings:
  description: Read by capsule-proxy only. It has no effect here.
  items:
    required: [kind, operations]
    properties:
      kind: {enum: [Nodes, StorageClasses, IngressClasses, PriorityClasses, RuntimeClasses, PersistentVolumes]}
      operations: {items: {enum: [List, Update, Delete]}}

NamespaceOptions:
  properties:
    quota: {type: integer, minimum: 1, description: How many namespaces the tenant may have.}
    additionalMetadata: {$ref: AddedMetadata, description: Labels and annotations for every namespace.}
    additionalMetadataList:
      description: Labels and annotations for selected namespaces. The first entry that sets a key wins.
      items:
        properties:
          namespaceSelector: {$ref: Selector}
          labels: {$ref: StringMap}
          annotations: {$ref: StringMap}
    requiredMetadata:
      description: Keys that every namespace must have, each with an RE2 pattern for its value.
      properties:
        labels: {$ref: StringMap}
        annotations: {$ref: StringMap}
    forbiddenLabels: {$ref: ForbiddenList, description: Labels that owners may not set on a namespace.}
    forbiddenAnnotations: {$ref: ForbiddenList, description: Annotations that owners may not set on a namespace.}
    managedMetadataOnly:
      type: boolean
      default: false
      description: Namespaces carry only the labels and annotations that the Tenant gives them.

ExternalIPs:
  description: The addresses that a Service may list in externalIPs.
  required: [allowed]
  properties:
    allowed: {$ref: StringList, description: Addresses or CIDR ranges. An empty list allows none.}

ServiceOptions:
  description: Limits on Services.
  properties:
    additionalMetadata: {$ref: AddedMetadata, description: Labels and annotations for every Service.}
    allowedServices:
      description: Set a type to false to refuse it.
      properties:
        nodePort: {type: boolean, default: true}
        externalName: {type: boolean, default: true}
        loadBalancer: {type: boolean, default: true}
    externalIPs: {$ref: ExternalIPs}
    forbiddenLabels: {$ref: ForbiddenList, description: Labels that no Service may have.}
    forbiddenAnnotations: {$ref: ForbiddenList, description: Annotations that no Service may have.}

CollisionScope:
  enum: [Cluster, Tenant, Namespace, Disabled]
  default: Disabled
  description: Where no two Ingresses may have the same host and path. Needs the webhook.

ResourceQuotas:
  description: ResourceQuotas for the namespaces.
  properties:
    scope:
      enum: [Tenant, Namespace]
      default: Tenant
      description: With Tenant, the default, the namespaces share each item. With Namespace each gets it in full.
    items: {items: {$ref: QuotaSpec}}

LimitRanges:
  description: LimitRanges for every namespace.
  properties:
    items: {items: {$ref: LimitRangeSpec}}

NetworkPolicies:
  description: NetworkPolicies for every namespace.
  properties:
    items: {items: {$ref: NetworkPolicySpec}}

TenantSpec:
  properties:
    owners: {items: {$ref: OwnerSpec}, description: Who runs the namespaces of the tenant.}
    permissions:
      description: Further ways to become an owner.
      properties:
        matchOwners: {items: {$ref: Selector}, description: A TenantOwner that any of these selects is an owner.}
        allowOwnerPromotion:
          type: boolean
          default: true
          description: Set to false so that owners cannot promote a ServiceAccount to owner.
    additionalRoleBindings: {items: {$ref: RoleBindingSpec}, description: RoleBindings for every namespace.}
    rules: {items: {$ref: RuleSpec}, description: 'What is enforced, granted and budgeted, in order.'}
    namespaceOptions: {$ref: NamespaceOptions, description: The number and the metadata of namespaces.}
    forceTenantPrefix:
      type: boolean
      description: Namespace names must start with the name of the tenant and a dash. Overrides the CapsuleConfiguration.
    resourceQuotas: {$ref: ResourceQuotas}
    limitRanges: {$ref: LimitRanges}
    networkPolicies: {$ref: NetworkPolicies}
    nodeSelector: {$ref: StringMap, description: Labels of the nodes that Pods must run on.}
    containerRegistries: {$ref: AllowedList, description: The registry hosts that images may come from. Paths are not compared.}
    imagePullPolicies: {items: {$ref: PullPolicy}, description: The pull policies that containers may have. By default any.}
    priorityClasses: {$ref: DefaultedClasses, description: The PriorityClasses that Pods may use.}
    runtimeClasses: {$ref: DefaultedClasses, description: The RuntimeClasses that Pods may use.}
    storageClasses: {$ref: DefaultedClasses, description: The StorageClasses that claims may use.}
    deviceClasses: {$ref: SelectedClasses, description: The DeviceClasses that ResourceClaims may ask for.}
    podOptions:
      properties:
        additionalMetadata: {$ref: AddedMetadata, description: Labels and annotations for every Pod.}
    serviceOptions: {$ref: ServiceOptions}
    ingressOptions:
      description: Limits on Ingresses.
      properties:
        allowedClasses: {$ref: DefaultedClasses, description: The IngressClasses that may be used.}
        allowedHostnames: {$ref: AllowedList, description: The hostnames that may be used.}
        allowWildcardHostnames: {type: boolean, default: false, description: Allow hostnames that start with *.}
        hostnameCollisionScope: {$ref: CollisionScope}
    gatewayOptions:
      description: Limits on Gateways.
      properties:
        allowedClasses: {$ref: DefaultedClasses, description: The GatewayClasses that may be used.}
    cordoned: {type: boolean, default: false, description: Refuse every change in the namespaces of the tenant.}
    preventDeletion: {type: boolean, default: false, description: Refuse the deletion of this Tenant.}
    data: {description: Values for the templates in rules to read.}

TenantStatus:
  description: What the Tenant resolves to.
  properties:
    state: {enum: [Active, Cordoned, Terminating]}
    size: {type: integer, description: The number of namespaces.}
    namespaces: {$ref: StringList}
    formerNamespaces: {$ref: StringList, description: "With the webhook: names that were the tenant's, the latest first."}
    owners:
      description: The owners from every source, merged.
      items:
        required: [kind, name]
        properties:
          kind: {$ref: IdentityKind}
          name: {type: string}
          clusterRoles: {$ref: StringList}
    promotions:
      description: The promoted ServiceAccounts.
      items:
        required: [kind, name]
        properties:
          kind: {$ref: IdentityKind}
          name: {type: string}
          clusterRoles: {$ref: StringList}
          targets: {$ref: StringList, description: The namespaces in which the roles are bound.}
    classes:
      description: The known classes that the tenant may use.
      properties:
        device: {$ref: StringList}
        gateway: {$ref: StringList}
        priority: {$ref: StringList}
        runtime: {$ref: StringList}
        storage: {$ref: StringList}
    spaces:
      description: The state of each namespace.
      items:
        required: [name]
        properties:
          name: {type: string}
          uid: {type: string}
          conditions: {$ref: Conditions}
          enforce: {type: object}
          metadata: {$ref: AddedMetadata}
    conditions: {$ref: Conditions}
    observedGeneration: {type: integer}

TenantOwnerSpec:
  required: [kind, name]
  properties:
    kind: {$ref: IdentityKind}
    name: {$ref: IdentityName}
    clusterRoles: {$ref: OwnerRoles}
    aggregate: {type: boolean, default: true, description: "Has no effect here, since owners need no Capsule group."}

TenantOwnerStatus:
  properties:
    tenants: {$ref: StringList, description: The tenants that select this owner.}
    conditions: {$ref: Conditions}
    observedGeneration: {type: integer}
