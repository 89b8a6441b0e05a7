# Generated from schemas/source by `npm run generate`. Do not edit.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: capsuleconfigurations.capsule.clastix.io
spec:
  group: capsule.clastix.io
  scope: Cluster
  names:
    kind: CapsuleConfiguration
    listKind: CapsuleConfigurationList
    plural: capsuleconfigurations
    singular: capsuleconfiguration
  conversion:
    strategy: None
  versions:
    - name: v1beta2
      served: true
      storage: true
      additionalPrinterColumns:
        - name: Age
          type: date
          jsonPath: .metadata.creationTimestamp
      schema:
        openAPIV3Schema:
          type: object
          description: What holds for all tenants.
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
                administrators:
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
                  description: Owners of every tenant.
                users:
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
                  description: Who, beside owners, is in the audience CapsuleUser.
                userNames:
                  type: array
                  items:
                    type: string
                  description: The older spelling of users of kind User.
                userGroups:
                  type: array
                  items:
                    type: string
                  description: The older spelling of users of kind Group.
                ignoreUserWithGroups:
                  type: array
                  items:
                    type: string
                  description: Groups that the Capsule operator exempts. Nobody is exempt here.
                allowServiceAccountPromotion:
                  type: boolean
                  description: Let owners promote ServiceAccounts.
                forceTenantPrefix:
                  type: boolean
                  description: Namespace names must start with the name of their tenant and a dash.
                protectedNamespaceRegex:
                  type: string
                  description: An RE2 pattern. No tenant may have a namespace whose name contains a match.
                rbac:
                  type: object
                  description: The roles that are handed out.
                  properties:
                    administrationClusterRoles:
                      type: array
                      items:
                        type: string
                      description: The roles of administrators. By default those of an owner.
                    promotionClusterRoles:
                      type: array
                      items:
                        type: string
                      description: The roles of an account promoted to owner. By default the provisioner and the deleter.
                    deleter:
                      type: string
                      description: The name of the ClusterRole that deletes namespaces.
                    provisioner:
                      type: string
                      description: The name of the ClusterRole that creates namespaces.
                nodeMetadata:
                  type: object
                  description: Node metadata that owners may not change through capsule-proxy. It is not enforced here.
                  properties:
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
                admission:
                  type: object
                  description: Read by the Capsule operator only.
                  x-kubernetes-preserve-unknown-fields: true
                cacheInvalidation:
                  type: string
                  description: Read by the Capsule operator only.
                enableTLSReconciler:
                  type: boolean
                  description: Read by the Capsule operator only.
                events:
                  type: object
                  description: Read by the Capsule operator only.
                  properties:
                    namespace:
                      type: string
                impersonation:
                  type: object
                  description: Read by the Capsule operator only.
                  properties:
                    caSecretKey:
                      type: string
                    caSecretName:
                      type: string
                    caSecretNamespace:
                      type: string
                    endpoint:
                      type: string
                    globalDefaultServiceAccount:
                      type: string
                    globalDefaultServiceAccountNamespace:
                      type: string
                    skipTlsVerify:
                      type: boolean
                    tenantDefaultServiceAccount:
                      type: string
                overrides:
                  type: object
                  description: Read by the Capsule operator only.
                  properties:
                    TLSSecretName:
                      type: string
                    mutatingWebhookConfigurationName:
                      type: string
                    validatingWebhookConfigurationName:
                      type: string
            status:
              type: object
              properties:
                users:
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
                tenants:
                  type: array
                  items:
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
