#!/usr/bin/env bash
# The tables of docs/speed.md. Run it with nothing else running. Each part takes a few minutes.
#
#   bench/measurements/speed.sh [kernel] [baseline] [eight] [cold] [others] [methods] [rings] [threads] [command] [cliffs] [scale]
#
# `scale` needs 22 GB. NTL is used if it is installed: apt-get install libntl-dev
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
    if [[ $1 == flint ]]; then
        jq -r '.[].sweep.problem[]' "$2" | while read -r problem; do
            "$slpbench" generate --family suite -p "problem=$problem" -o "$scratch/$problem"
            "$programs/bench_command" parts "$scratch/$problem" >/dev/null
        done 2>"$folder/parts.txt"
    fi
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
    for problem in toeplitz-15 toeplitz-17; do
        "$slpbench" generate --family suite -p problem=$problem -o "$scratch/large.slp"
        for seed in 1 2; do
            "$slpbench" interpolate "$scratch/large.slp" -q -f summary --seed $seed --threads 2 --memory-mb 22000 \
                --stats "$scratch/stats.json" >/dev/null
            jq -r --arg problem $problem '"| \($problem) | \(.seed) | \(.terms) | \(.digest) | " +
                "\(.total_s + .verify_s | round) s | \(.peak_rss_kb / 1024 | round) MB | \(.peak_rss_kb * 1024 / .terms | round) |"' "$scratch/stats.json"
        done
    done
}

# least COMMAND...: the least seconds of each, through a pipe.
least() {
    hyperfine --shell none --output pipe --min-runs 3 --export-json "$scratch/times.json" "$@" >/dev/null 2>&1
    jq -r '[.results[].min * 1e4 | round / 1e4] | join(" | ")' "$scratch/times.json"
}

whole_commands() {
    local name
    cd "$scratch"
    echo 'x + 1' >start-up
    echo '(1 + x + y + z + t)^20*((1 + x + y + z + t)^20 + 1)' >fateman-20
    echo '(1 + x + y + 2*z^2 + 3*t^3 + 5*u^5)^12*(1 + u + t + 2*z^2 + 3*y^3 + 5*x^5)^12' >pearce-12
    awk 'BEGIN { for (k = 0; k < 1e4; k++) printf "%s%d*x^%d*y^%d", k ? " + " : "", k % 997 + 1, k % 100, k / 100 }' >terms-10000
    awk 'BEGIN { for (k = 0; k < 1e6; k++) printf "%s%d*x^%d*y^%d", k ? " + " : "", k % 997 + 1, k % 1000, k / 1000 }' >terms-1000000
    echo '| Program | slpbench, s | FLINT, s | cat of the answer, s |'
    for name in start-up terms-10000 fateman-20 pearce-12; do
        "$slpbench" interpolate $name -q >answer
        echo "| $name | $(least "$slpbench interpolate $name" "$programs/bench_command flint $name t u x y z" 'cat answer') |"
    done
    echo "Seconds to read, to write the answer to memory and to print it to a pipe, of $(wc -c <terms-1000000) and $(wc -c <answer) bytes:"
    "$programs/bench_command" parts terms-1000000 pearce-12 | cat >/dev/null
    echo "cat takes $(least "sh -c 'cat answer | cat >/dev/null'") to that pipe"
    cd "$OLDPWD"
}

cliffs() {
    require pari-gp:command:gp
    local race=(python3 -B "$root/bench/measurements/cliffs/race.py" "$slpbench")
    "${race[@]}" kinds
    "${race[@]}" kinds 10
    "${race[@]}" random 4001 300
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
    command) whole_commands ;;
    cliffs) cliffs ;;
    scale) scale ;;
    *) say "Unknown part: $1" && exit 2 ;;
    esac
}

parts=("$@")
((${#parts[@]} > 0)) || parts=(kernel baseline eight cold others methods rings threads command cliffs scale)
for part in "${parts[@]}"; do
    run_part "$part"
    echo
done
