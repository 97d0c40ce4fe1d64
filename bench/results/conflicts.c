/* Finding `ok` rows of one instance that have different answers. */
#include "results/conflicts.h"

#include "support/index_map.h"

enum {
    NAMED_CONFLICTS = 10
};

/* By the program's hash, so that experiments and folders check each other; else by its recipe. */
static uint64_t instance_key(const result_row *row)
{
    const uint64_t ring = hash_text(0, row->ring);
    if (row->input[0] != '\0')
        return hash_text(ring, row->input);
    const char *const names[] = {row->experiment, row->family, row->point};
    const uint64_t numbers[] = {row->instance, row->seed, row->family_revision};
    return slpi_hash_bytes(slpi_hash_bytes(ring, names, sizeof names), numbers, sizeof numbers);
}

size_t list_answer_conflicts(name_list *problems, const result_table *table)
{
    index_map firsts = {0}, conflicts = {0};
    for (size_t i = 0; i < table->count; i++) {
        const result_row *row = &table->rows[i];
        if (row->status != STATUS_OK || row->digest[0] == '\0')
            continue;
        const result_row *first = &table->rows[index_map_add(&firsts, instance_key(row), i)];
        if (first->digest != row->digest && index_map_add(&conflicts, instance_key(row), i) == i &&
            conflicts.count <= NAMED_CONFLICTS)
            name_list_add(problems, intern_format("Two ok rows of one instance have different "
                                                  "digests, so one is wrong: %s (%s), and %s (%s).",
                                                  trial_name(first), first->digest, trial_name(row),
                                                  row->digest));
    }
    const size_t count = conflicts.count;
    if (count > NAMED_CONFLICTS)
        name_list_add(problems, intern_format("%zu instances in all have such rows.", count));
    index_map_clear(&firsts);
    index_map_clear(&conflicts);
    return count;
}

size_t say_answer_conflicts(const result_table *table)
{
    name_list problems = {0};
    const size_t count = list_answer_conflicts(&problems, table);
    for (size_t i = 0; i < problems.count; i++)
        say("%s", problems.names[i]);
    name_list_clear(&problems);
    return count;
}
