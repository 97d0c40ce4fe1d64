# shellcheck shell=bash
# run, and what becomes of trials that fail.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

run_fault() {
    echo "{\"algorithms\": [\"$2\"], \"sweep\": {\"T\": [2, 4, 8], \"D\": 99}, \"instances\": 1,
           \"timeout_s\": ${3:-60}}" >fault.json
    exits "$1" faulty_slpbench run fault.json -o "$2"
}

test_variants_share_instances_in_any_sweep() {
    small_config
    exits 0 slpbench run small.json -o small
    has out '18 ok'
    same "$(cells small T instance seed digest input | uniq -c | awk '{ print $1 }' | uniq)" 2
    echo '{"name": "other", "algorithms": ["peel"], "instances": 3, "sweep": {"D": 256, "n": 2, "T": 4}}' >other.json
    slpbench run other.json -o other >/dev/null
    same "$(cells other T instance seed digest)" "$(cells small T instance seed digest | grep '^4 ' | uniq)"
    jq -e '.format_version == 2 and .libraries.flint and .cpu and .configs[0].seed == 1' small/manifest.json >/dev/null
}

test_a_dry_run_writes_nothing() {
    small_config
    exits 0 slpbench run small.json -o results --dry-run
    same "$(grep -c '^small' out)" 18
    [[ ! -e results ]]
}

test_every_config_is_checked_before_any_work() {
    small_config
    echo '{"algorithms": ["peel"], "sweep": {"T": 3, "D": 9}, "instancs": 2}' >typo.json
    exits 2 slpbench run small.json typo.json -o results
    has err 'typo.json.*instancs.*instances'
    [[ ! -e results ]]
}

test_failures_are_rows_without_times() {
    run_fault 1 crasher
    same "$(cells crasher status total_s | uniq)" 'crash '
    run_fault 1 liar
    same "$(cells liar status total_s | uniq)" 'wrong '
    run_fault 0 unlucky
    has out '3 wrong'
    run_fault 0 agr14
    same "$(cells agr14 status | uniq)" unsupported
    has agr14/results.csv 'needs a finite field'
}

test_larger_points_are_skipped_after_a_timeout() {
    skip_drawing
    run_fault 0 sleeper 0.05
    same "$(cells sleeper T status total_s)" $'2 timeout \n4 skipped \n8 skipped '
    exits 0 faulty_slpbench report sleeper
    has sleeper/report.html timeout
}

test_options_and_rings_sweep() {
    echo '{"algorithms": ["mcmulpoly"], "instances": 1,
           "sweep": {"T": 3, "D": 99, "mu": [0.1, 0.01], "ring": ["Z", "GF(7)"]}}' >swept.json
    slpbench run swept.json -o swept >/dev/null
    same "$(cells swept variant ring | tr '\n' ' ')" \
        'mcmulpoly[mu=0.01] GF(7) mcmulpoly[mu=0.01] Z mcmulpoly[mu=0.1] GF(7) mcmulpoly[mu=0.1] Z '
}

test_log_q_and_log_mu_are_swept_and_fitted() {
    echo '[{"name": "q", "algorithms": ["agr14"], "sweep": {"T": 4, "log2_D": 200, "log2_q": [8, 16, 32, 61]}},
           {"name": "mu", "algorithms": ["agr13"], "sweep": {"T": 4, "D": 16, "log2_inv_mu": [16, 32, 64, 128]}}]' >both.json
    exits 0 slpbench run both.json -o results
    same "$(cells results ring | uniq | xargs)" 'GF(2305843009213693951) GF(251) GF(4294967291) GF(65521) Z'
    exits 0 slpbench fit results
    has out '^q,agr14,probe_cost,log2_q,-[01]\.[0-9]+,'
    has out '^mu,agr13,probes,log2_inv_mu,0\.9[0-9]+,.*,matches,'
    jq '.[0].ring = "Z"' both.json >twice.json
    exits 2 slpbench run twice.json -o twice
    has err 'log2_q.*ring'
}

test_jobs_change_no_row() {
    small_config
    slpbench run small.json -o one >/dev/null
    slpbench run small.json -o two --jobs 2 >/dev/null 2>&1
    same "$(exact_rows two)" "$(exact_rows one)"
}

test_a_folder_reproduces_without_its_inputs() {
    echo '(x + 2y)^5' >f.slp
    echo '{"algorithms": ["mpolysi", "peel"], "family": "file", "sweep": {"file": "f.slp"}, "instances": 2}' >own.json
    slpbench run own.json -o results >/dev/null
    rm f.slp own.json
    mv results moved
    exits 0 slpbench reproduce moved
    exits 0 slpbench replay moved --row 3
    jq -e '.terms == 6' out >/dev/null
    exits 2 slpbench replay moved --row 5
    change_column moved peel probes 'int(x) + 1'
    exits 1 slpbench reproduce moved
    cat out err >both
    has both probes
}

