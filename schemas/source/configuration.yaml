CapsuleConfigurationSpec:
  properties:
    administrators: {items: {$ref: IdentitySpec}, description: Owners of every tenant.}
    users: {items: {$ref: IdentitySpec}, description: 'Who, beside owners, is in the audience CapsuleUser.'}
    userNames: {$ref: StringList, description: The older spelling of users of kind User.}
    userGroups: {$ref: StringList, description: The older spelling of users of kind Group.}
    ignoreUserWithGroups: {$ref: StringList, description: Groups that the Capsule operator exempts. Nobody is exempt here.}
    allowServiceAccountPromotion: {type: boolean, default: false, description: Let owners promote ServiceAccounts.}
    forceTenantPrefix:
      type: boolean
      default: false
      description: Namespace names must start with the name of their tenant and a dash.
    protectedNamespaceRegex: {type: string, description: An RE2 pattern. No tenant may have a namespace whose name contains a match.}
    rbac:
      description: The roles that are handed out.
      properties:
        administrationClusterRoles: {$ref: StringList, description: The roles of administrators. By default those of an owner.}
        promotionClusterRoles:
          $ref: StringList
          description: The roles of an account promoted to owner. By default the provisioner and the deleter.
        deleter: {type: string, default: capsule-namespace-deleter, description: The name of the ClusterRole that deletes namespaces.}
        provisioner: {type: string, default: capsule-namespace-provisioner, description: The name of the ClusterRole that creates namespaces.}
    nodeMetadata:
      description: Node metadata that owners may not change through capsule-proxy. It is not enforced here.
      properties:
        forbiddenLabels: {$ref: ForbiddenList}
        forbiddenAnnotations: {$ref: ForbiddenList}
    admission: {type: object, description: &operator Read by the Capsule operator only.}
    cacheInvalidation: {type: string, description: *operator}
    enableTLSReconciler: {type: boolean, description: *operator}
    events:
      description: *operator
      properties:
        namespace: {type: string}
    impersonation:
      description: *operator
      properties:
        caSecretKey: {type: string}
        caSecretName: {type: string}
        caSecretNamespace: {type: string}
        endpoint: {type: string}
        globalDefaultServiceAccount: {type: string}
        globalDefaultServiceAccountNamespace: {type: string}
        skipTlsVerify: {type: boolean}
        tenantDefaultServiceAccount: {type: string}
    overrides:
      description: *operator
      properties:
        TLSSecretName: {type: string}
        mutatingWebhookConfigurationName: {type: string}
        validatingWebhookConfigurationName: {type: string}

CapsuleConfigurationStatus:
  properties:
    users: {items: {$ref: IdentitySpec}}
    tenants: {$ref: StringList}
    conditions: {$ref: Conditions}
    observedGeneration: {type: integer}
