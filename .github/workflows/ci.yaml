name: CI
on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      # The oldest that package.json allows.
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - uses: actions/setup-go@v5
        with:
          go-version-file: test/control-plane/go.mod
          cache: false

      # Building it takes minutes, so it is saved before the tests, which may fail.
      - id: control-plane
        uses: actions/cache/restore@v4
        with:
          path: ~/.cache/capsule-gitops/control-plane-*
          key: control-plane-${{ runner.os }}-${{ runner.arch }}-${{ hashFiles('test/control-plane/go.*', 'test/control-plane/build.ts') }}
      - if: steps.control-plane.outputs.cache-hit != 'true'
        run: node scripts/install.js && npx tsx test/control-plane/build.ts
      - if: steps.control-plane.outputs.cache-hit != 'true'
        uses: actions/cache/save@v4
        with:
          path: ~/.cache/capsule-gitops/control-plane-*
          key: ${{ steps.control-plane.outputs.cache-primary-key }}

      - run: .ci/run

      # A runner cannot hold the node of test:node, so .ci/run skips those tests. They run here, on the real base images.
      - name: Install kind, in a release that starts Kubernetes 1.36
        run: |
          GOBIN="$RUNNER_TEMP/bin" go install sigs.k8s.io/kind@v0.32.0
          echo "$RUNNER_TEMP/bin" >> "$GITHUB_PATH"
      - run: npm run test:node -- --kind
