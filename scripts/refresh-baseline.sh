#!/usr/bin/env bash
# Records the counters that CI gates on. Run it, and commit data/baseline/, after a change that is
# meant to alter them.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

require "${build_needs[@]}"
build build slpbench
# On the same disk, so that the files are replaced whole.
scratch=$(mktemp -d "$root/data/baseline.XXXXXX")
trap 'rm -rf "$scratch"' EXIT
"$root/build/slpbench" run "$root/data/baseline.json" -o "$scratch"
mkdir -p "$root/data/baseline"
mv "$scratch/results.csv" "$scratch/manifest.json" "$root/data/baseline/"
