/* Control groups, the cores of a thread, and huge pages. */
#include "base/linux.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* The number in this place, from 0, of a one-line file. "max", -1 and no file all mean no limit. */
static double number_in(const char *folder, const char *name, size_t place)
{
    char path[PATH_MAX], line[64] = "";
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *stream = fopen(path, "re");
    if (stream == NULL)
        return HUGE_VAL;
    const char *word = fgets(line, sizeof line, stream);
    fclose(stream);
    for (; word != NULL && place > 0; place--)
        word = strchr(word + 1, ' ');
    const long long number = word == NULL ? 0 : strtoll(word, NULL, 10);
    return number > 0 ? (double)number : HUGE_VAL;
}

static double bytes_in(const char *folder)
{
    return fmin(number_in(folder, "memory.max", 0), number_in(folder, "memory.limit_in_bytes", 0));
}

static double share_of(double quota, double period)
{
    return isfinite(period) ? quota / period : HUGE_VAL;
}

static double cores_in(const char *folder)
{
    return fmin(share_of(number_in(folder, "cpu.max", 0), number_in(folder, "cpu.max", 1)),
                share_of(number_in(folder, "cpu.cfs_quota_us", 0),
                         number_in(folder, "cpu.cfs_period_us", 0)));
}

/* A group is also bound by those above it. In a container only the top may be visible. */
static double read_hierarchy(slpi_resource resource, const char *root, const char *group)
{
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s%s", root, strcmp(group, "/") == 0 ? "" : group);
    double limit = HUGE_VAL;
    while (strlen(folder) >= strlen(root)) {
        limit = fmin(limit, resource == SLPI_BYTES ? bytes_in(folder) : cores_in(folder));
        char *slash = strrchr(folder, '/');
        if (slash == NULL)
            break;
        *slash = '\0';
    }
    return limit;
}

static bool lists(const char *controllers, const char *wanted)
{
    char padded[256], word[32];
    snprintf(padded, sizeof padded, ",%s,", controllers);
    snprintf(word, sizeof word, ",%s,", wanted);
    return strstr(padded, word) != NULL;
}

double slpi_cgroup_read(slpi_resource resource, const char *membership, const char *mount)
{
    double limit = HUGE_VAL;
    FILE *stream = fopen(membership, "re");
    if (stream == NULL)
        return limit;
    /* Each line is NUMBER:CONTROLLERS:GROUP. Version 2 names no controllers. */
    char line[PATH_MAX], root[PATH_MAX];
    while (fgets(line, sizeof line, stream) != NULL) {
        char *rest = line;
        strsep(&rest, ":");
        const char *controllers = strsep(&rest, ":"), *group = strsep(&rest, "\n");
        if (group == NULL || (controllers[0] != '\0' &&
                              !lists(controllers, resource == SLPI_BYTES ? "memory" : "cpu")))
            continue;
        snprintf(root, sizeof root, "%s%s%s", mount, controllers[0] == '\0' ? "" : "/",
                 controllers);
        limit = fmin(limit, read_hierarchy(resource, root, group));
    }
    fclose(stream);
    return limit;
}

double slpi_own_cgroup(slpi_resource resource)
{
    return slpi_cgroup_read(resource, "/proc/self/cgroup", "/sys/fs/cgroup");
}

#ifdef __linux__

/* Linux has had it since 6.1, but a C library's headers may not. Older kernels refuse it. */
#ifndef MADV_COLLAPSE
#define MADV_COLLAPSE 25
#endif

size_t slpi_allowed_cores(void)
{
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (size_t)CPU_COUNT(&allowed) : 1;
}

int slpi_current_core(void)
{
    return sched_getcpu();
}

void slpi_leave_core(int core, size_t threads)
{
    cpu_set_t allowed, others;
    if (core < 0 || core != sched_getcpu() || sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return;
    others = allowed;
    CPU_CLR(core, &others);
    if ((size_t)CPU_COUNT(&allowed) >= threads && sched_setaffinity(0, sizeof others, &others) == 0)
        sched_setaffinity(0, sizeof allowed, &allowed);
}

void slpi_advise_huge_pages(void *start, size_t bytes, bool first_is_used)
{
    madvise(start, bytes, MADV_HUGEPAGE);
    if (first_is_used)
        madvise(start, SLPI_HUGE_PAGE, MADV_COLLAPSE);
}

#else

size_t slpi_allowed_cores(void)
{
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 1 ? (size_t)online : 1;
}

int slpi_current_core(void)
{
    return -1;
}

void slpi_leave_core(int core, size_t threads)
{
    (void)core;
    (void)threads;
}

void slpi_advise_huge_pages(void *start, size_t bytes, bool first_is_used)
{
    (void)start;
    (void)bytes;
    (void)first_is_used;
}

#endif
