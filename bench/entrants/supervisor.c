/* The supervisor's own process: it starts the command, samples its tree, and reports. */
#include "entrants/supervisor.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "entrants/demand.h"
#include "support/files.h"
#include "support/numbers.h"
#include "support/process.h"

/* A look at the tree takes about 0.1 ms, so this costs 1% of another core. */
#define TICK_MS 10

enum {
    FOLDER_ARGUMENT,
    SCRATCH_ARGUMENT,
    MEMORY_ARGUMENT,
    SECONDS_ARGUMENT,
    THREADS_ARGUMENT,
    SERVER_ARGUMENT,
    INPUT_ARGUMENT,
    VARIABLES_ARGUMENT, /* how many variables come before the command */
    FIXED_ARGUMENTS
};

bool is_machine_failure(int cause)
{
    return cause == EAGAIN || cause == ENOMEM || cause == EMFILE || cause == ENFILE || cause == EIO;
}

static _Noreturn void fail_to_start(int cause)
{
    const supervisor_report report = {.end = COMMAND_NOT_STARTED, .status = cause};
    if (is_machine_failure(cause))
        write_fully(SUPERVISOR_SOCKET, &report, sizeof report);
    _exit(1);
}

static size_t length_of(const char *const *list)
{
    size_t count = 0;
    while (list[count] != NULL)
        count++;
    return count;
}

void become_supervisor(const supervisor_order *order)
{
    const size_t variables = length_of(order->environment),
                 count = variables + length_of(order->arguments);
    char **line = allocate(2 + FIXED_ARGUMENTS + count + 1, sizeof(char *)), **own = line + 2;
    /* Under another name, it is not among what "pkill slpbench" kills. */
    line[0] = format_text("entrant");
    line[1] = format_text("supervisor");
    own[FOLDER_ARGUMENT] = format_text("%s", order->folder);
    own[SCRATCH_ARGUMENT] = format_text("%s", order->scratch);
    own[MEMORY_ARGUMENT] = format_text("%" PRIu64, order->memory_kb);
    own[SECONDS_ARGUMENT] = format_text("%.9g", order->seconds);
    own[THREADS_ARGUMENT] = format_text("%zu", order->threads);
    own[SERVER_ARGUMENT] = format_text("%d", order->is_served ? (int)getppid() : 0);
    own[INPUT_ARGUMENT] = format_text("%s", order->input != NULL ? order->input : "");
    own[VARIABLES_ARGUMENT] = format_text("%zu", variables);
    for (size_t i = 0; i < count; i++)
        own[FIXED_ARGUMENTS + i] = format_text(
            "%s", i < variables ? order->environment[i] : order->arguments[i - variables]);
    setpgid(0, 0);
    execv(OWN_PROGRAM_FILE, line);
    fail_to_start(errno);
}

static bool redirect_input(const char *path)
{
    if (path[0] == '\0')
        return true;
    const int input = open(path, O_RDONLY | O_CLOEXEC);
    return input >= 0 && dup2(input, STDIN_FILENO) >= 0;
}

/* `failure` gets errno, or is closed by a successful exec. */
static _Noreturn void start_command(char **arguments, int failure)
{
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    for (int number = 1; number < NSIG; number++)
        signal(number, SIG_DFL);
    /* So that a script which signals its own group does not hit the supervisor. */
    setpgid(0, 0);
    setenv("TMPDIR", arguments[SCRATCH_ARGUMENT], 1);
    char **rest = arguments + FIXED_ARGUMENTS;
    for (size_t left = strtoul(arguments[VARIABLES_ARGUMENT], NULL, 10);
         left > 0 && rest[1] != NULL; left--)
        putenv(*rest++);
    if (redirect_input(arguments[INPUT_ARGUMENT]) && chdir(arguments[FOLDER_ARGUMENT]) == 0)
        execvp(rest[0], rest);
    const int cause = errno;
    _exit(write(failure, &cause, sizeof cause) < 0);
}

/* Reaps any other process that has ended, but leaves the command's own to be read. */
static bool has_ended(pid_t command)
{
    for (;;) {
        siginfo_t news = {0};
        if (waitid(P_ALL, 0, &news, WEXITED | WNOHANG | WNOWAIT) != 0 || news.si_pid == command)
            return true;
        if (news.si_pid == 0)
            return false;
        wait_for(news.si_pid);
    }
}

typedef struct {
    pid_t command;
    int signals;
    uint64_t memory_kb;
    double started, seconds;
    descendant_list tree;
    processor_demand demand;
    double suspended_s, looked_at_s;
    pid_t server; /* or 0 */
    uint64_t idle_server_kb;
    supervisor_report report;
} supervisor;

/* How much the server has grown by. */
static uint64_t serving_kb(const supervisor *self)
{
    pid_t server = self->server;
    descendant_list alone = {.members = &server, .count = server != 0};
    const uint64_t resident_kb = descendants_resident_kb(&alone);
    return resident_kb - FLINT_MIN(resident_kb, self->idle_server_kb);
}

