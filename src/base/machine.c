/* The memory and cores that this process may use. */
#include <slpi/machine.h>

#include <math.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/linux.h"

size_t slpi_machine_memory(void)
{
    size_t bytes = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur < bytes)
        bytes = limit.rlim_cur;
    if (getrlimit(RLIMIT_DATA, &limit) == 0 && limit.rlim_cur < bytes)
        bytes = limit.rlim_cur;
    return (size_t)fmin((double)bytes, slpi_own_cgroup(SLPI_BYTES));
}

size_t slpi_machine_cores(void)
{
    return (size_t)fmax(1, fmin((double)slpi_allowed_cores(), floor(slpi_own_cgroup(SLPI_CORES))));
}
