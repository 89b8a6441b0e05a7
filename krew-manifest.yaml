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
      sha256: a00b82f7b1a03f462afdb5041ebb5b8f7ad1c74d30317f5ee28d5a7d9cfbf18c
      bin: kubectl-capsule
    - selector:
        matchLabels:
          os: linux
          arch: arm64
      uri: https://github.example/OWNER/capsule-gitops/releases/download/v0.1.0/kubectl-capsule-v0.1.0-linux-arm64.tar.gz
      sha256: a5e37e429d7f84fa4ae8018b47cbfcdb51a86b808a7be7d76476d4c1439d3a6a
      bin: kubectl-capsule
    - selector:
        matchLabels:
          os: darwin
          arch: amd64
      uri: https://github.example/OWNER/capsule-gitops/releases/download/v0.1.0/kubectl-capsule-v0.1.0-darwin-amd64.tar.gz
      sha256: 10eb8a10bf27f810d95c86b01336577ad74e3362f9cd3411abe89872c9a19a4b
      bin: kubectl-capsule
    - selector:
        matchLabels:
          os: darwin
          arch: arm64
      uri: https://github.example/OWNER/capsule-gitops/releases/download/v0.1.0/kubectl-capsule-v0.1.0-darwin-arm64.tar.gz
      sha256: 2e60a9b1530894d11a02555556fb02e879d43aa00a50cd3c9a58022565028098
      bin: kubectl-capsule
    - selector:
        matchLabels:
          os: windows
          arch: amd64
      uri: https://github.example/OWNER/capsule-gitops/releases/download/v0.1.0/kubectl-capsule-v0.1.0-windows-amd64.tar.gz
      sha256: 08556ca36b5889b9aa93df068b02806569b1c9fe8e6f63af8e83d4d1ee045586
      bin: kubectl-capsule.exe
