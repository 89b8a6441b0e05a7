apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: solar
  labels:
    capsule-gitops/managed-by: git
    kubernetes.io/metadata.name: solar
  annotations:
    capsule-gitops/settings: '{"gates":{"rules":true,"owner":true},"ownerRoles":["capsule-namespace-provisioner","capsule-namespace-deleter"],"webhook":false,"unmatched":"deny"}'
    capsule-gitops/source: solar.yaml
    capsule-gitops/spec-digest: "91e867f2000d1b87"
    capsule-gitops/status: '{"state":"Active","size":2,"namespaces":["solar-prod","solar-test"],"owners":[{"kind":"Group","name":"oidc:org:devops","clusterRoles":["admin","capsule-namespace-deleter"]},{"kind":"Group","name":"platform-admins","clusterRoles":["admin","capsule-namespace-deleter"]},{"kind":"Group","name":"solar-devs","clusterRoles":["admin","capsule-namespace-deleter"]},{"kind":"ServiceAccount","name":"system:serviceaccount:ci:deployer","clusterRoles":["job-runner","view"]},{"kind":"ServiceAccount","name":"system:serviceaccount:solar-test:janitor","clusterRoles":["capsule-namespace-provisioner","capsule-namespace-deleter"]},{"kind":"ServiceAccount","name":"system:serviceaccount:solar-test:steward","clusterRoles":["capsule-namespace-provisioner","capsule-namespace-deleter"]},{"kind":"User","name":"alice","clusterRoles":["admin","capsule-namespace-deleter"]},{"kind":"User","name":"joe","clusterRoles":["view","job-runner"]}],"promotions":[{"kind":"ServiceAccount","name":"system:serviceaccount:solar-prod:releaser","clusterRoles":["job-runner"],"targets":["solar-prod"]},{"kind":"ServiceAccount","name":"system:serviceaccount:solar-prod:releaser","clusterRoles":["configmap-replicator","secret-replicator"],"targets":["solar-prod","solar-test"]},{"kind":"ServiceAccount","name":"system:serviceaccount:solar-test:gitops-reconcile","clusterRoles":["configmap-replicator"],"targets":["solar-prod","solar-test"]},{"kind":"ServiceAccount","name":"system:serviceaccount:solar-test:steward","clusterRoles":["configmap-replicator"],"targets":["solar-prod","solar-test"]}]}'
    capsule-gitops/status-digest: eb99a9c0e91d43df
spec:
  additionalRoleBindings:
    - annotations:
        example.com/ticket: SEC-12
      clusterRoleName: view
      labels:
        example.com/purpose: audit
      subjects:
        - apiGroup: rbac.authorization.k8s.io
          kind: Group
          name: auditors
        - apiGroup: rbac.authorization.k8s.io
          kind: User
          name: erin
  owners:
    - clusterRoles:
        - view
        - job-runner
      kind: User
      name: joe
    - kind: User
      name: alice
    - kind: Group
      name: solar-devs
    - clusterRoles:
        - view
      kind: ServiceAccount
      name: system:serviceaccount:ci:deployer
  permissions:
    allowOwnerPromotion: true
    matchOwners:
      - matchLabels:
          team: devops
      - matchLabels:
          customer: acme
  rules:
    - permissions:
        promotions:
          - clusterRoles:
              - configmap-replicator
          - clusterRoles:
              - secret-replicator
            selector:
              matchLabels:
                super: account
    - namespaceSelector:
        matchExpressions:
          - key: env
            operator: In
            values:
              - prod
      permissions:
        bindings:
          - clusterRoleName: edit
            subjects:
              - apiGroup: rbac.authorization.k8s.io
                kind: Group
                name: on-call
        promotions:
          - clusterRoles:
              - job-runner
