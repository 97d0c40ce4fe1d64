/* Processes, memory and cores, through /proc and the calls that only Linux has. */
#include "support/linux.h"

#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/vfs.h>
#include <unistd.h>

#define HUGE_PAGE ((size_t)1 << 21)

/* PROC_SUPER_MAGIC, which is in the kernel's headers and not the C library's. */
#define PROC_FILE_SYSTEM 0x9fa0

/* NULL in a build without OpenMP. */
int omp_get_num_places(void) __attribute__((weak));
int omp_get_place_num_procs(int place) __attribute__((weak));
void omp_get_place_proc_ids(int place, int *ids) __attribute__((weak));

const char *own_program(void)
{
    char path[PATH_MAX] = "";
    return intern(readlink(OWN_PROGRAM_FILE, path, sizeof path - 1) > 0 ? path : "slpbench");
}

const char *cpu_model(void)
{
    FILE *stream = fopen("/proc/cpuinfo", "re");
    const char *name = "unknown", *family_number = "?", *model = "?";
    char line[256];
    /* A virtual machine's name, such as "AMD EPYC", covers many models. */
    while (stream != NULL && fgets(line, sizeof line, stream) != NULL && line[0] != '\n') {
        const char *colon = strstr(line, ": ");
        const char *value =
            colon == NULL ? "" : intern_format("%.*s", (int)strcspn(colon + 2, "\n"), colon + 2);
        if (strncmp(line, "model name", 10) == 0)
            name = value;
        else if (strncmp(line, "cpu family", 10) == 0 || strncmp(line, "CPU implementer", 15) == 0)
            family_number = value;
        else if (strncmp(line, "model\t", 6) == 0 || strncmp(line, "CPU part", 8) == 0)
            model = value;
    }
    if (stream != NULL)
        fclose(stream);
    return intern_format("%s (family %s, model %s)", name, family_number, model);
}

void become_subreaper(void)
{
    prctl(PR_SET_CHILD_SUBREAPER, 1);
}

bool die_with_parent(void)
{
    return prctl(PR_SET_PDEATHSIG, SIGKILL) == 0;
}

/* /proc/PID/task/TID/children would be quicker, but many kernels are built without it. */
void visit_processes(void (*visit)(pid_t process, void *data), void *data)
{
    DIR *all = opendir("/proc");
    if (all == NULL)
        return;
    for (const struct dirent *entry = readdir(all); entry != NULL; entry = readdir(all)) {
        const pid_t process = (pid_t)strtol(entry->d_name, NULL, 10);
        if (process > 0)
            visit(process, data);
    }
    closedir(all);
}

/* A `process` of 0 is this one. */
static bool read_proc_file(char *text, size_t size, pid_t process, const char *name)
{
    char path[64];
    if (process == 0)
        snprintf(path, sizeof path, "/proc/self/%s", name);
    else
        snprintf(path, sizeof path, "/proc/%d/%s", (int)process, name);
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    const ssize_t length = read(descriptor, text, size - 1);
    close(descriptor);
    text[FLINT_MAX(length, 0)] = '\0';
    return length > 0;
}

static bool read_second_number(uint64_t *number, pid_t process, const char *name)
{
    char text[128];
    if (!read_proc_file(text, sizeof text, process, name))
        return false;
    *number = strtoull(text + strcspn(text, " "), NULL, 10);
    return true;
}

/* A kernel that lacks the setting is no failure. */
static bool write_setting(const char *path, const char *text)
{
    const int descriptor = open(path, O_WRONLY | O_CLOEXEC);
    if (descriptor < 0)
        return true;
    const bool written = write(descriptor, text, strlen(text)) >= 0;
    close(descriptor);
    return written;
}

/* The line is "PID (NAME) STATE PARENT ...". Returns it from the state on, or NULL. */
static const char *read_stat(char *text, size_t size, pid_t process, const char *name)
{
    const char *end = read_proc_file(text, size, process, name) ? strrchr(text, ')') : NULL;
    return end == NULL || strlen(end) < 4 ? NULL : end + 2;
}

pid_t parent_of(pid_t process)
{
    char text[256];
    const char *state = read_stat(text, sizeof text, process, "stat");
    return state == NULL ? 0 : (pid_t)strtol(state + 1, NULL, 10);
}

bool read_resident_kb(uint64_t *resident_kb, pid_t process)
{
    uint64_t pages = 0;
    const bool exists = read_second_number(&pages, process, "statm");
    *resident_kb = pages * (uint64_t)sysconf(_SC_PAGESIZE) / 1024;
    return exists;
}

double seconds_kept_waiting(pid_t process)
{
    uint64_t nanoseconds = 0;
    read_second_number(&nanoseconds, process, "schedstat");
    return (double)nanoseconds / 1e9;
}

