apiVersion: capsule.clastix.io/v1beta2
kind: CapsuleConfiguration
metadata:
  name: default
spec:
  # Every namespace starts with the name of its tenant.
  forceTenantPrefix: true
  # Owners may hand the roles of their promotion rules to their ServiceAccounts.
  allowServiceAccountPromotion: true
---
# The role of solar's promotion rule.
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: configmap-replicator
rules:
  - apiGroups: ['']
    resources: [configmaps]
    verbs: [get, list, watch, create, update, patch, delete]
