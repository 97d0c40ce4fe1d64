/* Timing one run, and the warm runs after it. */
#include "runner/timing.h"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include "support/linux.h"
#include "support/numbers.h"

/* A fresh process costs a run about 0.4 ms, which is under 1% of this. */
#define SHORT_RUN_S 0.05

/* A longer run stands unless the kernel, mostly in zeroing pages, took this share of it. */
#define KERNEL_SHARE 0.03

/* Warm runs go on for this long, or until there are MOST_RUNS. */
#define WARM_BUDGET_S 0.003
#define MOST_RUNS ((size_t)9)

/* Less than one huge page, and more than the kernel's count of a process's pages may be out by. */
#define FRESH_KB 1024

/* The second allows for the clocks' own cost, and for a stray interrupt in a short run. */
#define DISTURBED_RATIO 1.5
#define DISTURBED_MARGIN_S 2e-4

static double kernel_seconds(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (double)usage.ru_stime.tv_sec + (double)usage.ru_stime.tv_usec / 1e6;
}

slpi_status time_one_run(slpi_quotient *answers, run_times *times, slpi_stats *stats,
                         const timed_task *task, slpi_error *error)
{
    const double kernel_before = kernel_seconds(), cpu_before = cpu_seconds_now();
    const slpi_status status =
        slpi_attempt_outputs(answers, stats, task->program, task->ring, task->options, error);
    times->cpu_s = cpu_seconds_now() - cpu_before;
    times->kernel_s = kernel_seconds() - kernel_before;
    times->total_s = slpi_stats_total_seconds(stats);
    times->recover_s = slpi_stats_recover_seconds(stats);
    for (slpi_phase phase = 0; phase < TIMED_PHASES; phase++)
        times->seconds[phase] = slpi_stats_phase_seconds(stats, phase);
    return status;
}

bool needs_warming(const run_times *first)
{
    return first->cpu_s < SHORT_RUN_S || first->kernel_s > KERNEL_SHARE * first->cpu_s;
}

static void ready_the_heap(size_t bytes)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, -1);
#endif
    char *block = malloc(bytes);
    if (block == NULL)
        return;
    /* The library asks for huge pages for its large blocks, but would find these already mapped. */
    ask_for_huge_pages(block, bytes);
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    for (size_t i = 0; i < bytes; i += page)
        ((volatile char *)block)[i] = 0;
    free(block);
}

static int compare_runs(const void *left, const void *right)
{
    const run_times *a = left, *b = right;
    return (a->total_s > b->total_s) - (a->total_s < b->total_s);
}

static size_t time_series(run_times *times, const timed_task *task)
{
    run_times runs[MOST_RUNS];
    size_t count = 0;
    double spent = 0;
    const size_t outputs = slpi_program_outputs(task->program);
    slpi_quotient *answers = allocate(outputs, sizeof *answers);
    while (count < MOST_RUNS && spent < WARM_BUDGET_S) {
        slpi_stats *stats = slpi_stats_create();
        time_one_run(answers, &runs[count], stats, task, NULL);
        spent += runs[count++].cpu_s;
        slpi_stats_destroy(stats);
        slpi_quotients_clear(answers, outputs);
    }
    free(answers);
    qsort(runs, count, sizeof *runs, compare_runs);
    *times = runs[(count - 1) / 2];
    return count;
}

size_t time_warm_runs(run_times *times, const timed_task *task, size_t bytes)
{
    ready_the_heap(bytes);
    uint64_t ready_kb, used_kb;
    read_resident_kb(&ready_kb, getpid());
    const size_t count = time_series(times, task);
    read_resident_kb(&used_kb, getpid());
    /* Blocks that are only partly written spread a run over more heap than its peak shows. */
    return count + (used_kb > ready_kb + FRESH_KB ? time_series(times, task) : 0);
}

bool was_disturbed(const run_times *times)
{
    return times->total_s > DISTURBED_RATIO * times->cpu_s + DISTURBED_MARGIN_S;
}
