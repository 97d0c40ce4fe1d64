/* Parallel loops, and the end of their threads. */
#include "base/parallel.h"

#include <slpi/base.h>

#include "base/linux.h"

#ifdef _OPENMP
#include <omp.h>
#endif

static void run_piece(size_t piece, size_t count, size_t grain, size_t worker, slpi_range_task task,
                      void *data)
{
    const size_t first = piece * grain;
    task(first, count - first < grain ? count : first + grain, worker, data);
}

void slpi_parallel_for(size_t count, size_t grain, size_t threads, slpi_range_task task, void *data)
{
    const size_t pieces = (count + grain - 1) / grain;
#ifdef _OPENMP
    if (threads > 1 && pieces > 1) {
        const int core = slpi_current_core();
#pragma omp parallel num_threads((int)threads)
        {
            const size_t worker = (size_t)omp_get_thread_num();
            /* Linux may wake a worker on the caller's core, above all in a virtual machine, and the
             * two then take turns for milliseconds. */
            if (worker > 0)
                slpi_leave_core(core, (size_t)omp_get_num_threads());
#pragma omp for schedule(monotonic : dynamic) nowait
            for (size_t piece = 0; piece < pieces; piece++)
                run_piece(piece, count, grain, worker, task, data);
        }
        return;
    }
#else
    (void)threads;
#endif
    for (size_t piece = 0; piece < pieces; piece++)
        run_piece(piece, count, grain, 0, task, data);
}

void slpi_parallel_finish(size_t threads)
{
#ifdef _OPENMP
    if (threads == 1)
        return;
#pragma omp parallel num_threads((int)threads)
    if (omp_get_thread_num() > 0)
        flint_cleanup();
#if !defined(__clang__) && __GNUC__ >= 9
    /* After a fork, libgomp would wait for ever on workers that the child does not have. This ends
     * only the calling thread's. LLVM's runtime sees to forks itself. */
    omp_pause_resource_all(omp_pause_soft);
#endif
#else
    (void)threads;
#endif
}
