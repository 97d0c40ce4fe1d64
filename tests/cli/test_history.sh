# shellcheck shell=bash
# history. Times here are written in, never measured.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

# Folders run01 and on, as if of so many commits in a row.
make_runs() {
    twins
    sed -i '/T=[48] /d' base/results.csv
    for number in $(seq -w 01 "$1"); do
        cp -r base "run$number"
        edit_manifest "run$number" ".commit = \"c0ffee$number\" | .commit_time = 1$number"
    done
}

test_a_step_is_marked_in_whatever_order_commits_arrive() {
    make_runs 08
    for run in run0[5-8]; do
        slow_down "$run"
    done
    exits 0 slpbench history run03 run01 run04 -o history
    lacks out mpolysi
    exits 0 slpbench history run08 run02 run06 run05 run07 -o history
    has out '^c0ffee05 .*mpolysi.* \+100% in term_test'
    same "$(grep -c c0ffee out)" 1
    xmllint --noout history/figures/*.svg
}

test_git_orders_commits_whose_manifests_cannot() {
    make_runs 03
    git init --quiet .
    for run in run0?; do
        commit_all "$run"
        edit_manifest "$run" ".commit = \"$(git rev-parse HEAD)\" | del(.commit_time)"
    done
    exits 0 slpbench history run03 run01 run02 -o history
    same "$(tail -n +2 history/history.csv | cut -d, -f1 | uniq)" "$(git rev-list --reverse HEAD)"
    rm -rf .git
    exits 0 slpbench history -o history
    has err 'stay in the order'
}

test_a_benchmark_that_starts_to_fail_is_shown() {
    make_runs 04
    change_column run02 mpolysi status '"timeout"'
    change_column run03 mpolysi status '"timeout"'
    exits 0 slpbench history run0? -o history
    has out '^c0ffee02 .*mpolysi.* starts to fail: timeout'
    has out '^c0ffee04 .*mpolysi.* works again'
    same "$(grep -c c0ffee out)" 2
    cp out first
    exits 0 slpbench history -o history
    cmp out first
}

test_slow_drift_is_found() {
    make_runs 15
    for number in $(seq -w 01 15); do
        slow_down "run$number" "0.01 * (1.03 ** ($((10#$number)) - 1) - 1)"
        # Noise that goes nowhere.
        change_column "run$number" mcmulpoly total_s "float(x) * (1 + 0.02 * ($((10#$number * 7 % 5))))"
    done
    exits 0 slpbench history run?? -o history
    has out '^c0ffee15 .*mpolysi.* drift of \+51% in term_test, since c0ffee01'
    lacks out mcmulpoly
}

test_another_timing_is_no_speed_up() {
    make_runs 02
    change_column run01 mpolysi timing '"cold"'
    slow_down run01
    exits 0 slpbench history run0? -o history
    has out 'mpolysi.* other timing'
    lacks out %
}

run_tests
