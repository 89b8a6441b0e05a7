apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: tagged
  annotations: {capsule-gitops/namespaces: tagged}
spec:
  owners: [{kind: User, name: alice}]
  resourceQuotas: {scope: Namespace, items: [{hard: {pods: "5"}}]}
  rules:
    - enforce:
        action: allow
        metadata:
          - apiGroups: [apps, rbac.authorization.k8s.io/v1]
            kinds: ["*"]
            labels: {team: {required: true}}
          - kinds: [Namespace]
            labels: {stage: {values: [{exact: [dev, prod]}]}}
          - kinds: [Secret]
            annotations: {example.com/notice: {default: "100% ours\nsecond line"}}
    - enforce:
        metadata:
          - kinds: ["*"]
            labels: {"example.com/*": {values: [{exact: [forbidden]}]}}
    - enforce:
        action: audit
        metadata:
          - kinds: [ConfigMap]
            labels: {tier: {values: [{exp: legacy}]}}
---
apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: sealed
  annotations: {capsule-gitops/namespaces: sealed}
spec:
  owners: [{kind: User, name: alice}]
  namespaceOptions: {managedMetadataOnly: true}
