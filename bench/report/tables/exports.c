/* The JSON of Bencher and of github-action-benchmark. */
#include "report/tables/exports.h"

static const char *const exported_counters[] = {"probes", "probe_modulus_sum"};

static json_t *bencher_metric(interval values, double unit)
{
    return json_pack("{sf sf sf}", "value", values.value * unit, "lower_value", values.low * unit,
                     "upper_value", values.high * unit);
}

/* Bencher's built-in latency is in nanoseconds. A measure's slug has hyphens. */
static void add_measure(json_t *measures, const char *name, interval values, double unit)
{
    char slug[64];
    snprintf(slug, sizeof slug, "%s", name);
    for (char *at = slug; *at != '\0'; at++)
        *at = *at == '_' ? '-' : *at;
    if (values.value > 0)
        json_object_set_new(measures, slug, bencher_metric(values, unit));
}

json_t *export_for_bencher(const benchmark_set *set)
{
    json_t *all = json_object();
    FOR_EACH (const benchmark, group, set->items, set->count) {
        if (!is_measured(group))
            continue;
        json_t *measures = json_object();
        add_measure(measures, "latency", summarise(group, column_named("total_s")), 1e9);
        for (slpi_phase phase = 0; phase < TIMED_PHASES; phase++)
            add_measure(measures, intern_format("latency-%s", slpi_phase_name(phase)),
                        summarise(group, phase_column(phase)), 1e9);
        for (size_t i = 0; i < COUNT_OF(exported_counters); i++)
            add_measure(measures, exported_counters[i],
                        summarise(group, column_named(exported_counters[i])), 1);
        json_object_set_new(all, benchmark_name(group->rows[0]), measures);
    }
    return all;
}

static const char *phase_list(const benchmark *group)
{
    const char *text = "";
    for (slpi_phase phase = 0; phase < TIMED_PHASES; phase++) {
        const double seconds = summarise(group, phase_column(phase)).value;
        if (seconds > 0)
            text = intern_format("%s%s%s: %.4g ms", text, text[0] == '\0' ? "" : "\n",
                                 slpi_phase_name(phase), 1e3 * seconds);
    }
    return text;
}

json_t *export_for_github(const benchmark_set *set)
{
    json_t *all = json_array();
    FOR_EACH (const benchmark, group, set->items, set->count) {
        if (!is_measured(group))
            continue;
        const char *name = benchmark_name(group->rows[0]);
        const interval time = summarise(group, column_named("total_s"));
        json_array_append_new(all,
                              json_pack("{ss ss sf ss ss}", "name", name, "unit", "ms", "value",
                                        1e3 * time.value, "range",
                                        intern_format("± %.3g", 1e3 * (time.high - time.low) / 2),
                                        "extra", phase_list(group)));
        for (size_t i = 0; i < COUNT_OF(exported_counters); i++) {
            const double count = summarise(group, column_named(exported_counters[i])).value;
            if (count > 0)
                json_array_append_new(all,
                                      json_pack("{ss ss sf}", "name",
                                                intern_format("%s: %s", name, exported_counters[i]),
                                                "unit", "count", "value", count));
        }
    }
    return all;
}