status:
  state: Active
  size: 2
  namespaces:
    - solar-prod
    - solar-test
  owners:
    - kind: Group
      name: oidc:org:devops
      clusterRoles:
        - admin
        - capsule-namespace-deleter
    - kind: Group
      name: platform-admins
      clusterRoles:
        - admin
        - capsule-namespace-deleter
    - kind: Group
      name: solar-devs
      clusterRoles:
        - admin
        - capsule-namespace-deleter
    - kind: ServiceAccount
      name: system:serviceaccount:ci:deployer
      clusterRoles:
        - job-runner
        - view
    - kind: ServiceAccount
      name: system:serviceaccount:solar-test:janitor
      clusterRoles:
        - capsule-namespace-provisioner
        - capsule-namespace-deleter
    - kind: ServiceAccount
      name: system:serviceaccount:solar-test:steward
      clusterRoles:
        - capsule-namespace-provisioner
        - capsule-namespace-deleter
    - kind: User
      name: alice
      clusterRoles:
        - admin
        - capsule-namespace-deleter
    - kind: User
      name: joe
      clusterRoles:
        - view
        - job-runner
  promotions:
    - kind: ServiceAccount
      name: system:serviceaccount:solar-prod:releaser
      clusterRoles:
        - job-runner
      targets:
        - solar-prod
    - kind: ServiceAccount
      name: system:serviceaccount:solar-prod:releaser
      clusterRoles:
        - configmap-replicator
        - secret-replicator
      targets:
        - solar-prod
        - solar-test
    - kind: ServiceAccount
      name: system:serviceaccount:solar-test:gitops-reconcile
      clusterRoles:
        - configmap-replicator
      targets:
        - solar-prod
        - solar-test
    - kind: ServiceAccount
      name: system:serviceaccount:solar-test:steward
      clusterRoles:
        - configmap-replicator
      targets:
        - solar-prod
        - solar-test
---
apiVersion: v1
kind: Namespace
metadata:
  name: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule-gitops/tenant: solar
    capsule.clastix.io/tenant: solar
    env: prod
    kubernetes.io/metadata.name: solar-prod
  annotations:
    argocd.argoproj.io/compare-options: IgnoreExtraneous
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    capsule-gitops/declared-access: '["ServiceAccount","releaser","solar-accounts.yaml","projectcapsule.dev/promote"]'
    capsule-gitops/declared-accounts: releaser
    capsule-gitops/format: "1"
    capsule-gitops/named-subjects: |-
      User system:serviceaccount:ci:deployer
      User system:serviceaccount:solar-test:janitor
      User system:serviceaccount:solar-test:steward
    capsule-gitops/owners: |-
      Group oidc:org:devops
      Group platform-admins
      Group solar-devs
      User alice
      User joe
      User system:serviceaccount:ci:deployer
      User system:serviceaccount:solar-test:janitor
      User system:serviceaccount:solar-test:steward
    capsule-gitops/promotion: rules owner
    capsule-gitops/promotion-labels: owner.projectcapsule.dev/promote projectcapsule.dev/promote super
    capsule-gitops/selector-labels: env
    capsule-gitops/set-labels: capsule.clastix.io/tenant env kubernetes.io/metadata.name
    capsule-gitops/slot-role-holders: |-
      capsule-namespace-deleter/Group oidc:org:devops
      capsule-namespace-deleter/Group platform-admins
      capsule-namespace-deleter/Group solar-devs
      capsule-namespace-deleter/User alice
      capsule-namespace-deleter/User system:serviceaccount:solar-test:janitor
      capsule-namespace-deleter/User system:serviceaccount:solar-test:steward
      capsule-namespace-provisioner/User system:serviceaccount:solar-test:janitor
      capsule-namespace-provisioner/User system:serviceaccount:solar-test:steward
      job-runner/User joe
      job-runner/User system:serviceaccount:ci:deployer
    capsule-gitops/slot-roles: |-
      capsule-namespace-deleter
      capsule-namespace-provisioner
      configmap-replicator
      job-runner
      secret-replicator
    capsule-gitops/source: solar.yaml
    capsule-gitops/tenant-namespaces: solar-prod solar-test
    capsule-gitops/wildcards: "ingressOptions.allowWildcardHostnames deny * * * starts-with *"
    kustomize.toolkit.fluxcd.io/prune: disabled
