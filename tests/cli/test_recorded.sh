# shellcheck shell=bash
# What the code does on many inputs is recorded in tests/recorded/, so that no count, reading or figure changes unseen.
# A record shows a change, not that a value is right: the other tests do that.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

# recorded NAME COMMAND...
recorded() {
    "${@:2}" >"$1.text"
    /usr/bin/python3 "$root/tests/cli/recorded.py" "$root/tests/recorded/$1.txt" <"$1.text"
}

weathered() {
    /usr/bin/python3 "$root/tests/cli/weathered.py" "$@"
}

# show ARGUMENT... prints a section with all that slpbench says, and its status.
show() {
    local status
    capture slpbench "$@" </dev/null
    echo "== $*"
    sed "s|$PWD|.|g" out err
    echo "status $status"
}

# A section for each kind of file that was made in the folder.
show_files() {
    local kind
    for kind in gp csv md tex html; do
        echo "== $1, *.$kind"
        find "$1" -name "*.$kind" ! -name results.csv ! -path '*/plots/*' -print0 | LC_ALL=C sort -z | xargs -0r tail -v -n +1
    done
}

test_programs() { recorded programs record programs; }
test_encodings() { recorded encodings record encodings; }
test_rings() { recorded rings record rings; }
test_configs() { recorded configs record configs; }
test_tables() { recorded tables record tables; }
test_answers() { recorded answers record answers; }
test_claims() { recorded claims record claims; }
test_counts() { recorded counts record counts; }
test_choices() { recorded choices record choices; }

instances() {
    local family sizes problem
    for family in random product cancellation colliding staggered many-variables; do
        for sizes in '-T 1 -n 1 -D 2' '-T 4 -n 1 -D 4' '-T 6 -n 2 -D 3' '-T 9 -n 40 -D 4 -r Z/4' '-T 8 -n 3 -D 2^70 -r Q' '-T 5 -n 1 -D 2^30 -r GF(9)'; do
            # shellcheck disable=SC2086
            show generate --family "$family" $sizes
        done
    done
    show generate --family power -n 3 -D 5 -p coefficient_bits=70 --instance 2
    show generate --family ruler -T 30 --log2-degree 12 --answer /dev/stderr
    for family in generic toeplitz circulant vandermonde sylvester; do
        show generate --family determinant -p "matrix=$family" -p order=5
    done
    for problem in {toeplitz,hankel,circulant,symmetric,generic,vandermonde,cayley-menger,kirchhoff,lewis-wester-m,discriminant}-4 \
        {depressed-discriminant,sylvester,toeplitz-permanent,square-product,fateman,pearce}-4 lewis-wester-o{1,2} hyperdeterminant hankel-0 hank-3; do
        show generate --family suite -p "problem=$problem"
    done
}
test_instances() { recorded instances instances; }

command_line() {
    local name format words
    for name in run merge plot report fit compare interpolate generate list history export reproduce replay crosscheck; do
        show "$name" --help
        show "$name" --outptu x
        show "$name" a b c
    done
    for name in algorithms options rings families parameters configs problems adapters schema nothing; do
        show list "$name"
    done
    printf 'vars α, x[1], y\nF = (α - x[1]/2)^2*y - 1\nG = -y\n' >f.slp
    for format in expr terms json summary; do
        for words in '--output all' '--output F --names ascii -r GF(9)' '--output G,F --names original -r Z/7' '-r Z/4'; do
            # shellcheck disable=SC2086
            show interpolate f.slp --format "$format" $words
        done
    done
    for words in '' help -h 'help run' 'help manual' 'help completion' rnu 'run paper --preset quick --dry-run --shard 2/3' \
        'run ci --dry-run' 'run ci --dry-run -a peel -a agr14' 'run ci --shard 0/2 -o x' 'run ci --shard 3/2 -o x' 'run ci -j0 -o x' \
        'run ci --dry-run=1' 'run ci -o' 'interpolate -qT3 -D 4 -a uipoly --output=F -- f.slp' 'interpolate f.slp -O mu' \
        'interpolate f.slp --output F -T 1 -a mpolysi' 'interpolate f.slp -a mcmulpoly -O mu=1' 'interpolate f.slp -T 1 -T 2' \
        'interpolate f.slp -T 1e3x' 'interpolate f.slp -D 0' 'generate -T 2' 'generate -T 2 -D 4 --log2-degree 2' 'generate -T 2 -D 4 -p x'; do
        # shellcheck disable=SC2086
        show $words
    done
}
test_command_line() { recorded command-line command_line; }

