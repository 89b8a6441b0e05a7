apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: elm
  annotations:
    capsule-gitops/namespaces: elm-a
spec:
  cordoned: true
  owners:
    - kind: User
      name: ann
      clusterRoles: [cluster-admin]
