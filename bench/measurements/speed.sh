#!/usr/bin/env bash
# The tables of docs/speed.md. Run it with nothing else running. Each part takes a few minutes.
#
#   bench/measurements/speed.sh [kernel] [baseline] [eight] [cold] [others] [methods] [rings] [threads] [scale]
#
# `scale` needs 12 GB. NTL is used if it is installed: apt-get install libntl-dev
set -euo pipefail
# shellcheck source=bench/measurements/common.sh
source "$(dirname "$0")/common.sh"
require python3:command:python3
configs=$root/bench/measurements/speed
cd "$root/data/workloads"

# table KIND CONFIG
table() {
    local folder
    folder=$(mktemp -d -p "$scratch")
    "$slpbench" run "$2" -o "$folder" >&2
    python3 "$configs/tables.py" "$1" "$folder"
}

bare_loop() {
    awk 'BEGIN { for (i = 0; i < 3e7; i++) x = (x * 3 + i) % 1000003 }'
}

# What a second core is worth just now.
bare_gain() {
    local start=$EPOCHREALTIME middle other
    bare_loop
    middle=$EPOCHREALTIME
    bare_loop &
    other=$!
    bare_loop
    wait $other
    awk "BEGIN { printf \"A bare loop gains %.2f\\n\", 2 * ($middle - $start) / ($EPOCHREALTIME - $middle) }"
}

scale() {
    local problem seed
    for problem in toeplitz-15 circulant-17 toeplitz-16 depressed-discriminant-14; do
        "$slpbench" generate --family suite -p problem=$problem -o "$scratch/large.slp"
        for seed in 1 2; do
            "$slpbench" interpolate "$scratch/large.slp" -q -f summary --seed $seed --threads 2 --memory-mb 12000 \
                --stats "$scratch/stats.json" >/dev/null
            jq -r --arg problem $problem '"| \($problem) | \(.seed) | \(.terms) | \(.digest) | " +
                "\(.total_s + .verify_s | round) s | \(.peak_rss_kb / 1024 | round) MB |"' "$scratch/stats.json"
        done
    done
}

run_part() {
    case $1 in
    kernel)
        "$programs/bench_cyclic"
        "$programs/bench_roots"
        "$programs/bench_public"
        "$programs/bench_evaluation" toeplitz12.slp circulant12.slp resultant76.slp vandermonde8.slp
        "$programs/bench_calibration"
        ;;
    baseline)
        "$programs/bench_minors"
        "$programs/bench_baseline" circulant12.slp resultant76.slp vandermonde8.slp product100.slp
        ;;
    eight | others) table flint "$configs/$1.json" ;;
    cold)
        jq 'map(.timing = "cold" | .instances = 1)' "$configs/eight.json" >"$scratch/cold.json"
        table flint "$scratch/cold.json"
        ;;
    methods)
        jq '. + .presets.medium | del(.presets, .timing) | .algorithms = ["packed", "peel", "auto"] | .timeout_s = 12' \
            "$root/configs/suite/suite-1.json" >"$scratch/methods.json"
        table methods "$scratch/methods.json"
        ;;
    rings) table rings "$configs/rings.json" ;;
    threads)
        bare_gain
        table threads "$configs/threads.json"
        bare_gain
        ;;
    scale) scale ;;
    *) say "Unknown part: $1" && exit 2 ;;
    esac
}

parts=("$@")
((${#parts[@]} > 0)) || parts=(kernel baseline eight cold others methods rings threads scale)
for part in "${parts[@]}"; do
    run_part "$part"
    echo
done
