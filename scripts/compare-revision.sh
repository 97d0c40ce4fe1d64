#!/usr/bin/env bash
# Builds a git revision and the working tree, and compares them:
#
#   scripts/compare-revision.sh REVISION [CONFIG...] [-o DIR] [FLAG of slpbench compare...]
#
# The default config is REVISION's own `ci` set, so that the workload stays fixed while bisecting.
# Exits 0 with no regression, 1 with one, and 125 if either side cannot be built or compared, which
# is what `git bisect run` expects. Builds and results are kept in build/revisions/.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

main() {
    local commit status=0 configs=() kept=$root/build/revisions
    if ! commit=$(git -C "$root" rev-parse --verify --quiet --end-of-options "${1:-}^{commit}"); then
        say "Usage: scripts/compare-revision.sh REVISION [CONFIG...] [FLAG...]; '${1:-}' is not a revision."
        # Above 127, so that a bisection stops.
        exit 128
    fi
    shift
    local old=$kept/$commit
    require "${build_needs[@]}" || exit 128
    if [[ ! -x $old/build/slpbench ]]; then
        say "Building $commit"
        mkdir -p "$old/source"
        git -C "$root" archive "$commit" | tar -x -C "$old/source"
        build_tree "$old/source" "$old/build" slpbench -DSLPI_COMMIT="$commit" || exit 125
    fi
    build build/revisions/working slpbench || exit 125
    [[ $# -gt 0 && $1 != -* ]] || configs=("$old/source/configs/ci")
    "$kept/working/slpbench" compare --against "$old/build/slpbench" -o "$kept/comparison" \
        "${configs[@]}" "$@" || status=$?
    exit $((status == 0 ? 0 : status == 3 ? 1 : 125))
}

main "$@"
