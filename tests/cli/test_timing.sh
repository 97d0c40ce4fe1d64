# shellcheck shell=bash
# How trials are timed. Nothing here depends on how fast the machine is.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

# A config whose answer is 0, as that of the faulty algorithms is.
zero_config() {
    echo 'x - x' >zero.slp
    echo "{\"algorithms\": [\"$1\"], \"family\": \"file\", \"sweep\": {\"file\": \"zero.slp\"}, \"instances\": 1,
           \"timeout_s\": $2}" >zero.json
}

test_warm_runs_change_no_count() {
    small_config
    slpbench run small.json -o warm >/dev/null
    jq '.timing = "cold"' small.json >cold.json
    slpbench run cold.json -o cold >/dev/null
    same "$(exact_rows warm)" "$(exact_rows cold)"
    same "$(cells warm probe_cost lift_cost L_paper)" "$(cells cold probe_cost lift_cost L_paper)"
    same "$(cells cold timing runs | uniq)" 'cold 1'
    same "$(cells warm timing runs cpu_s | awk '{ print $1, ($2 > 1 || $3 >= 0.05) }' | uniq)" 'warm 1'
    exits 2 slpbench run cold.json -o warm
    has err timing
    exits 0 slpbench compare cold warm --min-effect 0
    same "$(grep -c 'timed cold and the other warm' out)" 6
}

test_a_warm_run_that_meets_fresh_pages_is_made_again() {
    local expected
    for expected in 'spinner 2' 'spreader 3'; do
        zero_config "${expected% *}" 60
        faulty_slpbench run zero.json -o "${expected% *}" >/dev/null 2>&1
        same "$(cells "${expected% *}" algorithm runs)" "$expected"
    done
}

test_a_driver_of_version_1_gets_cold_times() {
    printf '%s\n' '{"algorithms": ["uipoly"], "sweep": {"T": 2, "D": 9}}' 'time 0 0 0 0 0' 'warm-time 0 0 0 0 0' |
        slpbench worker | tail -n 3 >results.csv
    same "$(cells . timing)" $'cold\nwarm'
}

test_a_disturbed_trial_is_redone_and_then_flagged() {
    zero_config dozer 60
    exits 0 faulty_slpbench run zero.json -o results
    same "$(cells results status disturbed)" 'ok 1'
    same "$(sort -u dozes | wc -l)" 3
    has err '1 trial.* disturbed'
}

test_a_miss_keeps_its_time_apart() {
    echo '{"algorithms": ["unlucky"], "sweep": {"T": 2, "D": 9}, "instances": 1}' >miss.json
    exits 0 faulty_slpbench run miss.json -o results
    has <(cells results status total_s failed_s) '^wrong  [0-9.]+$'
}

long_test_a_suspended_run_makes_no_time_out() {
    zero_config waiter 10
    set -m
    faulty_slpbench run zero.json -o results >/dev/null 2>&1 &
    set +m
    eventually test -e waiting
    kill -STOP -- -$!
    sleep 10.5
    kill -CONT -- -$!
    sleep 0.2
    touch go
    wait -f $!
    same "$(cells results status)" ok
}

run_tests
