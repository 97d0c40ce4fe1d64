/* Asking git for a folder's commit, and keeping a manifest's revision true. */
#include "results/revision.h"

#include "support/process.h"

#define LONGEST_NAME 200

/* The first line that git prints, or NULL if it fails or is absent. `words` is ended by NULL. */
static const char *ask_git(const char *folder, const char *const *words)
{
    /* Looking must neither write to the repository nor start its helper programs. */
    const char *arguments[16] = {"git", "--no-optional-locks",    "-c", "core.fsmonitor=false",
                                 "-c",  "log.showSignature=false"};
    for (size_t count = 6; *words != NULL; words++)
        arguments[count++] = *words;
    memory_file output = {0};
    slpi_error ignored;
    char *text = NULL;
    size_t size;
    const char *line = NULL;
    if (memory_file_open(&output, &ignored) &&
        run_program(
            &(command_line){
                .arguments = arguments, .folder = folder, .output = output.path, .hides_log = true},
            &ignored) &&
        memory_file_read(&text, &size, &output, &ignored))
        line = intern_format("%.*s", (int)strcspn(text, "\n"), text);
    free(text);
    memory_file_close(&output);
    return line;
}

static const char *commit_named(const char *name, const char *folder)
{
    return folder == NULL || name[0] == '-'
               ? NULL
               : ask_git(folder, (const char *const[]){"rev-parse", "--verify",
                                                       intern_format("%s^{commit}", name), NULL});
}

static void add_number(json_t *revision, const char *key, const char *text)
{
    if (text != NULL)
        json_object_set_new(revision, key, json_integer(strtoll(text, NULL, 10)));
}

static bool has_changes(const char *folder)
{
    const char *first = ask_git(
        folder, (const char *const[]){"status", "--porcelain", "--untracked-files=no", NULL});
    return first == NULL || first[0] != '\0';
}

bool find_revision(json_t **revision, const char *given, const char *folder, slpi_error *error)
{
    *revision = NULL;
    if (given != NULL &&
        (strlen(given) > LONGEST_NAME || strcmp(printable_text(given, strlen(given)), given) != 0))
        return fail_with(error, "--revision: must be one line of plain text, of at most %d bytes",
                         LONGEST_NAME);
    const char *commit = commit_named(given != NULL ? given : "HEAD", folder);
    if (given == NULL && commit == NULL)
        return true;
    *revision = json_pack("{ss sb sb}", "name", given != NULL ? given : commit, "dirty",
                          given == NULL && has_changes(folder), "given", given != NULL);
    if (commit != NULL) {
        add_number(*revision, "time",
                   ask_git(folder,
                           (const char *const[]){"log", "-1", "--format=%ct", commit, "--", NULL}));
        add_number(
            *revision, "depth",
            ask_git(folder, (const char *const[]){"rev-list", "--count", commit, "--", NULL}));
    }
    return true;
}

static bool is_set(const json_t *revision, const char *key)
{
    return json_is_true(json_member(revision, key));
}

bool join_revision(json_t *manifest, json_t *revision, slpi_error *error)
{
    json_t *earlier = json_member(manifest, "revision");
    const char *was = json_member_text(earlier, "name"), *is = json_member_text(revision, "name");
    if (is_set(revision, "given") && earlier == NULL)
        json_object_set(manifest, "revision", revision);
    if (earlier == NULL || revision == NULL ||
        (is_set(earlier, "given") && !is_set(revision, "given")))
        return true;
    if (was != is && is_set(revision, "given"))
        return fail_with(error, "its rows are of another revision (%s against %s)", was, is);
    if (was != is)
        say("the rows are of two revisions, %s and %s; the folder counts as the first, and dirty",
            was, is);
    if (was != is || is_set(revision, "dirty"))
        json_object_set_new(earlier, "dirty", json_true());
    return true;
}

revision_stamp measured_revision(const json_t *manifest)
{
    const json_t *revision = json_member(manifest, "revision");
    if (revision == NULL)
        return (revision_stamp){json_member_text(manifest, "commit"),
                                json_number_value(json_member(manifest, "commit_time")),
                                json_number_value(json_member(manifest, "commit_depth"))};
    return (revision_stamp){intern_format("%s%s", json_member_text(revision, "name"),
                                          is_set(revision, "dirty") ? "-dirty" : ""),
                            json_number_value(json_member(revision, "time")),
                            json_number_value(json_member(revision, "depth"))};
}
