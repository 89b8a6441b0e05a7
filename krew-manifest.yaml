# Written by `npm run release`, for the archives of that run. Do not edit.
# The address is a placeholder: nothing is published. See docs/install.md.
apiVersion: krew.googlecontainertools.github.com/v1alpha2
kind: Plugin
metadata:
  name: capsule
spec:
  version: v0.1.0
  homepage: https://github.example/OWNER/capsule-gitops
  shortDescription: Share a cluster between teams, from Git
  description: |
    Compiles Capsule Tenants kept in Git into RoleBindings, quotas and admission
    policies that the API server enforces alone. Administrators render, review and
    apply tenants. Owners list their namespaces, promote ServiceAccounts and learn
    why a request was refused. Independent of Project Capsule.
  caveats: |
    For shell completion, run this once:
      kubectl capsule completion
  platforms:
    - selector:
        matchLabels:
          os: linux
          arch: amd64
      uri: https://github.example/OWNER/capsule-gitops/releases/download/v0.1.0/kubectl-capsule-v0.1.0-linux-amd64.tar.gz
      sha256: ae1e8388550ccbbf376c0d7cd30f01926d96c91f5a57b41e4ba1c49e1be6afdb
      bin: kubectl-capsule
    - selector:
        matchLabels:
          os: linux
          arch: arm64
      uri: https://github.example/OWNER/capsule-gitops/releases/download/v0.1.0/kubectl-capsule-v0.1.0-linux-arm64.tar.gz
      sha256: 468451570897e0e6f53c595db0d5c9d1ce2ded55e138ae6fd68919d43aefec31
      bin: kubectl-capsule
    - selector:
        matchLabels:
          os: darwin
          arch: amd64
      uri: https://github.example/OWNER/capsule-gitops/releases/download/v0.1.0/kubectl-capsule-v0.1.0-darwin-amd64.tar.gz
      sha256: d5e364ab5310932d5bab7e081648d49788e92cdf3529415afced2ae60a75d2f9
      bin: kubectl-capsule
    - selector:
        matchLabels:
          os: darwin
          arch: arm64
      uri: https://github.example/OWNER/capsule-gitops/releases/download/v0.1.0/kubectl-capsule-v0.1.0-darwin-arm64.tar.gz
      sha256: ae41c710920c44c8c93b4d39717fd3ca8fe9b3c82f315e8ec479a601648588d7
      bin: kubectl-capsule
    - selector:
        matchLabels:
          os: windows
          arch: amd64
      uri: https://github.example/OWNER/capsule-gitops/releases/download/v0.1.0/kubectl-capsule-v0.1.0-windows-amd64.tar.gz
      sha256: 224142ee8868b5473694421681044e9d486b3b81f396f178bda9db34f29e1a39
      bin: kubectl-capsule.exe
