apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: wind
  labels:
    capsule-gitops/managed-by: git
    kubernetes.io/metadata.name: wind
  annotations:
    capsule-gitops/namespaces: wind-dev,wind-prod
    capsule-gitops/settings: '{"gates":{"rules":true,"owner":false},"ownerRoles":["capsule-namespace-provisioner","capsule-namespace-deleter"],"webhook":false,"unmatched":"deny"}'
    capsule-gitops/source: tenants/wind.yaml
    capsule-gitops/spec-digest: "4642cf721319d1db"
    capsule-gitops/status: '{"state":"Active","size":2,"namespaces":["wind-dev","wind-prod"],"owners":[{"kind":"User","name":"bob","clusterRoles":["admin","capsule-namespace-deleter"]}]}'
    capsule-gitops/status-digest: "6b764e789fddf6b7"
spec:
  containerRegistries:
    allowed:
      - quay.io
      - registry.k8s.io
  namespaceOptions:
    additionalMetadata:
      labels:
        pod-security.kubernetes.io/enforce: baseline
  owners:
    - kind: User
      name: bob
  permissions:
    allowOwnerPromotion: false
  resourceQuotas:
    items:
      - hard:
          pods: "20"
    scope: Namespace
  serviceOptions:
    allowedServices:
      loadBalancer: false
      nodePort: false
status:
  state: Active
  size: 2
  namespaces:
    - wind-dev
    - wind-prod
  owners:
    - kind: User
      name: bob
      clusterRoles:
        - admin
        - capsule-namespace-deleter
---
apiVersion: v1
kind: Namespace
metadata:
  name: wind-dev
  labels:
    capsule-gitops/copies: "true"
    capsule-gitops/managed-by: git
    capsule-gitops/tenant: wind
    capsule.clastix.io/tenant: wind
    kubernetes.io/metadata.name: wind-dev
    pod-security.kubernetes.io/enforce: baseline
  annotations:
    argocd.argoproj.io/compare-options: IgnoreExtraneous
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    capsule-gitops/allowed-services: |-
      serviceOptions.allowedServices allow * * * is ClusterIP ExternalName
      serviceOptions.allowedServices deny * * * unmatched -
    capsule-gitops/copies: /ConfigMap/tenant-info guarded v1 GlobalTenantResource/tenant-info
    capsule-gitops/format: "2"
    capsule-gitops/owners: User bob
    capsule-gitops/promotion: rules
    capsule-gitops/promotion-labels: owner.projectcapsule.dev/promote projectcapsule.dev/promote
    capsule-gitops/registries: |-
      containerRegistries allow * * * is quay.io registry.k8s.io
      containerRegistries deny * * * unmatched -
    capsule-gitops/set-labels: capsule.clastix.io/tenant kubernetes.io/metadata.name pod-security.kubernetes.io/enforce
    capsule-gitops/source: tenants/wind.yaml
    capsule-gitops/tenant-namespaces: wind-dev wind-prod
    capsule-gitops/wildcards: "ingressOptions.allowWildcardHostnames deny * * * starts-with *"
    capsule.clastix.io/allowed-registries: quay.io,registry.k8s.io
    capsule.clastix.io/registries: quay.io,registry.k8s.io
    kustomize.toolkit.fluxcd.io/prune: disabled
---
apiVersion: v1
kind: Namespace
metadata:
  name: wind-prod
  labels:
    capsule-gitops/copies: "true"
    capsule-gitops/managed-by: git
    capsule-gitops/tenant: wind
    capsule.clastix.io/tenant: wind
    kubernetes.io/metadata.name: wind-prod
    pod-security.kubernetes.io/enforce: baseline
  annotations:
    argocd.argoproj.io/compare-options: IgnoreExtraneous
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    capsule-gitops/allowed-services: |-
      serviceOptions.allowedServices allow * * * is ClusterIP ExternalName
      serviceOptions.allowedServices deny * * * unmatched -
    capsule-gitops/copies: /ConfigMap/tenant-info guarded v1 GlobalTenantResource/tenant-info
    capsule-gitops/format: "2"
    capsule-gitops/owners: User bob
    capsule-gitops/promotion: rules
    capsule-gitops/promotion-labels: owner.projectcapsule.dev/promote projectcapsule.dev/promote
    capsule-gitops/registries: |-
      containerRegistries allow * * * is quay.io registry.k8s.io
      containerRegistries deny * * * unmatched -
    capsule-gitops/set-labels: capsule.clastix.io/tenant kubernetes.io/metadata.name pod-security.kubernetes.io/enforce
    capsule-gitops/source: tenants/wind.yaml
    capsule-gitops/tenant-namespaces: wind-dev wind-prod
    capsule-gitops/wildcards: "ingressOptions.allowWildcardHostnames deny * * * starts-with *"
    capsule.clastix.io/allowed-registries: quay.io,registry.k8s.io
    capsule.clastix.io/registries: quay.io,registry.k8s.io
    kustomize.toolkit.fluxcd.io/prune: disabled
