# shellcheck shell=bash
# Input past the limits is refused, under caps on memory and processor time.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

capped() {
    (ulimit -v 2000000 -t 20 && "$@")
}

refuses() {
    echo "$1" >f.slp
    exits 2 capped slpbench interpolate f.slp "${@:3}"
    has err "$2"
}

test_programs() {
    refuses "$(head -c 1000000 /dev/zero | tr '\0' '(')x$(head -c 1000000 /dev/zero | tr '\0' ')')" 'nest|deep'
    refuses '2^(10^30)' 'a power .* limit'
    refuses '(x + 1)^(10^12)' limit
    refuses "$(seq -s + -f x%.0f 100001)" variables
    refuses 'x*y + z' limit --algorithm mpolysi --terms 1000000 --degree 2^20
    exits 2 capped slpbench interpolate /dev/zero
}

test_sweeps() {
    echo '{"algorithms": ["peel"], "sweep": {"T": 5, "D": 99}, "instances": 1e6, "repeats": 1e6}' >many.json
    exits 2 capped slpbench run many.json -o results
    has err trials
    echo '{"algorithms": ["peel"], "sweep": {"T": {"from": 1, "to": 1e12, "step": 1}, "log2_D": 50}}' >long.json
    exits 2 capped slpbench run long.json -o results
    [[ ! -e results ]]
}

test_a_trial_past_its_memory_is_a_row() {
    echo '{"algorithms": ["hoarder", "mpolysi"], "sweep": {"T": 2000, "n": 3, "log2_D": 20}, "instances": 1,
           "memory_mb": 100}' >large.json
    exits 0 faulty_slpbench run large.json -o results
    same "$(cells results status total_s)" $'memory \nmemory '
}

test_the_stacks_of_threads_are_outside_the_limit() {
    echo '{"algorithms": [{"name": "mpolysi", "threads": 16}], "sweep": {"T": 20, "n": 2, "log2_D": 10},
           "instances": 1, "memory_mb": 100}' >threads.json
    exits 0 slpbench run threads.json -o results
    same "$(cells results status)" ok
    exits 0 slpbench interpolate - -a mpolysi --threads 16 --memory-mb 100 <<<'(x + y + 1)^4'
}

test_a_trial_gets_no_more_memory_than_the_run_has() {
    echo '{"algorithms": ["mpolysi"], "sweep": {"T": 1000, "n": 3, "log2_D": 20}, "instances": 1}' >large.json
    exits 0 capped slpbench run large.json -o results
    has err 'memory_mb allows 4096 MB.* has 1953'
    has results/results.csv ',memory,.*limit is 1953 MB'
}

run_tests
