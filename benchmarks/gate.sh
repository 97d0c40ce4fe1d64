#!/usr/bin/env bash
# Measures how far `slpbench compare --against` can be trusted, with another core kept busy:
#
#   benchmarks/gate.sh [COMPARISONS]
#
# It compares a build with a copy of itself. A fifth as often each, it compares with builds that are 6%,
# 7%, 8% and 10% slower in one phase of one benchmark. Then, by instruction counts, with one that does 1%
# more work. It takes about 15 minutes.
# shellcheck disable=SC2016
set -euo pipefail
# shellcheck source=benchmarks/common.sh
source "$(dirname "$0")/common.sh"
require valgrind:command:valgrind

comparisons=${1:-200}
algorithms=(uipoly mpolysi mcmulpoly garg-schost-random agr14 ben-or-tiwari expand peel)
phases=(probe term_test update candidates select primes solve)
cp "$slpbench" "$scratch/copy"

# Two series run side by side, and each is the other's load. The first to end keeps its core busy.
finish_series() {
    touch "$scratch/$1.done"
    until [[ -e $scratch/$2.done ]] || ! kill -0 $$ 2>/dev/null; do
        timeout 1 sha256sum /dev/zero || true
    done
}

# compare NEW_SLPBENCH CONFIG [FLAG...] works in $work, sets `status`, and keeps the longest time.
longest=0
compare() {
    local started=$SECONDS
    status=0
    rm -rf "$work"
    "$1" compare --against "$scratch/copy" "${@:2}" -o "$work" >"$work.txt" 2>/dev/null || status=$?
    ((status == 0 || status == 3)) || { say "compare exited with $status" && exit 1; }
    longest=$((SECONDS - started > longest ? SECONDS - started : longest))
}

# Whether the last comparison found this algorithm slower, by this signal, in a phase like this.
caught() {
    ((status == 3)) && grep -qE "^slower +[a-z-]+: $1 .* $2 +$3( |$)" "$work.txt"
}

count_false_alarms() {
    local work=$scratch/same alarms=0 undecided=0 i
    trap 'finish_series same slowed' EXIT
    for ((i = 0; i < comparisons; i++)); do
        compare "$slpbench" ci
        alarms=$((alarms + (status == 3)))
        ! grep -q '^Undecided' "$work.txt" || undecided=$((undecided + 1))
    done
    echo "A build against itself: $alarms false alarms and $undecided undecided in $comparisons;" \
        "the longest took $longest s"
}

count_catches_of() {
    local percent=$1 found=0 named=0 passed=0 i algorithm phase
    for ((i = 0; i < comparisons / 5; i++)); do
        algorithm=${algorithms[i % ${#algorithms[@]}]}
        phase=${phases[i % ${#phases[@]}]}
        SLOWED_ALGORITHM=$algorithm SLOWED_PHASE=$phase SLOWED_SHARE=${percent}e-2 compare "$programs/slpbench_slowed" ci
        caught "$algorithm" time '[a-z_]+' && found=$((found + 1))
        caught "$algorithm" time "$phase" && named=$((named + 1))
        ! grep -q '^No regression' "$work.txt" || passed=$((passed + 1))
    done
    echo "$percent% slower in one benchmark: caught in $found of $i, with the right phase in $named;" \
        "passed as no regression in $passed; the longest took $longest s"
}

count_catches() {
    local work=$scratch/slowed percent
    trap 'finish_series slowed same' EXIT
    for percent in 10 8 7 6; do
        count_catches_of $percent
    done
}

count_false_alarms &
(count_catches)
wait $!

# One experiment at a time, since callgrind is slow. A step is three instructions.
count_one_percent() {
    local algorithm=$1 phase=$2 total
    jq --arg name "$algorithm" 'map(select(.algorithms | index($name)) | .algorithms = [$name])' \
        "$root/configs/ci/gate.json" >"$scratch/one.json"
    compare "$slpbench" "$scratch/one.json" --instructions --no-times
    alarms=$((alarms + (status == 3)))
    total=$(with_columns '{ for (name in columns) if (name ~ /^instructions_/) sum += field(name) }
        END { printf "%d", sum }' "$work/base/results.csv")
    SLOWED_ALGORITHM=$algorithm SLOWED_PHASE=$phase SLOWED_STEPS=$((total / 300)) \
        compare "$programs/slpbench_slowed" "$scratch/one.json" --instructions --no-times
    grep -o 'instructions [-+].*' "$work.txt" | sed "s/^/  $algorithm: /"
    caught "$algorithm" instructions "$phase"
}

work=$scratch/counted
alarms=0
named=0
for i in "${!algorithms[@]}"; do
    count_one_percent "${algorithms[i]}" "${phases[i % ${#phases[@]}]}" && named=$((named + 1))
done
echo "1% more instructions: caught with the right phase in $named of ${#algorithms[@]}; $alarms false alarms"
