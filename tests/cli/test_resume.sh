# shellcheck shell=bash
# A run that is broken off, in any way, ends with the rows of an unbroken one.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

unbroken() {
    echo '{"name": "long", "algorithms": ["mpolysi", "mcmulpoly"], "instances": 12,
           "sweep": {"T": [4, 8], "n": 2, "log2_D": 8}}' >long.json
    slpbench run long.json -o unbroken >/dev/null 2>&1
}

resumes() {
    exits 0 slpbench run long.json -o "$1"
    same "$(exact_rows "$1")" "$(exact_rows unbroken)"
}

has_lines() {
    [[ -f $1 ]] && (($(wc -l <"$1") >= $2))
}

has_processes() {
    [[ $(pgrep --count --runstates R,S,D,T --full -- "$1") == "$2" ]]
}

# Job control keeps a background command from ignoring Ctrl-C.
start() {
    set -m
    "$@" >/dev/null 2>&1 &
    set +m
}

start_sleeper() {
    echo '{"algorithms": ["sleeper"], "sweep": {"T": 2, "D": 9}, "timeout_s": 100}' >sleep.json
    start faulty_slpbench run sleep.json -o "$PWD/asleep"
    # The run, its worker and the trial.
    eventually has_processes "$PWD/asleep" 3
}

# The last trial waits for the file `go`, so that a run cannot end before its signal.
unending() {
    unbroken
    echo 'x - x' >zero.slp
    jq '[., {name: "last", algorithms: ["waiter"], family: "file", sweep: {file: "zero.slp"}, instances: 1}]' \
        long.json >unending.json
}

# dies_of STATUS
dies_of() {
    local status=0
    wait $! 2>/dev/null || status=$?
    same $status "$1"
}

ends_as_if_unbroken() {
    touch go
    exits 0 faulty_slpbench run unending.json -o broken
    has out '[1-9][0-9]* new'
    same "$(exact_rows broken | grep -v '^last ')" "$(exact_rows unbroken)"
}

test_after_kill_9_again_and_again() {
    unending
    for lines in 0 1 10 25 40; do
        start faulty_slpbench run unending.json -o broken
        ((lines == 0)) || eventually has_lines broken/results.csv $lines
        kill -KILL $!
        dies_of 137
    done
    ends_as_if_unbroken
}

test_after_ctrl_c() {
    unending
    start faulty_slpbench run unending.json -o broken
    eventually has_lines broken/results.csv 5
    kill -INT -- -$!
    dies_of 130
    ends_as_if_unbroken
}

test_no_process_outlives_the_run() {
    needs procps
    for signal in KILL INT TERM; do
        start_sleeper
        kill -$signal $!
        wait $! 2>/dev/null || true
        eventually has_processes "$PWD/asleep" 0
        same "$(cells asleep status)" ''
    done
}

test_after_a_torn_last_line() {
    unbroken
    for lost in 1 2 12 150; do
        cp -r unbroken torn$lost
        truncate --size=-$lost torn$lost/results.csv
        resumes torn$lost
    done
}

test_after_a_full_disk() {
    unbroken
    exits 1 bash -c 'ulimit -f 8 && slpbench run long.json -o full'
    has err 'results.csv.*resumes'
    has_lines full/results.csv 10
    resumes full
}

test_widening_reuses_the_rows() {
    small_config
    slpbench run small.json -o results >/dev/null
    cp results/results.csv before.csv
    sed -i 's/\[2, 4, 8\]/[2, 3, 4, 8]/; s/"instances": 3/"instances": 4/' small.json
    exits 0 slpbench run small.json -o results
    has out '14 new'
    cmp -n "$(wc -c <before.csv)" before.csv results/results.csv
    slpbench run small.json -o fresh >/dev/null
    same "$(exact_rows results)" "$(exact_rows fresh)"
    exits 0 slpbench reproduce results
}

test_another_seed_build_or_variant_is_refused() {
    small_config
    slpbench run small.json -o results >/dev/null
    cp -r results before
    exits 2 faulty_slpbench run small.json -o results
    has err 'another build'
    jq '.seed = 2' small.json >changed.json
    exits 2 slpbench run changed.json -o results
    has err seed
    jq '.algorithms[1] = {name: "mcmulpoly", mu: 0.01}' small.json >changed.json
    exits 2 slpbench run changed.json -o results
    has err mcmulpoly
    diff -r before results
}

test_a_folder_resumes_from_its_manifest_alone() {
    unbroken
    slpbench run long.json -o part --shard 2/3 >/dev/null 2>&1
    rm long.json
    for whole in unbroken part; do
        cp -r $whole broken-$whole
        head -n 5 $whole/results.csv >broken-$whole/results.csv
        exits 0 slpbench run broken-$whole
        same "$(exact_rows broken-$whole)" "$(exact_rows $whole)"
        cmp $whole/manifest.json broken-$whole/manifest.json
    done
    exits 2 slpbench run -o nowhere
    has err 'no manifest'
}

