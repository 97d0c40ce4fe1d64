/* Starting a program, and saying how it failed. */
#include "support/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/numbers.h"

enum {
    NOT_STARTED = 127
};

pid_t fork_dependant(void)
{
    const pid_t parent = getpid();
    fflush(NULL);
    const pid_t child = fork();
    /* The parent may have died before the request was made. */
    if (child == 0 && (!die_with_parent() || getppid() != parent))
        _exit(1);
    return child;
}

double poll_for_a_tick(struct pollfd *events, size_t count, int tick_ms)
{
    /* A busy machine wakes a process later than it asked, but not by this much. */
    const double slack_s = 0.25, before = seconds_now();
    poll(events, count, tick_ms);
    return seconds_suspended(seconds_now() - before, tick_ms / 1e3, slack_s);
}

int wait_for(pid_t child)
{
    int status = 1 << 8; /* exit status 1 */
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return status;
}

/* Returns only after a failure. */
static void execute(const char *const *arguments)
{
    /* exec does not change its arguments, whatever its prototype says. */
    char *const *list;
    memcpy(&list, &arguments, sizeof list);
    setenv("LC_ALL", "C", 1);
    execvp(arguments[0], list);
}

static void explain_no_start(slpi_error *error, const char *name, int cause)
{
    if (cause == ENOENT && strchr(name, '/') == NULL)
        fail_with(error, "cannot start %s; is it installed and on the PATH?", name);
    else
        fail_with(error, "cannot start %.600s: %s", name, strerror(cause));
}

void become(const char *const *arguments)
{
    execute(arguments);
    slpi_error error;
    explain_no_start(&error, arguments[0], errno);
    say("%s", error.message);
    _exit(NOT_STARTED);
}

/* Anything that keeps it from starting goes to `failure`, as an errno. */
static _Noreturn void run_child(const running_program *child, int failure)
{
    const command_line *command = child->command;
    const memory_file *output = command->output != NULL ? &child->output : &child->log;
    const int input =
        open(command->input == NULL ? "/dev/null" : command->input, O_RDONLY | O_CLOEXEC);
    signal(SIGPIPE, SIG_DFL);
    if (input >= 0 && dup2(input, STDIN_FILENO) >= 0 &&
        dup2(output->descriptor, STDOUT_FILENO) >= 0 &&
        dup2(child->log.descriptor, STDERR_FILENO) >= 0 &&
        (command->folder == NULL || chdir(command->folder) == 0))
        execute(command->arguments);
    const int cause = errno;
    write_fully(failure, &cause, sizeof cause);
    _exit(NOT_STARTED);
}

/* Returns 0 once the program runs, or else an errno. */
static int launch(running_program *child)
{
    int failure[2];
    if (pipe2(failure, O_CLOEXEC) != 0)
        return errno;
    child->process = fork_dependant();
    if (child->process == 0)
        run_child(child, failure[1]);
    int cause = child->process < 0 ? errno : 0;
    close(failure[1]);
    while (read(failure[0], &cause, sizeof cause) < 0 && errno == EINTR)
        continue;
    close(failure[0]);
    if (cause != 0 && child->process > 0)
        wait_for(child->process);
    return cause;
}

static void program_clear(running_program *child)
{
    memory_file_close(&child->output);
    memory_file_close(&child->log);
    *child = (running_program){0};
}

bool start_program(running_program *child, const command_line *command, slpi_error *error)
{
    *child = (running_program){.command = command};
    const bool has_files = memory_file_open(&child->log, error) &&
                           (command->output == NULL || memory_file_open(&child->output, error));
    const int cause = has_files ? launch(child) : errno;
    if (cause == 0)
        return true;
    program_clear(child);
    explain_no_start(error, command->arguments[0], cause);
    return false;
}

static bool explain_failure(const running_program *child, int status, slpi_error *error)
{
    const char *name = child->command->arguments[0];
    char *log = NULL;
    size_t size;
    if (!child->command->hides_log && memory_file_read(&log, &size, &child->log, error))
        fputs(log, stderr);
    free(log);
    return WIFSIGNALED(status)
               ? fail_with(error, "%s failed with signal %d (%s)", name, WTERMSIG(status),
                           strsignal(WTERMSIG(status)))
               : fail_with(error, "%s failed with exit status %d", name, WEXITSTATUS(status));
}

static bool save_output(const running_program *child, slpi_error *error)
{
    char *bytes;
    size_t size;
    const char *path = child->command->output;
    const bool saved =
        (memory_file_read(&bytes, &size, &child->output, error) || fail_at(error, path)) &&
        write_bytes(path, bytes, size, error);
    free(bytes);
    return saved;
}

bool finish_program(running_program *child, slpi_error *error)
{
    const int status = wait_for(child->process);
    const bool done = status != 0 ? explain_failure(child, status, error)
                                  : child->command->output == NULL || save_output(child, error);
    program_clear(child);
    return done;
}

bool run_program(const command_line *command, slpi_error *error)
{
    running_program child;
    return start_program(&child, command, error) && finish_program(&child, error);
}
