/* Telling a whole PNG, SVG or PDF from one that was cut short. */
#include "report/figures/image_formats.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool starts_with(const char *bytes, const char *start)
{
    return strncmp(bytes, start, strlen(start)) == 0;
}

/* Apart from white space. */
static bool ends_with(const char *bytes, size_t size, const char *end)
{
    while (size > 0 && isspace((unsigned char)bytes[size - 1]))
        size--;
    return size >= strlen(end) && starts_with(bytes + size - strlen(end), end);
}

/* Each chunk has a length, a type, its data and a checksum. The lengths must lead from the header,
 * through some pixels, to an end mark that ends the file. */
static bool is_whole_png(const char *bytes, size_t size)
{
    enum {
        SIGNATURE = 8,
        FIELD = 4,
        FRAME = 3 * FIELD
    };
    if (size < SIGNATURE + FRAME || !starts_with(bytes, "\x89PNG\r\n\x1a\n") ||
        !starts_with(bytes + SIGNATURE + FIELD, "IHDR"))
        return false;
    bool has_pixels = false;
    for (size_t at = SIGNATURE; size - at >= FRAME;) {
        size_t length = 0;
        for (size_t i = 0; i < FIELD; i++)
            length = length << 8 | (unsigned char)bytes[at + i];
        if (length > size - at - FRAME)
            return false;
        const char *type = bytes + at + FIELD;
        at += FRAME + length;
        has_pixels |= starts_with(type, "IDAT");
        if (starts_with(type, "IEND"))
            return has_pixels && at == size;
    }
    return false;
}

static bool is_whole_svg(const char *bytes, size_t size)
{
    return (starts_with(bytes, "<?xml") || starts_with(bytes, "<svg")) && strlen(bytes) == size &&
           strstr(bytes, "<svg") != NULL && ends_with(bytes, size, "</svg>");
}

/* The last lines give the offset of the table of objects, which is wrong if any byte is missing
 * before it. From PDF 1.5 on, the table may be an object itself. */
static bool is_whole_pdf(const char *bytes, size_t size)
{
    if (!starts_with(bytes, "%PDF-") || !ends_with(bytes, size, "%%EOF"))
        return false;
    size_t at = size;
    while (at > 0 && !starts_with(bytes + at, "startxref"))
        at--;
    const size_t offset = at == 0 ? 0 : strtoul(bytes + at + strlen("startxref"), NULL, 10);
    if (offset == 0 || offset >= at || !isspace((unsigned char)bytes[offset - 1]))
        return false;
    const char *table = bytes + offset;
    return starts_with(table, "xref") ||
           (isdigit((unsigned char)*table) &&
            starts_with(table + strspn(table, "0123456789"), " 0 obj"));
}

const image_format image_formats[IMAGE_FORMATS] = {
    {"PNG", "png", is_whole_png}, {"SVG", "svg", is_whole_svg}, {"PDF", "pdf", is_whole_pdf}};
