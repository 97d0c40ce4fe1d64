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
    needs gnuplot-nox libxml2-utils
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
    needs git
    skip_drawing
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
    skip_drawing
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
    skip_drawing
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
    skip_drawing
    make_runs 02
    change_column run01 mpolysi timing '"cold"'
    slow_down run01
    exits 0 slpbench history run0? -o history
    has out 'mpolysi.* other timing'
    lacks out %
}

test_a_disturbed_entry_neither_makes_a_step_nor_hides_one() {
    skip_drawing
    make_runs 07
    for run in run0?; do
        change_column "$run" mcmulpoly total_s '[0.001, 0.01, 0.1][int(row["instance"])]'
    done
    for run in run0[4-7]; do
        slow_down "$run"
    done
    change_column run04 mpolysi disturbed 1
    for run in run0[5-7]; do
        change_column "$run" mcmulpoly disturbed 'int(row["instance"] == "2")'
    done
    exits 0 slpbench history run0? -o history
    same "$(grep c0ffee out | sed -E 's/ +small: ([a-z]+) .* over Z +/ \1 /')" 'c0ffee04 mpolysi not timed
c0ffee05 mpolysi +100% in term_test
c0ffee05 mcmulpoly not timed
c0ffee06 mcmulpoly not timed
c0ffee07 mcmulpoly not timed'
}

test_disturbed_repeats_are_no_part_of_the_noise() {
    skip_drawing
    small_config
    jq '.repeats = 3 | .algorithms = ["mpolysi"] | .sweep.T = 2' small.json >repeated.json
    slpbench run repeated.json -o results >/dev/null
    change_column results mpolysi total_s '[1, 50, 1.25][int(row["repeat"])]'
    change_column results mpolysi disturbed 'int(row["repeat"] == "1")'
    exits 0 slpbench history results -o history
    # The second is log(1.25).
    same "$(tail -n 1 history/history.csv | cut -d, -f6,7)" 1.125,0.2231
}

test_one_wrong_answer_or_a_failure_from_the_start_is_shown() {
    skip_drawing
    make_runs 02
    change_column run02 mpolysi status '"wrong" if row["instance"] == "1" else x'
    change_column run02 mcmulpoly status '"wrong" if row["instance"] == "1" else x'
    exits 0 slpbench history run0? -o history
    has out '^c0ffee02 .*mpolysi.* starts to fail: wrong'
    lacks out 'mcmulpoly.* fail'
    exits 0 slpbench history run02 -o alone
    has out '^c0ffee02 .*mpolysi.* fails: wrong'
}

test_an_absent_count_is_no_change() {
    skip_drawing
    make_runs 02
    for run in run0?; do
        change_column "$run" mpolysi probes '""'
    done
    slow_down run02
    exits 0 slpbench history run0? -o history
    has out '^c0ffee02 .*mpolysi.* \+100% in term_test'
}

test_export_history_and_fit_tell_of_missing_trials() {
    skip_drawing
    echo '{"algorithms": ["peel"], "sweep": {"T": [2, 3], "D": 9}, "instances": 3}' >c.json
    slpbench run c.json -o results >/dev/null
    exits 0 slpbench export results --format github
    lacks err missing
    sed -i '$d' results/results.csv
    for words in 'export results --format github' 'history results -o history' 'fit results'; do
        read -r -a words <<<"$words"
        exits 0 slpbench "${words[@]}"
        has err '1 of 6 planned trials are missing from results'
    done
}

test_steps_are_sought_in_each_instances_fastest_repeat() {
    skip_drawing
    echo '{"algorithms": ["peel"], "sweep": {"T": 2, "D": 9}, "instances": 2, "repeats": 3}' >c.json
    slpbench run c.json -o results >/dev/null
    change_column results peel total_s '[[5, 2, 3], [1, 9, 8]][int(row["instance"])][int(row["repeat"])]'
    change_column results peel disturbed 'int(row["total_s"] == "1")'
    exits 0 slpbench history results -o history
    same "$(tail -n 1 history/history.csv | cut -d, -f6,23)" 5.75,5
}

run_tests
