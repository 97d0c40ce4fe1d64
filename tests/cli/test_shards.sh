# shellcheck shell=bash
# Shards, merge, and GNU parallel.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

make_shards() {
    small_config
    slpbench run small.json -o whole >/dev/null
    for shard in 1 2 3; do
        slpbench run small.json --shard $shard/3 -o part$shard >/dev/null
    done
}

test_shards_merge_to_the_whole() {
    make_shards
    exits 0 slpbench merge part1 part2 part3 -o merged
    same "$(exact_rows merged)" "$(exact_rows whole)"
    # Each has one instance of each size, with both its variants.
    for shard in 1 2 3; do
        same "$(cells part$shard T instance | uniq -c | awk '{ printf "%s of %s, ", $1, $2 }')" '2 of 2, 2 of 4, 2 of 8, '
    done
    exits 2 slpbench run small.json --shard 0/3 -o none
    exits 2 slpbench run small.json --shard 4/3 -o none
}

test_merge_names_gaps_which_run_fills() {
    make_shards
    exits 1 slpbench merge part1 part3 -o merged
    has err 'shard 2/3 is missing'
    exits 0 slpbench run small.json -o merged
    same "$(exact_rows merged)" "$(exact_rows whole)"
}

test_merge_names_duplicates_and_mixed_hardware() {
    make_shards
    jq '.cpu = "Other CPU" | .machine = "m00000000"' part2/manifest.json >manifest.json
    mv manifest.json part2/
    exits 0 slpbench merge part1 part2 part3 whole -o merged
    has out '18 duplicates'
    has err 'Other CPU'
    same "$(exact_rows merged)" "$(exact_rows whole)"
    change_column part1 mpolysi probes 1
    exits 1 slpbench merge whole part1 -o conflicting
    has out '3 conflicts'
}

test_merge_refuses_another_seed() {
    make_shards
    jq '.seed = 2' small.json >other.json
    slpbench run other.json --shard 2/3 -o other >/dev/null
    exits 2 slpbench merge part1 other -o merged
    has err seed
}

long_test_the_gnu_parallel_recipe() {
    needs parallel
    small_config
    slpbench run small.json -o whole >/dev/null
    local folder="it's {} \$(here)"
    PARALLEL_HOME=$PWD exits 0 "$root/scripts/parallel-shards.sh" 3 "$folder" small.json
    same "$(exact_rows "$folder/merged")" "$(exact_rows whole)"
}

run_tests
