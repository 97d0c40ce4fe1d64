# What all figures share. The colours are Okabe and Ito's, which people with any common colour
# blindness can tell apart, and each series also has a shape of its own.
reset
array colours[9] = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", \
                    "#F0E442", "#999999"]
array shapes[12] = [7, 5, 9, 13, 11, 15, 6, 4, 8, 12, 10, 14]
do for [i = 1:84] {
    dashes = (i - 1) / 7 % 5 + 1
    set linetype i linecolor rgb colours[(i - 1) % 7 + 1] pointtype shapes[(i - 1) % 12 + 1] \
        dashtype dashes linewidth 1.3 pointsize 0.7
}
set linetype cycle 84
set border 3 linecolor rgb "#444444"
set tics nomirror out scale 0.6
set grid ytics linecolor rgb "#dddddd" linetype 1 linewidth 0.5
set errorbars 0.6

# Labels for x = 0, 1, ... from the array `category`, at most `most_labels` of them.
label_categories = 'set xtics (); unset mxtics; \
    do for [i = 1:category_count:(category_count + most_labels - 1) / most_labels] { \
        set xtics add (category[i] i - 1) }'
