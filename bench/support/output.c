/* Writing a file under a draft's name and then renaming it, and watching standard output. */
#include "support/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio_ext.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/files.h"
#include "support/linux.h"

enum {
    /* As many as Linux follows. */
    MOST_LINKS = 40
};

size_t write_fully(int descriptor, const void *bytes, size_t size)
{
    size_t done = 0;
    for (ssize_t written = 0; done < size && (written >= 0 || errno == EINTR);) {
        written = write(descriptor, (const char *)bytes + done, size - done);
        done += (size_t)FLINT_MAX(written, 0);
    }
    return done;
}

bool reach_disk(int descriptor)
{
    /* Pipes, devices and some file systems have no such thing. */
    return fsync(descriptor) == 0 || errno == EINVAL || errno == ENOSYS || errno == EOPNOTSUPP;
}

static void keep_cause(output_file *file, bool succeeded)
{
    if (!succeeded && file->cause == 0)
        file->cause = errno;
}

/* stdio alone would forget the cause, and go on with the next block, leaving a hole. */
static ssize_t write_block(void *cookie, const char *bytes, size_t size)
{
    output_file *file = cookie;
    if (file->cause == 0)
        keep_cause(file, write_fully(file->descriptor, bytes, size) == size);
    if (file->cause == 0)
        return (ssize_t)size;
    errno = file->cause;
    return 0;
}

static FILE *open_stream(output_file *file)
{
    return fopencookie(file, "w", (cookie_io_functions_t){.write = write_block});
}

/* Where any links lead, if a rename can put a file there; else NULL. */
static const char *replaceable_target(const char *path)
{
    for (int links = 0; links < MOST_LINKS; links++) {
        struct stat status;
        if (lstat(path, &status) != 0 || S_ISREG(status.st_mode))
            return path;
        /* A link in /proc, where /dev/stdout leads, stands for a file that is open already. */
        char next[PATH_MAX] = "";
        if (readlink(path, next, sizeof next - 1) < 0 || holds_open_files(folder_of(path)))
            return NULL;
        path = path_in(folder_of(path), next);
    }
    return NULL;
}

/* A standard stream that was opened again would write over itself. */
static int open_in_place(const char *path)
{
    struct stat wanted, known;
    fflush(stdout);
    for (int standard = STDOUT_FILENO; standard <= STDERR_FILENO; standard++)
        if (stat(path, &wanted) == 0 && fstat(standard, &known) == 0 &&
            wanted.st_dev == known.st_dev && wanted.st_ino == known.st_ino)
            return fcntl(standard, F_DUPFD_CLOEXEC, 0);
    return open(path, O_WRONLY | O_TRUNC | O_CLOEXEC);
}

static void open_draft(output_file *file)
{
    file->draft = intern_format("%s.part", file->target);
    file->descriptor = open(file->draft, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    struct stat earlier;
    if (file->descriptor < 0 || stat(file->target, &earlier) != 0)
        return;
    /* A good file gives way only to one that is safe. */
    file->must_last = true;
    fchmod(file->descriptor, (earlier.st_mode & 0777) | S_IWUSR);
}

bool output_open(output_file *file, const char *path, slpi_error *error)
{
    *file = (output_file){.path = path, .target = replaceable_target(path)};
    if (file->target != NULL)
        open_draft(file);
    else
        file->descriptor = open_in_place(path);
    if (file->descriptor < 0)
        return fail_on_file(error, "write", path);
    file->stream = open_stream(file);
    keep_cause(file, file->stream != NULL);
    return file->stream != NULL || output_close(file, error);
}

bool output_close(output_file *file, slpi_error *error)
{
    if (file->stream != NULL)
        keep_cause(file, fclose(file->stream) == 0);
    if (file->cause == 0 && file->must_last)
        keep_cause(file, reach_disk(file->descriptor));
    keep_cause(file, close(file->descriptor) == 0);
    if (file->cause == 0 && file->draft != NULL)
        keep_cause(file, rename(file->draft, file->target) == 0);
    if (file->cause == 0)
        return true;
    if (file->draft != NULL)
        unlink(file->draft);
    errno = file->cause;
    return fail_on_file(error, "write", file->path);
}

void output_discard(output_file *file)
{
    slpi_error ignored;
    file->cause = ECANCELED;
    output_close(file, &ignored);
}

bool write_bytes(const char *path, const void *bytes, size_t size, slpi_error *error)
{
    output_file file;
    if (!output_open(&file, path, error))
        return false;
    fwrite(bytes, 1, size, file.stream);
    return output_close(&file, error);
}

static struct {
    output_file file;
    bool is_lost;
} watched;

#ifdef __GLIBC__

static FILE *original_stdout;

static void divert_stdout(output_file *file)
{
    original_stdout = stdout;
    file->stream = open_stream(file);
    keep_cause(file, file->stream != NULL);
    if (file->stream == NULL)
        return;
    if (isatty(STDOUT_FILENO) || __flbf(stdout))
        setvbuf(file->stream, NULL, _IOLBF, 0);
    stdout = file->stream;
}

static void restore_stdout(output_file *file)
{
    stdout = original_stdout;
    if (file->stream != NULL)
        keep_cause(file, fclose(file->stream) == 0);
}

#else

/* Only glibc lets a program replace stdout. Elsewhere a failure is still seen, but the cause of an
 * early one is lost. */
static void divert_stdout(output_file *file)
{
    (void)file;
}

static void restore_stdout(output_file *file)
{
    errno = EIO;
    keep_cause(file, fflush(stdout) == 0 && !ferror(stdout));
}

#endif

void watch_output(void)
{
    /* The next file to be opened would take a closed stream's number, and get what is printed.
     * Each is opened the wrong way round, so that using it still fails. */
    for (int standard = STDIN_FILENO; standard <= STDERR_FILENO; standard++)
        if (fcntl(standard, F_GETFD) < 0)
            open("/dev/null", standard == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    /* A closed pipe is then an error to report, as a full disk is. */
    signal(SIGPIPE, SIG_IGN);
    fflush(stdout);
    watched.is_lost = false;
    watched.file = (output_file){.descriptor = STDOUT_FILENO};
    divert_stdout(&watched.file);
}

bool output_is_whole(void)
{
    output_file *file = &watched.file;
    restore_stdout(file);
    /* NFS reports a full disk when any copy of the descriptor is closed. */
    const int copy = dup(STDOUT_FILENO);
    keep_cause(file, copy < 0 || close(copy) == 0);
    if (file->cause != 0)
        say("cannot write the output: %s", strerror(file->cause));
    return file->cause == 0 && !watched.is_lost;
}

void note_lost_output(const slpi_error *error)
{
    say("%s", error->message);
    watched.is_lost = true;
}
