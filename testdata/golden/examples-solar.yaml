apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: solar
  labels:
    capsule-gitops/managed-by: git
    kubernetes.io/metadata.name: solar
  annotations:
    capsule-gitops/settings: '{"gates":{"rules":true,"owner":false},"ownerRoles":["capsule-namespace-provisioner","capsule-namespace-deleter"],"webhook":false,"unmatched":"deny"}'
    capsule-gitops/source: tenants/solar.yaml
    capsule-gitops/spec-digest: "98ceb065165abeaa"
    capsule-gitops/status: '{"state":"Active","size":2,"namespaces":["solar-prod","solar-test"],"owners":[{"kind":"User","name":"alice","clusterRoles":["admin","capsule-namespace-deleter"]}]}'
    capsule-gitops/status-digest: "41a25ec36ef3cec7"
spec:
  additionalRoleBindings:
    - clusterRoleName: view
      subjects:
        - apiGroup: rbac.authorization.k8s.io
          kind: Group
          name: auditors
  limitRanges:
    items:
      - limits:
          - defaultRequest:
              cpu: 100m
              memory: 128Mi
            type: Container
  namespaceOptions:
    additionalMetadata:
      labels:
        pod-security.kubernetes.io/enforce: baseline
    quota: 4
  networkPolicies:
    items:
      - ingress:
          - from:
              - namespaceSelector:
                  matchLabels:
                    capsule.clastix.io/tenant: solar
        podSelector: {}
        policyTypes:
          - Ingress
  owners:
    - kind: User
      name: alice
  permissions:
    allowOwnerPromotion: false
  resourceQuotas:
    items:
      - hard:
          requests.cpu: "8"
          requests.memory: 16Gi
    scope: Tenant
  rules:
    - enforce:
        action: allow
        workloads:
          registries:
            - exp: "harbor/.*"
    - enforce:
        action: deny
        workloads:
          registries:
            - exp: "harbor/customer/.*"
    - permissions:
        promotions:
          - clusterRoles:
              - configmap-replicator
    - enforce:
        action: allow
        workloads:
          registries:
            - exp: "harbor/customer/prod-image/.*"
      namespaceSelector:
        matchLabels:
          env: prod
status:
  state: Active
  size: 2
  namespaces:
    - solar-prod
    - solar-test
  owners:
    - kind: User
      name: alice
      clusterRoles:
        - admin
        - capsule-namespace-deleter
---
apiVersion: v1
kind: Namespace
metadata:
  name: solar-prod
  labels:
    capsule-gitops/copies: "true"
    capsule-gitops/managed-by: git
    capsule-gitops/tenant: solar
    capsule.clastix.io/tenant: solar
    env: prod
    kubernetes.io/metadata.name: solar-prod
    pod-security.kubernetes.io/enforce: baseline
  annotations:
    argocd.argoproj.io/compare-options: IgnoreExtraneous
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    capsule-gitops/copies: /ConfigMap/tenant-info guarded v1 GlobalTenantResource/tenant-info
    capsule-gitops/format: "2"
    capsule-gitops/image-exceptions: harbor/customer/
    capsule-gitops/image-prefixes: harbor/customer/prod-image/,harbor/
    capsule-gitops/images: |-
      rules[3] allow * * * starts-with harbor/customer/prod-image/
      rules[1] deny * * * contains harbor/customer/
      rules[0] allow * * * starts-with harbor/
      rules[0] deny * * * unmatched -
    capsule-gitops/owners: User alice
    capsule-gitops/promotion: rules
    capsule-gitops/promotion-labels: owner.projectcapsule.dev/promote projectcapsule.dev/promote
    capsule-gitops/selector-labels: env
    capsule-gitops/set-labels: capsule.clastix.io/tenant env kubernetes.io/metadata.name pod-security.kubernetes.io/enforce
    capsule-gitops/slot-roles: configmap-replicator
    capsule-gitops/source: tenants/solar.yaml
    capsule-gitops/tenant-namespaces: solar-prod solar-test
    capsule-gitops/wildcards: "ingressOptions.allowWildcardHostnames deny * * * starts-with *"
    kustomize.toolkit.fluxcd.io/prune: disabled
