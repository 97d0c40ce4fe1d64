# The lines above and below a figure. It leaves `top` and `bottom`, the shares of the height that
# remain between them, and `line`, the share that one line of text takes.
line = 1.25 * font_size / 72.0 / height
top = 1 - 0.3 * line
do for [i = 1:heading_count] {
    set label heading[i] at screen 0.5, top - 0.5 * line center
    top = top - line
}
do for [i = 1:subheading_count] {
    set label subheading[i] at screen 0.5, top - 0.5 * line center textcolor rgb "#555555"
    top = top - line
}
bottom = 0.2 * line
do for [i = note_count:1:-1] {
    set label note[i] at screen 0.5, bottom + 0.5 * line center textcolor rgb "#555555"
    bottom = bottom + line
}
do for [i = warning_count:1:-1] {
    set label warning[i] at screen 0.5, bottom + 0.5 * line center textcolor rgb "#A63C00"
    bottom = bottom + line
}