---
apiVersion: v1
kind: Namespace
metadata:
  name: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule-gitops/tenant: solar
    capsule.clastix.io/tenant: solar
    env: test
    kubernetes.io/metadata.name: solar-test
  annotations:
    argocd.argoproj.io/compare-options: IgnoreExtraneous
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    capsule-gitops/declared-access: |-
      ["ServiceAccount","gitops-reconcile","solar-accounts.yaml","projectcapsule.dev/promote"]
      ["ServiceAccount","janitor","solar-accounts.yaml","owner.projectcapsule.dev/promote"]
      ["ServiceAccount","retired","solar-accounts.yaml","projectcapsule.dev/promote"]
      ["ServiceAccount","steward","solar-accounts.yaml","projectcapsule.dev/promote","owner.projectcapsule.dev/promote"]
    capsule-gitops/declared-accounts: gitops-reconcile janitor retired steward
    capsule-gitops/format: "1"
    capsule-gitops/named-subjects: |-
      User system:serviceaccount:ci:deployer
      User system:serviceaccount:solar-test:janitor
      User system:serviceaccount:solar-test:steward
    capsule-gitops/owners: |-
      Group oidc:org:devops
      Group platform-admins
      Group solar-devs
      User alice
      User joe
      User system:serviceaccount:ci:deployer
      User system:serviceaccount:solar-test:janitor
      User system:serviceaccount:solar-test:steward
    capsule-gitops/promotion: rules owner
    capsule-gitops/promotion-labels: owner.projectcapsule.dev/promote projectcapsule.dev/promote super
    capsule-gitops/selector-labels: env
    capsule-gitops/set-labels: capsule.clastix.io/tenant env kubernetes.io/metadata.name
    capsule-gitops/slot-role-holders: |-
      capsule-namespace-deleter/Group oidc:org:devops
      capsule-namespace-deleter/Group platform-admins
      capsule-namespace-deleter/Group solar-devs
      capsule-namespace-deleter/User alice
      capsule-namespace-deleter/User system:serviceaccount:solar-test:janitor
      capsule-namespace-deleter/User system:serviceaccount:solar-test:steward
      capsule-namespace-provisioner/User system:serviceaccount:solar-test:janitor
      capsule-namespace-provisioner/User system:serviceaccount:solar-test:steward
    capsule-gitops/slot-roles: |-
      capsule-namespace-deleter
      capsule-namespace-provisioner
      configmap-replicator
      secret-replicator
    capsule-gitops/source: solar.yaml
    capsule-gitops/tenant-namespaces: solar-prod solar-test
    capsule-gitops/wildcards: "ingressOptions.allowWildcardHostnames deny * * * starts-with *"
    kustomize.toolkit.fluxcd.io/prune: disabled
---
apiVersion: v1
kind: ServiceAccount
metadata:
  labels:
    projectcapsule.dev/promote: "true"
    super: account
  name: releaser
  namespace: solar-prod
---
apiVersion: v1
kind: ServiceAccount
metadata:
  labels:
    projectcapsule.dev/promote: "true"
  name: gitops-reconcile
  namespace: solar-test
---
apiVersion: v1
kind: ServiceAccount
metadata:
  labels:
    owner.projectcapsule.dev/promote: "true"
  name: janitor
  namespace: solar-test
---
apiVersion: v1
kind: ServiceAccount
metadata:
  labels:
    projectcapsule.dev/promote: "false"
    super: account
  name: retired
  namespace: solar-test
