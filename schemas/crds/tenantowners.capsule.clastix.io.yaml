# Generated from schemas/source by `npm run generate`. Do not edit.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: tenantowners.capsule.clastix.io
spec:
  group: capsule.clastix.io
  scope: Cluster
  names:
    kind: TenantOwner
    listKind: TenantOwnerList
    plural: tenantowners
    singular: tenantowner
    shortNames:
      - to
  conversion:
    strategy: None
  versions:
    - name: v1beta2
      served: true
      storage: true
      additionalPrinterColumns:
        - name: Kind
          type: string
          jsonPath: .spec.kind
        - name: Identity
          type: string
          jsonPath: .spec.name
        - name: Age
          type: date
          jsonPath: .metadata.creationTimestamp
      schema:
        openAPIV3Schema:
          type: object
          description: An identity that owns every tenant that selects it.
          properties:
            apiVersion:
              type: string
            kind:
              type: string
            metadata:
              type: object
            spec:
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
                aggregate:
                  type: boolean
                  description: Has no effect here, since owners need no Capsule group.
            status:
              type: object
              properties:
                tenants:
                  type: array
                  items:
                    type: string
                  description: The tenants that select this owner.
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
