# Generated from schemas/source by `npm run generate`. Do not edit.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: tenants.capsule.clastix.io
spec:
  group: capsule.clastix.io
  scope: Cluster
  names:
    kind: Tenant
    listKind: TenantList
    plural: tenants
    singular: tenant
    shortNames:
      - tnt
  conversion:
    strategy: None
  versions:
    - name: v1beta2
      served: true
      storage: true
      additionalPrinterColumns:
        - name: State
          type: string
          jsonPath: .status.state
        - name: Namespace quota
          type: integer
          jsonPath: .spec.namespaceOptions.quota
        - name: Namespace count
          type: integer
          jsonPath: .status.size
        - name: Node selector
          type: string
          jsonPath: .spec.nodeSelector
        - name: Age
          type: date
          jsonPath: .metadata.creationTimestamp
      schema:
        openAPIV3Schema:
          type: object
          description: A team, its namespaces and what it may do in them.
          properties:
            apiVersion:
              type: string
            kind:
              type: string
            metadata:
              type: object
            spec:
              type: object
              properties:
                owners:
                  type: array
                  items:
                    type: object
                    required:
                      - kind
                      - name
                    properties:
                      kind:
                        type: string
                        enum:
                          - User
                          - Group
                          - ServiceAccount
                      name:
                        type: string
                        description: The name as the API server sees it. For a ServiceAccount, system:serviceaccount:<namespace>:<name>.
                      clusterRoles:
                        type: array
                        description: The ClusterRoles bound in each namespace of the tenant. By default admin and capsule-namespace-deleter.
                        items:
                          type: string
                      labels:
                        type: object
                        description: Labels for the RoleBindings of this owner.
                        additionalProperties:
                          type: string
                      annotations:
                        type: object
                        description: Annotations for the RoleBindings of this owner.
                        additionalProperties:
                          type: string
                      proxySettings:
                        type: array
                        description: Read by capsule-proxy only. It has no effect here.
                        items:
                          type: object
                          required:
                            - kind
                            - operations
                          properties:
                            kind:
                              type: string
                              enum:
                                - Nodes
                                - StorageClasses
                                - IngressClasses
                                - PriorityClasses
                                - RuntimeClasses
                                - PersistentVolumes
                            operations:
                              type: array
                              items:
                                type: string
                                enum:
                                  - List
                                  - Update
                                  - Delete
                  description: Who runs the namespaces of the tenant.
                permissions:
                  type: object
                  description: Further ways to become an owner.
                  properties:
                    matchOwners:
                      type: array
                      items:
                        type: object
                        properties:
                          matchLabels:
                            type: object
                            description: Labels that must all be present with these values.
                            additionalProperties:
                              type: string
                          matchExpressions:
                            type: array
                            description: Conditions on labels that must all hold.
                            items:
                              type: object
                              required:
                                - key
                                - operator
                              properties:
                                key:
                                  type: string
                                  description: The label to look at.
                                operator:
                                  type: string
                                  enum:
                                    - In
                                    - NotIn
                                    - Exists
                                    - DoesNotExist
                                values:
                                  type: array
                                  items:
                                    type: string
                                  description: The values for In and NotIn.
                      description: A TenantOwner that any of these selects is an owner.
                    allowOwnerPromotion:
                      type: boolean
                      description: Set to false so that owners cannot promote a ServiceAccount to owner.
                additionalRoleBindings:
                  type: array
                  items:
                    type: object
                    required:
                      - clusterRoleName
                      - subjects
                    properties:
                      clusterRoleName:
                        type: string
                        description: The ClusterRole to bind.
                      subjects:
                        type: array
                        description: Who gets the role.
                        minItems: 1
                        items:
                          type: object
                          required:
                            - kind
                            - name
                          properties:
                            kind:
                              type: string
                              enum:
                                - User
                                - Group
                                - ServiceAccount
                            name:
                              type: string
                              description: The name of the user or group, or the short name of the ServiceAccount.
                            namespace:
                              type: string
                              description: Where the ServiceAccount lives.
                            apiGroup:
                              type: string
                              description: rbac.authorization.k8s.io for a user or group, empty for a ServiceAccount.
                      labels:
                        type: object
                        description: Labels for the RoleBinding.
                        additionalProperties:
                          type: string
                      annotations:
                        type: object
                        description: Annotations for the RoleBinding.
                        additionalProperties:
                          type: string
                  description: RoleBindings for every namespace.
                rules:
                  type: array
                  items:
                    type: object
                    properties:
                      namespaceSelector:
                        type: object
                        properties:
                          matchLabels:
                            type: object
                            description: Labels that must all be present with these values.
                            additionalProperties:
                              type: string
                          matchExpressions:
                            type: array
                            description: Conditions on labels that must all hold.
                            items:
                              type: object
                              required:
                                - key
                                - operator
                              properties:
                                key:
                                  type: string
                                  description: The label to look at.
                                operator:
                                  type: string
                                  enum:
                                    - In
                                    - NotIn
                                    - Exists
                                    - DoesNotExist
                                values:
                                  type: array
                                  items:
                                    type: string
                                  description: The values for In and NotIn.
                        description: The namespaces of the tenant that the rule is for. By default all.
                      audience:
                        type: array
                        description: The callers that enforce is for. By default everyone.
                        items:
                          type: object
                          required:
                            - kind
                            - name
                          properties:
                            kind:
                              type: string
                              enum:
                                - User
                                - Group
                                - ServiceAccount
                                - Custom
                            name:
                              type: string
                              description: "A username or group. For Custom: Administrator, TenantOwner, CapsuleUser or Controller."
                      enforce:
                        type: object
                        properties:
                          action:
                            type: string
                            enum:
                              - allow
                              - deny
                              - audit
                            description: What a match does; deny by default. The last allow or deny that matches decides, and audit only warns.
                          workloads:
                            type: object
                            properties:
                              targets:
                                type: array
                                description: The parts of a Pod that the rule looks at. By default all.
                                items:
                                  type: string
                                  enum:
                                    - pod
                                    - pod/initcontainers
                                    - pod/ephemeralcontainers
                                    - pod/containers
                                    - pod/volumes
                              registries:
                                type: array
                                items:
                                  type: object
                                  properties:
                                    exact:
                                      type: array
                                      items:
                                        type: string
                                      minItems: 1
                                      description: Values that match as written.
                                    exp:
                                      type: string
                                      minLength: 1
                                      description: An RE2 pattern. With no anchor it must match the whole value to admit, and matches anywhere to refuse or audit.
                                    negate:
                                      type: boolean
                                      description: Match the values that exact and exp do not.
                                    policy:
                                      type: array
                                      description: The pull policies that an image allowed by this entry may have. By default any.
                                      items:
                                        type: string
                                        enum:
                                          - Always
                                          - Never
                                          - IfNotPresent
                                description: Image references, with their path and tag.
                              qosClasses:
                                type: array
                                items:
                                  type: string
                                  enum:
                                    - Guaranteed
                                    - Burstable
                                    - BestEffort
                                description: Quality-of-service classes.
                              schedulers:
                                type: array
                                items:
                                  type: object
                                  properties:
                                    exact:
                                      type: array
                                      items:
                                        type: string
                                      minItems: 1
                                      description: Values that match as written.
                                    exp:
                                      type: string
                                      minLength: 1
                                      description: An RE2 pattern. With no anchor it must match the whole value to admit, and matches anywhere to refuse or audit.
                                    negate:
                                      type: boolean
                                      description: Match the values that exact and exp do not.
                                description: Scheduler names.
                              resources:
                                type: object
                                description: What to do with requests and limits, by resource name.
                                properties:
                                  requests:
                                    type: object
                                    additionalProperties:
                                      type: object
                                      required:
                                        - policy
                                      properties:
                                        policy:
                                          type: string
                                          enum:
                                            - Preserve
                                            - Default
                                            - Remove
                                        value:
                                          description: The request that Default fills in.
                                          x-kubernetes-int-or-string: true
                                  limits:
                                    type: object
                                    additionalProperties:
                                      type: object
                                      required:
                                        - policy
                                      properties:
                                        policy:
                                          type: string
                                          enum:
                                            - Preserve
                                            - Default
                                            - Remove
                                            - MatchRequest
                                            - Ratio
                                        value:
                                          description: The limit that Default fills in, or the multiple of the request for Ratio.
                                          x-kubernetes-int-or-string: true
                            description: Rules for Pods.
                          services:
                            type: object
                            properties:
                              types:
                                type: array
                                items:
                                  type: string
                                  enum:
                                    - ClusterIP
                                    - NodePort
                                    - LoadBalancer
                                    - ExternalName
                                description: Service types.
                              loadBalancers:
                                type: object
                                properties:
                                  cidrs:
                                    type: array
                                    items:
                                      type: string
                                    description: Ranges for loadBalancerIP and loadBalancerSourceRanges.
                              externalNames:
                                type: object
                                properties:
                                  hostnames:
                                    type: array
                                    items:
                                      type: object
                                      properties:
                                        exact:
                                          type: array
                                          items:
                                            type: string
                                          minItems: 1
                                          description: Values that match as written.
                                        exp:
                                          type: string
                                          minLength: 1
                                          description: An RE2 pattern. With no anchor it must match the whole value to admit, and matches anywhere to refuse or audit.
                                        negate:
                                          type: boolean
                                          description: Match the values that exact and exp do not.
                                    description: The names that an ExternalName Service points to.
                              nodePorts:
                                type: object
                                properties:
                                  ports:
                                    type: array
                                    description: Ranges of node ports, both ends included.
                                    items:
                                      type: object
                                      required:
                                        - from
                                        - to
                                      properties:
                                        from:
                                          type: integer
                                          minimum: 1
                                          maximum: 65535
                                        to:
                                          type: integer
                                          minimum: 1
                                          maximum: 65535
                            description: Rules for Services.
                          ingress:
                            type: object
                            description: Rules for the hostnames of Ingresses, Routes and Gateway API objects. Both fields are needed.
                            properties:
                              types:
                                type: array
                                minItems: 1
                                items:
                                  type: string
                                  enum:
                                    - Ingress
                                    - Route
                                    - ListenerSet
                                    - HTTPRoute
                                    - Gateway
                                    - TLSRoute
                                    - GRPCRoute
                              hostnames:
                                type: array
                                items:
                                  type: object
                                  properties:
                                    exact:
                                      type: array
                                      items:
                                        type: string
                                      minItems: 1
                                      description: Values that match as written.
                                    exp:
                                      type: string
                                      minLength: 1
                                      description: An RE2 pattern. With no anchor it must match the whole value to admit, and matches anywhere to refuse or audit.
                                    negate:
                                      type: boolean
                                      description: Match the values that exact and exp do not.
                                minItems: 1
                          metadata:
                            type: array
                            items:
                              type: object
                              required:
                                - kinds
                              properties:
                                apiGroups:
                                  type: array
                                  items:
                                    type: string
                                  description: Groups or group/version pairs, with * as a wildcard. By default the core group.
                                kinds:
                                  type: array
                                  description: Kinds, with * as a wildcard. Namespace counts only when it is spelled out.
                                  minItems: 1
                                  items:
                                    type: string
                                    minLength: 1
                                labels:
                                  type: object
                                  description: Rules by label key. A key may be a pattern, which must match the whole key.
                                  additionalProperties:
                                    type: object
                                    properties:
                                      required:
                                        type: boolean
                                        description: Under allow, the key must be present.
                                      values:
                                        type: array
                                        items:
                                          type: object
                                          properties:
                                            exact:
                                              type: array
                                              items:
                                                type: string
                                              minItems: 1
                                              description: Values that match as written.
                                            exp:
                                              type: string
                                              minLength: 1
                                              description: An RE2 pattern. With no anchor it must match the whole value to admit, and matches anywhere to refuse or audit.
                                            negate:
                                              type: boolean
                                              description: Match the values that exact and exp do not.
                                        description: The values that the action applies to.
                                      default:
                                        type: string
                                        description: The value for an object that lacks the key.
                                      managed:
                                        type: string
                                        description: The value that the key is always set to.
                                annotations:
                                  type: object
                                  description: Rules by annotation key. A key may be a pattern, which must match the whole key.
                                  additionalProperties:
                                    type: object
                                    properties:
                                      required:
                                        type: boolean
                                        description: Under allow, the key must be present.
                                      values:
                                        type: array
                                        items:
                                          type: object
                                          properties:
                                            exact:
                                              type: array
                                              items:
                                                type: string
                                              minItems: 1
                                              description: Values that match as written.
                                            exp:
                                              type: string
                                              minLength: 1
                                              description: An RE2 pattern. With no anchor it must match the whole value to admit, and matches anywhere to refuse or audit.
                                            negate:
                                              type: boolean
                                              description: Match the values that exact and exp do not.
                                        description: The values that the action applies to.
                                      default:
                                        type: string
                                        description: The value for an object that lacks the key.
                                      managed:
                                        type: string
                                        description: The value that the key is always set to.
                            description: Rules for the labels and annotations of any kind.
                        description: What is allowed, denied or audited.
                      permissions:
                        type: object
                        description: Roles to grant in the selected namespaces.
                        properties:
                          bindings:
                            type: array
                            items:
                              type: object
                              required:
                                - clusterRoleName
                                - subjects
                              properties:
                                clusterRoleName:
                                  type: string
                                  description: The ClusterRole to bind.
                                subjects:
                                  type: array
                                  description: Who gets the role.
                                  minItems: 1
                                  items:
                                    type: object
                                    required:
                                      - kind
                                      - name
                                    properties:
                                      kind:
                                        type: string
                                        enum:
                                          - User
                                          - Group
                                          - ServiceAccount
                                      name:
                                        type: string
                                        description: The name of the user or group, or the short name of the ServiceAccount.
                                      namespace:
                                        type: string
                                        description: Where the ServiceAccount lives.
                                      apiGroup:
                                        type: string
                                        description: rbac.authorization.k8s.io for a user or group, empty for a ServiceAccount.
                                labels:
                                  type: object
                                  description: Labels for the RoleBinding.
                                  additionalProperties:
                                    type: string
                                annotations:
                                  type: object
                                  description: Annotations for the RoleBinding.
                                  additionalProperties:
                                    type: string
                            description: RoleBindings to make.
                          promotions:
                            type: array
                            description: Roles for the ServiceAccounts that an owner labels projectcapsule.dev/promote=true.
                            items:
                              type: object
                              properties:
                                clusterRoles:
                                  type: array
                                  items:
                                    type: string
                                  description: The ClusterRoles to bind.
                                selector:
                                  type: object
                                  properties:
                                    matchLabels:
                                      type: object
                                      description: Labels that must all be present with these values.
                                      additionalProperties:
                                        type: string
                                    matchExpressions:
                                      type: array
                                      description: Conditions on labels that must all hold.
                                      items:
                                        type: object
                                        required:
                                          - key
                                          - operator
                                        properties:
                                          key:
                                            type: string
                                            description: The label to look at.
                                          operator:
                                            type: string
                                            enum:
                                              - In
                                              - NotIn
                                              - Exists
                                              - DoesNotExist
                                          values:
                                            type: array
                                            items:
                                              type: string
                                            description: The values for In and NotIn.
                                  description: Labels that the account must also have.
                      quota:
                        type: array
                        items:
                          type: object
                          required:
                            - name
                          properties:
                            name:
                              type: string
                              minLength: 1
                              maxLength: 63
                              description: A DNS label that no other quota of the tenant has.
                            hard:
                              type: object
                              description: The most that may be used of each resource, such as limits.cpu or pods.
                              additionalProperties:
                                x-kubernetes-int-or-string: true
                            scopes:
                              type: array
                              description: Count only the objects that are in all these scopes.
                              items:
                                type: string
                                enum:
                                  - Terminating
                                  - NotTerminating
                                  - BestEffort
                                  - NotBestEffort
                                  - PriorityClass
                                  - CrossNamespacePodAffinity
                                  - VolumeAttributesClass
                            scopeSelector:
                              type: object
                              description: Count only the objects that meet all these conditions.
                              properties:
                                matchExpressions:
                                  type: array
                                  items:
                                    type: object
                                    required:
                                      - scopeName
                                      - operator
                                    properties:
                                      scopeName:
                                        type: string
                                        enum:
                                          - Terminating
                                          - NotTerminating
                                          - BestEffort
                                          - NotBestEffort
                                          - PriorityClass
                                          - CrossNamespacePodAffinity
                                          - VolumeAttributesClass
                                      operator:
                                        type: string
                                        enum:
                                          - In
                                          - NotIn
                                          - Exists
                                          - DoesNotExist
                                      values:
                                        type: array
                                        items:
                                          type: string
                        description: Budgets that the selected namespaces share.
                  description: What is enforced, granted and budgeted, in order.
                namespaceOptions:
                  type: object
                  properties:
                    quota:
                      type: integer
                      minimum: 1
                      description: How many namespaces the tenant may have.
                    additionalMetadata:
                      type: object
                      properties:
                        labels:
                          type: object
                          additionalProperties:
                            type: string
                        annotations:
                          type: object
                          additionalProperties:
                            type: string
                      description: Labels and annotations for every namespace.
                    additionalMetadataList:
                      type: array
                      description: Labels and annotations for selected namespaces. The first entry that sets a key wins.
                      items:
                        type: object
                        properties:
                          namespaceSelector:
                            type: object
                            properties:
                              matchLabels:
                                type: object
                                description: Labels that must all be present with these values.
                                additionalProperties:
                                  type: string
                              matchExpressions:
                                type: array
                                description: Conditions on labels that must all hold.
                                items:
                                  type: object
                                  required:
                                    - key
                                    - operator
                                  properties:
                                    key:
                                      type: string
                                      description: The label to look at.
                                    operator:
                                      type: string
                                      enum:
                                        - In
                                        - NotIn
                                        - Exists
                                        - DoesNotExist
                                    values:
                                      type: array
                                      items:
                                        type: string
                                      description: The values for In and NotIn.
                          labels:
                            type: object
                            additionalProperties:
                              type: string
                          annotations:
                            type: object
                            additionalProperties:
                              type: string
                    requiredMetadata:
                      type: object
                      description: Keys that every namespace must have, each with an RE2 pattern for its value.
                      properties:
                        labels:
                          type: object
                          additionalProperties:
                            type: string
                        annotations:
                          type: object
                          additionalProperties:
                            type: string
                    forbiddenLabels:
                      type: object
                      properties:
                        denied:
                          type: array
                          items:
                            type: string
                          description: Keys that are refused.
                        deniedRegex:
                          type: string
                          description: An RE2 pattern. A key that contains a match is refused.
                      description: Labels that owners may not set on a namespace.
                    forbiddenAnnotations:
                      type: object
                      properties:
                        denied:
                          type: array
                          items:
                            type: string
                          description: Keys that are refused.
                        deniedRegex:
                          type: string
                          description: An RE2 pattern. A key that contains a match is refused.
                      description: Annotations that owners may not set on a namespace.
                    managedMetadataOnly:
                      type: boolean
                      description: Namespaces carry only the labels and annotations that the Tenant gives them.
                  description: The number and the metadata of namespaces.
                forceTenantPrefix:
                  type: boolean
                  description: Namespace names must start with the name of the tenant and a dash. Overrides the CapsuleConfiguration.
                resourceQuotas:
                  type: object
                  description: ResourceQuotas for the namespaces.
                  properties:
                    scope:
                      type: string
                      enum:
                        - Tenant
                        - Namespace
                      description: With Tenant, the default, the namespaces share each item. With Namespace each gets it in full.
                    items:
                      type: array
                      items:
                        type: object
                        properties:
                          hard:
                            type: object
                            description: The most that may be used of each resource, such as limits.cpu or pods.
                            additionalProperties:
                              x-kubernetes-int-or-string: true
                          scopes:
                            type: array
                            description: Count only the objects that are in all these scopes.
                            items:
                              type: string
                              enum:
                                - Terminating
                                - NotTerminating
                                - BestEffort
                                - NotBestEffort
                                - PriorityClass
                                - CrossNamespacePodAffinity
                                - VolumeAttributesClass
                          scopeSelector:
                            type: object
                            description: Count only the objects that meet all these conditions.
                            properties:
                              matchExpressions:
                                type: array
                                items:
                                  type: object
                                  required:
                                    - scopeName
                                    - operator
                                  properties:
                                    scopeName:
                                      type: string
                                      enum:
                                        - Terminating
                                        - NotTerminating
                                        - BestEffort
                                        - NotBestEffort
                                        - PriorityClass
                                        - CrossNamespacePodAffinity
                                        - VolumeAttributesClass
                                    operator:
                                      type: string
                                      enum:
                                        - In
                                        - NotIn
                                        - Exists
                                        - DoesNotExist
                                    values:
                                      type: array
                                      items:
                                        type: string
                limitRanges:
                  type: object
                  description: LimitRanges for every namespace.
                  properties:
                    items:
                      type: array
                      items:
                        type: object
                        required:
                          - limits
                        properties:
                          limits:
                            type: array
                            items:
                              type: object
                              required:
                                - type
                              properties:
                                type:
                                  type: string
                                  enum:
                                    - Container
                                    - Pod
                                    - PersistentVolumeClaim
                                min:
                                  type: object
                                  description: The least that one may ask for.
                                  additionalProperties:
                                    x-kubernetes-int-or-string: true
                                max:
                                  type: object
                                  description: The most that one may ask for.
                                  additionalProperties:
                                    x-kubernetes-int-or-string: true
                                default:
                                  type: object
                                  description: The limits of a container that states none.
                                  additionalProperties:
                                    x-kubernetes-int-or-string: true
                                defaultRequest:
                                  type: object
                                  description: The requests of a container that states none.
                                  additionalProperties:
                                    x-kubernetes-int-or-string: true
                                maxLimitRequestRatio:
                                  type: object
                                  description: How many times its request a limit may be.
                                  additionalProperties:
                                    x-kubernetes-int-or-string: true
                networkPolicies:
                  type: object
                  description: NetworkPolicies for every namespace.
                  properties:
                    items:
                      type: array
                      items:
                        type: object
                        properties:
                          podSelector:
                            type: object
                            properties:
                              matchLabels:
                                type: object
                                description: Labels that must all be present with these values.
                                additionalProperties:
                                  type: string
                              matchExpressions:
                                type: array
                                description: Conditions on labels that must all hold.
                                items:
                                  type: object
                                  required:
                                    - key
                                    - operator
                                  properties:
                                    key:
                                      type: string
                                      description: The label to look at.
                                    operator:
                                      type: string
                                      enum:
                                        - In
                                        - NotIn
                                        - Exists
                                        - DoesNotExist
                                    values:
                                      type: array
                                      items:
                                        type: string
                                      description: The values for In and NotIn.
                            description: The Pods that the policy is for. Empty means all.
                          policyTypes:
                            type: array
                            description: The directions in which traffic that is not listed is dropped.
                            items:
                              type: string
                              enum:
                                - Ingress
                                - Egress
                          ingress:
                            type: array
                            description: Traffic that may come in.
                            items:
                              type: object
                              properties:
                                from:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      podSelector:
                                        type: object
                                        properties:
                                          matchLabels:
                                            type: object
                                            description: Labels that must all be present with these values.
                                            additionalProperties:
                                              type: string
                                          matchExpressions:
                                            type: array
                                            description: Conditions on labels that must all hold.
                                            items:
                                              type: object
                                              required:
                                                - key
                                                - operator
                                              properties:
                                                key:
                                                  type: string
                                                  description: The label to look at.
                                                operator:
                                                  type: string
                                                  enum:
                                                    - In
                                                    - NotIn
                                                    - Exists
                                                    - DoesNotExist
                                                values:
                                                  type: array
                                                  items:
                                                    type: string
                                                  description: The values for In and NotIn.
                                        description: Pods, in the same namespace unless namespaceSelector is given.
                                      namespaceSelector:
                                        type: object
                                        properties:
                                          matchLabels:
                                            type: object
                                            description: Labels that must all be present with these values.
                                            additionalProperties:
                                              type: string
                                          matchExpressions:
                                            type: array
                                            description: Conditions on labels that must all hold.
                                            items:
                                              type: object
                                              required:
                                                - key
                                                - operator
                                              properties:
                                                key:
                                                  type: string
                                                  description: The label to look at.
                                                operator:
                                                  type: string
                                                  enum:
                                                    - In
                                                    - NotIn
                                                    - Exists
                                                    - DoesNotExist
                                                values:
                                                  type: array
                                                  items:
                                                    type: string
                                                  description: The values for In and NotIn.
                                        description: Namespaces.
                                      ipBlock:
                                        type: object
                                        description: An address range. It stands alone in its entry.
                                        required:
                                          - cidr
                                        properties:
                                          cidr:
                                            type: string
                                          except:
                                            type: array
                                            items:
                                              type: string
                                            description: Smaller ranges to leave out.
                                ports:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      protocol:
                                        type: string
                                        enum:
                                          - TCP
                                          - UDP
                                          - SCTP
                                      port:
                                        description: A number, or the name of a port of the Pod.
                                        x-kubernetes-int-or-string: true
                                      endPort:
                                        type: integer
                                        minimum: 1
                                        maximum: 65535
                                        description: The last port of a range that starts at port.
                          egress:
                            type: array
                            description: Traffic that may go out.
                            items:
                              type: object
                              properties:
                                to:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      podSelector:
                                        type: object
                                        properties:
                                          matchLabels:
                                            type: object
                                            description: Labels that must all be present with these values.
                                            additionalProperties:
                                              type: string
                                          matchExpressions:
                                            type: array
                                            description: Conditions on labels that must all hold.
                                            items:
                                              type: object
                                              required:
                                                - key
                                                - operator
                                              properties:
                                                key:
                                                  type: string
                                                  description: The label to look at.
                                                operator:
                                                  type: string
                                                  enum:
                                                    - In
                                                    - NotIn
                                                    - Exists
                                                    - DoesNotExist
                                                values:
                                                  type: array
                                                  items:
                                                    type: string
                                                  description: The values for In and NotIn.
                                        description: Pods, in the same namespace unless namespaceSelector is given.
                                      namespaceSelector:
                                        type: object
                                        properties:
                                          matchLabels:
                                            type: object
                                            description: Labels that must all be present with these values.
                                            additionalProperties:
                                              type: string
                                          matchExpressions:
                                            type: array
                                            description: Conditions on labels that must all hold.
                                            items:
                                              type: object
                                              required:
                                                - key
                                                - operator
                                              properties:
                                                key:
                                                  type: string
                                                  description: The label to look at.
                                                operator:
                                                  type: string
                                                  enum:
                                                    - In
                                                    - NotIn
                                                    - Exists
                                                    - DoesNotExist
                                                values:
                                                  type: array
                                                  items:
                                                    type: string
                                                  description: The values for In and NotIn.
                                        description: Namespaces.
                                      ipBlock:
                                        type: object
                                        description: An address range. It stands alone in its entry.
                                        required:
                                          - cidr
                                        properties:
                                          cidr:
                                            type: string
                                          except:
                                            type: array
                                            items:
                                              type: string
                                            description: Smaller ranges to leave out.
                                ports:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      protocol:
                                        type: string
                                        enum:
                                          - TCP
                                          - UDP
                                          - SCTP
                                      port:
                                        description: A number, or the name of a port of the Pod.
                                        x-kubernetes-int-or-string: true
                                      endPort:
                                        type: integer
                                        minimum: 1
                                        maximum: 65535
                                        description: The last port of a range that starts at port.
                nodeSelector:
                  type: object
                  description: Labels of the nodes that Pods must run on.
                  additionalProperties:
                    type: string
                containerRegistries:
                  type: object
                  properties:
                    allowed:
                      type: array
                      items:
                        type: string
                      description: Names that are allowed.
                    allowedRegex:
                      type: string
                      description: An RE2 pattern for further names. With no anchor it must match the whole name.
                  description: The registry hosts that images may come from. Paths are not compared.
                imagePullPolicies:
                  type: array
                  items:
                    type: string
                    enum:
                      - Always
                      - Never
                      - IfNotPresent
                  description: The pull policies that containers may have. By default any.
                priorityClasses:
                  type: object
                  properties:
                    allowed:
                      type: array
                      items:
                        type: string
                      description: Names that are allowed.
                    allowedRegex:
                      type: string
                      description: An RE2 pattern for further names. With no anchor it must match the whole name.
                    matchLabels:
                      type: object
                      description: Also allow the classes that have all these labels.
                      additionalProperties:
                        type: string
                    matchExpressions:
                      type: array
                      description: Also allow the classes whose labels meet all these conditions.
                      items:
                        type: object
                        required:
                          - key
                          - operator
                        properties:
                          key:
                            type: string
                            description: The label to look at.
                          operator:
                            type: string
                            enum:
                              - In
                              - NotIn
                              - Exists
                              - DoesNotExist
                          values:
                            type: array
                            items:
                              type: string
                            description: The values for In and NotIn.
                    default:
                      type: string
                      description: The class for an object that names none. It is always allowed.
                  description: The PriorityClasses that Pods may use.
                runtimeClasses:
                  type: object
                  properties:
                    allowed:
                      type: array
                      items:
                        type: string
                      description: Names that are allowed.
                    allowedRegex:
                      type: string
                      description: An RE2 pattern for further names. With no anchor it must match the whole name.
                    matchLabels:
                      type: object
                      description: Also allow the classes that have all these labels.
                      additionalProperties:
                        type: string
                    matchExpressions:
                      type: array
                      description: Also allow the classes whose labels meet all these conditions.
                      items:
                        type: object
                        required:
                          - key
                          - operator
                        properties:
                          key:
                            type: string
                            description: The label to look at.
                          operator:
                            type: string
                            enum:
                              - In
                              - NotIn
                              - Exists
                              - DoesNotExist
                          values:
                            type: array
                            items:
                              type: string
                            description: The values for In and NotIn.
                    default:
                      type: string
                      description: The class for an object that names none. It is always allowed.
                  description: The RuntimeClasses that Pods may use.
                storageClasses:
                  type: object
                  properties:
                    allowed:
                      type: array
                      items:
                        type: string
                      description: Names that are allowed.
                    allowedRegex:
                      type: string
                      description: An RE2 pattern for further names. With no anchor it must match the whole name.
                    matchLabels:
                      type: object
                      description: Also allow the classes that have all these labels.
                      additionalProperties:
                        type: string
                    matchExpressions:
                      type: array
                      description: Also allow the classes whose labels meet all these conditions.
                      items:
                        type: object
                        required:
                          - key
                          - operator
                        properties:
                          key:
                            type: string
                            description: The label to look at.
                          operator:
                            type: string
                            enum:
                              - In
                              - NotIn
                              - Exists
                              - DoesNotExist
                          values:
                            type: array
                            items:
                              type: string
                            description: The values for In and NotIn.
                    default:
                      type: string
                      description: The class for an object that names none. It is always allowed.
                  description: The StorageClasses that claims may use.
                deviceClasses:
                  type: object
                  properties:
                    allowed:
                      type: array
                      items:
                        type: string
                      description: Names that are allowed.
                    allowedRegex:
                      type: string
                      description: An RE2 pattern for further names. With no anchor it must match the whole name.
                    matchLabels:
                      type: object
                      description: Also allow the classes that have all these labels.
                      additionalProperties:
                        type: string
                    matchExpressions:
                      type: array
                      description: Also allow the classes whose labels meet all these conditions.
                      items:
                        type: object
                        required:
                          - key
                          - operator
                        properties:
                          key:
                            type: string
                            description: The label to look at.
                          operator:
                            type: string
                            enum:
                              - In
                              - NotIn
                              - Exists
                              - DoesNotExist
                          values:
                            type: array
                            items:
                              type: string
                            description: The values for In and NotIn.
                  description: The DeviceClasses that ResourceClaims may ask for.
                podOptions:
                  type: object
                  properties:
                    additionalMetadata:
                      type: object
                      properties:
                        labels:
                          type: object
                          additionalProperties:
                            type: string
                        annotations:
                          type: object
                          additionalProperties:
                            type: string
                      description: Labels and annotations for every Pod.
                serviceOptions:
                  type: object
                  description: Limits on Services.
                  properties:
                    additionalMetadata:
                      type: object
                      properties:
                        labels:
                          type: object
                          additionalProperties:
                            type: string
                        annotations:
                          type: object
                          additionalProperties:
                            type: string
                      description: Labels and annotations for every Service.
                    allowedServices:
                      type: object
                      description: Set a type to false to refuse it.
                      properties:
                        nodePort:
                          type: boolean
                        externalName:
                          type: boolean
                        loadBalancer:
                          type: boolean
                    externalIPs:
                      type: object
                      description: The addresses that a Service may list in externalIPs.
                      required:
                        - allowed
                      properties:
                        allowed:
                          type: array
                          items:
                            type: string
                          description: Addresses or CIDR ranges. An empty list allows none.
                    forbiddenLabels:
                      type: object
                      properties:
                        denied:
                          type: array
                          items:
                            type: string
                          description: Keys that are refused.
                        deniedRegex:
                          type: string
                          description: An RE2 pattern. A key that contains a match is refused.
                      description: Labels that no Service may have.
                    forbiddenAnnotations:
                      type: object
                      properties:
                        denied:
                          type: array
                          items:
                            type: string
                          description: Keys that are refused.
                        deniedRegex:
                          type: string
                          description: An RE2 pattern. A key that contains a match is refused.
                      description: Annotations that no Service may have.
                ingressOptions:
                  type: object
                  description: Limits on Ingresses.
                  properties:
                    allowedClasses:
                      type: object
                      properties:
                        allowed:
                          type: array
                          items:
                            type: string
                          description: Names that are allowed.
                        allowedRegex:
                          type: string
                          description: An RE2 pattern for further names. With no anchor it must match the whole name.
                        matchLabels:
                          type: object
                          description: Also allow the classes that have all these labels.
                          additionalProperties:
                            type: string
                        matchExpressions:
                          type: array
                          description: Also allow the classes whose labels meet all these conditions.
                          items:
                            type: object
                            required:
                              - key
                              - operator
                            properties:
                              key:
                                type: string
                                description: The label to look at.
                              operator:
                                type: string
                                enum:
                                  - In
                                  - NotIn
                                  - Exists
                                  - DoesNotExist
                              values:
                                type: array
                                items:
                                  type: string
                                description: The values for In and NotIn.
                        default:
                          type: string
                          description: The class for an object that names none. It is always allowed.
                      description: The IngressClasses that may be used.
                    allowedHostnames:
                      type: object
                      properties:
                        allowed:
                          type: array
                          items:
                            type: string
                          description: Names that are allowed.
                        allowedRegex:
                          type: string
                          description: An RE2 pattern for further names. With no anchor it must match the whole name.
                      description: The hostnames that may be used.
                    allowWildcardHostnames:
                      type: boolean
                      description: Allow hostnames that start with *.
                    hostnameCollisionScope:
                      type: string
                      enum:
                        - Cluster
                        - Tenant
                        - Namespace
                        - Disabled
                      description: Where no two Ingresses may have the same host and path. Needs the webhook.
                gatewayOptions:
                  type: object
                  description: Limits on Gateways.
                  properties:
                    allowedClasses:
                      type: object
                      properties:
                        allowed:
                          type: array
                          items:
                            type: string
                          description: Names that are allowed.
                        allowedRegex:
                          type: string
                          description: An RE2 pattern for further names. With no anchor it must match the whole name.
                        matchLabels:
                          type: object
                          description: Also allow the classes that have all these labels.
                          additionalProperties:
                            type: string
                        matchExpressions:
                          type: array
                          description: Also allow the classes whose labels meet all these conditions.
                          items:
                            type: object
                            required:
                              - key
                              - operator
                            properties:
                              key:
                                type: string
                                description: The label to look at.
                              operator:
                                type: string
                                enum:
                                  - In
                                  - NotIn
                                  - Exists
                                  - DoesNotExist
                              values:
                                type: array
                                items:
                                  type: string
                                description: The values for In and NotIn.
                        default:
                          type: string
                          description: The class for an object that names none. It is always allowed.
                      description: The GatewayClasses that may be used.
                cordoned:
                  type: boolean
                  description: Refuse every change in the namespaces of the tenant.
                preventDeletion:
                  type: boolean
                  description: Refuse the deletion of this Tenant.
                data:
                  description: Values for the templates in rules to read.
                  x-kubernetes-preserve-unknown-fields: true
            status:
              type: object
              description: What the Tenant resolves to.
              properties:
                state:
                  type: string
                  enum:
                    - Active
                    - Cordoned
                    - Terminating
                size:
                  type: integer
                  description: The number of namespaces.
                namespaces:
                  type: array
                  items:
                    type: string
                formerNamespaces:
                  type: array
                  items:
                    type: string
                  description: "With the webhook: names that were the tenant's, the latest first."
                owners:
                  type: array
                  description: The owners from every source, merged.
                  items:
                    type: object
                    required:
                      - kind
                      - name
                    properties:
                      kind:
                        type: string
                        enum:
                          - User
                          - Group
                          - ServiceAccount
                      name:
                        type: string
                      clusterRoles:
                        type: array
                        items:
                          type: string
                promotions:
                  type: array
                  description: The promoted ServiceAccounts.
                  items:
                    type: object
                    required:
                      - kind
                      - name
                    properties:
                      kind:
                        type: string
                        enum:
                          - User
                          - Group
                          - ServiceAccount
                      name:
                        type: string
                      clusterRoles:
                        type: array
                        items:
                          type: string
                      targets:
                        type: array
                        items:
                          type: string
                        description: The namespaces in which the roles are bound.
                classes:
                  type: object
                  description: The known classes that the tenant may use.
                  properties:
                    device:
                      type: array
                      items:
                        type: string
                    gateway:
                      type: array
                      items:
                        type: string
                    priority:
                      type: array
                      items:
                        type: string
                    runtime:
                      type: array
                      items:
                        type: string
                    storage:
                      type: array
                      items:
                        type: string
                spaces:
                  type: array
                  description: The state of each namespace.
                  items:
                    type: object
                    required:
                      - name
                    properties:
                      name:
                        type: string
                      uid:
                        type: string
                      conditions:
                        type: array
                        items:
                          type: object
                          required:
                            - type
                            - status
                          properties:
                            type:
                              type: string
                            status:
                              type: string
                            reason:
                              type: string
                            message:
                              type: string
                            lastTransitionTime:
                              type: string
                            observedGeneration:
                              type: integer
                      enforce:
                        type: object
                        x-kubernetes-preserve-unknown-fields: true
                      metadata:
                        type: object
                        properties:
                          labels:
                            type: object
                            additionalProperties:
                              type: string
                          annotations:
                            type: object
                            additionalProperties:
                              type: string
                conditions:
                  type: array
                  items:
                    type: object
                    required:
                      - type
                      - status
                    properties:
                      type:
                        type: string
                      status:
                        type: string
                      reason:
                        type: string
                      message:
                        type: string
                      lastTransitionTime:
                        type: string
                      observedGeneration:
                        type: integer
                observedGeneration:
                  type: integer