---
apiVersion: v1
kind: ServiceAccount
metadata:
  labels:
    owner.projectcapsule.dev/promote: "true"
    projectcapsule.dev/promote: "true"
  name: steward
  namespace: solar-test
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: capsule-gitops:tenant:solar:bind:capsule-namespace-deleter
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
      - capsule-namespace-deleter
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: capsule-gitops:tenant:solar:bind:capsule-namespace-provisioner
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
      - capsule-namespace-provisioner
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
  name: capsule-gitops:tenant:solar:bind:job-runner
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
      - job-runner
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: capsule-gitops:tenant:solar:bind:secret-replicator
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
      - secret-replicator
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: capsule-gitops:tenant:solar:members:451fdceba761fef4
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
      - solar/solar-prod/configmap-replicator
      - solar/solar-test/configmap-replicator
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
  name: capsule-gitops:tenant:solar:members:93c3059998e33b9e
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
  - apiGroups:
      - capsule-gitops
    resources:
      - grants
    verbs:
      - get
    resourceNames:
      - solar/solar-prod/edit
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
  name: capsule-gitops:tenant:solar:members:a870bd9383e15fe3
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
      - solar/solar-prod/configmap-replicator
      - solar/solar-prod/job-runner
      - solar/solar-prod/secret-replicator
      - solar/solar-test/configmap-replicator
      - solar/solar-test/secret-replicator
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
  name: capsule-gitops:tenant:solar:owners:636a939924a3dbe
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
      - solar/solar-prod/job-runner
      - solar/solar-prod/view
      - solar/solar-test/job-runner
      - solar/solar-test/view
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
      - capsule-namespace-deleter
      - capsule-namespace-provisioner
      - configmap-replicator
      - job-runner
      - secret-replicator
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: capsule-gitops:tenant:solar:owners:806bb788cc1bdafc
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
      - solar/solar-prod/capsule-namespace-deleter
      - solar/solar-prod/capsule-namespace-provisioner
      - solar/solar-test/capsule-namespace-deleter
      - solar/solar-test/capsule-namespace-provisioner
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
      - capsule-namespace-deleter
      - capsule-namespace-provisioner
      - configmap-replicator
      - job-runner
      - secret-replicator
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
      - capsule-namespace-deleter
      - capsule-namespace-provisioner
      - configmap-replicator
      - job-runner
      - secret-replicator
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: capsule-gitops:tenant:solar:owners:ca3f243aef119b7b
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
      - solar/solar-prod/capsule-namespace-deleter
      - solar/solar-prod/capsule-namespace-provisioner
      - solar/solar-prod/configmap-replicator
      - solar/solar-test/capsule-namespace-deleter
      - solar/solar-test/capsule-namespace-provisioner
      - solar/solar-test/configmap-replicator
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
      - capsule-namespace-deleter
      - capsule-namespace-provisioner
      - configmap-replicator
      - job-runner
      - secret-replicator
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: capsule-gitops:tenant:solar:members:451fdceba761fef4
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:tenant:solar:members:451fdceba761fef4
subjects:
  - kind: ServiceAccount
    name: gitops-reconcile
    namespace: solar-test
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: capsule-gitops:tenant:solar:members:93c3059998e33b9e
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:tenant:solar:members:93c3059998e33b9e
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: on-call
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: capsule-gitops:tenant:solar:members:a870bd9383e15fe3
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:tenant:solar:members:a870bd9383e15fe3
subjects:
  - kind: ServiceAccount
    name: releaser
    namespace: solar-prod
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
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: erin
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: capsule-gitops:tenant:solar:owners:636a939924a3dbe
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:tenant:solar:owners:636a939924a3dbe
subjects:
  - kind: ServiceAccount
    name: deployer
    namespace: ci
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: joe
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: capsule-gitops:tenant:solar:owners:806bb788cc1bdafc
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:tenant:solar:owners:806bb788cc1bdafc
subjects:
  - kind: ServiceAccount
    name: janitor
    namespace: solar-test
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
    kind: Group
    name: oidc:org:devops
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: platform-admins
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: solar-devs
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: alice
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: capsule-gitops:tenant:solar:owners:ca3f243aef119b7b
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:tenant:solar:owners:ca3f243aef119b7b
subjects:
  - kind: ServiceAccount
    name: steward
    namespace: solar-test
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
    kind: Group
    name: oidc:org:devops
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: platform-admins
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: solar-devs
  - kind: ServiceAccount
    name: deployer
    namespace: ci
  - kind: ServiceAccount
    name: janitor
    namespace: solar-test
  - kind: ServiceAccount
    name: steward
    namespace: solar-test
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: alice
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: joe
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule-gitops:tenant:solar:bind:capsule-namespace-deleter
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:tenant:solar:bind:capsule-namespace-deleter
subjects:
  - kind: ServiceAccount
    name: deployer
    namespace: ci
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: joe
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule-gitops:tenant:solar:bind:capsule-namespace-provisioner
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:tenant:solar:bind:capsule-namespace-provisioner
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: oidc:org:devops
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: platform-admins
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: solar-devs
  - kind: ServiceAccount
    name: deployer
    namespace: ci
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: alice
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: joe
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
    kind: Group
    name: oidc:org:devops
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: platform-admins
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: solar-devs
  - kind: ServiceAccount
    name: deployer
    namespace: ci
  - kind: ServiceAccount
    name: janitor
    namespace: solar-test
  - kind: ServiceAccount
    name: steward
    namespace: solar-test
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: alice
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: joe
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule-gitops:tenant:solar:bind:job-runner
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:tenant:solar:bind:job-runner
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: oidc:org:devops
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: platform-admins
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: solar-devs
  - kind: ServiceAccount
    name: janitor
    namespace: solar-test
  - kind: ServiceAccount
    name: steward
    namespace: solar-test
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: alice
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule-gitops:tenant:solar:bind:secret-replicator
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:tenant:solar:bind:secret-replicator
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: oidc:org:devops
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: platform-admins
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: solar-devs
  - kind: ServiceAccount
    name: deployer
    namespace: ci
  - kind: ServiceAccount
    name: janitor
    namespace: solar-test
  - kind: ServiceAccount
    name: steward
    namespace: solar-test
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: alice
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: joe
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:25dab355dc3d4dd8
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "25dab355dc3d4dd8"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: edit
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: on-call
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
  name: capsule:managed:38fa5dc0dfa61ecd
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "38fa5dc0dfa61ecd"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: job-runner
subjects:
  - kind: ServiceAccount
    name: releaser
    namespace: solar-prod
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:3a0959e5a22e0644
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "3a0959e5a22e0644"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: admin
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: platform-admins
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:68920723de9bc273
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "68920723de9bc273"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: admin
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: solar-devs
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:7955142c4105253b
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "7955142c4105253b"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-provisioner
subjects:
  - kind: ServiceAccount
    name: steward
    namespace: solar-test
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:7bd0839e99b807
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "7bd0839e99b807"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: job-runner
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: joe
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:7f1c3bbf9df699bb
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "7f1c3bbf9df699bb"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-deleter
subjects:
  - kind: ServiceAccount
    name: janitor
    namespace: solar-test
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:95311b8af73aa5ed
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "95311b8af73aa5ed"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: configmap-replicator
subjects:
  - kind: ServiceAccount
    name: releaser
    namespace: solar-prod
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:9801e5a65fe19cd6
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "9801e5a65fe19cd6"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: configmap-replicator
subjects:
  - kind: ServiceAccount
    name: steward
    namespace: solar-test
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:987754a71ccac4e6
  namespace: solar-prod
  labels:
    example.com/purpose: audit
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "987754a71ccac4e6"
  annotations:
    example.com/ticket: SEC-12
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: view
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: auditors
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: erin
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:99884dfb011c622e
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "99884dfb011c622e"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-deleter
subjects:
  - kind: ServiceAccount
    name: steward
    namespace: solar-test
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:a04014c6ef2c71aa
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: a04014c6ef2c71aa
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-provisioner
subjects:
  - kind: ServiceAccount
    name: janitor
    namespace: solar-test
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:ba8c5aa6839fbe9c
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: ba8c5aa6839fbe9c
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: view
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: joe
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:be44c711705efec5
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: be44c711705efec5
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: job-runner
subjects:
  - kind: ServiceAccount
    name: deployer
    namespace: ci
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:c014c942a934216c
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: c014c942a934216c
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-deleter
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: platform-admins
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:c06968d49e9e1b12
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: c06968d49e9e1b12
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-deleter
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: oidc:org:devops
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:c9fb1b777af1d208
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: c9fb1b777af1d208
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: secret-replicator
subjects:
  - kind: ServiceAccount
    name: releaser
    namespace: solar-prod
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:d5fe3dfd8965554b
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: d5fe3dfd8965554b
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-deleter
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: solar-devs
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:e462bfbb753f7680
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: e462bfbb753f7680
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: configmap-replicator
subjects:
  - kind: ServiceAccount
    name: gitops-reconcile
    namespace: solar-test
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
  name: capsule:managed:fc0c31733130c0ee
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: fc0c31733130c0ee
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: view
subjects:
  - kind: ServiceAccount
    name: deployer
    namespace: ci
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:fd762772f5ee56da
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: fd762772f5ee56da
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: admin
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: oidc:org:devops
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:slot:1cf6613930bdc376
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
  name: job-runner
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:slot:228326b348bbc71a
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule-gitops/slot: rules
  annotations:
    capsule-gitops/slot-source: solar-prod
    capsule-gitops/slot-selector: '{"matchLabels":{"super":"account"}}'
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: secret-replicator
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:slot:4f519659b4d05264
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule-gitops/slot: owner
  annotations:
    capsule-gitops/slot-source: solar-test
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-provisioner
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:slot:517faa2e4fec7d27
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule-gitops/slot: owner
  annotations:
    capsule-gitops/slot-source: solar-test
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-deleter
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
  name: capsule:slot:6663fc27ac8b169d
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule-gitops/slot: owner
  annotations:
    capsule-gitops/slot-source: solar-prod
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-provisioner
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
  name: capsule:slot:bb98521eecc5b155
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule-gitops/slot: rules
  annotations:
    capsule-gitops/slot-source: solar-test
    capsule-gitops/slot-selector: '{"matchLabels":{"super":"account"}}'
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: secret-replicator
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:slot:e775dc1bb05019a
  namespace: solar-prod
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule-gitops/slot: owner
  annotations:
    capsule-gitops/slot-source: solar-prod
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-deleter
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
    kind: Group
    name: oidc:org:devops
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: platform-admins
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: solar-devs
  - kind: ServiceAccount
    name: deployer
    namespace: ci
  - kind: ServiceAccount
    name: janitor
    namespace: solar-test
  - kind: ServiceAccount
    name: steward
    namespace: solar-test
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: alice
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: joe
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule-gitops:tenant:solar:bind:capsule-namespace-deleter
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:tenant:solar:bind:capsule-namespace-deleter
subjects:
  - kind: ServiceAccount
    name: deployer
    namespace: ci
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: joe
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule-gitops:tenant:solar:bind:capsule-namespace-provisioner
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:tenant:solar:bind:capsule-namespace-provisioner
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: oidc:org:devops
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: platform-admins
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: solar-devs
  - kind: ServiceAccount
    name: deployer
    namespace: ci
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: alice
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: joe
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
    kind: Group
    name: oidc:org:devops
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: platform-admins
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: solar-devs
  - kind: ServiceAccount
    name: deployer
    namespace: ci
  - kind: ServiceAccount
    name: janitor
    namespace: solar-test
  - kind: ServiceAccount
    name: steward
    namespace: solar-test
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: alice
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: joe
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule-gitops:tenant:solar:bind:secret-replicator
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-gitops:tenant:solar:bind:secret-replicator
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: oidc:org:devops
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: platform-admins
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: solar-devs
  - kind: ServiceAccount
    name: deployer
    namespace: ci
  - kind: ServiceAccount
    name: janitor
    namespace: solar-test
  - kind: ServiceAccount
    name: steward
    namespace: solar-test
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: alice
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: joe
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
  name: capsule:managed:3a0959e5a22e0644
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "3a0959e5a22e0644"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: admin
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: platform-admins
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:68920723de9bc273
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "68920723de9bc273"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: admin
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: solar-devs
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:7955142c4105253b
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "7955142c4105253b"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-provisioner
subjects:
  - kind: ServiceAccount
    name: steward
    namespace: solar-test
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:7bd0839e99b807
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "7bd0839e99b807"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: job-runner
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: joe
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:7f1c3bbf9df699bb
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "7f1c3bbf9df699bb"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-deleter
subjects:
  - kind: ServiceAccount
    name: janitor
    namespace: solar-test
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:95311b8af73aa5ed
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "95311b8af73aa5ed"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: configmap-replicator
subjects:
  - kind: ServiceAccount
    name: releaser
    namespace: solar-prod
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:9801e5a65fe19cd6
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "9801e5a65fe19cd6"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: configmap-replicator
subjects:
  - kind: ServiceAccount
    name: steward
    namespace: solar-test
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:987754a71ccac4e6
  namespace: solar-test
  labels:
    example.com/purpose: audit
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "987754a71ccac4e6"
  annotations:
    example.com/ticket: SEC-12
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: view
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: auditors
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: erin
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:99884dfb011c622e
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: "99884dfb011c622e"
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-deleter
subjects:
  - kind: ServiceAccount
    name: steward
    namespace: solar-test
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:a04014c6ef2c71aa
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: a04014c6ef2c71aa
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-provisioner
subjects:
  - kind: ServiceAccount
    name: janitor
    namespace: solar-test
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:ba8c5aa6839fbe9c
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: ba8c5aa6839fbe9c
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: view
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: User
    name: joe
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:be44c711705efec5
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: be44c711705efec5
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: job-runner
subjects:
  - kind: ServiceAccount
    name: deployer
    namespace: ci
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:c014c942a934216c
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: c014c942a934216c
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-deleter
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: platform-admins
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:c06968d49e9e1b12
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: c06968d49e9e1b12
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-deleter
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: oidc:org:devops
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:c9fb1b777af1d208
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: c9fb1b777af1d208
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: secret-replicator
subjects:
  - kind: ServiceAccount
    name: releaser
    namespace: solar-prod
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:d5fe3dfd8965554b
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: d5fe3dfd8965554b
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-deleter
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: solar-devs
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:e462bfbb753f7680
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: e462bfbb753f7680
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: configmap-replicator
subjects:
  - kind: ServiceAccount
    name: gitops-reconcile
    namespace: solar-test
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
  name: capsule:managed:fc0c31733130c0ee
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: fc0c31733130c0ee
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: view
subjects:
  - kind: ServiceAccount
    name: deployer
    namespace: ci
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:managed:fd762772f5ee56da
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule.clastix.io/role-binding: fd762772f5ee56da
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: admin
subjects:
  - apiGroup: rbac.authorization.k8s.io
    kind: Group
    name: oidc:org:devops
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:slot:228326b348bbc71a
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule-gitops/slot: rules
  annotations:
    capsule-gitops/slot-source: solar-prod
    capsule-gitops/slot-selector: '{"matchLabels":{"super":"account"}}'
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: secret-replicator
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:slot:4f519659b4d05264
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule-gitops/slot: owner
  annotations:
    capsule-gitops/slot-source: solar-test
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-provisioner
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:slot:517faa2e4fec7d27
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule-gitops/slot: owner
  annotations:
    capsule-gitops/slot-source: solar-test
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-deleter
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
  name: capsule:slot:6663fc27ac8b169d
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule-gitops/slot: owner
  annotations:
    capsule-gitops/slot-source: solar-prod
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-provisioner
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
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:slot:bb98521eecc5b155
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule-gitops/slot: rules
  annotations:
    capsule-gitops/slot-source: solar-test
    capsule-gitops/slot-selector: '{"matchLabels":{"super":"account"}}'
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: secret-replicator
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: capsule:slot:e775dc1bb05019a
  namespace: solar-test
  labels:
    capsule-gitops/managed-by: git
    capsule.clastix.io/tenant: solar
    projectcapsule.dev/tenant: solar
    capsule-gitops/slot: owner
  annotations:
    capsule-gitops/slot-source: solar-prod
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: capsule-namespace-deleter
