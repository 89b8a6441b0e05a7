apiVersion: capsule-gitops/v1
kind: Settings
spec:
  exempt:
    - system:serviceaccount:cert-manager:cert-manager
    - system:serviceaccount:kyverno:kyverno-background-controller
