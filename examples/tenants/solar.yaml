apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: solar
spec:
  owners:
    - kind: User
      name: alice
  # Of the rules that match an image, the last decides. An image that none allows is refused.
  rules:
    - enforce:
        action: allow
        workloads:
          registries:
            - exp: harbor/.*
    - enforce:
        action: deny
        workloads:
          registries:
            - exp: harbor/customer/.*
    # An account that alice promotes gets this role in both namespaces.
    - permissions:
        promotions:
          - clusterRoles: [configmap-replicator]
    - namespaceSelector:
        matchLabels:
          env: prod
      enforce:
        action: allow
        workloads:
          registries:
            - exp: harbor/customer/prod-image/.*
  permissions:
    allowOwnerPromotion: false
  additionalRoleBindings:
    - clusterRoleName: view
      subjects:
        - apiGroup: rbac.authorization.k8s.io
          kind: Group
          name: auditors
  namespaceOptions:
    quota: 4
    additionalMetadata:
      labels:
        pod-security.kubernetes.io/enforce: baseline
  # One budget for the whole tenant, split over its namespaces.
  resourceQuotas:
    scope: Tenant
    items:
      - hard:
          requests.cpu: '8'
          requests.memory: 16Gi
  # A Pod must state what a quota counts. These are the values for one that does not.
  limitRanges:
    items:
      - limits:
          - type: Container
            defaultRequest:
              cpu: 100m
              memory: 128Mi
  # Only the tenant's own Pods may connect to its Pods.
  networkPolicies:
    items:
      - podSelector: {}
        policyTypes: [Ingress]
        ingress:
          - from:
              - namespaceSelector:
                  matchLabels:
                    capsule.clastix.io/tenant: solar
---
apiVersion: v1
kind: Namespace
metadata:
  name: solar-test
  labels:
    capsule.clastix.io/tenant: solar
    env: test
---
apiVersion: v1
kind: Namespace
metadata:
  name: solar-prod
  labels:
    capsule.clastix.io/tenant: solar
    env: prod
