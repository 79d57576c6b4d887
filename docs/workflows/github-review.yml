# Copy to .github/workflows/. It needs no credentials and no way to the instance.
name: HBase review
on: pull_request
permissions:
  contents: read
  pull-requests: write
jobs:
  review:
    runs-on: ubuntu-latest
    env:
      BASE: origin/${{ github.base_ref }}
      STACK: production
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - name: Write the report
        run: npx apsaradb-hbase review --base "$BASE" --stack "$STACK" --format markdown > "$RUNNER_TEMP/review.md" || test $? = 1
      - run: cat "$RUNNER_TEMP/review.md" >> "$GITHUB_STEP_SUMMARY"
      - name: Post it, or update the comment with the same marker
        # A fork's pull request gets no token that may comment.
        if: github.event.pull_request.head.repo.full_name == github.repository
        env:
          GH_TOKEN: ${{ github.token }}
          ISSUES: repos/${{ github.repository }}/issues
          NUMBER: ${{ github.event.number }}
        run: |
          MARKER=$(head -n 1 "$RUNNER_TEMP/review.md") && export MARKER
          id=$(gh api --paginate "$ISSUES/$NUMBER/comments" \
            --jq '.[] | select(.user.type == "Bot" and (.body | startswith(env.MARKER))) | .id' | tail -n 1)
          if [ -n "$id" ]; then
            gh api --silent --method PATCH "$ISSUES/comments/$id" --field "body=@$RUNNER_TEMP/review.md"
          else
            gh api --silent "$ISSUES/$NUMBER/comments" --field "body=@$RUNNER_TEMP/review.md"
          fi
      - name: Annotate the lines, and fail if the change is blocked
        run: npx apsaradb-hbase review --base "$BASE" --stack "$STACK" --format github
