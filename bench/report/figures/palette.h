/* The look of each variant, which it keeps in every figure. */
#ifndef BENCH_REPORT_FIGURES_PALETTE_H
#define BENCH_REPORT_FIGURES_PALETTE_H

#include "analysis/sweeps.h"

typedef struct palette {
    name_list variants;
    size_t *looks; /* line types of plots/style.gp, from 1 */
} palette;

/* An algorithm under its own name has the same look in every folder. Any other label gets one by
 * its hash, moved on to a colour that no variant beside it has, if there is one. */
palette choose_palette(const sweep_set *sweeps, const slpi_registry *registry);
void palette_clear(palette *looks);

size_t look_of(const palette *looks, const char *variant);

#endif
