#!/usr/bin/env bash
# What measuring costs: probes, the clock, a trial's process, and folders of 10^5 and 10^6 rows. Also
# the memory of the paper's algorithms at large sizes. The figures are in docs/measurement.md.
# shellcheck disable=SC2016
set -euo pipefail
# shellcheck source=bench/measurements/common.sh
source "$(dirname "$0")/common.sh"
cd "$scratch"

"$programs/bench_probe"

echo
cat >large.json <<'END'
[{"name": "a", "algorithms": ["mpolysi"], "sweep": {"n": 3, "T": 300, "log2_D": 20}, "instances": 1},
 {"name": "b", "algorithms": ["mcmulpoly"], "sweep": {"n": 10, "T": 10000, "log2_D": 30}, "instances": 1}]
END
"$slpbench" run large.json -o large >/dev/null 2>&1
with_columns '{ printf "%s at %s: %s, %.1f s, %d MB\n", field("variant"), field("point"), field("status"),
    field("total_s"), field("peak_rss_kb") / 1024 }' large/results.csv

# Wall time for each run, less the trial's own time, in turns so that noise hits both.
echo
echo '{"algorithms": ["uipoly"], "sweep": {"T": 1, "D": 4}, "instances": 1, "repeats": 1000}' >tiny.json
"$slpbench" generate -T 1 -D 4 -o tiny.slp
ln -s "$slpbench" slpbench
for round in 1 2 3 4 5; do
    started=$EPOCHREALTIME
    "$slpbench" run tiny.json -o "tiny-$round" >/dev/null
    between=$EPOCHREALTIME
    hyperfine --shell=none --runs 1000 './slpbench interpolate tiny.slp -a uipoly -T 1 -D 4 -q' >/dev/null 2>&1
    with_columns '{ own += field("total_s") + field("verify_s") }
        END { printf "%.3f,%.3f\n", between - started - own, ended - between - own }' \
        started="$started" between="$between" ended="$EPOCHREALTIME" "tiny-$round/results.csv"
done | sed '1i harness,hyperfine' >turns.csv
with_columns '{ a[++n] = field("harness"); b[n] = field("hyperfine"); r[n] = a[n] / b[n] }
    END { printf "A tiny trial: %.2f ms in the harness, %.2f ms under hyperfine, a ratio of %.2f\n",
        median(a, n), median(b, n), median(r, n) }' turns.csv

# A folder of that many rows, made by copying real ones to further instances.
make_folder() {
    local instances=$(($1 / 10))
    printf '{"name": "big", "algorithms": ["uipoly", "agr13"], "sweep": {"T": [1, 2, 4, 8, 16], "D": 64},
        "instances": %d}\n' 1 >big.json
    rm -rf big merged
    "$slpbench" run big.json -o big >/dev/null
    sed -i "s/\"instances\": 1\\b/\"instances\": $instances/" big.json big/manifest.json
    with_columns 'BEGIN { OFS = "," } { for (i = 1; i < '"$instances"'; i++) {
        $(columns["instance"]) = i; $(columns["digest"]) = "x" NR i; $(columns["input"]) = "y" NR i
        $(columns["total_s"]) = 0.001 * (1 + rand()); print } }' big/results.csv >more.csv
    cat more.csv >>big/results.csv
}

echo
for rows in 100000 1000000; do
    make_folder $rows
    /usr/bin/time -f "$rows rows, resume: %e s, %M kB" "$slpbench" run big.json -o big 2>&1 >/dev/null | tail -n 1
    /usr/bin/time -f "$rows rows, merge: %e s, %M kB" "$slpbench" merge big -o merged 2>&1 >/dev/null | tail -n 1
    /usr/bin/time -f "$rows rows, report: %e s, %M kB" "$slpbench" report big 2>&1 >/dev/null | tail -n 1
done
