/* Choosing each experiment's baseline variant. */
#include "report/baseline.h"

#include "config/json_text.h"

typedef enum {
    MATCH_NONE,
    MATCH_LOOSE,
    MATCH_EXACT
} label_match;

static bool starts_label(const char *text, const char *wanted)
{
    const size_t length = strlen(wanted);
    return strncmp(text, wanted, length) == 0 && (text[length] == '\0' || text[length] == '[');
}

/* A label may have gained a folder's name before it, and swept options after it. */
static label_match match_of(const char *label, const char *wanted)
{
    if (wanted == NULL || wanted[0] == '\0')
        return MATCH_NONE;
    if (strcmp(label, wanted) == 0)
        return MATCH_EXACT;
    const char *folder_end = strstr(label, ": ");
    return starts_label(label, wanted) ||
                   (folder_end != NULL && starts_label(folder_end + 2, wanted))
               ? MATCH_LOOSE
               : MATCH_NONE;
}

size_t choose_baseline(const benchmark *const *candidates, size_t count, const overlay *all,
                       const char *chosen)
{
    const json_t *config = config_of(all, candidates[0]->rows[0]->experiment);
    const char *first =
        json_member_text(json_array_get(json_member(config, "algorithms"), 0), "label");
    size_t best = 0;
    unsigned best_score = 0;
    for (size_t i = 0; i < count; i++) {
        const result_row *row = candidates[i]->rows[0];
        const unsigned score =
            (MATCH_EXACT + 1) * match_of(row->variant, chosen) + match_of(row->variant, first);
        /* The table has the rows of earlier folders first. */
        if (score > best_score || (score == best_score && row < candidates[best]->rows[0])) {
            best = i;
            best_score = score;
        }
    }
    return best;
}

bool check_baseline(const overlay *all, const char *chosen, slpi_error *error)
{
    name_list known = {0};
    bool found = chosen == NULL;
    for (size_t i = 0; !found && i < all->table.count; i++) {
        found = match_of(all->table.rows[i].variant, chosen) != MATCH_NONE;
        name_list_add(&known, all->table.rows[i].variant);
    }
    if (!found)
        fail_with(error, "--baseline: these results have no variant \"%.60s\"; %.600s", chosen,
                  suggestion(chosen, &known));
    name_list_clear(&known);
    return found;
}
