/* Runs a command, and makes one of its system calls fail, or one of its children:
 *
 *   inject LOG KIND K once|onwards COMMAND...
 *
 * It takes the K-th event of that kind in the whole tree of processes, and with `onwards` all later
 * ones. Each adds a line to LOG: the program, and the file if there is one. Only files under the
 * working folder are touched. The exit status is the command's, or 128 and its signal.
 *
 * A seccomp filter hands the calls to a thread here. That needs Linux 5.5 and no privilege, sees
 * what stdio and static code do, and unlike ptrace leaves LeakSanitizer working.
 */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <spawn.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum {
    BROKEN = 125,
    MOST_WRITTEN = 1024
};

typedef enum {
    ON_DESCRIPTOR, /* an open file, in the first argument */
    ON_PATH,
    ON_OPEN, /* a path, if the flags after it create the file */
    ON_CLONE,
    ON_PROGRAM,
    ON_ANY
} subject;

typedef struct {
    const char *kind;
    int number;
    subject on;
    int argument, cause;
} call;

/* `kill` ends a child at one of its writes, or as it exits. `empty` and `half` cut the files that
 * another program has written, as it exits with 0. tests/cli/failures.py knows these causes. */
static const call calls[] = {
    {"write", SYS_write, ON_DESCRIPTOR, 0, ENOSPC},
    {"write", SYS_writev, ON_DESCRIPTOR, 0, ENOSPC},
    {"write", SYS_pwrite64, ON_DESCRIPTOR, 0, ENOSPC},
    {"write", SYS_ftruncate, ON_DESCRIPTOR, 0, ENOSPC},
    {"close", SYS_close, ON_DESCRIPTOR, 0, EIO},
    {"close", SYS_fsync, ON_DESCRIPTOR, 0, EIO},
    {"close", SYS_fdatasync, ON_DESCRIPTOR, 0, EIO},
    {"create", SYS_openat, ON_OPEN, 1, EDQUOT},
    {"create", SYS_mkdirat, ON_PATH, 1, EDQUOT},
    {"create", SYS_symlinkat, ON_PATH, 2, EDQUOT},
    {"rename", SYS_renameat2, ON_PATH, 1, EROFS},
#ifdef SYS_renameat
    {"rename", SYS_renameat, ON_PATH, 1, EROFS},
#endif
#ifdef SYS_open
    {"create", SYS_open, ON_OPEN, 0, EDQUOT},
    {"create", SYS_creat, ON_PATH, 0, EDQUOT},
    {"create", SYS_mkdir, ON_PATH, 0, EDQUOT},
    {"create", SYS_symlink, ON_PATH, 1, EDQUOT},
    {"rename", SYS_rename, ON_PATH, 0, EROFS},
#endif
    {"start", SYS_clone, ON_CLONE, 0, ENOMEM},
    {"start", SYS_execve, ON_PROGRAM, 0, ENOMEM},
    {"kill", SYS_write, ON_ANY, 0, 0},
    {"kill", SYS_exit_group, ON_ANY, 0, 0},
    {"empty", SYS_write, ON_ANY, 0, 0},
    {"empty", SYS_exit_group, ON_ANY, 0, 0},
    {"half", SYS_write, ON_ANY, 0, 0},
    {"half", SYS_exit_group, ON_ANY, 0, 0},
};

typedef struct {
    const char *kind;
    long chosen, seen;
    bool goes_on;
    int log, listener;
    pthread_barrier_t has_listener;
    char folder[PATH_MAX], own_program[PATH_MAX];
    pid_t command; /* 0 until its first call */
    struct {
        pid_t writer;
        int descriptor;
    } written[MOST_WRITTEN];
    size_t written_count;
} injector;

typedef struct {
    const call *made;
    pid_t process;
    const __u64 *arguments;
    char program[PATH_MAX], path[2 * PATH_MAX];
} event;

static void require(bool holds, const char *what)
{
    if (holds)
        return;
    perror(what);
    _exit(BROKEN);
}

