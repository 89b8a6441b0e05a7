# Lints each pull request, and tells its reviewers what it means.
name: Tenants
on: pull_request

permissions:
  contents: read
  pull-requests: write

concurrency:
  group: tenants-${{ github.event.pull_request.number }}
  cancel-in-progress: true

env:
  # The folder of the tenants in this repository.
  TENANTS: .

jobs:
  plan:
    runs-on: ubuntu-latest
    steps:
      # Set both variables under Settings > Secrets and variables > Actions. Use the release that Argo CD runs.
      - uses: actions/checkout@v4
        with:
          repository: ${{ vars.CAPSULE_GITOPS_REPOSITORY }}
          ref: ${{ vars.CAPSULE_GITOPS_REF }}
          path: tool
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Install kubectl-capsule
        working-directory: tool
        run: |
          if [ ! -f cmd/kubectl-capsule.ts ]; then
            echo "::error::Set the variable CAPSULE_GITOPS_REPOSITORY to the OWNER/NAME of capsule-gitops"
            exit 1
          fi
          npm ci --ignore-scripts
          npm run build
          mkdir "$RUNNER_TEMP/bin"
          ln -s "$PWD/dist/kubectl-capsule.js" "$RUNNER_TEMP/bin/kubectl-capsule"
          echo "$RUNNER_TEMP/bin" >> "$GITHUB_PATH"

      # This is the pull request merged into its base, so the first parent is what the cluster has.
      - uses: actions/checkout@v4
        with:
          path: repository
          fetch-depth: 2
          persist-credentials: false

      - name: Lint
        working-directory: repository
        run: kubectl-capsule lint "$TENANTS" -o github

      - name: Plan
        working-directory: repository
        run: |
          plan="$RUNNER_TEMP/plan.md"
          # Lint has passed, so a failure here lies in the base. It must not block the pull request that mends it.
          if ! kubectl-capsule plan "$TENANTS" --from HEAD^1 -o markdown > "$plan"; then
            printf '## Tenant plan\n\n⚠️ There is no plan: the base could not be read. See the log, and review the files.\n' > "$plan"
          fi
          cat "$plan" >> "$GITHUB_STEP_SUMMARY"

      # A fork's token cannot write, so its plan stands in the summary of the run only.
      - name: Comment
        if: github.event.pull_request.head.repo.full_name == github.repository
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
          NUMBER: ${{ github.event.pull_request.number }}
        run: |
          plan="$RUNNER_TEMP/plan.md"
          if [ "$(wc -c < "$plan")" -gt 65000 ]; then
            run="$GITHUB_SERVER_URL/$GITHUB_REPOSITORY/actions/runs/$GITHUB_RUN_ID"
            printf '## Tenant plan\n\nToo long for a comment: see [the summary of the run](%s).\n' "$run" > "$plan"
          fi
          ours='.[] | select(.user.login == "github-actions[bot]" and (.body | startswith("## Tenant plan"))) | .id'
          earlier=$(gh api --paginate "repos/$GH_REPO/issues/$NUMBER/comments" --jq "$ours" | tail -n 1)
          if [ -n "$earlier" ]; then
            gh api --silent --method PATCH "repos/$GH_REPO/issues/comments/$earlier" --field "body=@$plan"
          else
            gh pr comment "$NUMBER" --body-file "$plan"
          fi
