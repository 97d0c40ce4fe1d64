/* The line protocol by which an entrant asks for probes. docs/protocol.md defines it. */
#ifndef BENCH_ENTRANTS_PROTOCOL_H
#define BENCH_ENTRANTS_PROTOCOL_H

#include "entrants/channel.h"

#define PROTOCOL_VERSION 1

/* What an entrant is asked. */
typedef struct entrant_question {
    const slpi_program *program;
    const slpi_ring *ring;
    uint64_t terms; /* 0 if it is not given */
    const fmpz *degree;
    uint64_t seed;
    size_t memory_limit;
} entrant_question;

/* Serves requests until the entrant starts its answer. Each is counted in `stats`, and its time,
 * with that of reading it and writing its reply, is the probes'. */
slpi_status serve_probes(slpi_stats *stats, command_channel *channel,
                         const entrant_question *question, slpi_error *error);

#endif
