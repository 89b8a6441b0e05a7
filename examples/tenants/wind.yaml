apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: wind
  annotations:
    # The short way to declare namespaces that need no labels of their own.
    capsule-gitops/namespaces: wind-dev,wind-prod
spec:
  owners:
    - kind: User
      name: bob
  permissions:
    allowOwnerPromotion: false
  containerRegistries:
    allowed: [quay.io, registry.k8s.io]
  serviceOptions:
    allowedServices:
      nodePort: false
      loadBalancer: false
  namespaceOptions:
    additionalMetadata:
      labels:
        pod-security.kubernetes.io/enforce: baseline
  # Each namespace gets the whole of this quota.
  resourceQuotas:
    scope: Namespace
    items:
      - hard:
          pods: '20'
