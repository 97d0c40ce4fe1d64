# shellcheck shell=bash
# What a figure shows, and how it is styled.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

# points FIGURE SERIES X prints the mean, least, greatest, limit and expected time drawn there.
points() {
    awk -v series="$2" -v x="$3" '$1 == series && $2 == x { print $3, $4, $5, $6, $7 }' "results/figures/data/$1.gp"
}

svg_texts() {
    xmllint --xpath '//*[local-name()="text"]/text()[normalize-space()]' "$1"
}

timed_results() {
    small_config
    slpbench run small.json -o results >/dev/null
    calm results
    change_column results '*' total_s 1
}

test_a_time_out_stands_at_its_limit_in_its_own_series() {
    needs gnuplot-nox
    timed_results
    change_column results mcmulpoly status '"timeout" if row["T"] == "8" else x'
    change_column results mcmulpoly limit_s '3 if row["T"] == "8" else x'
    exits 0 slpbench plot results
    same "$(points small-T-time 2 8)" 'NaN NaN NaN 3 NaN'
    same "$(points small-T-time 1 8)" '1 1 1 NaN NaN'
    has results/figures/small-T-time.svg 'over the time limit'
    # A limit on time says nothing of memory.
    same "$(points small-T-memory 2 8)" 'NaN NaN NaN NaN NaN'
    has results/figures/small-T-memory.svg 'no result'
}

test_misses_are_marked_and_charged_for() {
    needs gnuplot-nox libxml2-utils
    timed_results
    change_column results mcmulpoly status '"wrong" if row["T"] == "8" or row["T"] == "4" and row["instance"] != "0" else x'
    change_column results mcmulpoly failed_s '2 if row["status"] == "wrong" else x'
    exits 0 slpbench plot results
    same "$(points small-T-time 2 4)" '1 1 1 NaN 5'
    svg_texts results/figures/small-T-time.svg >texts
    for text in '^2/3$' '^3/3 missed$' 'some answers missed' 'expected time'; do
        has texts "$text"
    done
}

long_test_a_column_has_text_of_at_least_8_points() {
    needs gnuplot-nox poppler-utils
    timed_results
    exits 0 slpbench plot results --preset column -o paper
    for figure in paper/figures/*.pdf; do
        pdfinfo "$figure" >info
        has info 'Page size: +23[0-9] x'
        pdftohtml -xml -zoom 3 -stdout "$figure" | grep -oE 'size="[0-9]+"' | tr -dc '0-9\n' | sort -n >thirds
        [[ $(head -n 1 thirds) -ge 24 ]] || fail "$figure has text of $(head -n 1 thirds)/3 pt"
    done
    lacks paper/figures/small-T-time.svg 'small: time'
}

long_test_a_style_file_changes_a_figure_without_a_rerun() {
    needs gnuplot-nox poppler-utils libxml2-utils
    timed_results
    echo '{"font_size": 12, "labels": {"mcmulpoly": "Ours"},
           "figures": [{"name": "*-time", "width": 5, "height": 3, "title": false, "scale": "linear",
                        "x_label": "terms", "y_label": "cost", "x_range": [0, 10], "y_range": [0, 2],
                        "variants": ["mcmulpoly"]}]}' >style.json
    exits 0 slpbench plot results --style style.json --only '*-time'
    has out '^1 figure,'
    pdfinfo results/figures/small-T-time.pdf >info
    has info 'Page size: +360 x 216 '
    same "$(svg_texts results/figures/small-T-time.svg | LC_ALL=C sort | xargs)" \
        '0 0 0.5 1 1.5 10 2 2 4 6 8 Ours cost (s) terms'
}

test_a_bad_style_names_its_fault() {
    timed_results
    while IFS='|' read -r style message; do
        echo "$style" >style.json
        exits 2 slpbench plot results --style style.json
        has err "style.json.*$message"
    done <<'END'
{"widht": 3}|did you mean "width"
{"font_size": 0}|font_size
{"y_range": [2, 1]}|y_range
{"variants": ["mpolsi"]}|did you mean "mpolysi"
{"figures": [{"name": "small-T-tme"}]}|figures\[0\].*small-T-time
END
    exits 2 slpbench plot results --only nothing
    [[ ! -e results/figures ]]
}

test_ticks_are_round_and_a_variant_keeps_its_look() {
    skip_drawing
    echo '[{"name": "a", "algorithms": ["mpolysi", {"name": "peel", "label": "mine"}], "instances": 1,
            "sweep": {"T": [3, 7, 17, 41], "D": 99}, "figures": [{"name": "cube", "x": "T^3"}]},
           {"name": "b", "algorithms": [{"name": "peel", "label": "mine"}], "instances": 1,
            "sweep": {"T": [3, 7], "D": 99}}]' >two.json
    slpbench run two.json -o results >/dev/null
    calm results
    exits 0 slpbench plot results
    grep -h '^[xy]_tic_at\[' results/figures/data/{cube,a-T-time,a-T-memory}.gp | cut -d' ' -f3 >ticks
    [[ $(wc -l <ticks) -ge 12 ]]
    awk '{ printf "%.6e\n", $1 }' ticks >mantissas
    lacks mantissas '^[0-9]\.[0-9][0-9]*[1-46-9][0-9]*e'
    same "$(grep '^look\[1\]' results/figures/data/b-T-time.gp | cut -d' ' -f3)" \
        "$(grep '^look\[2\]' results/figures/data/a-T-time.gp | cut -d' ' -f3)"
}

test_an_edit_to_a_script_is_never_lost() {
    needs gnuplot-nox
    timed_results
    slpbench plot results >/dev/null
    echo 'set label "my own mark" at screen 0.5, 0.5' >>results/figures/plots/style.gp
    echo '# my own note' >>results/figures/data/small-T-time.gp
    exits 0 slpbench plot results
    has results/figures/small-T-time.svg 'my own mark'
    kept=$(grep -l 'my own note' results/figures/data/*)
    has err "$kept"
    exits 0 slpbench report results
    has results/figures/plots/style.gp 'my own mark'
    has "$kept" 'my own note'
}

test_a_key_shows_the_dashes_of_its_curves() {
    needs gnuplot-nox
    echo '{"name": "e", "algorithms": ["uipoly", "agr13"], "sweep": {"T": [2, 4], "D": 99}, "instances": 1}' >e.json
    slpbench run e.json -o r >/dev/null
    calm r
    exits 0 slpbench plot r --only e-T-time
    lacks <(grep -A 4 '<text>uipoly<' r/figures/e-T-time.svg) dasharray
    has <(grep -A 4 '<text>uipoly<' r/figures/e-T-time.svg) '<path '
    has <(grep -A 4 '<text>agr13<' r/figures/e-T-time.svg) dasharray
}

# No font has U+1FBFF, which is not assigned. A box for it would blacken much of the figure.
test_no_label_spoils_a_figure() {
    needs gnuplot-nox
    jq -n '{name: "e", algorithms: [{name: "peel", label: "\ud83e\udfff"}, {name: "peel", label: ("long" * 60)}],
            sweep: {T: 2, D: 99, ring: ["GF(2^127-1)", "Z"]}, instances: 1}' >e.json
    slpbench run e.json -o r >/dev/null
    calm r
    exits 0 slpbench plot r --only 'e-point-time'
    has r/figures/data/e-point-time.gp '^series\[.\] = .* : "U\+1FBFF"$'
    has r/figures/e-point-time.svg $'>\xf0\x9f\xaf\xbf<'
    has r/figures/e-point-time.svg '>GF\(170141183…[^<]*D=99<'
    lacks r/figures/e-point-time.svg '(long){25}'
}

run_tests
