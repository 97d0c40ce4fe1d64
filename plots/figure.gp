# Draws one figure of a result folder as PNG, SVG and PDF, from the numbers that `slpbench plot`
# left in its figures/data/. Edit the style and run it again by hand:
#
#   gnuplot -c plots/figure.gp RESULTS/figures fig01

if (ARGC != 2) {
    print "usage: gnuplot -c figure.gp RESULTS/figures NAME"
    exit status 2
}
scripts = ARG0[1:strlen(ARG0) - strlen("figure.gp")]
data = ARG1 . "/data/"
set encoding utf8
load data . ARG2 . ".gp"
figure_kind = kind

# Sizes are in inches.
width = 6.4
height = 4.4
if (kind eq "lines") {
    if (series_count > 1) { width = 8.4; height = 5.0 }
}
if (kind eq "phases") {
    columns = panel_count < 2 ? 1 : panel_count == 2 || panel_count == 4 ? 2 : 3
    rows = panel_count < 1 ? 1 : (panel_count + columns - 1) / columns
    if (columns > 1) { width = 3.2 * columns + 0.6; height = 2.5 * rows + 1.2 }
}
if (kind eq "sheet") {
    columns = member_count < 5 ? member_count : member_count <= 9 ? 3 : 6
    rows = (member_count + columns - 1) / columns
    width = 2.5 * columns
    height = 2.2 * rows
}

do for [format in "png svg pdf"] {
    if (format eq "png") {
        set terminal pngcairo noenhanced size 150 * width, 150 * height font "sans,10" \
            fontscale 1.5 linewidth 1.6 pointscale 1.6 background "white"
    }
    if (format eq "svg") {
        set terminal svg noenhanced dynamic size 100 * width, 100 * height font "sans-serif,10" \
            fontscale 1.3 background "white"
    }
    if (format eq "pdf") {
        set terminal pdfcairo noenhanced size width, height font "sans,10" fontscale 0.5 pointscale 0.6
    }
    set output ARG1 . "/" . ARG2 . "." . format
    small = 0
    load scripts . figure_kind . ".gp"
    unset output
}
