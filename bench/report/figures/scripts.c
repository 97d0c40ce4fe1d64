/* Saving a gnuplot script, and keeping one that its user has edited. */
#include "report/figures/scripts.h"

#include <inttypes.h>

#include "support/files.h"

#define MARK "# Written by slpbench, which keeps any edit. Hash of the rest: "

typedef enum {
    SCRIPT_ABSENT,
    SCRIPT_UNTOUCHED,
    SCRIPT_EDITED,       /* from the very text that is to be written */
    SCRIPT_EDITED_OTHER, /* from some other text */
    SCRIPT_UNMARKED
} script_state;

static const char *mark_of(const char *text, size_t size)
{
    return intern_format(MARK "%016" PRIx64 "\n", slpi_hash_bytes(0, text, size));
}

static script_state state_of(const char *path, const char *new_mark)
{
    char *bytes;
    size_t size;
    slpi_error ignored;
    if (!read_bytes(&bytes, &size, path, SIZE_MAX / 2, &ignored))
        return path_exists(path) ? SCRIPT_UNMARKED : SCRIPT_ABSENT;
    const size_t length = strlen(new_mark);
    script_state state = SCRIPT_EDITED_OTHER;
    if (strstr(bytes, MARK) == NULL)
        state = SCRIPT_UNMARKED;
    else if (size >= length && memcmp(bytes, mark_of(bytes + length, size - length), length) == 0)
        state = SCRIPT_UNTOUCHED;
    /* Without its line end, which an editor may have changed. */
    else if (memmem(bytes, size, new_mark, length - 1) != NULL)
        state = SCRIPT_EDITED;
    free(bytes);
    return state;
}

static bool move_aside(const char *path, const char *why, slpi_error *error)
{
    const char *kept = unused_name(path);
    if (rename(path, kept) != 0)
        return fail_on_file(error, "move", path);
    say("%s %s, and is kept as %s", path, why, kept);
    return true;
}

static bool write_marked(const char *path, const char *text, size_t size, slpi_error *error)
{
    output_file file;
    if (!output_open(&file, path, error))
        return false;
    fputs(mark_of(text, size), file.stream);
    fwrite(text, 1, size, file.stream);
    return output_close(&file, error);
}

bool write_script(const char *path, const char *text, size_t size, slpi_error *error)
{
    return (state_of(path, mark_of(text, size)) <= SCRIPT_UNTOUCHED ||
            move_aside(path, "has been edited (plot --style makes lasting changes)", error)) &&
           write_marked(path, text, size, error);
}

static bool install_script(const char *path, const bundled_file *script, slpi_error *error)
{
    const char *text = (const char *)script->bytes;
    const script_state state = state_of(path, mark_of(text, script->size));
    if (state == SCRIPT_EDITED) {
        say("%s has been edited, and is used as it is; remove it to get the original", path);
        return true;
    }
    return (state <= SCRIPT_UNTOUCHED ||
            move_aside(path, "differs from the script of this release", error)) &&
           write_marked(path, text, script->size, error);
}

static bool has_marked_script(const char *figures)
{
    for (const bundled_file *script = bundled_files; script->path != NULL; script++) {
        const script_state state = has_suffix(script->path, ".gp")
                                       ? state_of(path_in(figures, script->path), MARK "\n")
                                       : SCRIPT_ABSENT;
        if (state != SCRIPT_ABSENT && state != SCRIPT_UNMARKED)
            return true;
    }
    return false;
}

bool install_scripts(const char *figures, slpi_error *error)
{
    const char *const folders[] = {path_in(figures, "plots"), path_in(figures, "data")};
    /* The first release marked nothing, so any of its files may have been edited. */
    const bool is_old = is_folder(folders[0]) && !has_marked_script(figures);
    bool ready = true;
    for (size_t i = 0; ready && i < COUNT_OF(folders); i++)
        ready = (!is_old || !path_exists(folders[i]) ||
                 move_aside(folders[i], "is from an earlier release", error)) &&
                make_folders(folders[i], error);
    for (const bundled_file *script = bundled_files; ready && script->path != NULL; script++)
        if (has_suffix(script->path, ".gp"))
            ready = install_script(path_in(figures, script->path), script, error);
    return ready;
}
