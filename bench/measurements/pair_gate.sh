#!/usr/bin/env bash
# Measures how far `slpbench compare --pair` can be trusted, on a command that only computes:
#
#   bench/measurements/pair_gate.sh MILLISECONDS SAME SLOWER [SLPBENCH]
#
# It compares a command of about that time SAME times with a copy of itself, and SLOWER times with one that does 10% more work.
# shellcheck disable=SC2016
set -euo pipefail
if (($# == 4)); then
    slpbench=$4
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
else
    # shellcheck source=bench/measurements/common.sh
    source "$(dirname "$0")/common.sh"
fi
cd "$scratch"

# Modular products over an array. On the trivial program, with which start-up is timed, there is no work.
cat >work.c <<'END'
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
int main(int count, char **arguments)
{
    static uint64_t values[4096];
    const int is_trivial = count < 3 || atoi(arguments[2]) == 2;
    for (long round = is_trivial ? 0 : atol(arguments[1]); round > 0; round--)
        for (size_t i = 1; i < 4096; i++)
            values[i] = (values[i] * values[i] + i) % 1000003;
    puts(values[4095] == 1000003 ? "" : is_trivial ? "x1 + 1" : "x1^2 + 2*x1 + 1");
}
END
cc -O2 -o old work.c
cp old new
echo '(x + 1)^2' >square.slp
started=$(date +%s%N)
./old 10000 3 >/dev/null
rounds=$((10000 * $1 * 1000000 / ($(date +%s%N) - started)))

# try PERCENT NUMBER prints the comparison's verdict and its seconds.
try() {
    local status=0 began=$SECONDS
    jq -n --argjson rounds "$rounds" --argjson more "$1" --argjson seed "$2" '{name: "gate", family: "file",
        sweep: {file: "square.slp"}, instances: 1, seed: $seed, algorithms: [
            {"label": "old", command: ["./old", $rounds, "{T}"]},
            {"label": "new", command: ["./new", ($rounds * (100 + $more) / 100 | floor), "{T}"]}]}' >gate.json
    rm -rf changes
    "$slpbench" compare --pair old new gate.json -o changes >verdict.txt 2>/dev/null || status=$?
    ((status == 0 || status == 3)) || { echo "compare exited with $status" >&2 && exit 1; }
    echo "$1% slower: $(tail -n 1 verdict.txt | cut -d: -f1),$((SECONDS - began))"
}

for ((i = 0; i < $2 + $3; i++)); do
    try $((i < $2 ? 0 : 10)) "$i"
done | awk -F, '{ count[$1]++; seconds += $2; if ($2 > most) most = $2 }
    END { for (outcome in count) print outcome, count[outcome]; printf "%.0f s on average, %d s at most\n", seconds / NR, most }' | sort
