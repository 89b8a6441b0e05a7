# Read together with examples/.
apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: hydro
  annotations:
    capsule-gitops/namespaces: hydro-dev
spec:
  owners:
    - {kind: User, name: alice}
  permissions: {allowOwnerPromotion: false}
  rules:
    - enforce: {action: deny, services: {types: [NodePort]}}
    - audience: [{kind: Group, name: network}]
      enforce: {action: allow, services: {types: [NodePort, ClusterIP]}}
    - enforce:
        action: allow
        ingress:
          types: [Ingress]
          hostnames: [{exp: '[a-z]+\.hydro\.example'}]
        metadata:
          - kinds: [PersistentVolumeClaim]
            labels:
              team: {required: true, values: [{exact: [dams, rivers]}]}
  storageClasses: {allowed: [fast, slow]}
  imagePullPolicies: [Always]
  limitRanges:
    items:
      - limits: [{type: Container, max: {cpu: 1}, defaultRequest: {cpu: 100m}}]