# Only the commit that is stamped into the program changes, as it does with a change to the docs.
test_another_commit_of_the_same_code_resumes() {
    small_config
    slpbench run small.json -o results >/dev/null
    sed -i '$d' results/results.csv
    /usr/bin/python3 -c 'import sys
stamp = sys.argv[2].encode().ljust(80, b"\0")
program = open(sys.argv[1], "rb").read()
assert program.count(stamp) == 1
open("later", "wb").write(program.replace(stamp, b"c0ffee".ljust(80, b"\0")))' \
        "$build/slpbench" "$(jq -r .commit results/manifest.json)"
    chmod +x later
    has <(./later --version) 'commit c0ffee'
    exits 0 ./later run small.json -o results
    has out '1 new'
}

test_a_renamed_label_keeps_its_rows() {
    echo '{"name": "e", "algorithms": ["peel", {"name": "agr13", "label": "old", "prime_scale": 2}], "instances": 2,
           "sweep": {"T": 4, "D": 99, "mu": [0.1, 0.01]}}' >labels.json
    slpbench run labels.json -o results >/dev/null
    local times
    times=$(cells results total_s)
    sed -i 's/"old"/"new"/' labels.json
    exits 0 slpbench run labels.json -o results
    has out '6 trials.*0 new'
    same "$(cells results variant | uniq | xargs)" 'new[mu=0.01] new[mu=0.1] peel'
    same "$(cells results total_s)" "$times"
    exits 0 slpbench reproduce results
    lacks out missing
    # Other settings are another variant.
    sed -i 's/"new", "prime_scale": 2/"newer", "prime_scale": 3/' labels.json
    exits 0 slpbench run labels.json -o results
    has out '10 trials.*4 new'
}

test_a_raised_limit_points_to_retry() {
    echo '{"name": "e", "algorithms": ["waiter"], "sweep": {"T": [2, 3, 4], "D": 9}, "instances": 1,
           "timeout_s": 0.05}' >wait.json
    exits 0 faulty_slpbench run wait.json -o results
    sed -i 's/0.05/60, "memory_mb": 9000/' wait.json
    touch go
    exits 0 faulty_slpbench run wait.json -o results
    has err 'timeout_s has been raised, and 1 earlier row has .*--retry'
    lacks err memory_mb
    same "$(cells results status | xargs)" 'skipped skipped timeout'
    # The waiter's answers are wrong, once it gives them.
    exits 1 faulty_slpbench run results --retry
    same "$(cells results status | xargs)" 'wrong wrong wrong'
}

test_a_retry_keeps_the_rows_that_it_does_not_run() {
    echo '{"name": "e", "algorithms": ["uipoly", "mpolysi"], "sweep": {"T": 2, "D": 9}, "instances": 2}' >c.json
    exits 0 slpbench run c.json -o results --shard 1/2
    exits 0 slpbench run c.json -o results
    same "$(jq .shard results/manifest.json)" null
    change_column results '*' status '"timeout"'
    exits 0 slpbench run c.json -o results --retry -a uipoly --shard 2/2
    same "$(cells results status | xargs)" 'ok timeout timeout timeout'
}

test_a_time_limit_leaves_trials_for_the_next_run() {
    echo '{"algorithms": ["sleeper"], "sweep": {"T": 2, "D": 9}, "instances": 3, "timeout_s": 0.3}' >slow.json
    exits 0 faulty_slpbench run slow.json -o results --time-limit 0.2
    has err 'left [23] trials undone'
    exits 0 faulty_slpbench run results
    has out '3 timeout'
}

test_the_time_left_is_within_the_limit() {
    echo '{"algorithms": ["sleeper"], "sweep": {"T": 2, "D": 9}, "instances": 90000, "timeout_s": 0.2}' >slow.json
    # They would take five hours.
    faulty_slpbench run slow.json -o results --time-limit 6000 2>progress &
    eventually grep -q 'about .* left' progress
    kill $!
    has progress 'about (100|9[0-9]) min left'
}

test_a_second_run_is_kept_out() {
    needs procps
    start_sleeper
    exits 2 faulty_slpbench run sleep.json -o asleep
    kill $!
    has err 'in use'
}

test_after_a_spreadsheet_saved_the_file() {
    unbroken
    cp -r unbroken saved
    head -n 30 unbroken/results.csv | sed 's/,/;/g; s/\([0-9]\)\.\([0-9]\)/\1,\2/g; s/$/\r/' >saved/results.csv
    cp saved/results.csv as-saved.csv
    resumes saved
    cmp as-saved.csv saved/results.csv.1
}

test_an_earlier_time_out_still_skips_larger_points() {
    echo '{"name": "e", "algorithms": ["sleeper"], "sweep": {"T": [2], "D": 9}, "instances": 1, "timeout_s": 0.05}' >slow.json
    exits 0 faulty_slpbench run slow.json -o results
    sed -i 's/\[2\]/[1, 2, 3]/' slow.json
    exits 0 faulty_slpbench run slow.json -o results
    same "$(cells results T status | grep -v '^2' | xargs)" '1 timeout 3 skipped'
    sed -i 's/\[1, 2, 3\]/[1, 2, 3, 4]/' slow.json
    exits 0 faulty_slpbench run slow.json -o results
    same "$(cells results T status | tail -n 1)" '4 skipped'
}

test_a_build_is_known_by_its_bytes_and_not_by_its_name() {
    one_config peel
    cp "$build/slpbench" copy
    cp copy longer
    echo >>longer
    slpbench run one.json -o results >/dev/null
    exits 0 ./copy run results
    exits 2 ./longer run results
    has err 'another build'
}

run_tests
