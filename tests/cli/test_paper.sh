# shellcheck shell=bash
# What the report, and run_all.sh, say of the paper.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

# reference PATTERN makes the folder r, of the published rows whose experiment matches.
reference() {
    mkdir r
    { head -n 1 "$root/data/reference/results.csv" && grep -E "^($1)," "$root/data/reference/results.csv"; } >r/results.csv
    jq --arg pattern "^($1)\$" '.configs |= map(select(.name | test($pattern)))' "$root/data/reference/manifest.json" >r/manifest.json
}

# Of the page, with | between its elements and without its images.
page_text() {
    sed -e '/^<script>/,$d' -e 's/<img [^>]*>/IMAGE/g; s/<[^>]*>/|/g' -e "s/&#39;/'/g; s/\xc2\xa0/ /g" r/report.html | tr -s '|' >text
}

test_the_page_opens_with_the_paper() {
    skip_drawing
    reference '(uipoly|mpolysi|mcmulpoly)-.*'
    cp "$root/data/reference/lemmas.csv" r/
    calm r
    # Only the last of the three algorithms is said to outgrow its bound, which is linear in T and n.
    change_column r '*' recover_s '1e-3 * int(row["T"]) ** 1.2 * int(row["n"]) * float(row["log2_D"]) ** 2'
    exits 0 slpbench report r --brief
    page_text
    sed -n '/Faster Interpolation Algorithms/,/IMAGE/p' text >top
    has top '^\|Theorem 4.7\|uipoly: LT² log² D \+ LT log³ D\|Holds, and is tight\|T 2\.[0-9]+ \(2\), log D 2\.[78][0-9] \(3\)\|$'
    has top '^\|Corollary 4.8\|.*\|Holds, and is tight\|n 2\.[78][0-9] \(3\)\|$'
    has top '^\|Theorem 6.11\|.*tight; but our mcmulpoly-fq is above it along log\(1/μ\), with 2\.'
    has text 'faster than the bound.*We agree: along T the exponent is 1.20 .*the bound.s is 1\.'
    has text 'faster than the bound.*We do not see that: along n the exponent is 1.00'
    has text 'follows the bound.*We agree that it is within the bound: along T the exponent is 1.20'
    same "$(grep -c 'The paper finds' text)" 19
    has out '^Theorem 4.7, Corollary 4.8, Theorem 5.9, Theorem 6.8: Holds, and is tight\.$'
    has out '^The results on collisions hold in all 14 experiments\.$'
    same "$(tail -n 2 out)" $'Figures: r/figures\nReport: r/report.html'
    same "$(wc -l <out)" 7
}

test_no_theorem_holds_without_evidence() {
    skip_drawing
    reference 'uipoly-(T|log2_D|n)|mpolysi-T|mcmulpoly-n|mcmulpoly-fq-log2_inv_mu'
    change_column r mcmulpoly probe_cost 'float(x) * int(row["n"])'
    sed -i '/,mcmulpoly-fq-majority\[/d' r/results.csv
    exits 0 slpbench report r --brief
    same "$(head -n 7 out)" "0 of the paper's 18 figures are drawn. We agree with its reading of 0, differ on 0, and cannot tell on 0.
Theorem 4.7: Holds; not reached along log D.
Corollary 4.8: Holds; not reached along n.
Theorem 5.9: Holds where tested; too short to tell along n, log D.
Theorem 6.8: Our cost is above it along n.
Theorem 6.11: Our cost is above it along log(1/μ).
The results on collisions were not tested; \"slpbench lemmas\" does it."
    lacks r/report.html 'Faster Interpolation'
    has r/fits.csv '^mcmulpoly-fq-log2_inv_mu,mcmulpoly-fq,probe_cost,log2_inv_mu,2\..*,matches,.*,1,above$'
    has r/report.html 'Above the theorem: [a-z_]+ of mcmulpoly'
}

test_a_lemma_that_fails_is_named() {
    skip_drawing
    reference uipoly-terms
    exits 0 slpbench lemmas -o r
    same "$(<out)" ''
    diff r/lemmas.csv "$root/data/reference/lemmas.csv"
    sed -i '/^Lemma 3.3/s/holds/fails/; /^Lemma 6.6/s/holds/<b>/' r/lemmas.csv
    exits 0 slpbench report r --brief
    has out '^3 of the paper.s 18 figures'
    has out 'not borne out: Lemma 3.3, Lemma 6.6\.$'
    has r/report.html '<td class="bad">&lt;b&gt;</td>'
    echo 'Lemma 9,holds' >>r/lemmas.csv
    exits 1 slpbench report r
    has err 'r/lemmas.csv: line 16 has 2 fields'
    exits 2 slpbench lemmas --instances 0
}

