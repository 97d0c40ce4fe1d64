/* Keeping the start and the end of a command's streams, and writing them out. */
#include "entrants/transcript.h"

static size_t place_of(size_t position)
{
    return position < TRANSCRIPT_HALF ? position : TRANSCRIPT_HALF + position % TRANSCRIPT_HALF;
}

/* How many of `size` bytes from this position lie side by side. */
static size_t piece_size(size_t position, size_t size)
{
    return FLINT_MIN(size, TRANSCRIPT_HALF - position % TRANSCRIPT_HALF);
}

void transcript_add(stream_transcript *stream, const char *bytes, size_t size)
{
    while (size > 0) {
        const size_t piece = piece_size(stream->printed, size);
        memcpy(stream->bytes + place_of(stream->printed), bytes, piece);
        stream->printed += piece;
        bytes += piece;
        size -= piece;
    }
}

static void write_range(FILE *file, const stream_transcript *stream, size_t from, size_t to)
{
    for (; from < to; from += piece_size(from, to - from))
        fwrite(stream->bytes + place_of(from), 1, piece_size(from, to - from), file);
}

static void write_stream(FILE *file, const char *name, const stream_transcript *stream)
{
    const size_t size = stream->printed, lost = size - FLINT_MIN(size, sizeof stream->bytes);
    fprintf(file, "== %s: %zu byte%s ==\n", name, size, plural(size));
    write_range(file, stream, 0, FLINT_MIN(size, TRANSCRIPT_HALF));
    if (lost > 0)
        fprintf(file, "\n== left out: %zu byte%s ==\n", lost, plural(lost));
    write_range(file, stream, TRANSCRIPT_HALF + lost, size);
}

void transcript_write(FILE *file, const command_transcript *printed)
{
    write_stream(file, "standard error", &printed->errors);
    fputc('\n', file);
    write_stream(file, "standard output", &printed->output);
}