test_a_later_revision_confirms_the_answers() {
    export NEVER_DISTURBED=1
    small_config
    faulty_slpbench run small.json -o results >/dev/null
    change_column results mpolysi probes 'int(x) + 1'
    change_column results mpolysi algorithm_revision 7
    exits 0 faulty_slpbench reproduce results
    has out '^9 more gave the same answers.*earlier revision'
    has out 'mpolysi revision 7, now 0'
    has out '^small +mpolysi +[0-9.]+ [µm]?s +[0-9.]+ [µm]?s'
    has out 'stored exponent of recover_s +new exponent'
    change_column results mpolysi digest '"x0000000000000000"'
    exits 1 faulty_slpbench reproduce results
    change_column results mpolysi family_revision 7
    change_column results mpolysi input '"x0000000000000000"'
    exits 0 faulty_slpbench reproduce results
    has out '^9 cannot be compared'
}

test_time_limits_are_scaled_for_another_machine() {
    echo 'x - x' >zero.slp
    echo '{"algorithms": ["waiter"], "family": "file", "sweep": {"file": "zero.slp"}, "instances": 1}' >one.json
    touch go
    faulty_slpbench run one.json -o results >/dev/null
    edit_manifest results '.configs[0].timeout_s = 0.01'
    rm go
    exits 1 faulty_slpbench reproduce results
    has out timeout-scale
    rm -f waiting
    faulty_slpbench reproduce results --timeout-scale 1e6 >/dev/null &
    eventually test -e waiting
    sleep 0.2
    touch go
    wait $!
}

long_test_the_schema_is_the_readers_and_fits_every_config() {
    needs python3-jsonschema
    slpbench list schema | cmp - "$root/configs/experiment.schema.json"
    small_config
    slpbench run small.json -o small >/dev/null
    jq .configs small/manifest.json >resolved.json
    local configs=("$root"/configs/*/*.json "$root/data/baseline.json" "$root"/bench/measurements/speed/*.json resolved.json
        "$root/bench/measurements/routes.json" "$root/bench/external/peers.json")
    /usr/bin/python3 -c 'import json, jsonschema, sys
schema, *configs = (json.load(open(path)) for path in sys.argv[1:])
for config in configs:
    jsonschema.validate(config, schema)
assert not jsonschema.Draft7Validator(schema).is_valid({"algorithms": ["peel"], "sweep": {"T": 1}, "sed": 1})
' "$root/configs/experiment.schema.json" "${configs[@]}"
    for preset in quick full longer; do
        exits 0 slpbench run paper claims instructions compare --preset $preset --dry-run
    done
}

test_only_configs_hide_a_built_in_set() {
    mkdir -p paper/figures
    exits 0 slpbench run paper --dry-run
    has out '^uipoly-terms'
    small_config
    mv small.json paper/
    exits 0 slpbench run paper --dry-run
    lacks out '^uipoly-terms'
    mkdir empty
    exits 2 slpbench run empty --dry-run
    has err 'empty holds no .json file'
}

# The family plants no polynomial, so only the check stands between a lie and an `ok`.
test_a_lie_about_a_file_is_caught_by_the_check() {
    echo 'x*y + 1' >f.slp
    echo '{"algorithms": ["liar"], "family": "file", "sweep": {"file": "f.slp"}, "instances": 1}' >lie.json
    exits 1 faulty_slpbench run lie.json -o results
    same "$(cells results status reason)" 'wrong the answer and the program differ at a point'
}

test_files_as_people_save_them_are_read_or_explained() {
    one_config peel
    { echo '```json' && jq '.description = "two\n\tlines"' one.json && echo '```'; } >pasted.json
    exits 0 slpbench run pasted.json -o r
    same "$(jq -r '.configs[0].description' r/manifest.json)" 'two lines'
    jq '.description = null' one.json >null.json
    exits 0 slpbench run null.json --dry-run
    local text expected
    while IFS='|' read -r text expected; do
        echo "$text" >bad.json
        exits 2 slpbench run bad.json --dry-run
        has err "$expected"
    done <<'END'
|the file is empty
{"seed": NaN}|write a number
{"name": "\u0000"}|has the character
{"name": null}|name: is null
{"algorithms": [{"name": "agr13", "mu": null}], "sweep": {}}|mu: is null
{"algorithms": ["ｐeel"], "sweep": {}}|not plain ASCII
{"algorithms": ["pel"], "sweep": {}}|"pel"; did you
END
    calm r
    slpbench export r --format github >clean
    { echo '```csv' && cat r/results.csv && echo '```'; } >r/pasted.csv
    exits 0 slpbench export r/pasted.csv --format github
    cmp out clean
    { cat r/results.csv && sed -n '2{s/[^,]//g;s/^/Total/;p}' r/results.csv; } >r/total.csv
    exits 2 slpbench export r/total.csv --format github
    has err 'total.csv:3: this row has no status'
    head -n 1 r/results.csv >r/header.csv
    exits 2 slpbench export r/header.csv --format github
    has err 'no rows to export'
    change_column r peel total_s '"#N/A"'
    exits 0 slpbench export r --format github
    has err 'its total_s is empty'
}

run_tests
