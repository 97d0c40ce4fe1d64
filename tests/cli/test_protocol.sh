# shellcheck shell=bash
# Entrants that ask for probes.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

python_uipoly() {
    jq -n --arg script "$root/examples/entrant/uipoly.py" \
        '{label: "python", command: ["/usr/bin/python3", $script], input: "probes", answer: "terms"}'
}

test_uipoly_in_python_makes_the_same_probes() {
    python_uipoly | jq '[
        {name: "random", sweep: {T: 5, n: 2, log2_D: 6, ring: ["Z", "Q", "Z/6"]}},
        {name: "rounds", family: "ruler", sweep: {T: 16, log2_D: 40}}] as $all |
        . as $entry | $all | map(. + {algorithms: ["uipoly", $entry], instances: 1, timeout_s: 300})' >e.json
    exits 0 slpbench run e.json -o r
    has out '8 ok'
    same "$(cells r experiment ring digest probes probe_modulus_sum probe_cost | uniq -u)" ''
    cells r variant probe_s recover_s total_s | awk '$1 == "python" && !($2 > 0 && ($2 + $3 - $4)^2 < 1e-16) { exit 1 }'
}

# The traces have bounds of their own, which the example is told in place of the tight ones.
long_test_it_is_a_model_of_the_traces() {
    while read -r file algorithm terms degree _ _ _ probes moduli; do
        [[ $algorithm == uipoly ]] || continue
        printf 'import io, runpy, sys\nwords = sys.stdin.readline().split()\nwords[7], words[9] = "%s", "%s"\n' \
            "$terms" "$degree" >bounded.py
        cat >>bounded.py <<END
lines = iter([" ".join(words)])
real, sys.stdin = sys.stdin, io.StringIO()
sys.stdin.readline = lambda: next(lines, None) or real.readline()
runpy.run_path("$root/examples/entrant/uipoly.py")
END
        python_uipoly | jq --arg file "$root/data/traces/$file" \
            '{algorithms: [.command[1] = "bounded.py"], family: "file", sweep: {$file}, instances: 1, timeout_s: 300}' >e.json
        exits 0 slpbench run e.json -o "$file"
        same "$(cells "$file" status probes probe_modulus_sum)" "ok $probes $moduli"
    done <"$root/data/traces/expected.tsv"
}

# asks REQUESTS: an entrant that sends them all at once, and keeps the replies.
asks() {
    printf '%s\nanswer\n3*x1^5*x2 + 2\n' "$1" >requests
    echo '3*x^5*y + 2' >f.slp
    echo '{"family": "file", "sweep": {"file": "f.slp"}, "instances": 1, "timeout_s": 300, "algorithms": [{"label": "mine", "input": "probes",
           "command": ["sh", "-c", "[ {n} = 1 ] || { cat requests; cat >replies; }"]}]}' >e.json
    rm -rf r
}

test_each_request() {
    asks $'images 1\nweights 1 100\nimages 7\nscales 1 0\nimages 4 9\nvalues 2 1 -1 5\nring Z/49\nprogression 3 2 1'
    exits 0 slpbench run e.json -o r
    has replies '^slpbench-probes 1 ring Z n 2 T 2 D 7 seed [0-9]+$'
    same "$(tail -n +2 replies)" $'0 5\n0 5\n0 2\n0 2\n98 -13\n5 0 36'
    same "$(cells r status probes probe_modulus_sum)" 'ok 9 26'
}

# These values would take 60 GB. The second entrant has left by the time that it is served.
test_serving_counts_against_the_memory_limit() {
    for ending in 'cat >replies' true; do
        asks 'progression 400000 2 2'
        jq --arg script "cat requests; $ending" '.memory_mb = 64 | .algorithms[0].command[2] = $script' e.json >small.json
        exits 0 slpbench run small.json -o r
        same "$(cells r status reason)" 'memory over 64 MB'
    done
    asks 'progression 67108865 1 1'
    exits 0 slpbench run e.json -o r
    same "$(cells r status reason)" 'memory its request 1: a progression may have up to 67108864 values'
}

# Its 20 MB of requests are sent before any reply is read, and the reply is several pieces long.
test_a_large_batch_is_served() {
    asks "values $(printf '1%0999d 1 ' 0{,,,,,,,,,}{,,,,,,,,,}{,,,,,,,,,}{,})$(printf '%18000000s' '')"
    exits 0 slpbench run e.json -o r
    same "$(cells r status probes)" 'ok 2000'
    same "$(tail -n +2 replies | tr ' ' '\n' | uniq -c | xargs)" "2000 3$(printf '%04995d' 2)"
}

test_a_bad_request_is_named() {
    for request in 'image 5' 'images 0' 'weights 1' 'weights 1 -2' 'scales 1 2 3' 'ring GF(6)' 'values 1/2 1'; do
        asks $'images 3\n'"$request"
        exits 1 slpbench run e.json -o r
        has err 'crash: its request 2: '
    done
}

run_tests
