/* Collecting a program's warnings. */
#include "reader/warnings.h"

#include <stdarg.h>

#include "base/memory.h"

static bool is_before(const slpi_error *a, const slpi_error *b)
{
    return a->line != b->line ? a->line < b->line : a->column < b->column;
}

void slpi_warn(slpi_warnings *warnings, size_t offset, const char *format, ...)
{
    if (warnings == NULL || warnings->count == SLPI_MAX_WARNINGS)
        return;
    for (size_t i = 0; i < warnings->count; i++)
        if (warnings->formats[i] == format)
            return;
    slpi_error warning;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning.message, sizeof warning.message, format, arguments);
    va_end(arguments);
    slpi_text_locate(&warning, warnings->text, offset);

    warnings->formats[warnings->count] = format;
    warnings->items = slpi_reallocate(warnings->items, warnings->count + 1, sizeof warning);
    size_t place = warnings->count++;
    for (; place > 0 && is_before(&warning, &warnings->items[place - 1]); place--)
        warnings->items[place] = warnings->items[place - 1];
    warnings->items[place] = warning;
}