reports() {
    skip_drawing
    cp -r "$root/tests/stored/version-2" stored
    cp -r "$root/data/suite" suite
    weathered suite worse-suite 5
    weathered "$root/data/later-products" worse 7
    echo '{"preset": "column", "labels": {"peel": "P"}, "figures": [{"name": "terms*", "scale": "linear", "y_range": [0, null]},
        {"name": "mine", "experiment": "terms", "x": "T", "metric": "probes", "variants": ["mpolysi"], "title": "t", "height": 2}]}' >style.json
    local words number=0
    for words in 'stored --style style.json' 'suite --scatter auto,giac' 'worse-suite --preset column' 'worse' 'suite worse-suite stored'; do
        number=$((number + 1))
        # shellcheck disable=SC2086
        show report $words -o "report-$number"
        show_files "report-$number"
    done
}
test_reports() { recorded reports reports; }

published_reports() {
    skip_drawing
    local name
    for name in reference longer later; do
        cp -r "$root/data/$name" .
    done
    weathered reference worse 9
    for name in reference longer later worse; do
        show report "$name"
        show_files "$name"
    done
}
long_test_published_reports() { recorded published-reports published_reports; }

tracking() {
    skip_drawing
    local day words
    weathered "$root/data/later-products" base 1
    weathered "$root/data/later-products" new 8
    for words in '' '--min-effect 2 --alpha 0.2 --markdown -' '--no-times --no-memory --strict' '--only peel --accept T=*' '--accept * --fail-on undecided'; do
        # shellcheck disable=SC2086
        (set -f && show compare base new $words)
    done
    show compare new base
    show fit new
    show merge base new -o merged
    show export new --format bencher
    show export new --format github
    for day in 3 1 2 4 5 6 7 8 9 10 12 11; do
        weathered "$root/tests/stored/version-2" "day-$day" "$day"
    done
    show history day-{3,1,2,4,5,6,7,8,9,10,12,11} -o history
    show_files history
}
test_tracking() { recorded tracking tracking; }

# As show, for a command that runs trials in the folder r: less what the machine's load decides, and with the rows. Of a
# measurement it shows only whether it is there.
show_run() {
    show "$@" | grep -Ev 'stayed disturbed|distorts|^slpbench: memory_mb allows'
    calm r
    change_column r '*' total_s 'x and 1'
    /usr/bin/python3 -c '
import csv, json, re
for row in csv.DictReader(open("r/results.csv", encoding="utf-8", newline="")):
    print(*(bool(cell) if re.search("_s$|_kb$|^runs$|^machine$", name) else cell for name, cell in row.items()))
manifest = json.load(open("r/manifest.json"))
print(*(manifest.get(key) for key in ("configs", "jobs", "threads", "fields", "shard")))
print(*(entry["version"] for labels in manifest.get("entrants", {}).values() for entry in labels.values()))' | sed "s|$PWD|.|g"
}

