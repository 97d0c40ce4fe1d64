/* The figures of a result folder. */
#ifndef BENCH_REPORT_FIGURES_H
#define BENCH_REPORT_FIGURES_H

#include "analysis/sweeps.h"
#include "results/folder.h"

typedef enum figure_role {
    FIGURE_DECLARED,
    FIGURE_TIME,
    FIGURE_PHASES,
    FIGURE_MEMORY
} figure_role;

typedef struct drawn_figure {
    const char *name, *title;
    figure_role role;
    const sweep *line;
} drawn_figure;

typedef struct figure_list {
    drawn_figure *items;
    size_t count, capacity;
} figure_list;

/* Those that the configs declare, by name, with a contact sheet; then those of each featured sweep.
 * Without a manifest, an experiment has the figures of the bundled one of its name. */
bool draw_figures(figure_list *drawn, const result_folder *folder, const sweep_set *sweeps,
                  slpi_error *error);

/* The parts of it. */
const char *axis_label(const sweep *line);
const char *sweep_subtitle(const sweep *line);
bool draw_phase_figure(const char *folder, const drawn_figure *figure, slpi_error *error);

#endif
