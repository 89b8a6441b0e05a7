# In place of application.yaml: an Application for the shared part, and one for each tenant.
# Set repoURL in all three places. Each tenant must have a file tenants/NAME.yaml, as in examples/.
# The name of the file counts, not its content, so that a slip in it cannot delete the Application.
# Needs Argo CD 3.1 or later.
apiVersion: argoproj.io/v1alpha1
kind: Application
metadata:
  name: tenants-shared
  namespace: argocd
spec:
  project: default
  source:
    repoURL: https://git.example/platform/tenants.git
    targetRevision: main
    path: .
    plugin:
      name: capsule
      parameters:
        - name: shared
          string: 'true'
  destination:
    server: https://kubernetes.default.svc
  syncPolicy:
    automated:
      prune: true
      selfHeal: true
    syncOptions:
      - ServerSideApply=true
      - ApplyOutOfSyncOnly=true
---
apiVersion: argoproj.io/v1alpha1
kind: ApplicationSet
metadata:
  name: tenants
  namespace: argocd
spec:
  goTemplate: true
  goTemplateOptions: [missingkey=error]
  generators:
    - git:
        repoURL: https://git.example/platform/tenants.git
        revision: main
        files:
          - path: tenants/*.yaml
          # The files that `create namespace --git` and `promote --git` add.
          - path: tenants/namespace-*.yaml
            exclude: true
          - path: tenants/serviceaccount-*.yaml
            exclude: true
  template:
    metadata:
      name: 'tenant-{{ trimSuffix ".yaml" .path.filename }}'
      # When the file leaves Git, this takes its access away. Its namespaces stay.
      finalizers: [resources-finalizer.argocd.argoproj.io]
    spec:
      project: default
      source:
        repoURL: https://git.example/platform/tenants.git
        targetRevision: main
        path: .
        plugin:
          name: capsule
          parameters:
            - name: tenant
              string: '{{ trimSuffix ".yaml" .path.filename }}'
      destination:
        server: https://kubernetes.default.svc
      syncPolicy:
        automated:
          prune: true
          selfHeal: true
        syncOptions:
          - ServerSideApply=true
          - ApplyOutOfSyncOnly=true
        # A first sync fails, with nothing applied, until the shared part is there.
        retry:
          limit: 10
          backoff:
            duration: 10s
            factor: 2
            maxDuration: 1m
