# shellcheck shell=bash
# What each release wrote must open, whole, in this one. The folders in tests/stored/ are never
# written again.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

test_every_row_is_kept() {
    for stored in "$root"/tests/stored/version-*; do
        exits 0 slpbench merge "$stored" -o "${stored##*/}"
        has out ' 0 missing'
        same "$(exact_rows "${stored##*/}")" "$(exact_rows "$stored")"
        same "$(cells "${stored##*/}" total_s recover_s peak_rss_kb)" "$(cells "$stored" total_s recover_s peak_rss_kb)"
    done
}

# Each trial and its program. The family file has since made det one instruction, so there it is the answer.
instances() {
    cells "$1" point experiment variant ring instance input | sed '/^file=band/d'
    cells "$1" point experiment variant ring instance digest | sed '/^file=band/!d'
}

test_they_reproduce_and_their_configs_run() {
    for stored in "$root"/tests/stored/version-*; do
        exits 0 slpbench reproduce "$stored"
        exits 0 slpbench run "$stored/config.json" -o "${stored##*/}"
        same "$(instances "${stored##*/}")" "$(instances "$stored")"
    done
}

test_they_are_reported_and_their_histories_grow() {
    needs gnuplot-nox
    for stored in "$root"/tests/stored/version-*; do
        cp -r "$stored" .
        exits 0 slpbench plot "${stored##*/}" --only square
        [[ -s ${stored##*/}/figures/square.png ]]
    done
    skip_drawing
    for stored in "$root"/tests/stored/version-*; do
        exits 0 slpbench report "${stored##*/}"
        exits 0 slpbench history "$stored" -o "${stored##*/}/history"
    done
}

test_a_torn_last_line_is_dropped_in_every_version() {
    for stored in "$root"/tests/stored/version-*; do
        cp -r "$stored" .
        truncate --size=-40 "${stored##*/}/results.csv"
        exits 0 slpbench export "${stored##*/}" --format github
        has err 'last line is unfinished'
    done
}

run_tests
