/* Reading a config's "figures". */
#include "config/figure.h"

#include <strings.h>

#include "config/shorthand.h"
#include "config/style.h"
#include "row/row.h"
#include "support/numbers.h"

static bool read_horizontal(declared_figure *result, const char *x, slpi_error *error)
{
    static const struct {
        const char *written, *axis;
        degree_scale scale;
    } sizes[] = {{"T", "T", DEGREE_ITSELF},
                 {"n", "n", DEGREE_ITSELF},
                 {"D", "D", DEGREE_ITSELF},
                 {"log2_D", "D", DEGREE_LOG2},
                 {"ln_D", "D", DEGREE_LN},
                 {"log2_q", "log2_q", DEGREE_ITSELF},
                 {"log2_inv_mu", "log2_inv_mu", DEGREE_ITSELF}};
    const size_t length = strcspn(x, "^");
    uint64_t power = 1;
    if (x[length] == '^' && !parse_count(&power, x + length + 1, 1, 9, error))
        return false;
    result->power = (unsigned)power;
    result->axis = intern_format("%.*s", (int)length, x);
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        if (strcasecmp(sizes[i].written, result->axis) == 0) {
            result->axis = intern(sizes[i].axis);
            result->scale = sizes[i].scale;
            break;
        }
    }
    if (strcmp(result->axis, "D") == 0 && result->scale == DEGREE_ITSELF && power != 1)
        return fail_with(error, "D takes no power; log2_D and ln_D do");
    return true;
}

static bool read_metric(declared_figure *result, slpi_error *error)
{
    const column *metric = column_named(result->metric);
    if (metric != NULL && metric->is_metric) {
        result->metric = intern(metric->name);
        return true;
    }
    name_list names = {0};
    for (size_t i = 0; i < column_count(); i++)
        if (columns[i].is_metric)
            name_list_add(&names, columns[i].name);
    fail_with(error, "metric: unknown column \"%.60s\"; %s", result->metric,
              suggestion(result->metric, &names));
    name_list_clear(&names);
    return false;
}

bool read_figure(declared_figure *result, const json_t *source, slpi_error *error)
{
    *result = (declared_figure){.metric = "recover_s"};
    const char *x = NULL;
    if (!read_text(&result->name, source, "name", error) || !read_text(&x, source, "x", error) ||
        !read_text(&result->metric, source, "metric", error))
        return false;
    if (result->name == NULL || x == NULL)
        return fail_with(error, "a figure needs \"name\" and \"x\"");
    if (file_safe(result->name) != result->name)
        return fail_with(error,
                         "name: \"%.60s\" is a file's name, so use only letters, digits, - and _",
                         result->name);
    return (read_horizontal(result, x, error) || fail_at(error, "x")) && read_metric(result, error);
}

static bool check_figure(const json_t *source, const json_t *sweep, name_list *names,
                         slpi_error *error)
{
    declared_figure figure;
    if (!check_style(source, key_names(figure_keys), error) || !read_figure(&figure, source, error))
        return false;
    const size_t known = names->count;
    if (name_list_add(names, figure.name) != known)
        return fail_with(error, "name: \"%s\" is used twice", figure.name);
    const json_t *values = json_object_get(sweep, figure.axis);
    if (values == NULL && other_spelling(figure.axis) != NULL)
        values = json_object_get(sweep, other_spelling(figure.axis));
    return values != NULL || fail_with(error, "x: the sweep has no axis \"%.60s\"", figure.axis);
}

bool check_figures(const json_t *figures, const json_t *sweep, slpi_error *error)
{
    if (!json_is_array(figures) || json_array_size(figures) > 1000)
        return fail_with(error, "figures: must be a list of at most 1000");
    name_list names = {0};
    bool valid = true;
    for (size_t i = 0; valid && i < json_array_size(figures); i++)
        valid = check_figure(json_array_get(figures, i), sweep, &names, error) ||
                fail_at(error, intern_format("figures[%zu]", i));
    name_list_clear(&names);
    return valid;
}
