# shellcheck shell=bash
# Figures and the report.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

long_test_the_papers_figures_redraw_from_the_csv_alone() {
    needs gnuplot-nox
    jq -s 'map(.instances = 2 | .sweep |= with_entries(.value |= if type == "object" then [2, 3, 4] else 2 end) |
        .sweep.log2_D |= if type == "array" then [8, 9, 10] else 8 end |
        if .algorithms == ["uipoly"] then .sweep.n = 1 else . end)' "$root"/configs/paper/*.json >tiny.json
    slpbench run tiny.json -o results >/dev/null 2>&1
    calm results
    rm results/manifest.json
    exits 0 slpbench plot results
    for number in $(seq -w 18); do
        has "results/figures/fig$number.svg" "Figure ${number#0}\."
        same "$(head -c 4 "results/figures/fig$number.pdf")" %PDF
        [[ -s results/figures/fig$number.png ]]
    done
    rm results/figures/fig01.png
    gnuplot -c "$root/plots/figure.gp" results/figures fig01
    gnuplot -c "$root/plots/csv.gp" results uipoly-terms uipoly T recover_s look.png
    [[ -s results/figures/fig01.png && -s look.png ]]
}

test_a_figure_plots_the_mean_of_what_finished() {
    needs gnuplot-nox
    echo '{"algorithms": ["uipoly"], "sweep": {"T": [2, 4, 8], "D": 99}, "instances": 3,
           "figures": [{"name": "mine", "x": "T^2"}]}' >own.json
    slpbench run own.json -o results >/dev/null
    awk -F, -v OFS=, 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i }
        NR > 1 { $at["disturbed"] = 0; $at["recover_s"] = $at["T"] + $at["instance"] ^ 2 * 3 }
        $at["T"] == 8 && $at["instance"] == 2 { $at["status"] = "timeout" } 1' results/results.csv >edited.csv
    mv edited.csv results/results.csv
    slpbench plot results >/dev/null
    same "$(grep '^1 ' results/figures/data/mine.gp | cut -d' ' -f1-5)" $'1 4 7 2 14\n1 16 9 4 16\n1 64 NaN NaN NaN'
    has results/figures/mine.svg '1 timeout'
}

test_the_report_is_one_page_with_its_fits() {
    needs gnuplot-nox hyperfine
    small_config
    slpbench run small.json -o results >/dev/null
    calm results
    exits 0 slpbench crosscheck results --runs 2
    exits 0 slpbench report results
    has out mpolysi
    has results/fits.csv '^experiment,variant,metric,axis,exponent,low,high,claimed'
    has results/fits.csv '^small,mpolysi,probes,T,[0-9.]+,[0-9.]+,[0-9.]+,1\.[0-9]+,too short to tell'
    has results/fits.csv '^small,mpolysi,total_s,T,[-0-9.]+,[-0-9.]+,[-0-9.]+,,no claim'
    has results/report.html hyperfine
    lacks results/report.html '(src|href)="[^#d]'
}

test_a_time_that_was_lost_is_named() {
    small_config
    slpbench run small.json -o results >/dev/null
    change_column results mpolysi total_s '""'
    exits 0 slpbench export results --format github
    has err 'results.csv:[0-9]+.*total_s'
    has err '9 rows'
}

