#include "support/process.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/files.h"

enum {
    NOT_STARTED = 127
};

pid_t fork_dependant(void)
{
    const pid_t parent = getpid();
    fflush(NULL);
    const pid_t child = fork();
    /* The parent may have died before the request was made. */
    if (child == 0 && (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent))
        _exit(1);
    return child;
}

int wait_for(pid_t child)
{
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return status;
}

void become(const char *const *arguments)
{
    /* exec does not change its arguments, whatever its prototype says. */
    char *const *list;
    memcpy(&list, &arguments, sizeof list);
    setenv("LC_ALL", "C", 1);
    execvp(arguments[0], list);
    _exit(NOT_STARTED);
}

static bool redirect(int descriptor, const char *path, int flags)
{
    const int opened = open(path, flags | O_CLOEXEC, 0666);
    return opened >= 0 && dup2(opened, descriptor) >= 0;
}

pid_t start_program(const command_line *command, slpi_error *error)
{
    const pid_t child = fork_dependant();
    if (child < 0)
        fail_with(error, "cannot start %s: %s", command->arguments[0], strerror(errno));
    if (child == 0) {
        if ((command->log == NULL ||
             redirect(STDERR_FILENO, command->log, O_WRONLY | O_CREAT | O_TRUNC)) &&
            redirect(STDIN_FILENO, command->input == NULL ? "/dev/null" : command->input,
                     O_RDONLY) &&
            (command->output == NULL
                 ? dup2(STDERR_FILENO, STDOUT_FILENO) >= 0
                 : redirect(STDOUT_FILENO, command->output, O_WRONLY | O_CREAT | O_TRUNC)) &&
            (command->folder == NULL || chdir(command->folder) == 0))
            become(command->arguments);
        _exit(1);
    }
    return child;
}

bool finish_program(const command_line *command, pid_t child, slpi_error *error)
{
    const char *name = command->arguments[0];
    const int status = wait_for(child);
    char *log = NULL;
    size_t size = 0;
    if (command->log != NULL && !command->hides_log && status != 0 &&
        read_bytes(&log, &size, command->log, 1 << 20, error))
        fputs(log, stderr);
    if (command->log != NULL)
        unlink(command->log);
    free(log);
    if (WIFEXITED(status) && WEXITSTATUS(status) == NOT_STARTED)
        return fail_with(error, "cannot start %s; is it installed and on the PATH?", name);
    return status == 0 || fail_with(error, "%s failed", name);
}

bool run_program(const command_line *command, slpi_error *error)
{
    const pid_t child = start_program(command, error);
    return child >= 0 && finish_program(command, child, error);
}

const char *own_program(void)
{
    char path[PATH_MAX] = "";
    return intern(readlink("/proc/self/exe", path, sizeof path - 1) > 0 ? path : "slpbench");
}