---
apiVersion: v1
kind: ResourceQuota
metadata:
  name: capsule-wind-0
  namespace: wind-dev
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: wind
    projectcapsule.dev/tenant: wind
    capsule.clastix.io/resource-quota: "0"
spec:
  hard:
    pods: "20"
---
apiVersion: v1
kind: ResourceQuota
metadata:
  name: capsule-wind-0
  namespace: wind-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: wind
    projectcapsule.dev/tenant: wind
    capsule.clastix.io/resource-quota: "0"
spec:
  hard:
    pods: "20"
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: tenant-info
  namespace: wind-dev
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: wind
    projectcapsule.dev/tenant: wind
    capsule-gitops/copy: git
  annotations:
    capsule-gitops/copied-by: GlobalTenantResource/tenant-info
    capsule-gitops/copy: ConfigMap/wind-dev/tenant-info
    capsule-gitops/copy-digest: "4fbf9748943bfdda"
    capsule-gitops/source: replications.yaml
    capsule-gitops/rendered: ConfigMap/tenant-info
data:
  namespace: wind-dev
  tenant: wind
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: tenant-info
  namespace: wind-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: wind
    projectcapsule.dev/tenant: wind
    capsule-gitops/copy: git
  annotations:
    capsule-gitops/copied-by: GlobalTenantResource/tenant-info
    capsule-gitops/copy: ConfigMap/wind-prod/tenant-info
    capsule-gitops/copy-digest: "551a48c00ee3b242"
    capsule-gitops/source: replications.yaml
    capsule-gitops/rendered: ConfigMap/tenant-info
data:
  namespace: wind-prod
  tenant: wind
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: capsule-gitops:tenant:wind:owners:aa64388d55c72f55
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: wind
    projectcapsule.dev/tenant: wind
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
      - wind-dev
      - wind-prod
  - apiGroups:
      - capsule-gitops
    resources:
      - grants
    verbs:
      - get
    resourceNames:
      - wind/wind-dev/admin
      - wind/wind-dev/capsule-namespace-deleter
      - wind/wind-prod/admin
      - wind/wind-prod/capsule-namespace-deleter
  - apiGroups:
      - admissionregistration.k8s.io
    resources:
      - validatingadmissionpolicybindings
    verbs:
      - get
    resourceNames:
      - capsule-gitops-cordon-tenant-wind
  - apiGroups:
      - capsule.clastix.io
    resources:
      - tenants
    verbs:
      - get
    resourceNames:
      - wind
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
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: capsule-gitops:tenant:wind:owners:aa64388d55c72f55
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: wind
    projectcapsule.dev/tenant: wind
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:tenant:wind:owners:aa64388d55c72f55
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: bob
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule-gitops:owners
  namespace: wind-dev
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: wind
    projectcapsule.dev/tenant: wind
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:namespace-owner
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: bob
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:3b5ab7f2d88d4b0e
  namespace: wind-dev
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: wind
    projectcapsule.dev/tenant: wind
    capsule.clastix.io/role-binding: "3b5ab7f2d88d4b0e"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-deleter
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: bob
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:b748d0d6894ca4d6
  namespace: wind-dev
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: wind
    projectcapsule.dev/tenant: wind
    capsule.clastix.io/role-binding: b748d0d6894ca4d6
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: admin
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: bob
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule-gitops:owners
  namespace: wind-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: wind
    projectcapsule.dev/tenant: wind
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:namespace-owner
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: bob
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:3b5ab7f2d88d4b0e
  namespace: wind-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: wind
    projectcapsule.dev/tenant: wind
    capsule.clastix.io/role-binding: "3b5ab7f2d88d4b0e"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-deleter
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: bob
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:b748d0d6894ca4d6
  namespace: wind-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: wind
    projectcapsule.dev/tenant: wind
    capsule.clastix.io/role-binding: b748d0d6894ca4d6
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: admin
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: bob