test_an_empty_cell_does_not_lower_a_mean() {
    skip_drawing
    small_config
    slpbench run small.json -o whole >/dev/null
    calm whole
    for lost in '""' '"NaN"'; do
        cp -r whole results
        change_column results mpolysi recover_s "$lost if (row['T'], row['instance']) == ('8', '1') else x"
        line=$(/usr/bin/python3 -c '
import csv
for line, row in enumerate(csv.DictReader(open("results/results.csv")), 2):
    if row["recover_s"] in ("", "NaN"):
        print(line)')
        echo '{"figures": [{"name": "own", "experiment": "small", "x": "T", "variants": ["mpolysi"]}]}' >style.json
        exits 0 slpbench report results --style style.json
        has err "results/results.csv:$line: .*recover_s"
        has results/report.html "results/results.csv:$line: "
        has results/figures/data/own.gp '^1 8 NaN NaN NaN'
        rm -r results
    done
}

test_missing_trials_are_counted_everywhere() {
    needs gnuplot-nox
    small_config
    slpbench run small.json -o results >/dev/null
    calm results
    sed -i '6,$d' results/results.csv
    exits 0 slpbench plot results
    has err '14 of 18 planned'
    cat results/figures/*-time.svg >drawn
    has drawn 'Incomplete: 14 planned'
    exits 0 slpbench report results
    has out '^4 trials: 4 ok; 14 of 18 planned are missing'
    has results/report.html '<li>14 of 18 planned'
}

test_the_page_starts_with_its_findings() {
    skip_drawing
    echo '{"name": "two", "algorithms": ["mpolysi", "uipoly"], "instances": 4,
           "sweep": {"T": [8, 16, 32, 64, 128], "log2_D": 20}}' >two.json
    slpbench run two.json -o results >/dev/null 2>&1
    calm results
    change_column results mpolysi total_s 0.004
    change_column results uipoly total_s 0.01
    change_column results uipoly probes 'int(x) * int(row["T"])'
    change_column results uipoly status '"crash" if (row["T"], row["instance"]) == ("8", "0") else x'
    exits 0 slpbench report results
    sed -e '/id="part-0"/q' results/report.html | sed -e 's/<[^>]*>/|/g' | tr -s '|' >top
    has top '\|two\|n=1 T=128 D=2\^20 over Z\|mpolysi\|4 ms\|2.50× as fast as uipoly\|5 of 5'
    has top 'Above: probes of uipoly along T in two'
    has top '1 trial crashed'
}

test_folders_are_overlaid_and_left_as_they_are() {
    needs gnuplot-nox
    small_config
    slpbench run small.json -o stored >/dev/null
    jq '.name = "mine" | .algorithms = ["peel", "mpolysi"]' small.json >mine.json
    slpbench run mine.json -o new >/dev/null
    calm stored new
    chmod -R a-w stored
    before=$(find stored new -type f -exec cksum {} + | sort)
    exits 0 slpbench report stored new -o both
    same "$(find stored new -type f -exec cksum {} + | sort)" "$before"
    chmod -R u+w stored
    for label in 'stored: mpolysi' 'new: mpolysi' mcmulpoly peel; do
        has both/figures/small-T-time.svg ">$label<"
    done
    has both/tables/ratios.csv ',peel,stored: mpolysi,ok,ok,[0-9]'
    lacks both/report.html 'different (machines|instances)'
    change_column new peel machine '"m00000000"'
    exits 0 slpbench plot stored new -o both
    has err 'different machines'
    has both/figures/small-T-time.svg 'different machines'
    jq '.seed = 77' mine.json >reseeded.json
    slpbench run reseeded.json -o reseeded >/dev/null
    exits 0 slpbench report stored reseeded -o both
    has both/report.html '<li>The variants ran on different instances'
}

test_hostile_text_stays_text() {
    needs gnuplot-nox hyperfine libxml2-utils
    mkdir -p deep/er
    cd deep/er
    # shellcheck disable=SC2016
    local text='`touch pwned` $(touch pwned) "a,b" '\''<script>alert(1)</script> @x \n %s_^&#{' folder='-o "x" `touch pwned`'
    jq -n --arg text "$text" '{name: ("../../" + $text), description: $text, instances: 2,
        algorithms: [{name: "uipoly", label: ("=" + $text)}, {name: "peel", label: "../../../up"}],
        sweep: {T: [2, 4, 8], D: 99}, figures: [{name: "one", title: $text, x: "T"}]}' >hostile.json
    exits 0 slpbench run hostile.json -o "./$folder"
    calm "./$folder"
    exits 0 slpbench crosscheck "./$folder" --runs 2
    exits 0 slpbench report "./$folder"
    exits 0 slpbench compare "./$folder" "./$folder" --markdown "./$folder/summary.md"
    exits 0 slpbench history "./$folder" -o "./$folder/history"
    exits 0 slpbench reproduce "./$folder"
    same "$(find ../.. -name 'pwned*')" ''
    same "$(cd ../.. && find . -type f -not -path './deep/er/-o*' | sort | xargs)" \
        './deep/er/err ./deep/er/hostile.json ./deep/er/out'
    cd "./$folder"
    xmllint --noout figures/*.svg
    xmllint --xpath 'string(/)' figures/one.svg | grep -qF -e "=$text"
    # The page's own script is its last lines.
    sed '/^<script>\/\/ Sorts a table/,$d' report.html >content.html
    has content.html manifest.json
    for page in content.html summary.md figures/*.svg; do
        lacks "$page" '<script'
    done
    cat results.csv fits.csv crosscheck.csv history/history.csv >sheets
    lacks sheets '(^|,)"?='
    cat tables/*.tex >latex
    lacks latex '[^\\]%s|[^\\]&#'
}

long_test_no_locale_changes_any_output() {
    needs gnuplot-nox locales
    small_config
    slpbench run small.json -o plain >/dev/null
    calm plain
    cp -r plain local
    LC_ALL=C slpbench report plain >/dev/null
    localedef --inputfile=de_DE --charmap=UTF-8 ./de_DE.UTF-8
    export LOCPATH=$PWD
    same "$(LC_ALL=de_DE.UTF-8 /usr/bin/printf %.1f 1)" 1,0
    env LC_ALL=de_DE.UTF-8 slpbench report local >/dev/null
    cmp plain/fits.csv local/fits.csv
    cmp plain/figures/small-T-time.svg local/figures/small-T-time.svg
    env LC_ALL=de_DE.UTF-8 slpbench run small.json -o again >/dev/null
    lacks again/results.csv '"|;'
}

long_test_a_browser_shows_every_figure_and_nothing_overflows() {
    needs gnuplot-nox chromium
    small_config
    slpbench run small.json -o results >/dev/null
    exits 0 slpbench report results
    # The page allows no script of its own.
    sed "/Content-Security-Policy/s/content=\"/&script-src 'unsafe-inline'; /" results/report.html - >probe.html <<'END'
<script>onload = () => document.title = [[...document.images].filter(image => image.naturalWidth > 0).length, "shown,",
    document.documentElement.scrollWidth - document.documentElement.clientWidth, "px too wide"].join(" ")</script>
END
    browse probe.html
    local figures
    figures=$(grep -o '<img ' results/report.html | wc -l)
    ((figures > 0))
    has out "<title>$figures shown, 0 px too wide</title>"
}

run_tests
