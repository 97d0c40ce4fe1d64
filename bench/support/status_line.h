/* Progress on standard error: one line that is redrawn on a terminal, plain lines elsewhere. */
#ifndef BENCH_SUPPORT_STATUS_LINE_H
#define BENCH_SUPPORT_STATUS_LINE_H

#include "support/text.h"

typedef struct status_line {
    double started, shown;
    bool terminal, drawn;
} status_line;

status_line status_line_start(void);

/* Whether it is time to show something. Short work shows nothing at all. */
bool status_line_is_due(const status_line *line);

/* `done` is from 0 to 1. */
void status_line_show(status_line *line, double done, const char *text);

/* Before any other output. */
void status_line_erase(status_line *line);

#endif