static void look_at_tree(supervisor *self)
{
    supervisor_report *report = &self->report;
    descendants_update(&self->tree);
    const uint64_t resident_kb = descendants_resident_kb(&self->tree) + serving_kb(self);
    demand_sample(&self->demand, &self->tree, report->wall_s - self->looked_at_s);
    self->looked_at_s = report->wall_s;
    report->peak_kb = FLINT_MAX(report->peak_kb, resident_kb);
    for (size_t i = 0; i < self->tree.count; i++)
        report->waiting_s = fmax(report->waiting_s, seconds_kept_waiting(self->tree.members[i]));
    if (resident_kb > self->memory_kb)
        report->end = COMMAND_OVER_MEMORY;
    else if (self->seconds > 0 && report->wall_s > self->seconds)
        report->end = COMMAND_OVER_TIME;
}

/* Until the command ends or passes a limit. False if the parent has left first. */
static bool watch_command(supervisor *self)
{
    struct pollfd events[] = {{self->signals, POLLIN, 0}, {SUPERVISOR_SOCKET, POLLIN, 0}};
    while (self->report.end == COMMAND_ENDED) {
        self->suspended_s += poll_for_a_tick(events, COUNT_OF(events), TICK_MS);
        self->report.wall_s = seconds_now() - self->started;
        drain_signals(self->signals);
        if (events[1].revents != 0)
            return false;
        if (has_ended(self->command)) {
            self->report.wall_s = seconds_now() - self->started;
            break;
        }
        look_at_tree(self);
    }
    return true;
}

/* Requests may outlast the command. False if the server has passed the limit, and is ended. */
static bool watch_server(const supervisor *self)
{
    struct pollfd leaving = {SUPERVISOR_SOCKET, POLLIN, 0};
    while (self->server != 0 && poll(&leaving, 1, TICK_MS) <= 0) {
        if (serving_kb(self) > self->memory_kb && getppid() == self->server) {
            kill(self->server, OVER_MEMORY_SIGNAL);
            return false;
        }
    }
    return true;
}

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

/* Every process has been waited for by now, so the kernel's sums cover the tree. */
static void add_up_usage(supervisor *self)
{
    supervisor_report *report = &self->report;
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    report->cpu_s = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime);
    report->peak_kb = FLINT_MAX(report->peak_kb, (uint64_t)usage.ru_maxrss);
    /* One sample may catch a moment's work, and take it for a whole tick. */
    const double unmet_s = demand_unmet_s(&self->demand, report->cpu_s) - TICK_MS / 1e3;
    report->waiting_s = fmax(report->waiting_s + self->suspended_s, unmet_s);
    if (report->end == COMMAND_ENDED && report->peak_kb > self->memory_kb)
        report->end = COMMAND_OVER_MEMORY;
}

static int listen_for_children(void)
{
    sigset_t news;
    sigemptyset(&news);
    sigaddset(&news, SIGCHLD);
    sigprocmask(SIG_BLOCK, &news, NULL);
    return open_signals(&news);
}

int run_supervisor(int count, char **arguments)
{
    int failure[2];
    if (count <= FIXED_ARGUMENTS || fcntl(SUPERVISOR_SOCKET, F_SETFD, FD_CLOEXEC) != 0 ||
        pipe2(failure, O_CLOEXEC) != 0)
        return 2;
    become_subreaper();
    signal(SIGPIPE, SIG_IGN);
    signal(SIGHUP, SIG_IGN);
    signal(SIGTERM, SIG_IGN);
    supervisor self = {.signals = listen_for_children(),
                       .memory_kb = strtoull(arguments[MEMORY_ARGUMENT], NULL, 10),
                       .seconds = strtod(arguments[SECONDS_ARGUMENT], NULL),
                       .demand = {.threads = strtoul(arguments[THREADS_ARGUMENT], NULL, 10)},
                       .server = (pid_t)strtol(arguments[SERVER_ARGUMENT], NULL, 10)};
    self.idle_server_kb = serving_kb(&self);
    descendants_update(&self.tree);
    self.started = seconds_now();
    self.command = fork_dependant();
    if (self.command < 0)
        fail_to_start(errno);
    if (self.command == 0)
        start_command(arguments, failure[1]);
    close(failure[1]);
    close(STDIN_FILENO);
    if (read(failure[0], &self.report.status, sizeof self.report.status) > 0)
        self.report.end = COMMAND_NOT_STARTED;
    const bool has_parent = watch_command(&self);
    self.report.waiting_s = fmax(self.report.waiting_s, seconds_kept_waiting(self.command));
    if (has_parent && self.report.end == COMMAND_ENDED)
        self.report.status = wait_for(self.command);
    end_descendants();
    add_up_usage(&self);
    descendants_clear(&self.tree);
    if (!has_parent || write(SUPERVISOR_SOCKET, &self.report, sizeof self.report) < 0 ||
        !watch_server(&self))
        remove_temporary_folder(arguments[SCRATCH_ARGUMENT]);
    return 0;
}
