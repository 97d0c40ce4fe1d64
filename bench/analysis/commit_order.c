/* Ordering a history by git's ancestry, or else by the manifests' commit times. */
#include "analysis/commit_order.h"

#include "support/files.h"
#include "support/index_map.h"
#include "support/process.h"

#define HASH_DIGITS 40

typedef struct {
    history_entry entry;
    double keys[3]; /* the last is its place so far */
} ranked;

static int compare_ranked(const void *left, const void *right)
{
    const ranked *a = left, *b = right;
    for (size_t i = 0; i < COUNT_OF(a->keys); i++)
        if (a->keys[i] != b->keys[i])
            return a->keys[i] < b->keys[i] ? -1 : 1;
    return 0;
}

/* Without "-dirty". Anything else, which git might take for a flag, is "". */
static const char *hash_of(const history_entry *entry)
{
    const bool is_hash = strspn(entry->commit, "0123456789abcdef") == HASH_DIGITS;
    return intern_format("%.*s", is_hash ? HASH_DIGITS : 0, entry->commit);
}

/* The commits and their ancestors, a line each, oldest first; or NULL. The caller frees it. The
 * files are in memory, so that a full disk cannot change the order. */
static char *list_ancestors(const history *past)
{
    memory_file commits = {0}, ancestors = {0};
    output_file file;
    slpi_error ignored;
    char *text = NULL;
    size_t size;
    if (memory_file_open(&commits, &ignored) && memory_file_open(&ancestors, &ignored) &&
        output_open(&file, commits.path, &ignored)) {
        const command_line command = {.arguments =
                                          (const char *const[]){"git", "rev-list", "--topo-order",
                                                                "--reverse", "--stdin", NULL},
                                      .input = commits.path,
                                      .output = ancestors.path,
                                      .hides_log = true};
        for (size_t i = 0; i < past->count; i++)
            fprintf(file.stream, "%s\n", hash_of(&past->entries[i]));
        if (output_close(&file, &ignored) && run_program(&command, &ignored))
            memory_file_read(&text, &size, &ancestors, &ignored);
    }
    memory_file_close(&commits);
    memory_file_close(&ancestors);
    return text;
}

static bool rank_by_git(ranked *all, const history *past)
{
    char *text = list_ancestors(past), *rest = text;
    index_map places = {0};
    while (rest != NULL)
        index_map_add(&places, hash_text(0, strsep(&rest, "\n")), places.count);
    bool knows_all = true;
    for (size_t i = 0; i < past->count; i++) {
        const char *hash = hash_of(&all[i].entry);
        const size_t place = index_map_find(&places, hash_text(0, hash));
        knows_all = knows_all && hash[0] != '\0' && place != NO_INDEX;
        all[i].keys[0] = (double)place;
    }
    index_map_clear(&places);
    free(text);
    return knows_all;
}

/* A rebase gives several commits one time, and their depths then tell them apart. */
static bool rank_by_time(ranked *all, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!(all[i].entry.commit_time > 0))
            return false;
        all[i].keys[0] = all[i].entry.commit_time;
        all[i].keys[1] = fmax(0, all[i].entry.commit_depth);
    }
    return true;
}

bool sort_by_commit(history *past)
{
    ranked *all = allocate(past->count, sizeof *all);
    for (size_t i = 0; i < past->count; i++)
        all[i] = (ranked){past->entries[i], {0, 0, (double)i}};
    const bool is_known = rank_by_git(all, past) || rank_by_time(all, past->count);
    if (is_known)
        qsort(all, past->count, sizeof *all, compare_ranked);
    for (size_t i = 0; i < past->count; i++)
        past->entries[i] = all[i].entry;
    free(all);
    return is_known;
}
