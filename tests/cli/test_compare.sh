# shellcheck shell=bash
# compare and export. Times here are written in, never measured.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

# The project's own gate. After a change that is meant, run scripts/refresh-baseline.sh.
test_counters_are_those_of_the_baseline() {
    exits 0 slpbench run "$root/data/baseline.json" -o now
    exits 0 slpbench compare "$root/data/baseline" now --no-times --no-memory --strict
    # The rings that an algorithm does not take are all that is not measured.
    local unsupported
    unsupported=$(cells now status | grep -c unsupported)
    same "$(tail -n 1 out)" "Undecided: $unsupported not measured, $(cells now status | grep -c ok) same."
    same "$(grep -c '^not measured .* unsupported in both' out)" "$unsupported"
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
    has out '^counts up .*mcmulpoly.* counters'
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

test_an_undecided_comparison_says_so() {
    twins
    # 13% slower, with a scatter that hides it.
    change_column new mpolysi total_s '0.0113 * [0.8, 1, 1.25][int(row["instance"])]'
    exits 0 slpbench compare base new
    has out '^Undecided: 3 inconclusive, 3 same'
    has out 'geometric mean over 6 benchmarks: \+6\.[23]%'
    exits 4 slpbench compare base new --fail-on undecided
    exits 0 slpbench compare base new --fail-on undecided --only mcmulpoly
    has out '^No regression: 3 same'
    exits 2 slpbench compare base new --fail-on sometimes
    exits 4 slpbench compare base new --fail-on undecided --only mcmulpoly --only mpolsyi
    exits 2 slpbench compare base new --only nothing
    has out 'only "nothing" names no benchmark'
}

test_the_least_effect_can_be_set() {
    twins
    change_column new mpolysi total_s 'float(x) * 1.13'
    exits 0 slpbench compare base new
    exits 3 slpbench compare base new --min-effect 10
}

test_time_outs_on_both_sides_compare_nothing() {
    twins
    for folder in base new; do
        change_column $folder mpolysi status '"timeout"'
    done
    exits 4 slpbench compare base new --fail-on undecided
    has out '^Undecided: 3 not measured'
    for folder in base new; do
        change_column $folder mcmulpoly status '"timeout"'
    done
    exits 2 slpbench compare base new
    has out '^Nothing could be compared'
}

test_trials_that_both_sides_lack_are_counted() {
    twins
    sed -i '6,$d' base/results.csv new/results.csv
    exits 4 slpbench compare base new --no-times --fail-on undecided --markdown summary.md
    has out '^14 of 18 planned trials are missing from new'
    has summary.md '14 of 18 planned trials are missing from base'
    exits 0 slpbench reproduce base
    has out '^14 of 18 planned'
}

test_peak_memory_is_a_signal() {
    twins
    change_column new mpolysi peak_rss_kb 'int(x) + 2048'
    exits 0 slpbench compare base new
    change_column new mpolysi peak_rss_kb 'int(x) * 100'
    exits 3 slpbench compare base new
    has out '^more memory .*mpolysi.* peak [0-9.]+ MB, was'
    exits 0 slpbench compare base new --no-memory
    exits 0 slpbench compare new base
    has out '3 less memory'
    # Only trials with a peak on both sides count.
    change_column new mpolysi peak_rss_kb 'x if row["instance"] == "2" else 0'
    exits 3 slpbench compare base new
    has out '3 more memory'
    # The other instances do not outvote one.
    cp base/results.csv new/
    change_column base mpolysi peak_rss_kb 10240
    change_column new mpolysi peak_rss_kb '[5120, 102400, 10240][int(row["instance"])]'
    exits 3 slpbench compare base new
    same "$(grep -c '^more memory .* peak 100.0 MB, was 10.0, on instance 1$' out)" 3
}

test_an_old_fault_does_not_hide_a_new_one() {
    twins
    change_column base mpolysi status '"wrong" if row["instance"] == "0" else x'
    change_column new mpolysi status '"wrong" if row["instance"] in "02" else x'
    exits 3 slpbench compare base new --accept mpolysi
    same "$(grep -c '^broken .*wrong, was ok' out)" 3
}

test_a_faster_build_with_more_probes_is_named_and_can_be_accepted() {
    twins
    change_column new mpolysi total_s 'float(x) / 5'
    change_column new mpolysi probes 'int(x) + 1'
    exits 3 slpbench compare base new
    has out '^counts up .*mpolysi.* -80.0%.* faster in time'
    lacks out slower
    exits 3 slpbench compare base new --accept 'mpolysi n=2 T=2' --accept polysi
    has out '2 counts up, 3 same, 1 accepted'
    exits 0 slpbench compare base new --accept 'mp*' --markdown -
    same "$(head -n 3 out | xargs)" '### slpbench **No regression: 3 same, 3 accepted.**'
    [[ ! -e - ]]
    change_column new mpolysi digest '"x0000000000000000"'
    exits 3 slpbench compare base new --accept small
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
    exits 0 slpbench compare --against "$build/faulty_slpbench" small.json -o some --no-times --only T=4
    same "$(cells some/new T | uniq -c | xargs)" '6 4'
    has out '^No regression: 2 same'
    exits 2 slpbench compare --against /bin/true small.json -o nothing
}

test_exports() {
    twins
    slpbench export base --format bencher | jq -e 'length == 6 and
        all(.[]; .latency.value > 9e6 and .latency.value < 11e6 and .probes.value > 0)' >/dev/null
    slpbench export base --format github | jq -e '([.[].name] | length == (unique | length)) and
        all(.[]; (.value | type) == "number" and .unit) and (.[0].value | round) == 10' >/dev/null
}

test_rounded_counts_are_not_judged() {
    twins
    change_column new mpolysi probe_modulus_sum '"1.23457E+11"'
    exits 0 slpbench compare base new
    has out 'Counters are not judged'
    exits 2 slpbench reproduce new
    has err 'have been rounded'
}

# tool_run FOLDER [COMMAND] runs expand on one program, beside an entrant with that command.
tool_run() {
    echo '(x + 1)^2' >square.slp
    jq -n '{name: "gate", family: "file", sweep: {file: "square.slp"}, instances: 1,
        algorithms: (["expand"] + if $ARGS.positional == [] then [] else [{label: "tool", command: $ARGS.positional}] end)}' \
        --args "${@:2}" >"$1.json"
    slpbench run "$1.json" -o "$1" >/dev/null 2>&1 || [[ $? == 1 ]]
}

