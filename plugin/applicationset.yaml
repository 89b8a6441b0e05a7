# In place of application.yaml: an Application for the shared part, and one for each tenant.
# Set repoURL in all three places. Each file under tenants/ must start with its Tenant, as in examples/.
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
      # Leaves out the files that hold something else, such as a Namespace or a promoted account.
      selector:
        matchLabels:
          kind: Tenant
  template:
    metadata:
      name: 'tenant-{{ .metadata.name }}'
      # When the Tenant leaves Git, this takes its access away. Its namespaces stay.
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
              string: '{{ .metadata.name }}'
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
