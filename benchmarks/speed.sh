#!/usr/bin/env bash
# The tables of docs/speed.md. Run it with nothing else running; it takes about ten minutes.
#
#   benchmarks/speed.sh [kernel] [flint] [systems]
#
# NTL, FORM and Singular are used if they are installed:
#   apt-get install --no-install-recommends libntl-dev form singular-ui
# shellcheck disable=SC2016
set -euo pipefail
# shellcheck source=benchmarks/common.sh
source "$(dirname "$0")/common.sh"
cd "$root/data/workloads"

limit=${LIMIT_SECONDS:-20}

check_answers() {
    local file terms sum algorithm
    tail -n +2 expected.tsv | while read -r file terms sum; do
        for algorithm in peel auto; do
            [[ $("$slpbench" interpolate "$file" -a $algorithm -f terms -q | sha256sum) == "$sum  -" ]] ||
                { say "$algorithm does not give the $terms terms of $file" && exit 1; }
        done
    done
}

kernel() {
    "$programs/bench_cyclic"
    "$programs/bench_evaluation" toeplitz12.slp circulant12.slp resultant76.slp vandermonde8.slp
}

# Medians of ratios on the same instance. The baseline is charged for no check.
print_ratios() {
    with_columns '
        field("status") != "ok" { print field("variant") " at " field("point") ": " field("reason"); next }
        field("experiment") != "scaling" {
            name = field("point"); sub(/^file=/, "", name); sub(/\.slp#.*/, "", name)
            key = (field("experiment") == "threads") " " name
            if (!(key in runs)) order[++count] = key
            if (field("instance") >= runs[key]) runs[key] = field("instance") + 1
            terms[key] = field("terms")
            seconds[key, field("variant"), field("instance")] = \
                field("total_s") + (field("variant") == "expand" ? 0 : field("verify_s"))
        }
        function ratio(key, a, b,    i, list) {
            for (i = 0; i < runs[key]; i++) list[i + 1] = seconds[key, a, i] / (b == "" ? 1 : seconds[key, b, i])
            return median(list, runs[key])
        }
        END {
            print "| Program | Terms | FLINT, s | peel, s | auto, s | FLINT/peel | FLINT/auto |\n|---|---|---|---|---|---|---|"
            for (i = 1; i <= count; i++) {
                key = order[i]
                if (key ~ /^1/) continue
                line = sprintf("| %s | %d | %.3g | %.3g | %.3g | %.3g | %.3g |", substr(key, 3), terms[key], ratio(key, "expand"),
                    ratio(key, "peel"), ratio(key, "auto"), ratio(key, "expand", "peel"), ratio(key, "expand", "auto"))
                gsub(/ 0 /, " none ", line)
                print line
                if (("1 " substr(key, 3)) in runs) {
                    peel += log(ratio(key, "expand", "peel")); auto += log(ratio(key, "expand", "auto")); means++
                }
            }
            printf "\nGeometric mean of the first five: peel %.2f, auto %.2f\n\n", exp(peel / means), exp(auto / means)
            print "| Two threads against one | peel | auto |\n|---|---|---|"
            for (i = 1; i <= count; i++)
                if (order[i] ~ /^1/)
                    printf "| %s | %.2f | %.2f |\n", substr(order[i], 3), ratio(order[i], "peel[threads=1]", "peel[threads=2]"),
                        ratio(order[i], "auto[threads=1]", "auto[threads=2]")
        }' "$1"
}

print_scaling() {
    local terms
    "$slpbench" report "$1" >/dev/null
    with_columns 'field("experiment") == "scaling" && field("metric") == "total_s" {
        printf "\npeel on three factors, T from 10^5 to 10^7: exponent %.2f [%.2f, %.2f]\n",
            field("exponent"), field("low"), field("high") }' "$1/fits.csv"
    for terms in 100000 1000000 10000000; do
        "$slpbench" generate --family product -T $terms -n 6 -D 2^21 |
            "$slpbench" interpolate - -a peel -f terms -q --stats "$scratch/stats.json" >/dev/null
        jq -r '"T = \(.terms): peak memory \(.peak_rss_kb / 1024 | round) MB, " +
            "\(.peak_rss_kb * 102400 / .answer_bytes | round / 100) times the answer"' "$scratch/stats.json"
    done
}

flint() {
    check_answers
    "$slpbench" run "$root/benchmarks/speed.json" -o "$scratch/speed" >&2
    print_ratios "$scratch/speed/results.csv"
    print_scaling "$scratch/speed"
    echo
    "$programs/bench_baseline" circulant12.slp resultant76.slp vandermonde8.slp product100.slp
}

# The workloads assign each name once, and end with f.
translate() {
    sed -e '/^#/d' -e '1i #-\nOff Statistics;' -e 's/^vars \(.*\)/Symbols \1;/' \
        -e 's/^\([a-z0-9]*\) = \(.*\)/Local \1 = \2;\n.sort\nHide \1;/' "$1" >"$scratch/program.frm"
    printf '#$terms = termsin_(f);\n#write "%%$", $terms\n.end\n' >>"$scratch/program.frm"
    sed -e '/^#/d' -e 's/^vars \(.*\)/ring R = 0, (\1), (lp, L('"$2"'));/' \
        -e 's/^\([a-z0-9]*\) = \(.*\)/poly \1 = \2;/' "$1" >"$scratch/program.sing"
    echo 'size(f); quit;' >>"$scratch/program.sing"
}

# hyperfine has no time limit, so a first run shows whether the command ends, and with the right count.
time_command() {
    local terms=$1 output status=0
    shift
    have_command "$1" || { echo absent && return; }
    output=$(cd "$scratch" && timeout --kill-after=2 "$limit" "$@" </dev/null 2>&1 | tail -n 1 | tr -dc '[:alnum:]'
        exit "${PIPESTATUS[0]}") || status=$?
    if ((status == 124 || status == 137)); then
        echo "over $limit"
    elif [[ $status != 0 || (-n $terms && $output != "$terms") ]]; then
        echo failed
    else
        (cd "$scratch" && hyperfine --shell=none --runs 2 --export-json times.json "$*" >/dev/null 2>&1)
        printf '%.3g\n' "$(jq '.results[0].median' "$scratch/times.json")"
    fi
}

systems() {
    local file terms exponent
    ln -s "$slpbench" "$scratch/slpbench"
    printf '| Whole process, s | slpbench | FORM | Singular |\n|---|---|---|---|\n'
    tail -n +2 expected.tsv | while read -r file terms _; do
        cp "$file" "$scratch/program.slp"
        # Singular packs exponents by a bound that it must be told.
        exponent=$(grep -qE '\^[0-9]{4}' "$file" && echo 2147483647 || echo 255)
        translate "$file" "$exponent"
        printf '| %s | %s | %s | %s |\n' "${file%.slp}" \
            "$(PATH=$scratch:$PATH time_command '' slpbench interpolate program.slp -q -f terms)" \
            "$(time_command "$terms" form -q program.frm)" "$(time_command "$terms" Singular -q program.sing)"
    done
}

parts=("$@")
((${#parts[@]} > 0)) || parts=(kernel flint systems)
for part in "${parts[@]}"; do
    case $part in
    kernel) kernel ;;
    flint) flint ;;
    systems) systems ;;
    *) say "Unknown part: $part" && exit 2 ;;
    esac
    echo
done
