apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: guarded
  annotations: {capsule-gitops/namespaces: guarded}
spec:
  owners: [{kind: User, name: alice, clusterRoles: [admin, router]}, {kind: Group, name: readers, clusterRoles: [router]}]
  resourceQuotas: {scope: Namespace, items: [{hard: {pods: "5"}}]}
  rules:
    - permissions: {promotions: [{clusterRoles: [widget-editor, view]}]}
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: declared
  namespace: guarded
  labels: {projectcapsule.dev/promote: "true"}
---
apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: frozen
  annotations: {capsule-gitops/namespaces: frozen}
spec:
  cordoned: true
  owners: [{kind: User, name: alice}, {kind: ServiceAccount, name: "system:serviceaccount:ci:deployer"}]
