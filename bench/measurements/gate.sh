#!/usr/bin/env bash
# Measures how far `slpbench compare --against` can be trusted:
#
#   bench/measurements/gate.sh [ROUNDS]
#
# Each round compares a build with a copy of itself 20 times, and 4 times with a build that is 6% slower in one
# phase of one benchmark. Then, by instruction counts, it compares with one that does 1% more work. Ten rounds take
# over half an hour.
# shellcheck disable=SC2016
set -euo pipefail
# shellcheck source=bench/measurements/common.sh
source "$(dirname "$0")/common.sh"
require valgrind:command:valgrind

rounds=${1:-10}
algorithms=(uipoly mpolysi mcmulpoly garg-schost-random agr14 ben-or-tiwari expand peel)
phases=(probe term_test update candidates select primes solve)
cp "$slpbench" "$scratch/copy"

# compare NEW_SLPBENCH CONFIG [FLAG...] works in $work, and sets `status` and `seconds`.
compare() {
    local started=$SECONDS
    status=0
    rm -rf "$work"
    "$1" compare --against "$scratch/copy" "${@:2}" -o "$work" >"$work.txt" 2>/dev/null || status=$?
    ((status == 0 || status == 3)) || { say "compare exited with $status" && exit 1; }
    seconds=$((SECONDS - started))
}

# Whether the last comparison found this algorithm slower, by this signal, in a phase like this.
caught() {
    ((status == 3)) && grep -qE "^slower +[a-z-]+: $1 .* $2 +$3( |$)" "$work.txt"
}

# try PERCENT NUMBER prints a line of the outcome. A regression in a benchmark that is as before is an alarm.
try() {
    local algorithm=${algorithms[$2 % ${#algorithms[@]}]} phase=${phases[$2 % ${#phases[@]}]} found=0 named=0 alarm=0
    if (($1 == 0)); then
        compare "$slpbench" ci
        alarm=$((status == 3))
    else
        SLOWED_ALGORITHM=$algorithm SLOWED_PHASE=$phase SLOWED_SHARE=$1e-2 compare "$programs/slpbench_slowed" ci
        ! caught "$algorithm" time '[a-z_]+' || found=1
        ! caught "$algorithm" time "$phase" || named=1
        alarm=$(($(grep -cE '^(broken|slower|more memory|counts up) ' "$work.txt" || true) > found))
    fi
    ((alarm == 0)) || cat "$work.txt" >&2
    echo "$1,$found,$named,$alarm,$(grep -c '^Undecided' "$work.txt" || true),$seconds"
}

work=$scratch/timed
echo percent,found,named,alarm,undecided,seconds >"$scratch/outcomes.csv"
for ((round = 0; round < rounds; round++)); do
    say "Round $((round + 1)) of $rounds"
    for ((i = 0; i < 4; i++)); do
        try 6 $((4 * round + i))
    done
    for ((i = 0; i < 20; i++)); do
        try 0 0
    done
done >>"$scratch/outcomes.csv"
with_columns '{ p = field("percent"); all[p]++; found[p] += field("found"); named[p] += field("named")
        alarms[p] += field("alarm"); undecided[p] += field("undecided"); times[++n] = field("seconds") }
    END { for (p = 0; p <= 8; p++) if (p in all)
            printf "%d%% slower: of %d, %d caught, %d with the right phase, %d false alarms, %d undecided\n",
                p, all[p], found[p], named[p], alarms[p], undecided[p]
        printf "A comparison took %d s at the median, and", median(times, n); printf " %d s at most\n", times[n] }' "$scratch/outcomes.csv"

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
