# shellcheck shell=bash
# The part of test_failures.sh that needs Valgrind, which cannot run a sanitized program.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

long_test_counts_that_are_cut_short_are_a_failure() {
    needs valgrind
    /usr/bin/python3 "$root/tests/cli/failures.py" "$build" --sample 4 --kinds half,status run-instructions
}

run_tests
