apiVersion: capsule-gitops/v1
kind: Settings
spec:
  kubeVersion: '1.36'
  sharedNamespaces: [monitoring]
---
apiVersion: capsule.clastix.io/v1beta2
kind: CapsuleConfiguration
metadata: {name: default}
spec:
  allowServiceAccountPromotion: true
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata: {name: quota-reader}
rules:
  - {apiGroups: [''], resources: [resourcequotas], verbs: [get, list]}
---
apiVersion: scheduling.k8s.io/v1
kind: PriorityClass
metadata: {name: standard}
value: 100
---
apiVersion: scheduling.k8s.io/v1
kind: PriorityClass
metadata: {name: urgent}
value: 1000
---
apiVersion: node.k8s.io/v1
kind: RuntimeClass
metadata: {name: sandbox}
handler: sandbox
