# shellcheck shell=bash
# compare, export and history. Times here are written in, never measured.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

# Two folders with the same rows, all of a steady 10 ms.
twins() {
    small_config
    slpbench run small.json -o base >/dev/null
    for variant in mpolysi mcmulpoly; do
        change_column base $variant total_s '0.01 + float(x) % 1e-5'
    done
    cp -r base new
}

slow_down() {
    change_column "$1" mpolysi total_s 'float(x) + 0.01'
    change_column "$1" mpolysi phase_term_test_s 'float(x) + 0.01'
}

edit_manifest() {
    jq "$2" "$1/manifest.json" >manifest.json
    mv manifest.json "$1/"
}

# The project's own gate. After a change that is meant, run scripts/refresh-baseline.sh.
test_counters_are_those_of_the_baseline() {
    exits 0 slpbench run "$root/data/baseline.json" -o now
    exits 0 slpbench compare "$root/data/baseline" now --no-times --strict
    lacks out '^faster'
}

test_stored_folders_still_open_whole() {
    exits 0 slpbench merge "$root/data/reference" -o copy
    has out ' 0 missing'
    same "$(exact_rows copy)" "$(exact_rows "$root/data/reference")"
    for row in 1 400 800; do
        exits 0 slpbench replay copy --row $row
    done
}

test_a_slower_phase_is_named() {
    twins
    exits 0 slpbench compare base new
    has out '^No regression: 6 same'
    slow_down new
    exits 3 slpbench compare base new --markdown summary.md
    same "$(grep -cE '^slower .*mpolysi.* time +term_test' out)" 3
    has summary.md '^\| slower'
    exits 0 slpbench compare new base
    has out '3 faster'
}

test_other_machines_are_judged_by_counters_alone() {
    twins
    slow_down new
    edit_manifest new '.cpu = "Other CPU"'
    exits 0 slpbench compare base new
    has out 'Times are not judged'
    exits 3 slpbench compare base new --force-times
    change_column new mcmulpoly probes 'int(x) + 1'
    exits 3 slpbench compare base new
    has out '^slower .*mcmulpoly.* counters'
}

test_a_worse_status_or_answer_is_a_regression() {
    twins
    change_column new mpolysi status '"timeout"'
    exits 3 slpbench compare base new
    has out 'timeout, was ok'
    cp base/results.csv new/
    change_column new mpolysi digest '"x0000000000000000"'
    exits 3 slpbench compare base new
    has out 'another answer'
}

test_another_workload_is_no_slowdown() {
    twins
    jq '.seed = 2' small.json >other.json
    slpbench run other.json -o other >/dev/null
    slow_down other
    exits 2 slpbench compare base other
    has out '6 different workload'
}

test_two_builds_run_the_same_instances() {
    small_config
    exits 0 slpbench compare --against "$build/faulty_slpbench" small.json -o changes --no-times
    same "$(exact_rows changes/base)" "$(exact_rows changes/new)"
    same "$(cells changes/new status | uniq -c | xargs)" '18 ok'
    has changes/summary.md 'No regression'
    exits 2 slpbench compare --against /bin/true small.json -o nothing
}

test_exports() {
    twins
    slpbench export base --format bencher | jq -e 'length == 6 and
        all(.[]; .latency.value > 9e6 and .latency.value < 11e6 and .probes.value > 0)' >/dev/null
    slpbench export base --format github | jq -e '([.[].name] | length == (unique | length)) and
        all(.[]; (.value | type) == "number" and .unit) and (.[0].value | round) == 10' >/dev/null
}

test_a_history_marks_its_step() {
    twins
    for commit in 1 2 3 4 5 6 7 8; do
        cp -r base "run$commit"
        edit_manifest "run$commit" ".commit = \"c0ffee$commit\" | .created = \"2026-01-0${commit}T00:00:00Z\""
        ((commit < 5)) || slow_down "run$commit"
    done
    exits 0 slpbench history run[1-4] -o history
    lacks out mpolysi
    exits 0 slpbench history run[5-8] -o history
    same "$(grep mpolysi out | grep term_test | grep -c c0ffee5)" 3
    lacks out mcmulpoly
    xmllint --noout history/figures/*.svg
}

run_tests
