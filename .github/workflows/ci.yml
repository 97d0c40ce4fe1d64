name: CI

on:
  push:
    branches: [main]
  pull_request:
    # The description can accept a change, so an edit to it counts.
    types: [opened, synchronize, reopened, edited]

permissions:
  contents: read

jobs:
  tests:
    runs-on: ubuntu-latest
    # The formatter and the linter are those of this release of Debian.
    container: debian:12
    timeout-minutes: 30
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git
      - uses: actions/checkout@v7
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE" && .ci/run

  performance:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - run: sudo apt-get update && sudo apt-get install -y --no-install-recommends valgrind
      - name: Compare with the base of the pull request
        env:
          BASE: ${{ github.event.pull_request.base.sha }}
          DESCRIPTION: ${{ github.event.pull_request.body }}
        run: scripts/compare-pull-request.sh "$BASE" --instructions -o comparison >> "$GITHUB_STEP_SUMMARY"
      - name: Warn if it is undecided
        run: |
          if grep -q '^\*\*Undecided' comparison/summary.md; then
            echo '::warning::The comparison with the base is undecided; see the summary.'
          fi
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: comparison
          path: comparison/
