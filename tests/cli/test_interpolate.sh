# shellcheck shell=bash
# interpolate, generate, list and the help.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

answer() {
    slpbench interpolate - "${@:2}" <<<"$1"
}

test_each_dialect_gives_the_expected_terms() {
    for file in "$root"/data/programs/*.slp; do
        slpbench interpolate "$file" --format terms | cmp - "$root/data/programs/expected.terms"
    done
    iconv -f UTF-8 -t UTF-16 "$root/data/programs/typed.slp" >wide.slp
    slpbench interpolate wide.slp --format terms | cmp - "$root/data/programs/expected.terms"
}

test_formats_and_rings() {
    same "$(answer '(x + y)^3 - x^3')" '3*x^2*y + 3*x*y^2 + y^3'
    same "$(answer 'x/2 - 2/6' --format terms)" $'1/2 1\n-1/3 0'
    same "$(answer '(x - 1)^2' --format terms --ring Z/6)" $'1 2\n4 1\n1 0'
    same "$(answer '(x + y)^2' --ring 'GF(2)')" 'x^2 + y^2'
    same "$(answer 'x - x')" 0
    same "$(answer 'x - x' --format terms)" ''
    answer '5 x^3 y' --format json | jq -e '.variables == ["x", "y"] and (.terms | length) == 1' >/dev/null
}

test_stats_have_the_columns_of_a_row() {
    slpbench interpolate "$root/data/traces/1.slp" --algorithm peel --stats stats.json >/dev/null
    jq -e '.status == "ok" and .probes > 0 and .verify_s > 0 and (.total_s - .probe_s - .recover_s | fabs) < 1e-6
        and ([to_entries[] | select(.key | startswith("phase_")).value] | add) - .recover_s < 1e-6' stats.json >/dev/null
}

long_test_output_pastes_into_sympy_pari_and_flint() {
    needs python3-sympy pari-gp
    local source='(2*x - y^2/3 + 1)^5 - (x*z - 10^30)^3 - x^70' printed
    printed=$(answer "$source")
    /usr/bin/python3 -c 'import sys, sympy
sys.exit(sympy.expand(sympy.sympify(sys.argv[1]) - sympy.sympify(sys.argv[2])) != 0)' "$printed" "$source"
    same "$(gp -q -f <<<"print(($printed) == ($source))")" 1
    flint_reads "$printed" "$source" x y z
    exits 1 flint_reads "$printed" "$source + 1" x y z
    printed=$(answer '-(x[1] + x[2])^2')
    same "$(gp -q -f <<<"print(($printed) == -(x_1 + x_2)^2)")" 1
    flint_reads "$printed" '-(x_1 + x_2)^2' x_1 x_2
}

test_small_bounds_end_in_a_message() {
    echo '(x + y + 1)^4 + x^40' >f.slp
    for algorithm in $(slpbench list algorithms | awk 'NR > 1 { print $1 }'); do
        for bounds in '--terms 3 --degree 41' '--terms 16 --degree 9'; do
            read -r -a flags <<<"$bounds"
            [[ $algorithm == ggpr22 ]] || flags+=(--ring 'GF(2^61-1)')
            exits 1 slpbench interpolate f.slp --algorithm "$algorithm" "${flags[@]}"
            has err 'too small'
            same "$(cat out)" ''
        done
    done
}

test_a_summary_is_the_count_and_the_rows_digest() {
    echo '(x + y + 1)^4 + x^40' >f.slp
    exits 0 slpbench interpolate f.slp --format summary --stats stats.json
    same "$(<out)" "16 $(jq -r .digest stats.json)"
}

test_a_wrong_answer_is_never_printed() {
    echo 'x + 1' >f.slp
    exits 1 faulty_slpbench interpolate f.slp --algorithm unlucky --terms 2
    same "$(cat out)" ''
}

test_an_error_shows_its_place() {
    printf 'a = x + 1\nb = a ^ y\n' >f.slp
    exits 2 slpbench interpolate f.slp
    has err 'f.slp:2:[0-9]+'
    has err '^ +\^$'
    exits 2 slpbench interpolate absent.slp
    has err absent.slp
    echo x >f.slp
    exits 2 slpbench interpolate f.slp --algorithm uipolly
    has err uipoly
    exits 2 slpbench interpolate f.slp --ring 'GF(6)'
    exits 2 slpbench interpolate f.slp --terms -1
    exits 2 slpbench interpolate f.slp --algorithm agr14
}

test_a_failed_write_is_a_failure() {
    echo x >f.slp
    exits 1 bash -c 'slpbench interpolate f.slp >/dev/full'
}

test_generated_instances_interpolate_to_their_answers() {
    for ring in Z Q 'GF(3^4)'; do
        slpbench generate -T 9 -n 3 --log2-degree 200 --ring "$ring" -o f.slp --answer f.terms
        same "$(wc -l <f.terms)" 9
        slpbench interpolate f.slp --ring "$ring" --format terms | cmp - f.terms
    done
}

test_every_command_has_help_with_examples() {
    exits 0 slpbench --version
    exits 2 slpbench
    exits 2 slpbench rn
    has err run
    for command in $(slpbench --help | awk '/^  [a-z]+  / { print $1 }'); do
        exits 0 slpbench "$command" --help
        has out '^Examples:'
    done
}

run_tests
