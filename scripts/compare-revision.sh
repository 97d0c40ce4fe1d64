#!/usr/bin/env bash
# Builds a git revision and the working tree, and compares them:
#
#   scripts/compare-revision.sh REVISION [CONFIG...] [-o DIR] [FLAG of slpbench compare...]
#
# The default config is REVISION's own `ci` set, so that the workload stays fixed while bisecting.
# Exits 0 with no regression, 1 with one, and 125 if that is undecided or either side cannot be built,
# which is what `git bisect run` expects. Builds and results are kept in build/revisions/.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

explain_missing_revision() {
    if [[ ! -e $root/.git ]]; then
        say "This is not a git checkout. Clone it, or build both versions and use slpbench compare --against."
    elif [[ -n $1 && $(git -C "$root" rev-parse --is-shallow-repository) == true ]]; then
        say "This clone is shallow, and lacks '$1'. Run git fetch --unshallow, or check out with fetch-depth: 0."
    else
        say "Usage: scripts/compare-revision.sh REVISION [CONFIG...] [FLAG...]; '$1' is not a revision."
    fi
}

main() {
    local commit status=0 configs=() strict=() kept=$root/build/revisions
    if [[ ! -e $root/.git ]] ||
        ! commit=$(git -C "$root" rev-parse --verify --quiet --end-of-options "${1:-}^{commit}"); then
        explain_missing_revision "${1:-}"
        # Above 127, so that a bisection stops.
        exit 128
    fi
    shift
    local old=$kept/$commit
    require "${build_needs[@]}" || exit 128
    if [[ ! -x $old/build/slpbench ]]; then
        say "Building $commit"
        # Any other status of a full disk would tell a bisection that this commit is bad.
        mkdir -p "$old/source" || exit 125
        git -C "$root" archive "$commit" | tar -x -C "$old/source" || exit 125
        build_tree "$old/source" "$old/build" slpbench -DSLPI_COMMIT="$commit" || exit 125
    fi
    build build/revisions/working slpbench || exit 125
    [[ $# -gt 0 && $1 != -* ]] || configs=("$old/source/configs/ci")
    # While bisecting, the working tree may be of a release that has no such flag, and says it in words.
    [[ $("$kept/working/slpbench" compare --help) != *--fail-on* ]] || strict=(--fail-on undecided)
    "$kept/working/slpbench" compare --against "$old/build/slpbench" -o "$kept/comparison" \
        "${strict[@]}" "${configs[@]}" "$@" | tee "$kept/verdicts" || status=$?
    if ((status == 0 && ${#strict[@]} == 0)) && grep -q '^inconclusive' "$kept/verdicts"; then
        status=4
    fi
    exit $((status == 0 ? 0 : status == 3 ? 1 : 125))
}

main "$@"
