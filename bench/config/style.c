/* Reading a figure's settings. */
#include "config/style.h"

#include <math.h>
#include <strings.h>

#include "support/numbers.h"

/* No wider than a column of ACM's or IEEE's two-column papers, so it is never scaled down. */
#define COLUMN_WIDTH 3.3
#define COLUMN_FONT_SIZE 8

figure_style plain_style(void)
{
    return (figure_style){.width = NAN,
                          .height = NAN,
                          .font_size = NAN,
                          .x_range = {NAN, NAN},
                          .y_range = {NAN, NAN}};
}

/* Leaves `*value` alone if there is no `source`, or it is null. */
static bool read_real(double *value, const json_t *source, const char *key, double least,
                      double greatest, slpi_error *error)
{
    if (source == NULL || json_is_null(source))
        return true;
    const char *text = json_scalar_text(source);
    if (text == NULL)
        return fail_with(error, "%s: must be a number", key);
    return parse_real(value, text, least, greatest, error) || fail_at(error, key);
}

static bool read_range(double *range, const json_t *settings, const char *key, slpi_error *error)
{
    const json_t *ends = json_member(settings, key);
    if (ends == NULL)
        return true;
    if (json_array_size(ends) != 2)
        return fail_with(error, "%s: must be a list of two numbers, such as [0, 10] or [1, null]",
                         key);
    for (size_t i = 0; i < 2; i++) {
        range[i] = NAN;
        if (!read_real(&range[i], json_array_get(ends, i), key, -1e300, 1e300, error))
            return false;
    }
    return !(range[0] >= range[1]) || fail_with(error, "%s: the least must come first", key);
}

static bool read_either(bool *is_second, const json_t *settings, const char *key, const char *first,
                        const char *second, slpi_error *error)
{
    const char *word = NULL;
    if (!read_text(&word, settings, key, error))
        return false;
    if (word == NULL)
        return true;
    *is_second = strcasecmp(word, second) == 0;
    return *is_second || strcasecmp(word, first) == 0 ||
           fail_with(error, "%s: must be \"%s\" or \"%s\"", key, first, second);
}

static bool apply_preset(figure_style *style, const json_t *settings, slpi_error *error)
{
    if (json_member(settings, "preset") == NULL)
        return true;
    if (!read_either(&style->is_column, settings, "preset", "screen", "column", error))
        return false;
    style->width = style->is_column ? COLUMN_WIDTH : (double)NAN;
    style->height = NAN;
    style->font_size = style->is_column ? COLUMN_FONT_SIZE : (double)NAN;
    style->has_no_title = style->is_column;
    return true;
}

static bool apply_title(figure_style *style, const json_t *settings, slpi_error *error)
{
    const json_t *title = json_member(settings, "title");
    if (title == NULL)
        return true;
    style->has_no_title = json_is_false(title) || json_is_null(title);
    return json_is_boolean(title) || json_is_null(title) ||
           read_text(&style->title, settings, "title", error);
}

static bool apply_variants(figure_style *style, const json_t *settings, slpi_error *error)
{
    json_t *variants = json_member(settings, "variants"), *labels = json_member(settings, "labels");
    bool valid = variants == NULL || json_array_size(variants) > 0;
    for (size_t i = 0; i < json_array_size(variants); i++)
        valid = valid && json_is_string(json_array_get(variants, i));
    if (!valid)
        return fail_with(error, "variants: must be a list of labels, such as [\"mpolysi\"]");
    valid = labels == NULL || json_is_object(labels);
    const char *variant;
    json_t *text;
    json_object_foreach(labels, variant, text)
    {
        valid = valid && json_is_string(text);
    }
    if (!valid)
        return fail_with(error, "labels: must be an object such as {\"mpolysi\": \"MPolySI\"}");
    style->variants = variants != NULL ? variants : style->variants;
    style->labels = labels != NULL ? labels : style->labels;
    return true;
}

bool apply_style(figure_style *style, const json_t *settings, slpi_error *error)
{
    return apply_preset(style, settings, error) && apply_title(style, settings, error) &&
           read_real(&style->width, json_member(settings, "width"), "width", 1.5, 50, error) &&
           read_real(&style->height, json_member(settings, "height"), "height", 1, 50, error) &&
           read_real(&style->font_size, json_member(settings, "font_size"), "font_size", 4, 48,
                     error) &&
           read_either(&style->is_logarithmic, settings, "scale", "linear", "log", error) &&
           read_text(&style->x_label, settings, "x_label", error) &&
           read_text(&style->y_label, settings, "y_label", error) &&
           read_range(style->x_range, settings, "x_range", error) &&
           read_range(style->y_range, settings, "y_range", error) &&
           apply_variants(style, settings, error);
}

bool check_style(const json_t *settings, name_list more, slpi_error *error)
{
    for (const config_key *key = style_keys; key->name != NULL; key++)
        name_list_add(&more, key->name);
    figure_style style = plain_style();
    const bool valid = check_keys(settings, &more, error) && apply_style(&style, settings, error);
    name_list_clear(&more);
    return valid;
}
