# Two tenants, of which solar is given more rights than is wise, so that only the guards stand in its way.
apiVersion: capsule.clastix.io/v1beta2
kind: CapsuleConfiguration
metadata: {name: default}
spec: {allowServiceAccountPromotion: true}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata: {name: power-user}
rules:
  - apiGroups: [""]
    resources: [resourcequotas, resourcequotas/status, limitranges, namespaces, namespaces/status, namespaces/finalize]
    verbs: [get, create, update, patch, delete, deletecollection]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata: {name: widget-editor}
rules:
  - {apiGroups: [example.com], resources: [widgets], verbs: [create]}
---
apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: solar
  annotations: {capsule-gitops/namespaces: "solar-dev,solar-prod"}
spec:
  owners: [{kind: User, name: alice, clusterRoles: [admin, capsule-namespace-deleter, power-user]}]
  additionalRoleBindings:
    - {clusterRoleName: admin, subjects: [{kind: ServiceAccount, name: robot, namespace: solar-dev}]}
    - {clusterRoleName: power-user, subjects: [{kind: ServiceAccount, name: robot, namespace: solar-dev}]}
  resourceQuotas: {items: [{hard: {pods: "10"}}]}
  limitRanges: {items: [{limits: [{type: Container, max: {cpu: "1"}}]}]}
  networkPolicies: {items: [{podSelector: {}, policyTypes: [Ingress]}]}
  rules:
    - enforce: {action: allow, workloads: {registries: [{exp: "harbor/.*"}]}}
      permissions: {promotions: [{clusterRoles: [widget-editor]}]}
    - namespaceSelector: {matchLabels: {env: open}}
      enforce: {action: allow, workloads: {registries: [{exp: ".*"}]}}
---
apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: wind
  annotations: {capsule-gitops/namespaces: wind-prod}
spec:
  owners: [{kind: User, name: bob}]
