# shellcheck shell=bash
# Sourced by each test script, which is run as: bash SCRIPT BUILD_DIR [TEST...]
# A test is a function named test_*, or long_test_* if it belongs to the long tier. It runs in an empty folder, and fails
# at its first failing command. No test may depend on the machine's speed.
set -uo pipefail

# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/setup.sh"
build=$(cd "${1:?the build folder}" && pwd)
chosen=("${@:2}")
PATH=$build:$PATH
# A sanitizer's finding must not look like an expected failure. Recording long stacks slows every trial, and finds
# no more faults. Set ASAN_OPTIONS=malloc_context_size=30 to see where a block came from.
export ASAN_OPTIONS=exitcode=99:malloc_context_size=2:${ASAN_OPTIONS:-}
export UBSAN_OPTIONS=exitcode=99:${UBSAN_OPTIONS:-}

fail() {
    printf '%s\n' "$*" >&2
    return 1
}

# As tests/CMakeLists.txt tells CTest.
readonly skipped=77

# needs PACKAGE... ends the test as skipped if one is absent, or as failed with SLPI_TEST_ALL=1. scripts/setup.sh lists them.
needs() {
    local package need kind name
    for package; do
        need=$(printf '%s\n' "${run_needs[@]}" "${long_test_needs[@]}" | grep "^$package:") ||
            fail "test --all would not install $package"
        IFS=: read -r _ kind name <<<"$need"
        "have_$kind" "$name" && continue
        echo "lacks its tool: $package" >&2
        [[ ${SLPI_TEST_ALL:-} == 1 ]] && exit 1
        touch "$scratch/$running.skipped"
        exit "$skipped"
    done
}

# capture COMMAND... sets `status`, and leaves the files out and err. Lines of progress are dropped, since the machine's
# speed decides how many there are.
capture() {
    status=0
    "$@" >out 2>err || status=$?
    [[ ! -s err ]] || LC_ALL=C sed -Ei '/^slpbench: +[0-9]+% /d' err
}

# exits STATUS COMMAND... leaves its output in the files out and err.
exits() {
    local status
    capture "${@:2}"
    [[ $status == "$1" ]] || fail "exit $status, not $1: ${*:2}"$'\n'"$(head -c 3000 out err)"
}

# has FILE PATTERN, and lacks, take an extended regular expression.
has() {
    grep -qE -e "$2" "$1" || fail "$1 lacks /$2/:"$'\n'"$(head -c 3000 "$1")"
}

lacks() {
    ! grep -E -m 3 -e "$2" "$1" >&2 || fail "$1 has /$2/"
}

same() {
    [[ $1 == "$2" ]] || fail "got:"$'\n'"${1:0:2000}"$'\n'"expected:"$'\n'"${2:0:2000}"
}

# cells FOLDER COLUMN... prints those columns of each row, sorted, as Python's reader sees them. The log that
# ends a reason is the column `log`.
cells() {
    /usr/bin/python3 -c '
import csv, sys
for row in csv.DictReader(open(sys.argv[1] + "/results.csv", encoding="utf-8", newline="")):
    row["reason"], _, row["log"] = row.get("reason", "").partition("; its output is in ")
    print(*(row[name] for name in sys.argv[2:]))' "$@" | LC_ALL=C sort
}

# All that must not depend on the machine or the moment.
exact_rows() {
    cells "$1" experiment variant algorithm ring family n T log2_D instance repeat seed L status terms digest \
        rounds probes probe_modulus_sum rejected point options input
}

# change_column FOLDER VARIANT COLUMN EXPRESSION sets that cell to a Python expression in `x`, its
# value, and `row`. The variant * is all of them.
change_column() {
    /usr/bin/python3 -c '
import csv, sys
path, variant, column, expression = sys.argv[1] + "/results.csv", *sys.argv[2:]
rows = list(csv.DictReader(open(path, newline="")))
writer = csv.DictWriter(open(path, "w", newline=""), list(rows[0]), lineterminator="\n")
writer.writeheader()
for row in rows:
    if variant in (row["variant"], "*"):
        row[column] = eval(expression, {"x": row[column], "row": row})
    writer.writerow(row)' "$@"
}

# calm FOLDER... clears the mark `disturbed`, which the machine's load may have set, for a test that goes on to read times.
calm() {
    local folder
    for folder; do
        change_column "$folder" '*' disturbed 0
    done
}

# eventually COMMAND... waits up to a minute for it to succeed.
eventually() {
    local tries
    for ((tries = 0; tries < 6000; tries++)); do
        "$@" && return
        sleep 0.01
    done
    fail "never came true: $*"
}

small_config() {
    echo '{"name": "small", "algorithms": ["mpolysi", "mcmulpoly"], "instances": 3,
           "sweep": {"T": [2, 4, 8], "n": 2, "log2_D": 8}}' >small.json
}

# one_config ALGORITHM [INSTANCES]
one_config() {
    echo "{\"algorithms\": [\"$1\"], \"sweep\": {\"T\": 2, \"D\": 9}, \"instances\": ${2:-1}}" >one.json
}

# Two folders with the same rows, all of a steady 10 ms.
twins() {
    small_config
    slpbench run small.json -o base >/dev/null
    change_column base '*' total_s '0.01 + float(x) % 1e-5'
    calm base
    cp -r base new
}

slow_down() {
    change_column "$1" mpolysi total_s "float(x) + ${2:-0.01}"
    change_column "$1" mpolysi phase_term_test_s "float(x) + ${2:-0.01}"
}

edit_manifest() {
    jq "$2" "$1/manifest.json" >manifest.json
    mv manifest.json "$1/"
}

commit_all() {
    git add --all
    git -c user.name=test -c user.email=test@example.invalid commit --quiet --allow-empty --message "$1"
}

# For a test that reads no figure. Drawing is most of a report's time, and is not this project's code.
skip_drawing() {
    PATH=$root/tests/cli/stubs:$PATH
}

# browse PAGE leaves in the file out what Chromium has made of the page, once its scripts have run.
browse() {
    local flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
        --disable-component-update --disable-sync "--user-data-dir=$PWD/browser" '--window-size=1280,800')
    # Its sandbox refuses root.
    (($(id -u) != 0)) || flags+=(--no-sandbox)
    exits 0 chromium "${flags[@]}" --dump-dom "file://$PWD/$1"
}

# Succeeds only if each test ran to its end.
run_tests() {
    local name status result=0 started
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    ((${#chosen[@]} > 0)) || mapfile -t chosen < <(compgen -A function | grep -E '^(long_)?test_')
    for name in "${chosen[@]}"; do
        running=$name
        mkdir "$scratch/$name"
        started=$SECONDS
        (
            set -eE
            trap 'echo "  at line $LINENO, called from lines ${BASH_LINENO[*]}" >&2' ERR
            cd "$scratch/$name"
            "$name"
            touch "$scratch/$name.ended"
        )
        status=$?
        if [[ -e $scratch/$name.ended ]]; then
            echo "ok $name ($((SECONDS - started)) s)"
        elif [[ -e $scratch/$name.skipped && $status == "$skipped" ]]; then
            echo "skipped $name"
            ((result != 0)) || result=$skipped
        else
            echo "FAILED $name ($((SECONDS - started)) s)"
            result=1
        fi
    done
    return "$result"
}
