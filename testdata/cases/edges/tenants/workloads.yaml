apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: spelling
  annotations: {capsule-gitops/namespaces: spelling}
spec:
  owners: [{kind: User, name: alice}]
  storageClasses: {allowed: [Fast, slow]}
  deviceClasses: {allowed: [gpu.example.com]}
  rules:
    - enforce: {workloads: {registries: [{exp: '^docker\.io/library/'}, {exp: '^bad\.example/'}]}}
    - enforce:
        workloads:
          schedulers: [{exact: [default-scheduler], exp: '\Qbatch.v1', negate: true}]
---
apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: ratios
  annotations: {capsule-gitops/namespaces: ratios}
spec:
  owners: [{kind: User, name: alice}]
  rules:
    - enforce: {workloads: {resources: {limits: {memory: {policy: Ratio, value: "1.5"}}}}}
    - enforce: {workloads: {targets: [pod/initcontainers], resources: {limits: {memory: {policy: Preserve}}}}}
    - enforce: {action: audit, workloads: {resources: {limits: {cpu: {policy: Ratio, value: 2}}}}}
---
apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: callers
  annotations: {capsule-gitops/namespaces: callers}
spec:
  owners: [{kind: Group, name: night shift}]
  additionalRoleBindings:
    - clusterRoleName: edit
      subjects: [{kind: User, name: erin}, {kind: ServiceAccount, name: robot, namespace: callers}]
  rules:
    - audience: [{kind: Custom, name: TenantOwner}]
      enforce: {workloads: {registries: [{exp: "not-owners/.*"}]}}
    - audience: [{kind: Custom, name: CapsuleUser}]
      enforce: {workloads: {registries: [{exp: "not-users/.*"}]}}
    - audience: [{kind: Custom, name: Administrator}]
      enforce: {action: allow, workloads: {registries: [{exp: "tools/.*"}]}}
---
apiVersion: capsule.clastix.io/v1beta2
kind: Tenant
metadata:
  name: guaranteed
  annotations: {capsule-gitops/namespaces: guaranteed}
spec:
  owners: [{kind: User, name: alice}]
  rules:
    - enforce: {action: allow, workloads: {qosClasses: [Guaranteed]}}
