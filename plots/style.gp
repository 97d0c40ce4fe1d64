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

# Enhanced text is off, so that labels stay text. Powers are written with Unicode's superscripts.
digits = "⁰¹²³⁴⁵⁶⁷⁸⁹"
raised(k) = k < 0 ? "⁻" . raised(-k) : (k >= 10 ? raised(k / 10) : "") . digits[k % 10 + 1:k % 10 + 1]
magnitude(x) = floor(log10(x) + 1e-9)
number(x) = x == 0 || (x >= 1e-3 && x < 1e5) ? sprintf("%g", x) \
    : (abs(x / 10.0 ** magnitude(x) - 1) < 1e-6 ? "" : sprintf("%.3g×", x / 10.0 ** magnitude(x))) \
      . "10" . raised(magnitude(x))
power_of_two(x) = "2" . raised(int(x))

# Commands that put about `most_tics` tics on the axis "x" or "y".
round_up(x) = 10.0 ** magnitude(x) * (lead = x / 10.0 ** magnitude(x), lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10)
multiples(axis, name) = sprintf('step = round_up(1.0 * %s_high / most_tics); \
    if ("%s" eq "power_of_two") { step = ceil(step) }; set %stics (); \
    do for [k = 0:floor(%s_high / step)] { set %stics add (%s(k * step) k * step) }', \
    axis, name, axis, axis, axis, name)
decades(axis) = sprintf('first = ceil(log10(%s_low)); last = floor(log10(%s_high)); set %stics (); \
    do for [k = first:last:1 + (last - first) / (most_tics + 2)] { set %stics add (number(10.0 ** k) 10.0 ** k) }', \
    axis, axis, axis, axis)
