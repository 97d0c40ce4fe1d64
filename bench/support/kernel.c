#include "support/kernel.h"

#include <fcntl.h>
#include <sched.h>
#include <unistd.h>

#include "support/process.h"

/* NULL in a build without OpenMP. */
int omp_get_num_places(void) __attribute__((weak));
int omp_get_place_num_procs(int place) __attribute__((weak));
void omp_get_place_proc_ids(int place, int *ids) __attribute__((weak));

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
    const int descriptor = open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC);
    if (descriptor < 0)
        return;
    /* If this fails, the kernel still takes the largest process. */
    const ssize_t written = write(descriptor, "1000", 4);
    (void)written;
    close(descriptor);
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
