/* Time limits, as text and from the configs of a manifest. */
#include "results/limits.h"

#include "config/json_text.h"
#include "support/numbers.h"

const char *limit_text(double seconds)
{
    return seconds >= 1 ? intern_format("%.9g s", seconds) : duration_text(seconds);
}

static bool was_over(const result_row *row, const char *limit)
{
    const char *start = intern_format("over %s", limit);
    return strncmp(row->reason, start, strlen(start)) == 0;
}

/* A folder whose limit was changed has several configs of one name, and only its words show which
 * an old row ran under. In doubt it is the least, which the row has surely passed. */
static double limit_among(const json_t *configs, const result_row *row)
{
    if (was_over(row, "the time limit"))
        return 0;
    double least = NAN, named = NAN;
    for (size_t i = 0; i < json_array_size(configs); i++) {
        const json_t *config = json_array_get(configs, i);
        const char *text = json_scalar_text(json_member(config, "timeout_s"));
        const double limit = text != NULL ? strtod(text, NULL) : 0;
        if (json_member_text(config, "name") != row->experiment || !(limit > 0))
            continue;
        least = fmin(least, limit);
        named = was_over(row, duration_text(limit)) ? fmin(named, limit) : named;
    }
    return isnan(named) ? least : named;
}

void recall_limits(result_table *table, const json_t *manifest)
{
    FOR_EACH (result_row, row, table->rows, table->count)
        if (row->status == STATUS_TIMEOUT && isnan(row->limit_s))
            row->limit_s = limit_among(json_member(manifest, "configs"), row);
}
