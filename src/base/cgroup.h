/* The limits of a process's control groups, in versions 1 and 2, as containers and Slurm set them.
 */
#ifndef SLPI_BASE_CGROUP_H
#define SLPI_BASE_CGROUP_H

/* Infinite where there is none. */
typedef struct slpi_cgroup_limits {
    double bytes, cores;
} slpi_cgroup_limits;

/* `membership` is a file like /proc/self/cgroup, and `mount` a folder like /sys/fs/cgroup. */
slpi_cgroup_limits slpi_cgroup_read(const char *membership, const char *mount);

#endif
