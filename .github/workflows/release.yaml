# Publishes the executables, the npm tarball, the krew manifest and the image for a tag vX.Y.Z.
name: Release
on:
  push:
    tags: ['v*']

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  version:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - name: The tag is the version in package.json
        run: |
          version="v$(jq -r .version package.json)"
          if [ "$GITHUB_REF_NAME" != "$version" ]; then
            echo "::error::The tag is $GITHUB_REF_NAME, but package.json says $version"
            exit 1
          fi

  test:
    needs: version
    uses: ./.github/workflows/ci.yaml

  # Each on its own platform: only there does it get a code cache and Apple's codesign, and only there can it run.
  executables:
    needs: version
    strategy:
      matrix:
        include:
          - {platform: linux-amd64, runner: ubuntu-24.04}
          - {platform: linux-arm64, runner: ubuntu-24.04-arm}
          - {platform: darwin-amd64, runner: macos-15-intel}
          - {platform: darwin-arm64, runner: macos-15}
          - {platform: windows-amd64, runner: windows-2025}
    runs-on: ${{ matrix.runner }}
    env:
      PLATFORM: ${{ matrix.platform }}
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - name: Build, sign ad hoc on macOS, and archive
        run: npm run release -- --platform "$PLATFORM"
      - name: Run what the archive holds
        run: |
          mkdir unpacked
          tar -xzf release/*.tar.gz -C unpacked
          if [ "$RUNNER_OS" = macOS ]; then codesign --verify --verbose unpacked/kubectl-capsule; fi
          unpacked/kubectl-capsule render examples > /dev/null
      - uses: actions/upload-artifact@v4
        with:
          name: archive-${{ matrix.platform }}
          path: release/*.tar.gz
          if-no-files-found: error

  image:
    needs: [test, executables]
    runs-on: ubuntu-24.04
    permissions:
      contents: read
      packages: write
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: docker/setup-qemu-action@v3
      - uses: docker/setup-buildx-action@v3
      - uses: docker/login-action@v3
        with:
          registry: ghcr.io
          username: ${{ github.actor }}
          password: ${{ github.token }}
      - name: Build and push
        run: |
          docker buildx build --push --file plugin/Dockerfile --platform linux/amd64,linux/arm64 \
            --tag "ghcr.io/${GITHUB_REPOSITORY,,}:${GITHUB_REF_NAME#v}" \
            --label "org.opencontainers.image.source=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" .

  publish:
    needs: image
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - uses: actions/download-artifact@v4
        with:
          pattern: archive-*
          merge-multiple: true
          path: release
      - name: Sum the archives, and pack for npm
        run: |
          npm run release -- --manifest-only
          npm pack --pack-destination release
      - name: Publish
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          flags=(--verify-tag --generate-notes)
          if [[ "$GITHUB_REF_NAME" == *-* ]]; then flags+=(--prerelease); fi
          gh release create "$GITHUB_REF_NAME" release/* "${flags[@]}"
      # A protected branch refuses this. The release is out by then, with the same file as capsule.yaml.
      - name: Rewrite krew-manifest.yaml on the default branch
        if: ${{ !contains(github.ref_name, '-') }}
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          file="repos/$GITHUB_REPOSITORY/contents/krew-manifest.yaml"
          gh api --silent --method PUT "$file" \
            --raw-field "message=Point the krew manifest at $GITHUB_REF_NAME" \
            --raw-field "content=$(base64 -w0 krew-manifest.yaml)" \
            --raw-field "sha=$(gh api "$file" --jq .sha)"
