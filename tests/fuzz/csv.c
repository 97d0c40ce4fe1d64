/* Any text is read or refused. What is read can be analysed, and written and read again. */
#include "analysis/comparison.h"
#include "analysis/fit.h"
#include "fuzz.h"

static void exercise(const result_table *table)
{
    slpi_registry *registry = slpi_registry_create();
    analysis found;
    analyse(&found, table, registry);
    analysis_clear(&found);
    const comparison_rules rules = {.counters = true,
                                    .instructions = true,
                                    .times = true,
                                    .memory = true,
                                    .least_effect = 0.05,
                                    .alpha = 0.01};
    comparison result = compare_tables(table, table, &rules, registry);
    insist(result.verdicts[CHANGE_BROKEN] + result.verdicts[CHANGE_SLOWER] == 0);
    free(result.changes);
    slpi_registry_destroy(registry);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    result_table table, again;
    slpi_error error;
    if (table_parse(&table, (const char *)bytes, size, &error)) {
        exercise(&table);
        char *text;
        FILE *stream = open_text(&text, &size);
        write_header(stream);
        for (size_t i = 0; i < table.count; i++)
            write_row(stream, &table.rows[i]);
        fclose(stream);
        insist(table_parse(&again, text, size, &error) && again.count == table.count);
        for (size_t i = 0; i < table.count; i++)
            insist(trial_key(&table.rows[i]) == trial_key(&again.rows[i]) &&
                   first_difference(&table.rows[i], &again.rows[i]) == NULL);
        table_clear(&again);
        free(text);
    }
    table_clear(&table);
    intern_release(0);
    return 0;
}
