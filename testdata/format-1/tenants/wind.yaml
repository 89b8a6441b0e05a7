# Every field outside `rules`.
apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: wind
  annotations: {capsule-gitops/namespaces: wind-prod}
spec:
  owners: [{kind: Group, name: wind-team}]
  preventDeletion: true
  containerRegistries: {allowed: [quay.io]}
  imagePullPolicies: [Always]
  nodeSelector: {pool: wind}
  priorityClasses: {default: standard}
  runtimeClasses: {default: sandbox}
  storageClasses: {allowed: [fast], default: slow}
  deviceClasses: {allowed: [gpu]}
  gatewayOptions: {allowedClasses: {default: edge}}
  ingressOptions:
    allowedClasses: {default: public}
    allowedHostnames: {allowed: [wind.example]}
  podOptions: {additionalMetadata: {labels: {cost: wind}}}
  serviceOptions:
    additionalMetadata: {labels: {cost: wind}}
    allowedServices: {nodePort: false}
    externalIPs: {allowed: [198.51.100.0/24]}
    forbiddenLabels: {denied: [exposed]}
  namespaceOptions:
    forbiddenLabels: {denied: [trusted]}
  limitRanges:
    items: [{limits: [{type: Container, defaultRequest: {cpu: 10m}}]}]
  networkPolicies:
    items: [{podSelector: {}, policyTypes: [Ingress]}]
---
apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: tide
  annotations: {capsule-gitops/namespaces: tide-prod}
spec:
  owners: [{kind: User, name: tom}]
  cordoned: true
