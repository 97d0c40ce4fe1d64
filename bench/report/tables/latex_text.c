/* Escaping text for LaTeX, and estimating its width. */
#include "report/tables/latex_text.h"

#include <ctype.h>
#include <math.h>

/* A longer word gets places to break: after a sign once it is half as long, and else anywhere. */
#define LONGEST_PIECE 9.0

typedef struct {
    const char *latex;
    double width;
    size_t bytes;
} glyph;

static const char *const spellings[][2] = {{"\\", "\\textbackslash{}"},
                                           {"^", "\\^{}"},
                                           {"~", "\\~{}"},
                                           {"<", "$<$"},
                                           {">", "$>$"},
                                           {"|", "$|$"},
                                           {"[", "{[}"},
                                           {"]", "{]}"},
                                           {"*", "{*}"},
                                           {"`", "\\`{}"},
                                           {"#", "\\#"},
                                           {"$", "\\$"},
                                           {"%", "\\%"},
                                           {"&", "\\&"},
                                           {"_", "\\_"},
                                           {"{", "$\\{$"},
                                           {"}", "$\\}$"},
                                           {"–", "--{}"},
                                           {"—", "---{}"},
                                           {"−", "$-$"},
                                           {"÷", "$\\div$"},
                                           {"×", "$\\times$"},
                                           {"≈", "$\\approx$"},
                                           {"≤", "$\\le$"},
                                           {"≥", "$\\ge$"},
                                           {"…", "\\dots{}"},
                                           {"²", "$^2$"},
                                           {"³", "$^3$"},
                                           {"⁴", "$^4$"},
                                           {"ⁿ", "$^n$"},
                                           {"₂", "$_2$"},
                                           {"µ", "$\\mu$"},
                                           {"μ", "$\\mu$"},
                                           {"α", "$\\alpha$"},
                                           {"β", "$\\beta$"},
                                           {"γ", "$\\gamma$"},
                                           {"δ", "$\\delta$"},
                                           {"ε", "$\\varepsilon$"},
                                           {"λ", "$\\lambda$"},
                                           {"π", "$\\pi$"},
                                           {"ω", "$\\omega$"}};

/* Those that LaTeX's default font encoding has. */
static const char known_letters[] =
    "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿČčĆćŁłŃńŐőŒœŘřŚśŠšŰűŹźŻżŽž";

/* From the metrics of Computer Modern Roman at 8 pt, rounded up. */
static double ascii_width(char character)
{
    if (strchr(".,:;!'[]|il", character) != NULL)
        return 0.28;
    if (strchr(" -jf", character) != NULL)
        return 0.34;
    if (strchr("()trsI", character) != NULL)
        return 0.4;
    if (strchr("acegoz?", character) != NULL)
        return 0.51;
    if (strchr("MWmw@%#&+=<>", character) != NULL)
        return 1.03;
    return isupper((unsigned char)character) || character == '_' ? 0.8
           : isdigit((unsigned char)character)                   ? 0.51
                                                                 : 0.57;
}

static glyph glyph_at(const char *text)
{
    const unsigned char lead = (unsigned char)text[0];
    size_t bytes;
    const unsigned long code = code_point_at(text, &bytes);
    const char *character = intern_format("%.*s", (int)bytes, text);
    const double width = lead < 0x80                             ? ascii_width(text[0])
                         : strstr("²³⁴ⁿ₂µμ–", character) != NULL ? 0.65
                                                                 : 1.2;
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (strcmp(spellings[i][0], character) == 0)
            return (glyph){spellings[i][1], width, bytes};
    if (text[0] == '-' && text[1] == '-')
        return (glyph){"-{}", width, bytes};
    if (lead < 0x80 || (bytes == 2 && strstr(known_letters, character) != NULL))
        return (glyph){iscntrl(lead) ? " " : character, width, bytes};
    /* It would stop LaTeX, and dropping it could make two labels the same. */
    return (glyph){intern_format("U+%04lX", code), 5.5, bytes};
}

static double width_of(const char *text, size_t bytes)
{
    double width = 0;
    for (size_t at = 0; at < bytes; at += glyph_at(text + at).bytes)
        width += glyph_at(text + at).width;
    return width;
}

/* The bytes up to the next place where a line may end, with the space there. */
static size_t piece_length(const char *text)
{
    size_t at = 0, after_sign = 0;
    for (double width = 0; text[at] != '\0';) {
        if (text[at] == ' ')
            return at + 1;
        const glyph next = glyph_at(text + at);
        width += next.width;
        if (width > LONGEST_PIECE)
            return after_sign > 0 ? after_sign : at;
        if (strchr("-_/=,", text[at]) != NULL && width > LONGEST_PIECE / 2)
            after_sign = at + 1;
        at += next.bytes;
    }
    return at;
}

void write_latex_text(FILE *stream, const char *text, bool breakable)
{
    while (*text != '\0') {
        for (const char *end = text + piece_length(text); text < end; text += glyph_at(text).bytes)
            fputs(glyph_at(text).latex, stream);
        if (breakable && *text != '\0' && text[-1] != ' ')
            fputs("\\hspace{0pt}", stream);
    }
}

text_extent latex_extent(const char *text)
{
    text_extent extent = {0};
    for (; *text != '\0'; text += piece_length(text)) {
        const double width = width_of(text, piece_length(text));
        extent.whole += width;
        extent.widest = fmax(extent.widest, width);
    }
    return extent;
}

size_t latex_lines(const char *text, double width)
{
    size_t lines = 1;
    for (double used = 0; *text != '\0'; text += piece_length(text)) {
        const double piece = width_of(text, piece_length(text));
        const bool fits = used == 0 || used + piece <= width;
        lines += !fits;
        used = fits ? used + piece : piece;
    }
    return lines;
}