/* A tracer's stop, t, is the tracer's own work. */
size_t count_ready_threads(pid_t process, size_t most)
{
    char path[32], text[256];
    snprintf(path, sizeof path, "/proc/%d/task", (int)process);
    DIR *threads = opendir(path);
    if (threads == NULL)
        return 0;
    size_t count = 0;
    for (const struct dirent *entry = readdir(threads); entry != NULL && count < most;
         entry = readdir(threads)) {
        snprintf(path, sizeof path, "task/%.20s/stat", entry->d_name);
        const char *state =
            entry->d_name[0] == '.' ? NULL : read_stat(text, sizeof text, process, path);
        count += state != NULL && (*state == 'R' || *state == 'T');
    }
    closedir(threads);
    return count;
}

uint64_t peak_memory_kb(void)
{
    char status[4096];
    const char *line =
        read_proc_file(status, sizeof status, 0, "status") ? strstr(status, "VmHWM:") : NULL;
    return line == NULL ? UINT64_MAX : strtoull(line + strlen("VmHWM:"), NULL, 10);
}

void forget_peak_memory(void)
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
    if (!write_setting("/proc/self/clear_refs", "5"))
        say("peak_rss_kb includes the making of the instance");
}

uint64_t count_memory_kills(void)
{
    FILE *stream = fopen("/proc/vmstat", "re");
    uint64_t kills = 0;
    char line[128];
    while (stream != NULL && fgets(line, sizeof line, stream) != NULL)
        if (strncmp(line, "oom_kill ", strlen("oom_kill ")) == 0)
            kills = strtoull(line + strlen("oom_kill "), NULL, 10);
    if (stream != NULL)
        fclose(stream);
    return kills;
}

void volunteer_for_memory_kill(void)
{
    /* If this fails, the kernel still takes the largest process. */
    write_setting("/proc/self/oom_score_adj", "1000");
}

void ask_for_huge_pages(char *block, size_t bytes)
{
    const size_t skipped = (HUGE_PAGE - (uintptr_t)block % HUGE_PAGE) % HUGE_PAGE;
    if (bytes >= skipped + HUGE_PAGE)
        madvise(block + skipped, (bytes - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
}

void pin_to_share(size_t index, size_t count)
{
    cpu_set_t allowed, chosen;
    if (count == 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return;
    CPU_ZERO(&chosen);
    const size_t total = (size_t)CPU_COUNT(&allowed);
    const size_t share = FLINT_MAX(1, total / count), first = index * share % total;
    for (size_t cpu = 0, rank = 0; cpu < CPU_SETSIZE; cpu++)
        if (CPU_ISSET(cpu, &allowed) && (rank++ + total - first) % total < share)
            CPU_SET(cpu, &chosen);
    sched_setaffinity(0, sizeof chosen, &chosen);
}

/* The places lie within the cores that the process was started with. */
static void bind_to_all_places(void)
{
    cpu_set_t all;
    CPU_ZERO(&all);
    for (int place = 0; place < omp_get_num_places(); place++) {
        int *ids = allocate((size_t)omp_get_place_num_procs(place), sizeof *ids);
        omp_get_place_proc_ids(place, ids);
        for (int i = 0; i < omp_get_place_num_procs(place); i++)
            CPU_SET((size_t)ids[i], &all);
        free(ids);
    }
    if (CPU_COUNT(&all) > 0)
        sched_setaffinity(0, sizeof all, &all);
}

void undo_openmp_binding(char **argv)
{
    static const char *const settings[] = {"OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY"};
    bool is_set = false;
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        is_set |= getenv(settings[i]) != NULL;
    if (!is_set || omp_get_num_places == NULL)
        return;
    bind_to_all_places();
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        unsetenv(settings[i]);
    /* The runtime has read them by now, and would bind each trial's threads. */
    execv(own_program(), argv);
}

int open_signals(const sigset_t *signals)
{
    return signalfd(-1, signals, SFD_NONBLOCK | SFD_CLOEXEC);
}

void drain_signals(int descriptor)
{
    struct signalfd_siginfo news;
    while (read(descriptor, &news, sizeof news) > 0)
        continue;
}

int open_memory_file(const char **path)
{
    const int descriptor = memfd_create("slpbench", 0);
    if (descriptor >= 0)
        *path = intern_format("/proc/self/fd/%d", descriptor);
    return descriptor;
}

bool holds_open_files(const char *folder)
{
    struct statfs system;
    return statfs(folder, &system) == 0 && system.f_type == PROC_FILE_SYSTEM;
}

void widen_pipe(int descriptor, size_t bytes)
{
    fcntl(descriptor, F_SETPIPE_SZ, (int)bytes);
}
