/* Which figures some results get, and in what style. */
#ifndef BENCH_REPORT_FIGURES_FIGURES_H
#define BENCH_REPORT_FIGURES_FIGURES_H

#include "report/figures/sweep_figure.h"
#include "report/tables/contests.h"

typedef enum figure_role {
    FIGURE_DECLARED,
    FIGURE_TIME,
    FIGURE_PHASES,
    FIGURE_MEMORY,
    /* These are of a contest, and have no sweep. */
    FIGURE_SOLVED,
    FIGURE_SOLVED_BY_OWN_CLOCKS,
    FIGURE_SCATTER
} figure_role;

typedef struct listed_figure {
    sweep_figure figure;
    figure_role role;
    const char *given_name; /* before a number was added to make it unique */
    const contest *held;
    const contestant *pair[2]; /* of a scatter */
} listed_figure;

typedef struct figure_list {
    listed_figure *items;
    size_t count, capacity;
    name_list names;
} figure_list;

/* The contests to draw. A scatter is "A,B"; with none, each variant gets one against the baseline.
 */
typedef struct contest_choice {
    const contest_set *contests;
    name_list scatters;
    const char *baseline; /* or NULL */
} contest_choice;

/* Those that the configs and the style file declare, by name; then those of each featured sweep,
 * and of each contest. `style_file` may be NULL, and must outlast the list. Fails if it names a
 * figure or a variant that there is not. Clear the list in any case. */
bool list_figures(figure_list *list, const overlay *all, const sweep_set *sweeps,
                  const contest_choice *choice, const json_t *style_file, slpi_error *error);
void figure_list_clear(figure_list *list);

/* Leaves those whose names match a pattern, with the shell's wildcards. Fails if one matches none.
 */
bool keep_figures(figure_list *list, const name_list *patterns, slpi_error *error);

/* Into FOLDER/figures/, with a contact sheet of the declared ones if `with_sheet`. */
bool draw_figures(const figure_list *list, const sweep_set *sweeps, const slpi_registry *registry,
                  const char *folder, bool with_sheet, slpi_error *error);

#endif
