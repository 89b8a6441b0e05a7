# Argo CD is an administrator, so whatever it syncs with its own rights passes every guard. In this project
# solar's own Applications sync as an account of solar. It needs Argo CD 2.13 or later, and two more things.
#
# In the ConfigMap argocd-cm. Without it, destinationServiceAccounts is ignored:
#   application.sync.impersonation.enabled: 'true'
#
# In the Tenant:
#   additionalRoleBindings:
#     - clusterRoleName: admin
#       subjects: [{kind: ServiceAccount, namespace: solar-prod, name: deployer}]
apiVersion: argoproj.io/v1alpha1
kind: AppProject
metadata:
  name: solar
  namespace: argocd
spec:
  sourceRepos: ['https://git.example/solar/*']
  destinations:
    - server: https://kubernetes.default.svc
      namespace: solar-*
  destinationServiceAccounts:
    - server: https://kubernetes.default.svc
      namespace: solar-*
      defaultServiceAccount: solar-prod:deployer
---
# With impersonation on, every project must name an account. This one is for the Applications that sync the
# Tenants: set their project to it, and let nobody but administrators create Applications in it or in "default".
apiVersion: argoproj.io/v1alpha1
kind: AppProject
metadata:
  name: platform
  namespace: argocd
spec:
  sourceRepos: [https://git.example/platform/tenants.git]
  destinations:
    - server: https://kubernetes.default.svc
      namespace: '*'
  clusterResourceWhitelist:
    - group: '*'
      kind: '*'
  destinationServiceAccounts:
    - server: https://kubernetes.default.svc
      namespace: '*'
      defaultServiceAccount: argocd:argocd-application-controller
