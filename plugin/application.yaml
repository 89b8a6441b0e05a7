# One Application for every tenant. Set repoURL and path.
# Needs Argo CD 2.7 or later.
apiVersion: argoproj.io/v1alpha1
kind: Application
metadata:
  name: tenants
  namespace: argocd
spec:
  project: default
  source:
    repoURL: https://git.example/platform/tenants.git
    targetRevision: main
    path: .
    # Always name the plugin. Without it, Argo CD applies the raw files whenever the sidecar is down.
    plugin:
      name: capsule
  destination:
    server: https://kubernetes.default.svc
  syncPolicy:
    automated:
      # Pruning is what takes access away.
      prune: true
      selfHeal: true
    syncOptions:
      - ServerSideApply=true
      - ApplyOutOfSyncOnly=true
