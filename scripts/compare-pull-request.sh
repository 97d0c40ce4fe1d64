#!/usr/bin/env bash
# Compares the working tree with the base of a pull request, and prints the summary as Markdown:
#
#   DESCRIPTION=... scripts/compare-pull-request.sh BASE [FLAG of slpbench compare...]
#
# Lines such as these in DESCRIPTION become --accept and --only:
#
#   slpbench-accept: ben-or-tiwari
#   slpbench-only: paper-*
#
# An undecided comparison passes, since shared runners are noisy, but its summary says so. Add
# --fail-on undecided to make it fail.
set -euo pipefail

flags=()
while IFS= read -r line; do
    if [[ ${line%$'\r'} =~ ^slpbench-(accept|only):\ *(.*[^ ])\ *$ ]]; then
        flags+=("--${BASH_REMATCH[1]}=${BASH_REMATCH[2]}")
    fi
done <<<"${DESCRIPTION:-}"
exec "$(dirname "$0")/compare-revision.sh" "${1:-}" --markdown - --fail-on regression "${flags[@]}" "${@:2}"
