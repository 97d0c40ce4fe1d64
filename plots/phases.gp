# Time stacked by phase, probes included, with a panel for each variant.
load scripts . "style.gp"
load scripts . "texts.gp"
set style fill solid 1 noborder
set xrange [-0.6:category_count - 0.4]
set yrange [0:*]
set xlabel x_label offset 0, 0.3
most_labels = width / columns < 5 ? 5 : 10
eval label_categories
under = 3.4
if (x_label eq "") { most_labels = 12; eval label_categories; set xtics rotate by 30 right; under = 1.5 + tic_lines }

own(value) = column(2) == i ? value : NaN
character = 0.6 * font_size / 72 / width
set multiplot layout rows, columns \
    margins 10 * character, 1 - 2 * character, bottom + (3 + under) * line, top - 1.8 * line \
    spacing 10 * character, (under + 1.8) * line
do for [p = 1:panel_count] {
    set title panel[p] offset 0, -0.7
    set ylabel unit[p] offset 1, 0
    if (p == 1) {
        set key at screen 0.5, bottom + 3 * line center top vertical maxrows 3 Left reverse samplen 1.5 width 2
    } else {
        unset key
        unset label
    }
    plot for [i = 1:phase_count] $bars index p - 1 \
        using (own($3)):4:($3 - 0.38):($3 + 0.38):4:5 \
        with boxxyerror fillcolor rgb colours[i] title phase[i]
}
if (panel_count == 0) {
    set title "no point finished"
    plot [] [0:1] NaN notitle
}
unset multiplot
