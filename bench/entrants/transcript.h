/* What a command has printed, for the log of a trial that fails. It holds no pointer, so that it
 * can be in shared memory and outlast a trial that is killed. */
#ifndef BENCH_ENTRANTS_TRANSCRIPT_H
#define BENCH_ENTRANTS_TRANSCRIPT_H

#include "support/text.h"

/* Of a longer stream, this much of the start is kept, and as much of the end. */
#define TRANSCRIPT_HALF ((size_t)1 << 19)

typedef struct stream_transcript {
    size_t printed;
    char bytes[2 * TRANSCRIPT_HALF]; /* the second half is a ring */
} stream_transcript;

typedef struct command_transcript {
    stream_transcript output, errors;
} command_transcript;

void transcript_add(stream_transcript *stream, const char *bytes, size_t size);
void transcript_write(FILE *file, const command_transcript *printed);

#endif
