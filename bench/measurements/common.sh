# shellcheck shell=bash
# Sourced by the benchmarks: a build of their own, and a scratch folder.

# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/setup.sh"
export LC_ALL=C

require "${build_needs[@]}" "${run_needs[@]}" jq:command:jq time:command:/usr/bin/time
build build/measurements all -DSLPI_BENCHMARKS=ON
programs=$root/build/measurements
# shellcheck disable=SC2034
slpbench=$programs/slpbench
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# with_columns AWK_PROGRAM FILE: the program can use field("name") and median(list, count).
with_columns() {
    awk -F, '
        function field(name) { return $(columns[name]) }
        function median(list, count,    i, j, moved) {
            for (i = 2; i <= count; i++)
                for (j = i; j > 1 && list[j - 1] > list[j]; j--) {
                    moved = list[j]; list[j] = list[j - 1]; list[j - 1] = moved
                }
            return (list[int((count + 1) / 2)] + list[int(count / 2) + 1]) / 2
        }
        FNR == 1 { for (i = 1; i <= NF; i++) columns[$i] = i; next }
        '"$1" "${@:2}"
}
