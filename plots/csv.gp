# A quick look at any two columns of results.csv, without slpbench: each trial that is ok, and the
# mean at each x. Labels must hold no comma.
#
#   gnuplot -c plots/csv.gp RESULTS uipoly-terms uipoly T recover_s look.png

if (ARGC != 6) {
    print "usage: gnuplot -c csv.gp RESULTS EXPERIMENT VARIANT X_COLUMN Y_COLUMN OUTPUT.png"
    exit status 2
}
set encoding utf8
load ARG0[1:strlen(ARG0) - strlen("csv.gp")] . "style.gp"
set terminal pngcairo noenhanced size 960, 660
set output ARG6
set datafile separator comma
set title ARG2 . ": " . ARG3
set xlabel ARG4
set ylabel ARG5
set key left top Left reverse

file = ARG1 . "/results.csv"
wanted(value) = strcol("experiment") eq ARG2 && strcol("variant") eq ARG3 && strcol("status") eq "ok" \
    ? value : NaN
set table $trials
plot file using (column(ARG4)):(column(ARG5)) with table if (wanted(1) == 1)
unset table
set datafile separator whitespace
plot $trials using 1:2 with points title "trials", $trials using 1:2 smooth unique with lines title "mean"