test_a_failure_on_the_new_side_never_passes() {
    tool_run plain
    tool_run absent ./not-built
    tool_run crash false
    tool_run wrong echo x1
    tool_run right echo 'x1^2 + 2*x1 + 1'
    local base new status verdict accepted
    while read -r base new status accepted verdict; do
        exits "$status" slpbench compare "$base" "$new" --no-times --no-memory --fail-on undecided
        same "$(tail -n 1 out)" "$verdict"
        exits "$accepted" slpbench compare "$base" "$new" --no-times --no-memory --fail-on undecided --accept tool
    done <<'END'
absent absent 4 0 Undecided: 1 not measured, 1 same.
plain absent 4 0 Undecided: 1 not measured, 1 same.
crash crash 3 0 Regression: 1 broken, 1 same.
plain crash 3 0 Regression: 1 broken, 1 same.
wrong wrong 3 3 Regression: 1 broken, 1 same.
plain wrong 3 3 Regression: 1 broken, 1 same.
right wrong 3 3 Regression: 1 broken, 1 same.
plain right 0 0 No regression: 1 new, 1 same.
right right 0 0 No regression: 2 same.
END
    exits 3 slpbench compare crash crash --only tool
    has out '^broken .* crash in both'
    exits 2 slpbench compare plain absent --no-times --no-memory --strict
}

test_a_crash_where_it_worked_cannot_be_accepted() {
    twins
    change_column new mpolysi status '"crash" if row["instance"] == "1" else x'
    exits 3 slpbench compare base new --accept mpolysi
    same "$(grep -c '^broken .* crash, was ok' out)" 3
    exits 0 slpbench compare new base --fail-on undecided
    same "$(grep -c '^same .* ok, was crash' out)" 3
    # A failure of another kind is no recovery.
    change_column base mpolysi status '"timeout" if row["instance"] == "1" else x'
    exits 4 slpbench compare new base --fail-on undecided
    same "$(grep -c '^not measured .* timeout, was crash' out)" 3
}

test_misses_within_mu_are_no_regression() {
    echo '{"name": "mc", "algorithms": [{"name": "mcmulpoly", "mu": 0.25}], "sweep": {"T": 2, "D": 9}, "instances": 40,
           "timing": "cold"}' >mc.json
    slpbench run mc.json -o base >/dev/null
    change_column base '*' status '"ok"'
    cp -r base new
    change_column new '*' status '"wrong" if int(row["instance"]) < 10 else x'
    exits 0 slpbench compare base new --no-times --fail-on undecided
    has out '^same .* wrong, was ok, within its mu'
    change_column new '*' status '"wrong" if int(row["instance"]) < 30 else x'
    for old in base new; do
        exits 3 slpbench compare $old new --no-times --accept mc
        has out '^broken .* 30 of 40 instances missed, far beyond its mu'
    done
}

