# Draws one figure of a result folder as PNG, SVG and PDF, from the numbers that `slpbench plot`
# left in its figures/data/. To change every figure, edit the copies of these scripts in its
# figures/plots/, which `slpbench plot` then uses. To run one by hand:
#
#   gnuplot -c plots/figure.gp RESULTS/figures fig01
#
# slpbench adds three arguments: where the PNG, the SVG and the PDF go. It needs all three.

if (ARGC != 2 && ARGC != 5) {
    print "usage: gnuplot -c figure.gp RESULTS/figures NAME"
    exit status 2
}
scripts = ARG0[1:strlen(ARG0) - strlen("figure.gp")]
data = ARG1 . "/data/"
set encoding utf8

# Sizes are in inches. The scales make a font's size true points in each format.
do for [format in "png svg pdf"] {
    tic_lines = 1
    load data . ARG2 . ".gp"
    font = sprintf("sans-serif,%g", font_size)
    if (format eq "png") {
        dots = width < 5 ? 300 : 150
        set terminal pngcairo noenhanced size dots * width, dots * height font font \
            fontscale dots / 96.0 linewidth dots / 96.0 pointscale dots / 96.0 background "white"
    }
    if (format eq "svg") {
        set terminal svg noenhanced dynamic size 100 * width, 100 * height font font \
            fontscale 100 / 72.0 background "white"
    }
    if (format eq "pdf") {
        set terminal pdfcairo noenhanced size width, height font font fontscale 0.7505 pointscale 0.6
    }
    given = ARGC == 2 ? "" : format eq "png" ? ARG3 : format eq "svg" ? ARG4 : format eq "pdf" ? ARG5 : ""
    set output given ne "" ? given : ARG1 . "/" . ARG2 . "." . format
    small = 0
    load scripts . kind . ".gp"
    unset output
}
