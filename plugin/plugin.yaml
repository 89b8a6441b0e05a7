# Read by argocd-cmp-server when the sidecar starts. The image holds it at /home/argocd/cmp-server/config.
apiVersion: argoproj.io/v1alpha1
kind: ConfigManagementPlugin
metadata:
  name: capsule
spec:
  # No version: it would become part of the name, and each upgrade would break every Application.
  generate:
    command: [capsule-cmp, generate]
  discover:
    find:
      command: [capsule-cmp, discover]
  parameters:
    dynamic:
      command: [capsule-cmp, parameters]
