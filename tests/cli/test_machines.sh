# shellcheck shell=bash
# Clusters and containers: no flock, bound threads, the kernel's killer, and old tools.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

test_a_folder_is_locked_without_flock() {
    export NO_FLOCK=1
    one_config waiter
    faulty_slpbench run one.json -o results >/dev/null 2>&1 &
    eventually test -e waiting
    exits 2 faulty_slpbench run one.json -o results
    has err "in use by the process $!@"
    # A node that does have flock is kept out too.
    exits 2 env -u NO_FLOCK faulty_slpbench run one.json -o results
    kill -KILL $!
    wait $! 2>/dev/null || true
    one_config peel
    exits 0 faulty_slpbench run one.json -o results
    [[ ! -L results/.lock-holder ]]
    ln -s 1@another-node results/.lock-holder
    exits 2 faulty_slpbench run one.json -o results
    has err 'another-node.*remove results/.lock-holder'
}

test_bound_threads_do_not_put_jobs_on_one_core() {
    one_config locator 8
    faulty_slpbench run one.json -o free-jobs --jobs 2 >/dev/null 2>&1
    faulty_slpbench run one.json -o free >/dev/null
    for setting in OMP_PROC_BIND=true OMP_PLACES=threads; do
        env $setting faulty_slpbench run one.json -o "$setting-jobs" --jobs 2 >/dev/null 2>&1
        same "$(cells "$setting-jobs" reason | uniq)" "$(cells free-jobs reason | uniq)"
        env $setting faulty_slpbench run one.json -o $setting >/dev/null
        same "$(cells $setting reason)" "$(cells free reason)"
    done
}

test_a_kill_for_memory_is_no_crash() {
    one_config victim
    SHORT_OF_MEMORY=1 exits 0 faulty_slpbench run one.json -o short
    same "$(cells short status reason)" 'memory killed by the system for memory'
    exits 1 faulty_slpbench run one.json -o plain
    same "$(cells plain status)" crash
}

test_a_worker_that_cannot_begin_fails_the_run() {
    one_config peel
    for step in start configure; do
        FAULTY_WORKER=$step exits 1 faulty_slpbench run one.json -o results
        has err "the worker cannot $step"
    done
    exits 0 faulty_slpbench run one.json -o results
    same "$(cells results status)" ok
}

test_an_old_hyperfine_is_named() {
    one_config peel
    slpbench run one.json -o results >/dev/null
    printf '#!/bin/sh\necho hyperfine 1.12.0\n' >hyperfine
    chmod +x hyperfine
    PATH=$PWD:$PATH exits 1 slpbench crosscheck results
    has err 'hyperfine 1.13 or later, and this is 1.12'
}

test_both_forms_of_hyperfines_export_are_read() {
    one_config peel
    slpbench run one.json -o results >/dev/null
    cat >hyperfine <<'END'
#!/bin/sh
[ "$1" != --version ] || exec echo hyperfine 2.0.0
echo '{"total_s": 0.5, "verify_s": 0.125}'
echo "$EXPORTED" >times.json
END
    chmod +x hyperfine
    PATH=$PWD:$PATH
    local result
    for result in '{mean: .}' '{summary: {time_wall_clock: {mean: ., unit: "second"}}}'; do
        EXPORTED=$(jq -n "{results: [0.25, 1 | $result]}") exits 0 slpbench crosscheck results
        has results/crosscheck.csv ',0.625000,1.000000,0.250000$'
        rm results/crosscheck.csv
    done
    for result in '{median: .}' '{summary: {time_wall_clock: {mean: ., unit: "millisecond"}}}'; do
        EXPORTED=$(jq -n "{results: [0.25, 1 | $result]}") exits 1 slpbench crosscheck results
        has err 'no mean in seconds'
    done
}

run_tests
