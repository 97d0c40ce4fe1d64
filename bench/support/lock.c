/* flock ends with its process, so it comes first. Some mounts of Lustre and NFS have none; there a
 * symbolic link, which is made atomically everywhere, names the host and process that hold the
 * folder.
 */
#include "support/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/file.h>
#include <unistd.h>

#include "support/files.h"

static const char *own_host(void)
{
    char name[256] = "";
    gethostname(name, sizeof name - 1);
    return intern(name);
}

/* Removes the link of a process of this host that has died. Fails if it may be alive. */
static bool clear_claim(const char *claim, const char *folder, slpi_error *error)
{
    char holder[300] = "";
    if (readlink(claim, holder, sizeof holder - 1) < 0)
        return true;
    char *host;
    const long process = strtol(holder, &host, 10);
    if (process > 0 && *host == '@' && strcmp(host + 1, own_host()) == 0 &&
        kill((pid_t)process, 0) != 0 && errno == ESRCH)
        return unlink(claim) == 0 || errno == ENOENT || fail_on_file(error, "remove", claim);
    return fail_with(error,
                     "%.300s is in use by the process %.100s; if that has ended, remove %.400s",
                     folder, holder, claim);
}

bool guard_acquire(folder_guard *guard, const char *folder, slpi_error *error)
{
    const char *path = path_in(folder, ".lock"), *claim = path_in(folder, ".lock-holder");
    *guard = (folder_guard){.descriptor = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666)};
    guard->has_descriptor = guard->descriptor >= 0;
    if (!guard->has_descriptor)
        return fail_on_file(error, "write", path);
    /* Another node may have mounted the folder without flock. */
    if (flock(guard->descriptor, LOCK_EX | LOCK_NB) == 0)
        return clear_claim(claim, folder, error);
    if (errno == EWOULDBLOCK)
        return fail_with(error,
                         "%.600s is in use by another slpbench; give each run or shard a folder of "
                         "its own",
                         folder);
    if (errno != ENOSYS && errno != ENOLCK && errno != EOPNOTSUPP)
        return fail_on_file(error, "lock", path);
    if (!clear_claim(claim, folder, error))
        return false;
    if (symlink(intern_format("%ld@%s", (long)getpid(), own_host()), claim) != 0)
        return fail_on_file(error, "lock", claim);
    guard->claim = claim;
    return true;
}

void guard_release(folder_guard *guard)
{
    if (guard->claim != NULL)
        unlink(guard->claim);
    if (guard->has_descriptor)
        close(guard->descriptor);
    *guard = (folder_guard){0};
}