static const char *proc_path(pid_t process, const char *name, long long number)
{
    static char path[64];
    const int length = snprintf(path, sizeof path, "/proc/%d/%s", (int)process, name);
    if (number >= 0)
        snprintf(path + length, sizeof path - (size_t)length, "/%lld", number);
    return path;
}

static void read_link(char *text, const char *link)
{
    const ssize_t length = readlink(link, text, PATH_MAX - 1);
    text[length < 0 ? 0 : length] = '\0';
}

static void read_path(event *now)
{
    char name[PATH_MAX] = "", folder[PATH_MAX];
    const int memory = open(proc_path(now->process, "mem", -1), O_RDONLY);
    require(memory >= 0 || errno == ENOENT || errno == ESRCH, "inject: reading a path");
    if (pread(memory, name, sizeof name - 1, (off_t)now->arguments[now->made->argument]) < 0)
        name[0] = '\0';
    close(memory);
    read_link(folder, proc_path(now->process, "cwd", -1));
    snprintf(now->path, sizeof now->path, "%s%s%s", name[0] == '/' ? "" : folder,
             name[0] == '/' ? "" : "/", name);
}

/* A link's mode is that of the descriptor. A lock is open both ways, and holds nothing. */
static bool is_only_written(const char *link)
{
    struct stat status;
    return lstat(link, &status) == 0 && (status.st_mode & (S_IRUSR | S_IWUSR)) == S_IWUSR;
}

/* Whether the call is one to count. */
static bool find_subject(event *now, const injector *state)
{
    const char *link = proc_path(now->process, "fd", (int)now->arguments[0]);
    switch (now->made->on) {
    case ON_DESCRIPTOR:
        if (is_only_written(link))
            read_link(now->path, link);
        break;
    case ON_OPEN:
    case ON_PATH:
        if (now->made->on == ON_PATH || (now->arguments[now->made->argument + 1] & O_CREAT) != 0)
            read_path(now);
        break;
    case ON_CLONE:
        /* Not a thread, nor LeakSanitizer's helper. */
        return (now->arguments[0] & CLONE_VM) == 0;
    case ON_PROGRAM:
        /* Not a step in a search of the PATH. */
        read_path(now);
        return access(now->path, X_OK) == 0;
    case ON_ANY:
        return now->process != state->command;
    }
    return strncmp(now->path, state->folder, strlen(state->folder)) == 0;
}

static bool is_due(injector *state, const event *now)
{
    state->seen++;
    if (state->seen < state->chosen || (state->seen > state->chosen && !state->goes_on))
        return false;
    require(dprintf(state->log, "%s\t%s\n", now->program, now->path) > 0, "inject: the log");
    return true;
}

static void note_written(injector *state, const event *now)
{
    const char *link = proc_path(now->process, "fd", (int)now->arguments[0]);
    struct stat file, known;
    if (now->arguments[0] == STDERR_FILENO || stat(link, &file) != 0 || !S_ISREG(file.st_mode))
        return;
    char path[PATH_MAX];
    read_link(path, link);
    if (strncmp(path, state->folder, strlen(state->folder)) != 0 && strstr(path, "/memfd:") != path)
        return;
    for (size_t i = 0; i < state->written_count; i++)
        if (fstat(state->written[i].descriptor, &known) == 0 && known.st_ino == file.st_ino &&
            known.st_dev == file.st_dev)
            return;
    require(state->written_count < MOST_WRITTEN, "inject: too many files");
    state->written[state->written_count].writer = now->process;
    state->written[state->written_count++].descriptor = open(link, O_WRONLY);
}

/* Each file is an event of its own. */
static void cut_written(injector *state, const event *now)
{
    struct stat file;
    for (size_t i = 0; i < state->written_count; i++) {
        const int descriptor = state->written[i].descriptor;
        if (state->written[i].writer == now->process && fstat(descriptor, &file) == 0 &&
            is_due(state, now))
            require(
                ftruncate(descriptor, strcmp(state->kind, "half") == 0 ? file.st_size / 2 : 0) == 0,
                "inject: cutting a file");
    }
}

