/* Writing a page's head, tables and embedded figures. */
#include "report/pages/html.h"

#include <ctype.h>

#include "support/files.h"

#define LARGEST_PART ((size_t)1 << 30)

/* Of tables.js, which is thus the only script that may run. If that changes, a test gives the new
 * value. */
#define SCRIPT_HASH "sha256-GICHKu3HIMBZFe38vmWYA9tHX5y0UWabV2ilIuTlwNQ="

static void put_bundled(FILE *stream, const char *suffix)
{
    for (const bundled_file *file = bundled_files; file->path != NULL; file++)
        if (has_suffix(file->path, suffix))
            fwrite(file->bytes, 1, file->size, stream);
}

void put_page_end(FILE *stream)
{
    fputs("<script>", stream);
    put_bundled(stream, ".js");
    fputs("</script></body></html>\n", stream);
}

void put_page_head(FILE *stream, const char *title)
{
    fputs("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src "
          "data:; style-src 'unsafe-inline'; script-src '" SCRIPT_HASH "'\">\n",
          stream);
    write_element(stream, "title", title);
    fputs("<style>\n", stream);
    put_bundled(stream, ".css");
    fputs("</style></head><body>\n", stream);
}

void put_table(FILE *stream, const char *heading, text_table table, bool folded)
{
    if (has_rows(&table)) {
        fputs(folded ? "<details>" : "", stream);
        if (heading != NULL)
            write_element(stream, folded ? "summary" : "h4", heading);
        write_table(stream, &table, MARKUP_HTML);
        fputs(folded ? "</details>\n" : "", stream);
    }
    text_table_clear(&table);
}

void put_folded_text(FILE *stream, const char *heading, const char *text)
{
    fputs("<details>", stream);
    write_element(stream, "summary", heading);
    fputs("<pre>", stream);
    char *copy = format_text("%s", text), *rest = copy;
    for (const char *line; (line = strsep(&rest, "\n")) != NULL; fputc('\n', stream))
        write_escaped(stream, line, MARKUP_HTML);
    free(copy);
    fputs("</pre></details>\n", stream);
}

bool put_source(FILE *stream, const char *heading, const char *path, slpi_error *error)
{
    char *text;
    size_t size;
    if (!read_bytes(&text, &size, path, LARGEST_PART, error))
        return false;
    put_folded_text(stream, heading, text);
    free(text);
    return true;
}

/* A URL escapes less than base64 adds, and gnuplot's runs of white space can go. */
static void write_as_url(FILE *stream, const char *text)
{
    for (; *text != '\0'; text++) {
        const unsigned char byte = (unsigned char)*text;
        if (isspace(byte) && isspace((unsigned char)text[1]))
            continue;
        if (isspace(byte))
            fputc(' ', stream);
        else if (byte < ' ' || byte > '~' || strchr("\"#%&<", byte) != NULL)
            fprintf(stream, "%%%02X", byte);
        else
            fputc(byte, stream);
    }
}

bool put_svg(FILE *stream, const char *path, const char *description, slpi_error *error)
{
    char *text;
    size_t size;
    if (!read_bytes(&text, &size, path, LARGEST_PART, error))
        return false;
    fputs("<img alt=\"", stream);
    write_escaped(stream, description, MARKUP_HTML);
    fputs("\" src=\"data:image/svg+xml,", stream);
    write_as_url(stream, text);
    fputs("\">\n", stream);
    free(text);
    return true;
}
