# The declared figures side by side.
small = 1
load scripts . "style.gp"
set multiplot layout rows, columns
do for [place = 1:member_count] {
    load data . member[place] . ".gp"
    width = 2.5 * columns
    load scripts . "lines.gp"
}
unset multiplot
