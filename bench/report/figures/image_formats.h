/* The formats of a figure, and how to tell that a file of each is whole. gnuplot exits with 0
 * whether or not it could write them.
 */
#ifndef BENCH_REPORT_FIGURES_IMAGE_FORMATS_H
#define BENCH_REPORT_FIGURES_IMAGE_FORMATS_H

#include <stdbool.h>
#include <stddef.h>

enum {
    IMAGE_FORMATS = 3
};

typedef struct image_format {
    const char *name, *suffix;
    bool (*is_whole)(const char *bytes, size_t size); /* a NUL must follow the bytes */
} image_format;

/* In the order of the arguments of plots/figure.gp. */
extern const image_format image_formats[IMAGE_FORMATS];

#endif