/* The errno for the call, or 0 to let it go on. */
static int decide(injector *state, const struct seccomp_notif *request)
{
    event now = {.made = calls, .process = (pid_t)request->pid, .arguments = request->data.args};
    while (now.made < calls + COUNT_OF(calls) &&
           (now.made->number != request->data.nr || strcmp(now.made->kind, state->kind) != 0))
        now.made++;
    read_link(now.program, proc_path(now.process, "exe", -1));
    if (now.made == calls + COUNT_OF(calls) || strcmp(now.program, state->own_program) == 0 ||
        !find_subject(&now, state))
        return 0;
    if (now.made->cause != 0)
        return is_due(state, &now) ? now.made->cause : 0;
    char command[PATH_MAX];
    read_link(command, proc_path(state->command, "exe", -1));
    if (strcmp(state->kind, "kill") == 0) {
        if (is_due(state, &now))
            kill(now.process, SIGKILL);
    } else if (strcmp(now.program, command) != 0) {
        (now.made->number == SYS_write ? note_written : cut_written)(state, &now);
    }
    return 0;
}

static void *serve(void *data)
{
    injector *state = data;
    pthread_barrier_wait(&state->has_listener);
    for (;;) {
        struct seccomp_notif request = {0};
        if (ioctl(state->listener, SECCOMP_IOCTL_NOTIF_RECV, &request) != 0) {
            require(errno == EINTR || errno == ENOENT, "inject: listening");
            continue;
        }
        if (state->command == 0 && (pid_t)request.pid != getpid())
            state->command = (pid_t)request.pid;
        const int cause = decide(state, &request);
        struct seccomp_notif_resp reply = {.id = request.id,
                                           .error = -cause,
                                           .flags =
                                               cause == 0 ? SECCOMP_USER_NOTIF_FLAG_CONTINUE : 0};
        /* This fails if the process has died since. */
        ioctl(state->listener, SECCOMP_IOCTL_NOTIF_SEND, &reply);
    }
    return NULL;
}

/* On this thread and its children alone. execve is always seen, to learn which is the command. */
static int install_filter(const char *kind)
{
    struct sock_filter steps[2 * COUNT_OF(calls) + 2] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr))};
    unsigned short count = 1;
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        if (strcmp(calls[i].kind, kind) != 0 && calls[i].number != SYS_execve)
            continue;
        steps[count++] =
            (struct sock_filter)BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, calls[i].number, 0, 1);
        steps[count++] = (struct sock_filter)BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_USER_NOTIF);
    }
    steps[count++] = (struct sock_filter)BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW);
    require(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0, "inject: no_new_privs");
    return (int)syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, SECCOMP_FILTER_FLAG_NEW_LISTENER,
                        &(struct sock_fprog){count, steps});
}

int main(int argc, char **argv)
{
    static injector state;
    if (argc < 6) {
        fputs("usage: inject LOG KIND K once|onwards COMMAND...\n", stderr);
        return BROKEN;
    }
    state.log = open(argv[1], O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    state.kind = argv[2];
    state.chosen = strtol(argv[3], NULL, 10);
    state.goes_on = strcmp(argv[4], "onwards") == 0;
    read_link(state.folder, "/proc/self/cwd");
    read_link(state.own_program, "/proc/self/exe");
    pthread_t server;
    require(state.log >= 0 && prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) == 0 &&
                pthread_barrier_init(&state.has_listener, NULL, 2) == 0 &&
                pthread_create(&server, NULL, serve, &state) == 0,
            "inject: starting");
    state.listener = install_filter(state.kind);
    require(state.listener >= 0, "inject: seccomp");
    pthread_barrier_wait(&state.has_listener);
    pid_t command;
    errno = posix_spawn(&command, argv[5], NULL, NULL, argv + 5, environ);
    require(errno == 0, argv[5]);
    /* Orphans are waited for too, since they may still be clearing up. */
    int status = 0, latest;
    for (pid_t ended; (ended = wait(&latest)) > 0;)
        status = ended == command ? latest : status;
    _exit(WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status));
}
