# Older versions, which are read and converted to v1beta2.

TenantSpecV1beta1:
  properties:
    owners:
      items:
        required: [kind, name]
        properties:
          kind: {$ref: IdentityKind}
          name: {$ref: IdentityName}
          proxySettings: {$ref: ProxySettings}
    additionalRoleBindings: {items: {$ref: RoleBindingSpec}}
    namespaceOptions:
      properties:
        quota: {type: integer, minimum: 1}
        additionalMetadata: {$ref: AddedMetadata}
    resourceQuotas: {$ref: ResourceQuotas}
    limitRanges: {$ref: LimitRanges}
    networkPolicies: {$ref: NetworkPolicies}
    nodeSelector: {$ref: StringMap}
    containerRegistries: {$ref: AllowedList}
    imagePullPolicies: {items: {$ref: PullPolicy}}
    priorityClasses: {$ref: AllowedList}
    storageClasses: {$ref: AllowedList}
    serviceOptions: {$ref: ServiceOptions}
    ingressOptions:
      properties:
        allowedClasses: {$ref: AllowedList}
        allowedHostnames: {$ref: AllowedList}
        hostnameCollisionScope: {$ref: CollisionScope}

AddedMetadataV1alpha1:
  properties:
    additionalLabels: {$ref: StringMap}
    additionalAnnotations: {$ref: StringMap}

TenantSpecV1alpha1:
  required: [owner]
  properties:
    owner:
      required: [kind, name]
      properties:
        kind: {enum: [User, Group]}
        name: {type: string}
    additionalRoleBindings: {items: {$ref: RoleBindingSpec}}
    namespaceQuota: {type: integer, minimum: 1}
    namespacesMetadata: {$ref: AddedMetadataV1alpha1}
    servicesMetadata: {$ref: AddedMetadataV1alpha1}
    resourceQuotas: {items: {$ref: QuotaSpec}}
    limitRanges: {items: {$ref: LimitRangeSpec}}
    networkPolicies: {items: {$ref: NetworkPolicySpec}}
    nodeSelector: {$ref: StringMap}
    containerRegistries: {$ref: AllowedList}
    storageClasses: {$ref: AllowedList}
    ingressClasses: {$ref: AllowedList}
    ingressHostnames: {$ref: AllowedList}
    externalServiceIPs: {$ref: ExternalIPs}

CapsuleConfigurationSpecV1alpha1:
  properties:
    userGroups: {$ref: StringList}
    forceTenantPrefix: {type: boolean}
    protectedNamespaceRegex: {type: string}
    allowIngressHostnameCollision: {type: boolean}
    allowTenantIngressHostnamesCollision: {type: boolean}
