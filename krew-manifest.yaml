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
      sha256: 2e525f160d22d68024a6237a7bdea913cce3a74c5c9d7884c66667ebdc5a50b4
      bin: kubectl-capsule
    - selector:
        matchLabels:
          os: linux
          arch: arm64
      uri: https://github.example/OWNER/capsule-gitops/releases/download/v0.1.0/kubectl-capsule-v0.1.0-linux-arm64.tar.gz
      sha256: de31121263857cc99cdbbe3bd76a83099860dbfef629da715ad9cd40c4767793
      bin: kubectl-capsule
    - selector:
        matchLabels:
          os: darwin
          arch: amd64
      uri: https://github.example/OWNER/capsule-gitops/releases/download/v0.1.0/kubectl-capsule-v0.1.0-darwin-amd64.tar.gz
      sha256: 9a7918e029991985ef0fde703b53b2d29a6cae0f9cc186dc29adbf54688904ac
      bin: kubectl-capsule
    - selector:
        matchLabels:
          os: darwin
          arch: arm64
      uri: https://github.example/OWNER/capsule-gitops/releases/download/v0.1.0/kubectl-capsule-v0.1.0-darwin-arm64.tar.gz
      sha256: 57ba74f6fef0b7b42afc875ce70013ec5641aa3b8c7abb3ff06f4669cdd6e170
      bin: kubectl-capsule
    - selector:
        matchLabels:
          os: windows
          arch: amd64
      uri: https://github.example/OWNER/capsule-gitops/releases/download/v0.1.0/kubectl-capsule-v0.1.0-windows-amd64.tar.gz
      sha256: f66443e8c9137a86190cacfcd4e80b389ae9131856f465a8d048a1f901eea3e9
      bin: kubectl-capsule.exe
