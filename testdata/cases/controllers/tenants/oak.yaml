apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: oak
  annotations:
    capsule-gitops/namespaces: oak-a
spec:
  owners:
    - kind: User
      name: ann
      clusterRoles: [cluster-admin]
  namespaceOptions:
    additionalMetadata:
      labels:
        team: oak
    forbiddenLabels:
      deniedRegex: ^olm\.
    forbiddenAnnotations:
      deniedRegex: .*
  serviceOptions:
    forbiddenLabels:
      deniedRegex: ^acme\.cert-manager\.io/
    forbiddenAnnotations:
      deniedRegex: ^(service\.beta\.kubernetes\.io|field\.cattle\.io)/
  # Linkerd's registry is listed and Istio's is not.
  containerRegistries:
    allowed: [registry.example.com, cr.l5d.io]
  resourceQuotas:
    scope: Namespace
    items:
      - hard:
          pods: "10"
  limitRanges:
    items:
      - limits:
          - type: PersistentVolumeClaim
            max:
              storage: 10Gi
  networkPolicies:
    items:
      - podSelector: {}
        policyTypes: [Ingress]
        ingress:
          - from:
              - namespaceSelector:
                  matchLabels:
                    zone: edge
  rules:
    - permissions:
        promotions:
          - clusterRoles: [view]
    - enforce:
        action: deny
        services:
          types: [NodePort]
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: deployer
  namespace: oak-a
  labels:
    projectcapsule.dev/promote: 'true'
