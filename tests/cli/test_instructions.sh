# shellcheck shell=bash
# Instruction counts under callgrind.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

long_test_a_little_more_work_is_caught_in_its_phase() {
    needs valgrind
    echo '{"algorithms": ["uipoly"], "sweep": {"T": 20, "log2_D": 20}, "instances": 1}' >one.json
    exits 0 slpbench compare --against "$build/slpbench" one.json -o same --instructions --no-times
    local total
    total=$(cells same/base instructions_{probe,primes,select,candidates,term_test,update,other} | tr ' ' +)
    # A step is three instructions, so this is 1%.
    SLOWED_ALGORITHM=uipoly SLOWED_PHASE=update SLOWED_STEPS=$(((total) / 300)) \
        exits 3 slpbench_slowed compare --against "$build/slpbench" one.json -o more --instructions --no-times
    has out '^slower .* instructions +update'
}

run_tests