---
apiVersion: v1
kind: Namespace
metadata:
  name: solar-test
  labels:
    capsule-gitops/copies: "true"
    capsule-gitops/managed-by: git
    capsule-gitops/tenant: solar
    capsule.clastix.io/tenant: solar
    env: test
    kubernetes.io/metadata.name: solar-test
    pod-security.kubernetes.io/enforce: baseline
  annotations:
    argocd.argoproj.io/compare-options: IgnoreExtraneous
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    capsule-gitops/copies: /ConfigMap/tenant-info guarded v1 GlobalTenantResource/tenant-info
    capsule-gitops/format: "2"
    capsule-gitops/image-exceptions: harbor/customer/
    capsule-gitops/image-prefixes: harbor/
    capsule-gitops/images: |-
      rules[1] deny * * * contains harbor/customer/
      rules[0] allow * * * starts-with harbor/
      rules[0] deny * * * unmatched -
    capsule-gitops/owners: User alice
    capsule-gitops/promotion: rules
    capsule-gitops/promotion-labels: owner.projectcapsule.dev/promote projectcapsule.dev/promote
    capsule-gitops/selector-labels: env
    capsule-gitops/set-labels: capsule.clastix.io/tenant env kubernetes.io/metadata.name pod-security.kubernetes.io/enforce
    capsule-gitops/slot-roles: configmap-replicator
    capsule-gitops/source: tenants/solar.yaml
    capsule-gitops/tenant-namespaces: solar-prod solar-test
    capsule-gitops/wildcards: "ingressOptions.allowWildcardHostnames deny * * * starts-with *"
    kustomize.toolkit.fluxcd.io/prune: disabled
---
apiVersion: v1
kind: ResourceQuota
metadata:
  name: capsule-solar-0
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/resource-quota: "0"
  annotations:
    capsule-gitops/budget: "resourceQuotas.items[0]"
    capsule-gitops/split-over: "2"
    quota.capsule.clastix.io/hard-requests.cpu: "8"
    quota.capsule.clastix.io/hard-requests.memory: 16Gi
spec:
  hard:
    requests.cpu: "4"
    requests.memory: 8Gi
---
apiVersion: v1
kind: ResourceQuota
metadata:
  name: capsule-solar-0
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/resource-quota: "0"
  annotations:
    capsule-gitops/budget: "resourceQuotas.items[0]"
    capsule-gitops/split-over: "2"
    quota.capsule.clastix.io/hard-requests.cpu: "8"
    quota.capsule.clastix.io/hard-requests.memory: 16Gi
spec:
  hard:
    requests.cpu: "4"
    requests.memory: 8Gi
---
apiVersion: v1
kind: LimitRange
metadata:
  name: capsule-solar-0
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/limit-range: "0"
spec:
  limits:
    - defaultRequest:
        cpu: 100m
        memory: 128Mi
      type: Container
---
apiVersion: v1
kind: LimitRange
metadata:
  name: capsule-solar-0
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/limit-range: "0"
spec:
  limits:
    - defaultRequest:
        cpu: 100m
        memory: 128Mi
      type: Container
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: capsule-solar-0
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/network-policy: "0"
spec:
  podSelector: {}
  policyTypes:
    - Ingress
  ingress:
    - from:
        - namespaceSelector:
            matchLabels:
              capsule.clastix.io/tenant: solar
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: capsule-solar-0
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/network-policy: "0"
spec:
  podSelector: {}
  policyTypes:
    - Ingress
  ingress:
    - from:
        - namespaceSelector:
            matchLabels:
              capsule.clastix.io/tenant: solar
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: tenant-info
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule-gitops/copy: git
  annotations:
    capsule-gitops/copied-by: GlobalTenantResource/tenant-info
    capsule-gitops/copy: ConfigMap/solar-prod/tenant-info
    capsule-gitops/copy-digest: ad27ea52aa44a81c
    capsule-gitops/source: replications.yaml
    capsule-gitops/rendered: ConfigMap/tenant-info
data:
  namespace: solar-prod
  tenant: solar
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: tenant-info
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule-gitops/copy: git
  annotations:
    capsule-gitops/copied-by: GlobalTenantResource/tenant-info
    capsule-gitops/copy: ConfigMap/solar-test/tenant-info
    capsule-gitops/copy-digest: a759204a911c00db
    capsule-gitops/source: replications.yaml
    capsule-gitops/rendered: ConfigMap/tenant-info
