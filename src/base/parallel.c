#include "base/parallel.h"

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
#pragma omp parallel for schedule(dynamic) num_threads((int)threads)
        for (size_t piece = 0; piece < pieces; piece++)
            run_piece(piece, count, grain, (size_t)omp_get_thread_num(), task, data);
        return;
    }
#else
    (void)threads;
#endif
    for (size_t piece = 0; piece < pieces; piece++)
        run_piece(piece, count, grain, 0, task, data);
}