test_expansion_wins_nothing_on_a_sum_of_terms() {
    skip_drawing
    echo '[{"name": "sums", "algorithms": ["expand", "peel", "mpolysi"], "sweep": {"T": [4, 8], "D": 99}, "instances": 1},
           {"name": "alone", "algorithms": ["auto", "peel"], "sweep": {"T": [4, 8], "D": 99}, "instances": 1},
           {"name": "products", "family": "product", "algorithms": ["expand", "peel"], "sweep": {"T": [8, 27], "D": 99}, "instances": 2}]' >e.json
    slpbench run e.json -o r >/dev/null
    calm r
    change_column r '*' total_s '{"peel": 2, "mpolysi": 22}.get(row["variant"], 1 + 0.9 * int(row["instance"]))'
    exits 0 slpbench report r
    page_text
    has text '^\|sums\|[^|]*\|peel\|2 s\|11.0× as fast as mpolysi, on one instance\|2 of 2\|$'
    has text '^\|products\|[^|]*\|expand\|1.45 s\|1.45× as fast as peel, on too few instances to be sure\|'
    lacks text '^\|alone\|n=1'
    has text 'Methods that expand the program are left out'
}

test_the_papers_algorithms_meet_rivals_with_both_counts_of_primes() {
    # shellcheck disable=SC2016
    same "$(jq -r '(if type == "array" then .[] else . end) | .name as $name | ., .presets[] | .algorithms // empty
        | (map(strings) - ["uipoly", "mpolysi", "mcmulpoly", "mcmulpoly-fq"]) as $rivals
        | select($rivals != [] and map(strings) - $rivals != map(objects | select(.prime_count == "product") | .name))
        | $name' "$root"/configs/{compare,claims}/*.json | sort -u | xargs)" 'miss-rates no-extension-log2_q'
}

test_only_the_pages_own_script_may_run() {
    skip_drawing
    one_config peel
    slpbench run one.json -o r >/dev/null
    exits 0 slpbench report r
    same "$(grep -o "script-src '[^']*'" r/report.html)" "$(/usr/bin/python3 -c '
import base64, hashlib, re
script, = re.findall(b"<script>(.*?)</script>", open("r/report.html", "rb").read(), re.S)
print("script-src %r" % ("sha256-" + base64.b64encode(hashlib.sha256(script).digest()).decode()))')"
}

# probe SCRIPT leaves in the file out the title that a further script gives the page.
probe() {
    local hash
    hash=$(/usr/bin/python3 -c 'import base64, hashlib, sys; print(base64.b64encode(hashlib.sha256(sys.argv[1].encode()).digest()).decode())' "$1")
    { sed "/Content-Security-Policy/s|script-src |&'sha256-$hash' |" r/report.html && echo "<script>$1</script>"; } >probe.html
    browse probe.html
    sed -n 's/^<title>\(.*\)<\/title>.*/\1/p' out >title
}

long_test_a_browser_sorts_and_filters_a_table() {
    needs gnuplot-nox chromium
    jq -n '{algorithms: [range(8) | {name: "peel", label: "v\(.)"}], sweep: {T: [2, 4], D: 9}, instances: 1}' >e.json
    slpbench run e.json -o r >/dev/null
    calm r
    change_column r '*' total_s '[2, 0.01, 300, 0.5, 3e-5, 1, 11, 0.009][int(row["variant"][1])]'
    change_column r v5 status '"timeout"'
    exits 0 slpbench report r
    # shellcheck disable=SC2016
    probe 'const table = [...document.querySelectorAll("table")].find(one => one.textContent.includes("mean total_s"));
        const order = () => [...table.rows].slice(1).filter(row => row.offsetHeight).map(row => row.cells[0].textContent[1]).join("");
        const seen = [1, 2, 3].map(() => (table.rows[0].cells[1].firstChild.click(), order()));
        const input = table.parentNode.previousSibling.firstChild;
        input.value = "MS v";
        input.dispatchEvent(new Event("input"));
        document.title = [...seen, order(), input.nextSibling.value].join(" ");'
    same "$(<title)" '47130625 26031745 01234567 137 3 of 8 rows'
}

long_test_the_first_screen_has_the_claims_and_a_figure() {
    needs gnuplot-nox chromium
    reference '(uipoly|mpolysi|mcmulpoly)-(terms|degree|variables|T|n)'
    exits 0 slpbench report r
    probe 'onload = () => document.title = ["h1", "table", "img"].map(tag => document.querySelector(tag).getBoundingClientRect().bottom < 700)
        .concat(document.documentElement.scrollWidth - document.documentElement.clientWidth).join(" ");'
    same "$(<title)" 'true true true 0'
}

run_tests