test_an_entrant_from_another_machine_is_not_measured() {
    tool_run base echo 'x1^2 + 2*x1 + 1'
    cp -r base new
    edit_manifest new '.cpu = "Other CPU"'
    exits 4 slpbench compare base new --only tool --fail-on undecided
    has out '^not measured .* no counts to stand in for its time'
}

test_a_folder_whose_plan_is_unknown_is_undecided() {
    twins
    rm new/manifest.json
    exits 4 slpbench compare base new --no-times --fail-on undecided
    has out 'Missing trials cannot be counted'
}

test_one_slow_instance_is_named() {
    echo '{"name": "e", "algorithms": ["mpolysi"], "sweep": {"T": 2, "D": 9}, "instances": 5, "repeats": 2}' >five.json
    slpbench run five.json -o base >/dev/null
    calm base
    change_column base '*' total_s 1
    cp -r base new
    local noise='(1 + 0.01 * (int(row["instance"]) % 3 - 1) * int(row["repeat"]))'
    change_column new '*' total_s "$noise * (10 if row['instance'] == '1' else 1)"
    exits 3 slpbench compare base new
    has out '^slower .* 1 s +10 s +\+900\.0% .* instance 1; 1 of 5 instances is slower'
    # The fifth root of 10.
    has out 'geometric mean over 1 benchmark: \+58\.[23]%'
    # Where the repeats disagree, it is noise.
    change_column new '*' total_s "$noise * (10 if row['instance'] + row['repeat'] == '10' else 1)"
    exits 0 slpbench compare base new --fail-on undecided
    # With one repeat, nobody can tell.
    change_column new '*' disturbed "int(row['repeat'])"
    exits 4 slpbench compare base new --fail-on undecided
    has out '^inconclusive .* instance 1 may be slower \(\+900%\)'
}

test_disturbed_rows_decide_nothing() {
    twins
    change_column new mpolysi disturbed 1
    for factor in 30 1e-3; do
        change_column new mpolysi total_s "float(x) * $factor"
        exits 4 slpbench compare base new --fail-on undecided
        same "$(grep -c '^inconclusive .*mpolysi.* instance 0 was disturbed in every repeat' out)" 3
        has out 'geometric mean over 3 benchmarks: \+0\.0%'
        exits 4 slpbench compare new base --fail-on undecided
    done
    # The instances that were timed can show a slowdown, but not its absence.
    cp base/results.csv new/
    change_column new mpolysi disturbed 'int(row["instance"] == "2")'
    exits 4 slpbench compare base new --fail-on undecided
    same "$(grep -c 'instance 2 was disturbed' out)" 3
    change_column new mpolysi total_s 'float(x) * 2'
    exits 3 slpbench compare base new
    # Counts are exact whatever the load.
    change_column new mcmulpoly disturbed 1
    change_column new mcmulpoly probes 'int(x) + 1'
    exits 3 slpbench compare base new --only mcmulpoly
    change_column new mcmulpoly status '"timeout"'
    exits 2 slpbench compare base new --only mcmulpoly
    has out 'timeout, was ok, while disturbed'
}

# The locator's reason is the list of cores that it may run on.
test_both_sides_of_a_round_share_one_core() {
    one_config locator 2
    exits 2 faulty_slpbench compare --against "$build/faulty_slpbench" one.json -o pinned --no-times
    same "$(cells pinned/base instance reason)" "$(cells pinned/new instance reason)"
    same "$(cells pinned/new reason | grep -cE '^cores_[0-9]+$')" 2
    same "$(cells pinned/new reason | uniq | wc -l)" $(($(nproc) > 1 ? 2 : 1))
    jq '.algorithms = [{name: "locator", threads: 2}]' one.json >threads.json
    exits 2 faulty_slpbench compare --against "$build/faulty_slpbench" threads.json -o free --no-times
    faulty_slpbench run one.json -o plain >/dev/null
    same "$(cells free/new reason)" "$(cells plain reason)"
}

test_reproduce_adds_up_only_the_times_that_both_sides_have() {
    twins
    change_column base '*' total_s 1
    change_column base mpolysi disturbed 'int(row["T"] != "2")'
    exits 0 slpbench reproduce base -o again
    local new
    new=$(cells again variant T disturbed | grep -c '^mpolysi 2 0$' || true)
    same "$(awk '$1 == "small" && $2 == "mpolysi" {print $3}' out)" "${new#0}"
}

run_tests
