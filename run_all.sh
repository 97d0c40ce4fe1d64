#!/usr/bin/env bash
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/scripts/setup.sh"

usage() {
    cat <<'END'
Usage: ./run_all.sh [--quick|--full] [-o DIR]
       ./run_all.sh test [--all]
       ./run_all.sh build

Installs what is missing, builds slpbench, and draws the paper's 18 figures. Then it tests the paper's
claims, compares its rivals, and writes a report. Running it again resumes.

  --quick   smaller sizes, in about a minute
  --full    larger sizes, for up to an hour
  -o DIR    the result folder (results/standard, results/quick or results/full)
  build     only install what is missing, and build slpbench
  test      build and run the fast tests, of the library, the harness and the command line
  --all     also the sanitizers, other systems, the browser, LaTeX and the long cases
END
}

prepare() {
    require "${build_needs[@]}" "${run_needs[@]}"
    build build slpbench
}

# A default folder that another build filled is set aside, since rows of two builds cannot mix.
set_aside_if_stale() {
    local build number=1
    build=$("$slpbench" --version | sed 's/.*build \([0-9a-f]*\).*/\1/')
    [[ -f $1/manifest.json ]] || return 0
    grep -qF "\"build_id\": \"$build\"" "$1/manifest.json" && return 0
    while [[ -e $1.$number ]]; do
        number=$((number + 1))
    done
    say "$1 is from an earlier build; it is kept as $1.$number"
    mv "$1" "$1.$number"
}

# run_configs FOLDER... adds their trials to $output. A crash in one trial is a row to report, and is remembered in
# $status; anything else leaves nothing to draw.
run_configs() {
    local own=0 limit=()
    # What is left of the hour goes to the report.
    [[ $size != full ]] || limit=(--time-limit "$((SECONDS < 3299 ? 3300 - SECONDS : 1))")
    "$slpbench" run "$@" -o "$output" "${preset[@]}" "${limit[@]}" >&2 || own=$?
    [[ $own == 0 || ($own == 1 && -s $output/results.csv) ]] || exit "$own"
    status=$((status | own))
}

draw_the_papers_figures() {
    local figure
    say "First, the paper's own experiments"
    run_configs "$root/configs/paper"
    "$slpbench" plot "$output" --only 'fig[01][0-9]' >/dev/null
    # A figure whose rows a time limit left undone is not drawn, and that is no failure of `plot`.
    for figure in "$output"/figures/fig{01..18}.{png,svg,pdf}; do
        [[ -s $figure ]] || { say "$figure was not drawn; running this again goes on with its trials." && exit 1; }
    done
    say "Figures 1 to 18 are ready: $output/figures/fig01.png to fig18.png, and as SVG and PDF"
}

run_experiments() {
    prepare
    slpbench=$root/build/slpbench
    if [[ -z $output ]]; then
        output=$root/results/$size
        set_aside_if_stale "$output"
    fi
    [[ $size == standard ]] || preset=(--preset "$size")
    draw_the_papers_figures
    say "Next, the tests of its claims, and its rivals"
    run_configs "$root"/configs/{claims,compare}
    "$slpbench" lemmas -o "$output" || status=1
    [[ $size == quick ]] || "$slpbench" crosscheck "$output" --runs 3 >/dev/null ||
        say "The clock was not checked against hyperfine; the report goes on without that."
    say "Last, the report"
    "$slpbench" report "$output" --brief
    return "$status"
}

status=0
preset=()
size=standard
output=
if [[ $* == test || $* == 'test --all' ]]; then
    exec "$root/scripts/test.sh" "${@:2}"
elif [[ $* == build ]]; then
    prepare
    exit
fi
while (($# > 0)); do
    case $1 in
    --quick | --full) size=${1#--} ;;
    -o)
        output=${2:-}
        [[ -n $output ]] || { say "-o needs a folder" && exit 2; }
        shift
        ;;
    -h | --help) usage && exit ;;
    *) say "Unknown argument: $1" && usage >&2 && exit 2 ;;
    esac
    shift
done
run_experiments
