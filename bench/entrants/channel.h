/* The standard streams of a command under its supervisor. All three are served at once, so that no
 * order of reading and writing can lock the two sides up.
 */
#ifndef BENCH_ENTRANTS_CHANNEL_H
#define BENCH_ENTRANTS_CHANNEL_H

#include <sys/types.h>

#include "entrants/supervisor.h"
#include "entrants/transcript.h"

/* The end of a standard error, as a string. It is kept up to date as it comes. */
typedef struct error_tail {
    char text[400];
} error_tail;

typedef struct command_channel {
    pid_t supervisor;
    int input, output, errors, socket; /* each is -1 once it is closed */
    error_tail *tail;
    command_transcript *transcript; /* NULL, unless it is set once the channel is open */
    char *text;                     /* what it has printed, with a NUL after it */
    size_t taken, size, capacity, most_bytes;
    bool has_ended, has_overflowed, has_report;
    supervisor_report report;
} command_channel;

/* Output that is not taken may grow to `most_bytes`; then the command is ended. Clear the channel
 * even after a failure. */
bool channel_open(command_channel *channel, const supervisor_order *order, error_tail *tail,
                  size_t most_bytes, slpi_error *error);

/* Ends the command, if it still runs. */
void channel_clear(command_channel *channel);

/* The next line, without its end; or NULL if none will come. It lasts until the next call. */
char *channel_take_line(command_channel *channel);

/* Bytes that the command will never read are dropped. */
void channel_send(command_channel *channel, const char *bytes, size_t size);

/* Closes its input, and waits for its end. What it printed is then from `text` + `taken` on. */
void channel_finish(command_channel *channel);

/* The tail on one line of valid UTF-8. */
const char *tail_text(const error_tail *tail);

#endif
