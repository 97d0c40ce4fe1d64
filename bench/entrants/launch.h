/* What one run of an entrant's command needs: a scratch folder, its files, and its arguments. */
#ifndef BENCH_ENTRANTS_LAUNCH_H
#define BENCH_ENTRANTS_LAUNCH_H

#include "config/entrant.h"
#include "entrants/protocol.h"

typedef struct entrant_launch {
    supervisor_order order;
    const char **arguments, **environment;
    const char *stats_path;
} entrant_launch;

/* `command` is the entrant's own or its version's. Without a `question` no placeholder but
 * {slpbench} is replaced. Clear the launch even after a failure. */
slpi_status launch_prepare(entrant_launch *launch, const entrant_spec *entrant,
                           const json_t *command, const entrant_question *question,
                           slpi_error *error);
void launch_clear(entrant_launch *launch);

#endif
