# shellcheck shell=bash
# Large programs, against hashes from FLINT and counts from combinatorics.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

terms() {
    slpbench interpolate - --format terms --quiet <<<"$1"
}

joined() {
    seq -s "$1" -f "$2" "$3"
}

long_test_workloads_match_their_hashes() {
    local file sum
    while read -r file _ sum; do
        same "$file $(slpbench interpolate "$root/data/workloads/$file" -q --format terms | sha256sum)" "$file $sum  -"
    done < <(tail -n +2 "$root/data/workloads/expected.tsv")
}

long_test_the_square_of_a_sum_of_1000_variables() {
    slpbench interpolate - --quiet <<<"($(joined + x%g 1000))^2" | tr + '\n' >square
    same "$(wc -l <square) $(grep -c '^ 2\*x[0-9]*\*x[0-9]* *$' square)" '500500 499500'
}

# The peak of one interpolation, of standard input.
megabytes() {
    slpbench interpolate - --format summary --quiet --stats stats.json >counted
    jq '.peak_rss_kb / 1024 | floor' stats.json
}

# Expansion looks cheap at first, and would take 400 MB.
test_a_forecast_that_falls_short_is_kept_near_peels_memory() {
    (($(slpbench generate --family suite -p problem=toeplitz-permanent-10 | megabytes) < 100))
    same "$(cut -d' ' -f1 counted)" 25108
}

# Counting until peel's bound alone decides takes 26,752.
test_counting_stops_early_where_expansion_expects_far_more_terms() {
    slpbench generate --family suite -p problem=sylvester-8 | megabytes >/dev/null
    same "$(cut -d' ' -f1 counted)" 441145
    jq -e '.probe_modulus_sum < 15000' stats.json >/dev/null
}

# One image of this determinant takes longer than its whole expansion.
test_a_determinant_over_an_extension_is_priced_before_the_first_probe() {
    local f='y^9' g='y^9' k
    for k in {0..8}; do
        f+=" + ((a + $k)*x + $k^2 + 1)*y^$k" g+=" + ((a*$k + 1)*x + a + $k^3)*y^$k"
    done
    slpbench interpolate - --ring 'GF(101^3)' --quiet --stats stats.json >answer <<<"generator a
        resultant($f, $g, y)"
    same "$(jq -c '[.terms > 10, .probes]' stats.json)" '[true,0]'
}

# Nearly every monomial is there, with coefficients of thousands of bits. Expansion takes 3 and 6 times as long.
test_dense_answers_with_long_coefficients_go_to_peel() {
    local seed
    for seed in 3152 3258; do
        python3 -B "$root/bench/measurements/cliffs/race.py" slpbench show $seed | megabytes &>/dev/null
        jq -e '.rounds > 0' stats.json >/dev/null
    done
}

# Packed, the terms alone would take 450 MB.
test_memory_is_linear_in_the_variables() {
    (($(joined + x%g 60000 | megabytes) < 100))
    same "$(cut -d' ' -f1 counted)" 60000
}

# It stops if two of our methods print different answers.
long_test_random_programs_race_to_the_same_answers() {
    needs pari-gp
    python3 -B "$root/bench/measurements/cliffs/race.py" "$(command -v slpbench)" random 1 8 >table
    same "$(grep -c '^| [0-9]' table)" 8
}

test_huge_exponents() {
    same "$(terms 'x^(10^8)')" '1 100000000'
    same "$(terms 'x^(10^30) + 1')" $'1 1000000000000000000000000000000\n1 0'
}

long_test_dense_powers() {
    needs pari-gp
    terms '(x + y)^100' >binomial
    has binomial '^100891344545564193334812497256 50 50$'
    terms '(1 + x + y + z)^100' >multinomial
    same "$(wc -l <multinomial)" 176851
    has multinomial "^$(gp -q -f <<<'print(100! / 25!^4)') 25 25 25$"
}

test_a_determinant_that_vanishes() {
    local rows=()
    for i in 1 2 3 4 5 6; do
        rows+=("[$(joined , "$i + a*%g" 6)]")
    done
    same "$(slpbench interpolate - <<<"det([$(IFS=, && echo "${rows[*]}")])")" 0
}

test_a_product_of_20_binomials() {
    same "$(terms "$(joined '*' '(y + x%g)' 20)" | grep -c '^1 ')" 1048576
}

long_test_a_million_terms_on_one_line() {
    joined + 'x^%.0f' 1000000 >long.slp
    same "$(slpbench interpolate long.slp --format terms --quiet | sha256sum)" "$(seq -f '1 %.0f' 1000000 -1 1 | sha256sum)"
}

run_tests
