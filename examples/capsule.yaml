# Settings of this repository. They are never sent to a cluster.
apiVersion: capsule-gitops/v1
kind: Settings
spec:
  kubeVersion: '1.36'