data:
  namespace: solar-test
  tenant: solar
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: capsule-gitops:tenant:solar:bind:configmap-replicator
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
rules:
  - apiGroups:
      - rbac.authorization.k8s.io
    resources:
      - clusterroles
    verbs:
      - bind
    resourceNames:
      - configmap-replicator
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: capsule-gitops:tenant:solar:members:b68275a03ef24915
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
rules:
  - apiGroups:
      - ""
    resources:
      - namespaces
    verbs:
      - get
      - list
      - watch
    resourceNames:
      - solar-prod
      - solar-test
  - apiGroups:
      - capsule-gitops
    resources:
      - grants
    verbs:
      - get
    resourceNames:
      - solar/solar-prod/view
      - solar/solar-test/view
  - apiGroups:
      - admissionregistration.k8s.io
    resources:
      - validatingadmissionpolicybindings
    verbs:
      - get
    resourceNames:
      - capsule-gitops-cordon-tenant-solar
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: capsule-gitops:tenant:solar:owners:aa64388d55c72f55
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
rules:
  - apiGroups:
      - ""
    resources:
      - namespaces
    verbs:
      - get
      - list
      - watch
    resourceNames:
      - solar-prod
      - solar-test
  - apiGroups:
      - capsule-gitops
    resources:
      - grants
    verbs:
      - get
    resourceNames:
      - solar/solar-prod/admin
      - solar/solar-prod/capsule-namespace-deleter
      - solar/solar-test/admin
      - solar/solar-test/capsule-namespace-deleter
  - apiGroups:
      - admissionregistration.k8s.io
    resources:
      - validatingadmissionpolicybindings
    verbs:
      - get
    resourceNames:
      - capsule-gitops-cordon-tenant-solar
  - apiGroups:
      - capsule.clastix.io
    resources:
      - tenants
    verbs:
      - get
    resourceNames:
      - solar
  - apiGroups:
      - capsule.clastix.io
    resources:
      - capsuleconfigurations
    verbs:
      - get
    resourceNames:
      - default
  - apiGroups:
      - admissionregistration.k8s.io
    resources:
      - mutatingadmissionpolicies
      - mutatingadmissionpolicybindings
      - validatingadmissionpolicies
      - validatingadmissionpolicybindings
    verbs:
      - get
      - list
    resourceNames:
      - capsule-gitops-account-warnings
      - capsule-gitops-accounts
      - capsule-gitops-audit-ingresses
      - capsule-gitops-audit-metadata
      - capsule-gitops-audit-namespace-metadata
      - capsule-gitops-audit-pods
      - capsule-gitops-audit-routes
      - capsule-gitops-audit-services
      - capsule-gitops-claims
      - capsule-gitops-copy-names
      - capsule-gitops-cordon
      - capsule-gitops-devices
      - capsule-gitops-gateway-default
      - capsule-gitops-ingress-default
      - capsule-gitops-ingresses
      - capsule-gitops-metadata
      - capsule-gitops-metadata-defaults
      - capsule-gitops-namespace-metadata
      - capsule-gitops-namespaces
      - capsule-gitops-namespaces-unassigned
      - capsule-gitops-pod-bindings
      - capsule-gitops-pod-defaults
      - capsule-gitops-pod-metadata
      - capsule-gitops-pods
      - capsule-gitops-release
      - capsule-gitops-rendered
      - capsule-gitops-reserved-names
      - capsule-gitops-roles
      - capsule-gitops-routes
      - capsule-gitops-service-metadata
      - capsule-gitops-services
      - capsule-gitops-slot-roles
      - capsule-gitops-storage-default
      - capsule-gitops-subjects
      - capsule-gitops-templates
      - capsule-gitops-tenant-deletion
      - capsule-gitops-tenant-edits
  - apiGroups:
      - rbac.authorization.k8s.io
    resources:
      - clusterroles
    verbs:
      - get
    resourceNames:
      - configmap-replicator
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: capsule-gitops:tenant:solar:members:b68275a03ef24915
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:tenant:solar:members:b68275a03ef24915
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: auditors
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: capsule-gitops:tenant:solar:owners:aa64388d55c72f55
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:tenant:solar:owners:aa64388d55c72f55
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: alice
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule-gitops:owners
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:namespace-owner
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: alice
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule-gitops:tenant:solar:bind:configmap-replicator
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:tenant:solar:bind:configmap-replicator
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: alice
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:286b623af2586c63
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "286b623af2586c63"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-deleter
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: alice
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:3cff573f550b732d
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "3cff573f550b732d"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: view
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: auditors
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:f93a4d3523f699fb
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: f93a4d3523f699fb
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: admin
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: alice
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:slot:56033d1234d4de1a
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule-gitops/slot: rules
  annotations:
    capsule-gitops/slot-source: solar-prod
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: configmap-replicator
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:slot:990b897ec9bc59a7
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule-gitops/slot: rules
  annotations:
    capsule-gitops/slot-source: solar-test
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: configmap-replicator
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule-gitops:owners
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:namespace-owner
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: alice
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule-gitops:tenant:solar:bind:configmap-replicator
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:tenant:solar:bind:configmap-replicator
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: alice
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:286b623af2586c63
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "286b623af2586c63"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-deleter
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: alice
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:3cff573f550b732d
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "3cff573f550b732d"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: view
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: auditors
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:f93a4d3523f699fb
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: f93a4d3523f699fb
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: admin
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: alice
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:slot:56033d1234d4de1a
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule-gitops/slot: rules
  annotations:
    capsule-gitops/slot-source: solar-prod
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: configmap-replicator
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:slot:990b897ec9bc59a7
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule-gitops/slot: rules
  annotations:
    capsule-gitops/slot-source: solar-test
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: configmap-replicator
