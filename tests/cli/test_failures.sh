# shellcheck shell=bash
# Exit 0 means that the output is whole. failures.py injects a failure into each write, rename and child of each command.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

failures() {
    /usr/bin/python3 "$root/tests/cli/failures.py" "$build" "$@"
}

# sample N ARGUMENT... takes every N-th failure, and fewer from a sanitized program, which takes four times as long.
sample() {
    local step=$1
    ! grep -q '^SLPI_SANITIZE:BOOL=ON' "$build/CMakeCache.txt" || step=$((4 * step))
    failures --sample "$step" "${@:2}"
}

commands() {
    slpbench --help | sed -n '/^Commands:/,/^$/s/^  \([a-z-]*\) .*/\1/p'
}

small_results() {
    skip_drawing
    small_config
    slpbench run small.json -o results >/dev/null
}

test_every_command_has_a_case() {
    failures --list >cases
    [[ $(commands | wc -l) -ge 15 ]]
    for word in $(commands); do
        has cases "^$word $word\$"
    done
}

test_the_injector_fails_the_chosen_call() {
    local writes='echo text >a; echo text >b; echo text >c'
    exits 0 inject log write 2 once "$BASH" -c "$writes"
    has err 'No space left on device'
    same "$(cut -f2 log) $(stat -c %s a b c | xargs)" "$(pwd -P)/b 5 0 5"
    exits 1 inject log write 2 onwards "$BASH" -c "$writes"
    same "$(stat -c %s a b c | xargs)" '5 0 0'
    exits 0 inject log write 4 once "$BASH" -c "$writes"
    [[ ! -s log ]]
    exits 0 inject log half 1 once "$BASH" -c 'head -c 10 /dev/zero >a; true'
    same "$(stat -c %s a)" 5
}

test_a_sample_of_failures_in_each_command() {
    mapfile -t names < <(commands)
    sample 13 "${names[@]}" --without crosscheck
}

test_a_new_label_survives_a_failure() {
    failures --kinds rename run-renamed
}

test_a_page_that_lacks_a_part_does_not_replace_the_last() {
    small_results
    echo earlier >results/report.html
    printf 'trial,internal_s,whole_s,setup_s\nx,1\n' >results/crosscheck.csv
    exits 1 slpbench report results
    has err 'crosscheck.csv'
    same "$(cat results/report.html)" earlier
    same "$(find results -name '*.part')" ''
}

test_a_table_that_cannot_be_removed_is_a_failure() {
    small_results
    mkdir -p results/tables/table3.md/in-the-way
    exits 1 slpbench report results
    has err 'cannot remove results/tables/table3.md: Directory not empty'
}

test_a_file_behind_a_link_is_replaced_whole() {
    mkdir elsewhere
    echo earlier >elsewhere/f.slp
    chmod 640 elsewhere/f.slp
    ln -s elsewhere/f.slp link
    exits 1 inject log write 1 once "$build/slpbench" generate -T 2 -D 9 -o link
    has err 'cannot write link: No space left on device'
    same "$(cat elsewhere/*)" earlier
    exits 0 slpbench generate -T 2 -D 9 -o link
    same "$(readlink link) $(stat -c %a elsewhere/f.slp)" 'elsewhere/f.slp 640'
    same "$(cat elsewhere/*)" "$(slpbench generate -T 2 -D 9)"
}

test_a_file_that_is_standard_output_is_not_written_over() {
    echo '(x + 1)^2' >f.slp
    exits 0 slpbench interpolate f.slp --stats /dev/stdout
    same "$(head -n -1 out | jq .terms) $(tail -n 1 out)" '3 x^2 + 2*x + 1'
}

test_a_reproduction_replaces_only_its_own_rows() {
    small_results
    slpbench run small.json -o other --shard 1/2 >/dev/null
    slpbench reproduce results -o again >/dev/null
    cp again/results.csv first.csv
    for words in 'results -o other' 'results -o results' 'other -o again' 'again -o again'; do
        read -r -a words <<<"$words"
        exits 2 slpbench reproduce "${words[@]}"
        has err 'already holds results'
    done
    exits 0 slpbench reproduce results -o again
    same "$(exact_rows again)" "$(exact_rows results)"
    cmp first.csv again/results.csv.1
}

long_test_every_failure_of_run() {
    sample 1 'run*' --without run-instructions
}

long_test_every_failure_of_drawing() {
    sample 1 'plot*' report 'history*'
    sample 5 report-again
}

long_test_every_failure_of_compare() {
    sample 1 'compare*'
}

long_test_every_failure_of_the_other_commands() {
    needs hyperfine
    sample 1 '*' --without 'run*' --without 'plot*' --without report --without report-again --without 'history*' \
        --without 'compare*'
}

long_test_failures_of_gnuplot_itself() {
    needs gnuplot-nox
    failures --drawn --kinds empty,half,status,size plot-again
}

run_tests
