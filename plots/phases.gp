# Time stacked by phase, probes included, with a panel for each variant.
load scripts . "style.gp"
set style fill solid 1 noborder
set xrange [-0.6:category_count - 0.4]
set yrange [0:*]
set xlabel x_label offset 0, 0.3
most_labels = columns > 1 ? 5 : 10
eval label_categories
if (x_label eq "") { most_labels = 12; eval label_categories; set xtics rotate by 30 right font ",8" }

own(value) = column(1) == p && column(2) == i ? value : 0
legend = 0.5 / height
set multiplot title heading . "\n" . subheading layout rows, columns \
    margins 0.85 / width, 1 - 0.2 / width, legend + (x_label eq "" ? 0.9 : 0.6) / height, 1 - 0.85 / height \
    spacing 0.8 / width, (x_label eq "" ? 1.2 : 0.9) / height
do for [p = 1:panel_count] {
    set title panel[p] offset 0, -0.7
    set ylabel unit[p] offset 1, 0
    if (p == 1) {
        set key at screen 0.5, 0.1 / height center bottom vertical maxrows 2 Left reverse samplen 1.5
    } else {
        unset key
    }
    plot for [i = 1:phase_count] $bars \
        using 3:(own($4)):($3 - 0.38):($3 + 0.38):(own($4)):(own($5)) \
        with boxxyerror fillcolor rgb colours[i] title phase[i]
}
if (panel_count == 0) {
    set title "no point finished"
    plot [] [0:1] NaN notitle
}
unset multiplot
