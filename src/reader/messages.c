/* The reader's errors and warnings. */
#include <stdarg.h>

#include "reader/reader.h"

const char slpi_condition_reason[] =
    "a straight-line program has no conditions, and its loops have constant bounds; keep only the "
    "branch that is meant";
const char slpi_modulus_reason[] =
    "a modulus belongs to the ring: leave it out, and give one such as --ring 'GF(7)'";

static void locate(slpi_error *message, const slpi_reader *reader, size_t offset)
{
    slpi_text_locate(message, reader->source.original, slpi_source_origin(&reader->source, offset));
}

bool slpi_refuse(slpi_reader *reader, size_t offset, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reader->error.message, sizeof reader->error.message, format, arguments);
    va_end(arguments);
    locate(&reader->error, reader, offset);
    return false;
}

bool slpi_refuse_ambiguous(slpi_reader *reader, size_t offset, const char *message)
{
    reader->clues.is_ambiguous = true;
    return slpi_refuse(reader, offset, "%s", message);
}

void slpi_decline(slpi_reader *reader, size_t offset, const char *reason)
{
    slpi_clues *clues = &reader->clues;
    if (clues->is_declined)
        return;
    clues->is_declined = true;
    snprintf(clues->reason.message, sizeof clues->reason.message, "%s", reason);
    locate(&clues->reason, reader, offset);
}

void slpi_decline_imaginary(slpi_reader *reader, size_t offset)
{
    char reason[128];
    snprintf(reason, sizeof reason, "this is imaginary in %s, and no ring here has complex numbers",
             reader->language->title);
    slpi_decline(reader, offset, reason);
}

static bool is_before(const slpi_error *a, const slpi_error *b)
{
    return a->line != b->line ? a->line < b->line : a->column < b->column;
}

void slpi_warn(slpi_reader *reader, size_t offset, const char *format, ...)
{
    slpi_program *program = reader->program;
    if (program->warning_count == SLPI_MAX_WARNINGS)
        return;
    for (size_t i = 0; i < program->warning_count; i++)
        if (reader->warning_formats[i] == format)
            return;
    slpi_error warning;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning.message, sizeof warning.message, format, arguments);
    va_end(arguments);
    locate(&warning, reader, offset);

    reader->warning_formats[program->warning_count] = format;
    program->warnings =
        slpi_reallocate(program->warnings, program->warning_count + 1, sizeof warning);
    size_t place = program->warning_count++;
    for (; place > 0 && is_before(&warning, &program->warnings[place - 1]); place--)
        program->warnings[place] = program->warnings[place - 1];
    program->warnings[place] = warning;
}

bool slpi_descend(slpi_reader *reader, size_t offset, size_t limit)
{
    return ++reader->depth <= limit ||
           slpi_refuse(reader, offset,
                       "calls, lists and blocks are nested more deeply than the limit of %zu",
                       limit);
}
