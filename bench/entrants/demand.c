/* Sampling the states of threads, from /proc. */
#include "entrants/demand.h"

#include <dirent.h>
#include <fcntl.h>
#include <math.h>
#include <unistd.h>

/* The line is "TID (NAME) STATE ...". A tracer's stop, t, is the tracer's own work. */
static bool wants_processor(int folder, const char *thread)
{
    char text[128];
    snprintf(text, sizeof text, "%.20s/stat", thread);
    const int descriptor = openat(folder, text, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    const ssize_t length = read(descriptor, text, sizeof text - 1);
    close(descriptor);
    text[FLINT_MAX(length, 0)] = '\0';
    const char *end = strrchr(text, ')');
    return end != NULL && (strncmp(end, ") R", 3) == 0 || strncmp(end, ") T", 3) == 0);
}

static size_t count_wanting(pid_t process, size_t most)
{
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/task", (int)process);
    DIR *threads = opendir(path);
    if (threads == NULL)
        return 0;
    size_t count = 0;
    for (const struct dirent *entry = readdir(threads); entry != NULL && count < most;
         entry = readdir(threads))
        count += entry->d_name[0] != '.' && wants_processor(dirfd(threads), entry->d_name);
    closedir(threads);
    return count;
}

void demand_sample(processor_demand *demand, const descendant_list *tree, double seconds)
{
    size_t count = 0;
    for (size_t i = 0; i < tree->count && count < demand->threads; i++)
        count += count_wanting(tree->members[i], demand->threads - count);
    demand->wanting_s += count > 0 ? seconds : 0;
    demand->processor_s += (double)count * seconds;
}

double demand_unmet_s(const processor_demand *demand, double cpu_s)
{
    return demand->processor_s > 0 ? demand->wanting_s * fmax(0, 1 - cpu_s / demand->processor_s)
                                   : 0;
}
