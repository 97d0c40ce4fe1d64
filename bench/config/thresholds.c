/* Reading thresholds, and finding a benchmark's. */
#include "config/thresholds.h"

#include "config/json_text.h"
#include "support/numbers.h"

bool add_threshold(threshold_list *list, const char *experiment, const char *pattern,
                   const char *percent, slpi_error *error)
{
    if (percent == NULL)
        return fail_with(error, "must be a percentage, such as 10");
    if (pattern != NULL && pattern[0] == '\0')
        return fail_with(error, "the pattern is empty");
    const int length = (int)strlen(percent) - has_suffix(percent, "%");
    double value;
    if (!parse_real(&value, intern_format("%.*s", length, percent), 0, 1e6, error))
        return false;
    list->items = reserve(list->items, &list->capacity, list->count + 1, sizeof(threshold));
    list->items[list->count++] = (threshold){experiment, pattern, value / 100};
    return true;
}

bool read_thresholds(threshold_list *list, const json_t *config, slpi_error *error)
{
    const char *experiment = json_member_text(config, "name"), *pattern;
    json_t *given = json_member(config, "min_effect"), *percent;
    if (given != NULL && !json_is_object(given))
        return add_threshold(list, experiment, NULL, json_scalar_text(given), error) ||
               fail_at(error, "min_effect");
    json_object_foreach(given, pattern, percent)
    {
        if (!add_threshold(list, experiment, intern(pattern), json_scalar_text(percent), error))
            return fail_at(error, intern_format("min_effect: \"%.60s\"", pattern));
    }
    return true;
}

bool threshold_applies(const threshold *rule, const result_row *row)
{
    return (rule->experiment == NULL || rule->experiment == row->experiment) &&
           (rule->pattern == NULL || benchmark_matches(row, rule->pattern));
}

double least_effect_for(const result_row *row, const threshold_list *list, double otherwise)
{
    for (size_t i = list->count; i-- > 0;)
        if (threshold_applies(&list->items[i], row))
            return list->items[i].share;
    return otherwise;
}
