# Series of means with their ranges. With `small` set, it is a panel of the contact sheet.
if (!small) { load scripts . "style.gp" }

set xrange [x_low:x_high]
set yrange [y_low:y_high]
set xlabel x_label
set ylabel y_label
unset logscale
unset key
set format "%g"
set xtics autofreq
set ytics autofreq
most_tics = small ? 3 : 8
if (log_x) {
    if (x_high / x_low < 300) { set logscale x 2 } else { set logscale x 10; eval decades("x") }
}
if (log_y) {
    if (y_high / y_low < 30) { set logscale y 2; set format y "%.3g" } \
    else { set logscale y 10; eval decades("y") }
}
if (!log_x && category_count == 0) { eval multiples("x", x_is_exponent ? "power_of_two" : "number") }
if (!log_y) { most_tics = small ? 5 : 8; eval multiples("y", "number") }
if (category_count > 0) {
    most_labels = 40
    eval label_categories
    set xtics rotate by 30 right
}

if (small) {
    set title heading font ",9" offset -1, -0.5
    set xlabel x_label[1:(strstrt(x_label, ",") > 0 ? strstrt(x_label, ",") - 1 : strlen(x_label))] offset 0, 0.4
    set ylabel (strstrt(y_label, "time") == 1 ? "time " : "") . y_label[strstrt(y_label, "("):*]
    set lmargin 8
    set rmargin 3
} else {
    set title heading . "\n" . subheading
    if (category_count == 0) { set bmargin 5 }
    set label 1 note at screen 0.99, 0.025 right font ",8" textcolor rgb "#555555"
    if (series_count > 1) { set key outside right top Left reverse } \
    else { set key inside left top Left reverse }
}

do for [i = 1:mark_count] {
    if (mark[i] ne "") {
        set arrow from i - 1.5, graph 0 to i - 1.5, graph 1 nohead dashtype 2 linecolor rgb "#555555"
        set label mark[i] at i - 1.5, graph 0.98 right rotate by 90 offset 0.9, 0 font ",8"
    }
}

# A point that did not finish is a cross near the top, a little lower for each series.
share(i) = 0.985 - 0.07 * (i - 1.0) / series_count
top(i) = log_y ? y_low * (1.0 * y_high / y_low) ** share(i) : y_high * share(i)
own(i, value) = column(1) == i ? value : NaN

plot (trend ? trend_start + trend_slope * x : NaN) title (trend ? "least-squares line" : "") \
         linecolor rgb "#888888" dashtype 2, \
     for [i = 1:series_count] $points using 2:(joined ? own(i, $3) : NaN) with lines linetype i notitle, \
     for [i = 1:series_count] $points using 2:(own(i, $3)):4:5 with yerrorbars linetype i title series[i], \
     for [i = 1:series_count] $points using 2:(strcol(3) eq "NaN" ? own(i, top(i)) : NaN) \
         with points linetype i pointtype 2 pointsize 1 notitle
