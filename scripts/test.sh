#!/usr/bin/env bash
# What `./run_all.sh test [--all]` runs. It succeeds only if every test that CTest lists is seen to pass, or, in the fast
# tier, to lack its tool. `--all --after-fast` does not repeat, in the same build, the shell tests that the fast tier has
# just passed. Unlike the C tests, they have no more cases in the long tier.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

passed=0 failed=0 skipped=0

# run_ctest FOLDER [CTEST_OPTION...] adds to the three counts.
run_ctest() {
    local folder=$root/$1 listed good lacking status=0
    shift
    listed=$(cd "$folder" && ctest --show-only "$@" | sed -n 's/^Total Tests: //p')
    (cd "$folder" && ctest --output-on-failure --parallel "$(nproc)" "$@") | tee "$folder/ctest.log" |
        { grep --line-buffered -Ev '^ +Start +[0-9]+: |\(Skipped\)$|^The following tests did not run' || true; } || status=$?
    good=$(grep -cE '^ *[0-9]+/[0-9]+ Test +#[0-9]+: .* Passed +[0-9.]+ sec$' "$folder/ctest.log" || true)
    lacking=$(grep -cE '^ *[0-9]+/[0-9]+ Test +#[0-9]+: .*\*Skipped +[0-9.]+ sec$' "$folder/ctest.log" || true)
    if ((lacking > 0)); then
        echo "Skipped, for want of these packages, which --all installs:"
        sed -n 's/^lacks its tool: //p' "$folder/Testing/Temporary/LastTest.log" | sort | uniq -c
    fi
    # cmocka's cases for the vector paths that this processor lacks.
    sed -n 's/^\[  SKIPPED \] \([a-z0-9_]*\)$/Not run on this processor: \1/p' "$folder/Testing/Temporary/LastTest.log" | sort -u
    passed=$((passed + good)) skipped=$((skipped + lacking)) failed=$((failed + listed - good - lacking))
    if ((failed == 0 && (status != 0 || good == 0))); then
        say "CTest exited with $status in $folder, after $good tests had passed."
        failed=1
    fi
}

# The shell tests that passed in the latest run, as a pattern.
passed_scripts() {
    sed -n 's/^.* Test *#[0-9]*: \(cli\.[A-Za-z0-9_.]*\) .* Passed *[0-9.]* sec$/^\1$/p' "$root/build/test/ctest.log" | paste -s -d '|'
}

strict=-DSLPI_WERROR=${SLPI_WERROR:-OFF}
if [[ ${1:-} == --all ]]; then
    export SLPI_TEST_ALL=1
    repeated=
    [[ ${2:-} != --after-fast ]] || repeated=$(passed_scripts)
    require "${build_needs[@]}" "${test_needs[@]}" "${run_needs[@]}" "${long_test_needs[@]}"
    build build/test all -DSLPI_TESTS=ON -DSLPI_BENCHMARKS=ON "$strict"
    run_ctest build/test ${repeated:+--exclude-regex "$repeated"}
    build build/sanitize all -DSLPI_TESTS=ON -DSLPI_SANITIZE=ON -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS=-Og \
        -DCMAKE_C_FLAGS_DEBUG=-g1
    # As in tests/cli/common.sh.
    ASAN_OPTIONS=malloc_context_size=2:${ASAN_OPTIONS:-} run_ctest build/sanitize
    failed=$((failed + skipped)) skipped=0
else
    unset SLPI_TEST_ALL
    require "${build_needs[@]}" "${test_needs[@]}"
    build build/test all -DSLPI_TESTS=ON -DSLPI_BENCHMARKS=OFF "$strict"
    run_ctest build/test --label-exclude long
    echo "That was the fast tier. ./run_all.sh test --all adds the sanitizers, other systems and the long cases."
fi
echo "$passed passed, $failed failed, $skipped skipped"
((failed == 0))
