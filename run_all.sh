#!/usr/bin/env bash
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/scripts/setup.sh"

usage() {
    cat <<'END'
Usage: ./run_all.sh [--quick|--full] [-o DIR]
       ./run_all.sh test [--all]
       ./run_all.sh build

Installs what is missing, builds slpbench, runs the paper's experiments, the tests of its claims and
the comparison with its rivals, and writes the figures and a report. Running it again resumes.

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

run_experiments() {
    local size=$1 output=$2 flags=() status=0 figure
    prepare
    slpbench=$root/build/slpbench
    if [[ -z $output ]]; then
        output=$root/results/$size
        set_aside_if_stale "$output"
    fi
    [[ $size == standard ]] || flags=(--preset "$size")
    # What is left of the hour goes to the build and the report.
    [[ $size != full ]] || flags+=(--time-limit 3300)
    say "Running configs/paper/, configs/claims/ and configs/compare/"
    "$slpbench" run "$root"/configs/{paper,claims,compare} -o "$output" "${flags[@]}" || status=$?
    # A crash in one trial is a row to report; anything else leaves nothing to draw.
    [[ $status == 0 || ($status == 1 && -s $output/results.csv) ]] || return "$status"
    [[ $size == quick ]] || "$slpbench" crosscheck "$output" --runs 3 >/dev/null ||
        say "The clock was not checked against hyperfine; the report goes on without that."
    say "Drawing $output/figures/fig01 to fig18, and the rest"
    "$slpbench" report "$output"
    # A figure whose rows a time limit left undone is not drawn, and that is no failure of `report`.
    for figure in "$output"/figures/fig{01..18}.{png,svg,pdf}; do
        [[ -s $figure ]] || { say "$figure was not drawn; running this again goes on with its trials." && return 1; }
    done
    return "$status"
}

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
run_experiments "$size" "$output"
