# Series of means with their ranges. With `small` set, it is a panel of the contact sheet.
if (!small) { load scripts . "style.gp" }

unset logscale
if (log_x) { set logscale x }
if (log_y) { set logscale y }
set xrange [x_low:x_high]
set yrange [y_low:y_high]
set xtics ()
set ytics ()
unset mxtics
unset mytics
do for [i = 1:x_tic_count:(small ? (x_tic_count + 2) / 3 : 1)] { set xtics add (x_tic[i] x_tic_at[i]) }
do for [i = 1:y_tic_count:(small ? (y_tic_count + 4) / 5 : 1)] { set ytics add (y_tic[i] y_tic_at[i]) }
if (category_count > 0) {
    most_labels = 40
    eval label_categories
    set xtics rotate by 30 right
}

if (small) {
    unset key
    set title (heading_count > 0 ? heading[1] : member[place]) offset -1, -0.5
    set xlabel x_label[1:(strstrt(x_label, ",") > 0 ? strstrt(x_label, ",") - 1 : strlen(x_label))] offset 0, 0.4
    set ylabel (strstrt(y_label, "time") == 1 ? "time " : "") . y_label[strstrt(y_label, "("):*] offset 0.3, 0
    set lmargin 9
    set rmargin 3
} else {
    load scripts . "texts.gp"
    set ylabel y_label offset 0.3, 0
    if (key_width > 0) {
        set key at screen 1 - 1.0 * key_width / width, screen top - 0.4 * line left top
    } else {
        set key at screen 0.5, screen bottom + key_rows * line center top maxrows key_rows
    }
    set key vertical Left reverse samplen 5.5
    bottom = bottom + key_rows * line
    set label x_label at graph 0.5, screen bottom + 0.7 * line center
    set bmargin at screen bottom + (tic_lines + 2.1) * line
    set rmargin at screen 1 - (key_width + 2.0 * font_size / 72) / width
    set tmargin at screen top - (strip_rows > 0 ? strip_rows + 1 : 0.6) * line

    # A point with no result has no height, so it stands in a strip above the axis.
    if (strip_rows > 0) {
        set object rectangle from graph 0, screen top - (strip_rows + 0.4) * line to graph 1, screen top - 0.2 * line \
            noclip behind fillcolor rgb "#e8e8e8" fillstyle solid 1 noborder
    }
    is_on_left(x) = log_x ? x * x < 1.0 * x_low * x_high : 2 * x < x_low + x_high
    colour(i) = colours[(look[i] - 1) % 7 + 1]
    do for [i = 1:absent_count] {
        if (absent_x[i] < x_low || absent_x[i] > x_high) { continue }
        y = top - (absent_y[i] - 0.2) * line
        set label "" at absent_x[i], screen y point linetype look[absent_series[i]] pointsize 0.7
        if (is_on_left(absent_x[i])) { set label absent_cause[i] at absent_x[i], screen y left offset 1, 0 } \
        else { set label absent_cause[i] at absent_x[i], screen y right offset -1, 0 }
    }
    do for [i = 1:missed_count] {
        if (missed_x[i] < x_low || missed_x[i] > x_high || missed_y[i] < y_low || missed_y[i] > y_high) { continue }
        set label "" at missed_x[i], missed_y[i] point linetype look[missed_series[i]] pointtype 6 pointsize 1.6
        set label missed_cause[i][1:strstrt(missed_cause[i], " ") - 1] at missed_x[i], missed_y[i] center \
            offset 0, -1.1 front textcolor rgb colour(missed_series[i])
    }
    do for [i = 1:mark_count] {
        if (mark[i] eq "") { continue }
        set arrow from i - 1.5, graph 0 to i - 1.5, graph 1 nohead dashtype 2 linecolor rgb "#555555"
        set label mark[i] at i - 1.5, graph 0.98 right rotate by 90 offset 0.9, 0
    }
}

own(i, value) = column(1) == i ? value : NaN
# A time-out stands at its limit, under an arrow.
rise(y) = log_y ? y * ((1.0 * y_high / y_low) ** 0.07 - 1) : 0.07 * (y_high - y_low)
grey = "#555555"

plot for [i = 1:series_count] $points using 2:(joined ? own(i, $3) : NaN) with lines linetype look[i] notitle, \
     for [i = 1:series_count] $points using 2:(stepped ? own(i, $3) : NaN) with steps linetype look[i] dashtype 1 notitle, \
     for [i = 1:series_count] $points using 2:(stepped && !valid(4) ? NaN : own(i, $3)):4:5 \
         with yerrorbars linetype look[i] dashtype 1 notitle, \
     for [i = 1:series_count] keyentry with linespoints linetype look[i] title (joined ? series[i] : ""), \
     for [i = 1:series_count] keyentry with linespoints linetype look[i] dashtype 1 title (stepped ? series[i] : ""), \
     for [i = 1:series_count] keyentry with points linetype look[i] title (joined || stepped ? "" : series[i]), \
     for [i = 1:series_count] $points using 2:(own(i, $6)) with points linetype look[i] notitle, \
     for [i = 1:series_count] $points using 2:(own(i, $6)):(0):(rise($6)) \
         with vectors head filled size screen 0.07 / width, 20 fixed linetype look[i] dashtype 1 notitle, \
     for [i = 1:series_count] $points using 2:(own(i, $3)):(0):($7 - $3) \
         with vectors head size screen 0.04 / width, 90 fixed linetype look[i] dashtype 3 notitle, \
     $points using 2:8 with lines linecolor rgb grey dashtype 2 title curve_label, \
     keyentry with vectors head filled size screen 0.07 / width, 20 fixed linecolor rgb grey dashtype 1 title limit_label, \
     keyentry with points pointtype 6 pointsize 1.6 linecolor rgb grey title miss_label, \
     keyentry with lines linecolor rgb grey dashtype 3 title expected_label, \
     keyentry with boxes fillcolor rgb "#e8e8e8" fillstyle solid 1 noborder title absent_label
