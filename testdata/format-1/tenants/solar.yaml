# Every kind of rule, and promotion.
apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: solar
  annotations: {capsule-gitops/namespaces: solar-dev}
spec:
  owners:
    - {kind: User, name: alice}
    - {kind: User, name: sam, clusterRoles: [view]}
  additionalRoleBindings:
    - clusterRoleName: edit
      subjects:
        - {kind: User, name: erin}
        - {kind: ServiceAccount, name: deployer, namespace: ci}
  resourceQuotas:
    items: [{hard: {configmaps: '20'}}]
  rules:
    - enforce:
        action: allow
        workloads:
          registries: [{exp: 'harbor\.example/.*'}]
          schedulers: [{exact: [default-scheduler]}]
          resources: {limits: {memory: {policy: Ratio, value: '2'}}}
        services:
          types: [ClusterIP, NodePort, LoadBalancer, ExternalName]
          loadBalancers: {cidrs: [192.0.2.0/24]}
          externalNames: {hostnames: [{exp: '.*\.solar\.example'}]}
          nodePorts: {ports: [{from: 30000, to: 30099}]}
        ingress:
          types: [Ingress]
          hostnames: [{exp: '.*\.solar\.example'}]
        metadata:
          - kinds: [ConfigMap]
            labels:
              team: {required: true, values: [{exact: [web, data]}]}
              tier: {default: basic}
    - enforce:
        action: deny
        workloads:
          registries: [{exp: 'harbor\.example/old/.*'}]
    - enforce:
        action: audit
        workloads:
          registries: [{exp: ':latest$'}]
    - namespaceSelector: {matchLabels: {env: prod}}
      enforce:
        action: deny
        workloads: {qosClasses: [BestEffort]}
    - audience: [{kind: User, name: erin}]
      enforce:
        action: deny
        services: {types: [NodePort]}
    - permissions:
        promotions:
          - clusterRoles: [edit]
            selector: {matchLabels: {job: ci}}
---
apiVersion: v1
kind: Namespace
metadata:
  name: solar-prod
  labels: {capsule.clastix.io/tenant: solar, env: prod}
  annotations: {contact: solar-team}
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: declared
  namespace: solar-prod
  labels: {projectcapsule.dev/promote: 'true', job: ci}
