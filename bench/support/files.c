/* Paths, folders, reading files, and the files that are built in. */
#include "support/files.h"

#include <errno.h>
#include <ftw.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/linux.h"

const char *path_in(const char *folder, const char *name)
{
    if (name[0] == '/')
        return intern(name);
    return intern_format("%s%s%s", folder, has_suffix(folder, "/") ? "" : "/", name);
}

const char *folder_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash == NULL ? intern(".")
                         : intern_format("%.*s", (int)FLINT_MAX(1, slash - path), path);
}

const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return intern(slash == NULL ? path : slash + 1);
}

bool path_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

const char *unused_name(const char *path)
{
    const char *name = intern_format("%s.1", path);
    for (unsigned number = 2; path_exists(name); number++)
        name = intern_format("%s.%u", path, number);
    return name;
}

bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool fail_on_file(slpi_error *error, const char *action, const char *path)
{
    return fail_with(error, "cannot %s %.600s: %s", action, path, strerror(errno));
}

bool make_folders(const char *path, slpi_error *error)
{
    if (is_folder(path))
        return true;
    if (strchr(path, '/') != NULL && !make_folders(folder_of(path), error))
        return false;
    if (mkdir(path, 0777) == 0)
        return true;
    const int cause = errno;
    if (is_folder(path))
        return true;
    errno = cause;
    return fail_on_file(error, "make the folder", path);
}

bool make_temporary_folder(const char **path, slpi_error *error)
{
    const char *base = getenv("TMPDIR");
    char *name = format_text("%s/slpbench.XXXXXX", base != NULL && base[0] == '/' ? base : "/tmp");
    const bool made = mkdtemp(name) != NULL || fail_on_file(error, "make the folder", name);
    *path = intern(name);
    free(name);
    return made;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status;
    (void)type;
    (void)place;
    return remove(path);
}

void remove_temporary_folder(const char *path)
{
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

bool read_bytes(char **bytes, size_t *size, const char *path, size_t max_size, slpi_error *error)
{
    *bytes = NULL;
    *size = 0;
    FILE *stream = fopen(path, "rbe");
    if (stream == NULL)
        return fail_on_file(error, "read", path);
    struct stat status;
    /* A pipe has no size, and a file may grow while it is read. */
    const size_t expected = fstat(fileno(stream), &status) == 0 ? (size_t)status.st_size : 0;
    bool too_large = expected > max_size;
    size_t capacity = 0;
    for (size_t received = 1; received > 0 && !too_large; too_large = *size > max_size) {
        *bytes = reserve(*bytes, &capacity, FLINT_MAX(*size, expected) + BUFSIZ, 1);
        received = fread(*bytes + *size, 1, capacity - *size - 1, stream);
        *size += received;
        (*bytes)[*size] = '\0';
    }
    const bool read = too_large ? fail_with(error, "%.600s is larger than the limit of %zu MB",
                                            path, max_size >> 20)
                                : !ferror(stream) || fail_on_file(error, "read", path);
    fclose(stream);
    if (!read) {
        free(*bytes);
        *bytes = NULL;
    }
    return read;
}

bool copy_file(const char *from, const char *to, size_t max_size, slpi_error *error)
{
    char *bytes;
    size_t size;
    const bool copied = read_bytes(&bytes, &size, from, max_size, error) &&
                        make_folders(folder_of(to), error) && write_bytes(to, bytes, size, error);
    free(bytes);
    return copied;
}

bool remove_file(const char *path, slpi_error *error)
{
    return !path_exists(path) || remove(path) == 0 || fail_on_file(error, "remove", path);
}

bool memory_file_open(memory_file *file, slpi_error *error)
{
    *file = (memory_file){0};
    file->descriptor = open_memory_file(&file->path);
    return file->descriptor >= 0 || fail_on_file(error, "make", "a file in memory");
}

void memory_file_close(memory_file *file)
{
    if (file->path != NULL)
        close(file->descriptor);
    *file = (memory_file){0};
}

bool memory_file_read(char **bytes, size_t *size, const memory_file *file, slpi_error *error)
{
    if (!read_bytes(bytes, size, file->path, SIZE_MAX / 2, error))
        return false;
    /* ulimit -f holds here too, and the writer may not have noticed. */
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) != 0 || *size < limit.rlim_cur)
        return true;
    free(*bytes);
    *bytes = NULL;
    return fail_with(error, "%s", strerror(EFBIG));
}

const bundled_file *bundled_named(const char *path)
{
    const bundled_file *file = bundled_files;
    while (file->path != NULL && strcmp(file->path, path) != 0)
        file++;
    return file->path != NULL ? file : NULL;
}