# One folder, as its config is widened, renamed, sharded and contradicted.
resuming() {
    local edit
    echo '{"name": "e", "algorithms": ["uipoly", {"name": "agr14", "label": "a", "mu": 0.1}], "ring": "GF(3^2)", "instances": 2,
        "sweep": {"T": [3, 2], "D": 9}, "timeout_s": 100, "memory_mb": 300}' >c.json
    show_run run c.json -o r --shard 2/2
    show_run run r
    for edit in . '.algorithms[1].label = "b"' '.algorithms += [{"name": "peel", "threads": 2}] | .instances = 1' '.seed = 2' \
        '.timing = "cold"' '.algorithms[0] = {"name": "uipoly", "choices": 1}' '.name = "f" | .ring = "Z" | .timing = "cold" | .instances = 1' \
        '{name: "g", algorithms: ["mpolysi", "auto"], family: "suite", sweep: {problem: "hankel-3", ring: ["Q", "GF(2)"]}, instances: 1}'; do
        jq "$edit" c.json >edited.json
        show_run run edited.json -o r
    done
    for edit in timeout memory crash skipped gave_up unsupported; do
        change_column r uipoly status "'$edit' if row['T'] == '2' else x"
        jq '.timeout_s = 200 | .memory_mb = 400 | .algorithms = ["uipoly"]' c.json >edited.json
        show_run run edited.json -o r
        show_run run r --retry
    done
    show reproduce r --dry-run
    show reproduce r | grep -E '^(row |[0-9]+ |Stored|status)'
    show replay r --row 0
    show replay r
    show run r --preset quick
}
test_resuming() { recorded resuming resuming; }

merging() {
    local edit
    cp -r "$root/tests/stored/version-1-determinant" a
    for edit in . '.cpu = "other"' '.vector_path = "other"' '.jobs = 3' '.flags = "other"' '.libraries.gmp = "1" | .commit = "c"' \
        '.configs[0].seed = 9' '.format_version = 99' 'del(.configs)' '.other_machines = [{cpu: "third"}]'; do
        rm -rf b m
        cp -r a b
        edit_manifest b "$edit"
        show merge a b -o m
        show merge a -o m
        [[ ! -e m/manifest.json ]] || jq -c '[.jobs, .other_machines]' m/manifest.json
        show compare a b
    done
    for edit in "status 'skipped'" "status 'timeout'" 'probes 1' 'total_s 1' 'instance 7'; do
        rm -rf b m
        cp -r a b
        change_column b '*' "${edit% *}" "${edit#* }"
        show merge b a -o m
        show merge a -o m
        [[ ! -e m/results.csv ]] || cat m/results.csv
    done
}
test_merging() { recorded merging merging; }

# Each line is an entrant's script, for the program x1 + 2.
entrants() {
    local script
    echo 'x + 2' >f.slp
    while read -r script; do
        jq -n --arg script "$script" '{command: ["sh", "-c", $script, "{stats}", "{T} {D} {n} {ring} {seed}"],
            input: (if $script | startswith("read") then "probes" else "program" end), version: ["sh", "-c", "printf \"a.\\n.1 b\\n v1.2 c\\n3.4\""]}'
    done <<'END' | jq -s '{name: "e", algorithms: (to_entries | map(.value + {label: "e\(.key)"})), family: "file", sweep: {file: "f.slp"}, instances: 1, timeout_s: 100, memory_mb: 300}' >c.json
echo 'x1 + 2'
echo "$1" >&2; exit 3
printf '%0300d\tend' 1; exit 1
printf '%0500d\001end' 1 >&2; echo x1
exit 127
kill -TERM $$
echo '[1]' >"$0"; echo x1 + 2
echo '{"status": "gave_up", "reason": "why", "probes": 3}' >"$0"
echo '{"status": "memory"}' >"$0"; exit 1
echo '{"total_s": 0, "rounds": 2}' >"$0"; echo x1 + 2
read a; echo "$a" >&2; echo 'weights 0'; echo 'images 1 7'; read a; read b; echo "$a, $b" >&2
read a; printf 'ring GF(7)\nscales 3\n\nprogression 3 2\nvalues 1 1/2\n'; read a; read b; echo "$a, $b" >&2; echo answer; echo 1
read a; echo 'images 0'; read a
read a; echo 'images 4611686018427387905'; read a
read a; echo 'weights -1'; read a
read a; echo 'scales 1 2'; read a
read a; echo 'values 1/2'; read a
read a; echo 'progression 67108865 1'; read a
read a; echo 'image 3'; read a
read a; echo 'answer x1'; read a
read a; echo 'images 4611686018427387904'; read a; echo answer; echo x1 + 2
END
    show_run run c.json -o r
    show run r
}
test_entrants() { recorded entrants entrants; }

run_tests
