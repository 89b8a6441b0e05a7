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
      sha256: 9cad79ea3887014f7ba22c2ec7fed51ea5ab318bfbf3c91727e92f6bf8dc6ebb
      bin: kubectl-capsule
    - selector:
        matchLabels:
          os: linux
          arch: arm64
      uri: https://github.example/OWNER/capsule-gitops/releases/download/v0.1.0/kubectl-capsule-v0.1.0-linux-arm64.tar.gz
      sha256: 9f65c1ad97edeffa2b3429eaf11a101f26045ee249ba5c0e031ffb90d31f8e9f
      bin: kubectl-capsule
    - selector:
        matchLabels:
          os: darwin
          arch: amd64
      uri: https://github.example/OWNER/capsule-gitops/releases/download/v0.1.0/kubectl-capsule-v0.1.0-darwin-amd64.tar.gz
      sha256: eea6f34213f4b0b73ff5686d6217b4171dd0091718bc0a84e3b4b628a97c174a
      bin: kubectl-capsule
    - selector:
        matchLabels:
          os: darwin
          arch: arm64
      uri: https://github.example/OWNER/capsule-gitops/releases/download/v0.1.0/kubectl-capsule-v0.1.0-darwin-arm64.tar.gz
      sha256: b16dc570986d59bd5f06ca4985cce9f0b4124e2d387759da5b15e42bc169cca8
      bin: kubectl-capsule
    - selector:
        matchLabels:
          os: windows
          arch: amd64
      uri: https://github.example/OWNER/capsule-gitops/releases/download/v0.1.0/kubectl-capsule-v0.1.0-windows-amd64.tar.gz
      sha256: a80deeb9c76de9563d6d06ed966085568d27343dca302750994e3ba1eb675c72
      bin: kubectl-capsule.exe
