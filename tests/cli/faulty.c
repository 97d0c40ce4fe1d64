/* slpbench with algorithms that go wrong in each way that the harness must survive. */
#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include <slpbench/slpbench.h>

#include "instances/suite.h"
#include "runner/timing.h"
#include "runner/worker.h"

static slpi_status answer_zero(slpi_poly *answer, slpi_run *run)
{
    (void)answer;
    (void)run;
    return SLPI_OK;
}

static slpi_status crash(slpi_poly *answer, slpi_run *run)
{
    raise(SIGABRT);
    return answer_zero(answer, run);
}

static slpi_status hang(slpi_poly *answer, slpi_run *run)
{
    sleep(1000);
    return answer_zero(answer, run);
}

static slpi_status hoard(slpi_poly *answer, slpi_run *run)
{
    enum {
        BLOCKS = 32,
        BLOCK_BYTES = 16 << 20
    };
    void *blocks[BLOCKS];
    for (size_t i = 0; i < BLOCKS; i++)
        blocks[i] = memset(flint_malloc(BLOCK_BYTES), 1, BLOCK_BYTES);
    for (size_t i = 0; i < BLOCKS; i++)
        flint_free(blocks[i]);
    return answer_zero(answer, run);
}

/* Each run uses up the time for warm runs. */
static slpi_status spin(slpi_poly *answer, slpi_run *run)
{
    const clock_t start = clock();
    while (clock() - start < CLOCKS_PER_SEC / 200)
        continue;
    return answer_zero(answer, run);
}

/* Its later runs need more pages than the peak of its first. */
static slpi_status spread(slpi_poly *answer, slpi_run *run)
{
    static size_t bytes = 1;
    flint_free(memset(flint_malloc(bytes), 1, bytes));
    bytes = 16 << 20;
    return spin(answer, run);
}

/* It waits without computing, as a trial does on a busy machine. */
static slpi_status doze(slpi_poly *answer, slpi_run *run)
{
    FILE *log = fopen("dozes", "a");
    if (log != NULL) {
        fprintf(log, "%ld\n", (long)getpid());
        fclose(log);
    }
    usleep(5000);
    return answer_zero(answer, run);
}

/* It says that it has started, and then needs the file `go` to end. */
static slpi_status wait_for_a_file(slpi_poly *answer, slpi_run *run)
{
    FILE *sign = fopen("waiting", "w");
    if (sign != NULL)
        fclose(sign);
    while (access("go", F_OK) != 0)
        usleep(1000);
    return answer_zero(answer, run);
}

static slpi_status be_killed(slpi_poly *answer, slpi_run *run)
{
    raise(SIGKILL);
    return answer_zero(answer, run);
}

/* Its reason is the list of cores that it may run on. */
static slpi_status name_cores(slpi_poly *answer, slpi_run *run)
{
    (void)answer;
    cpu_set_t allowed;
    sched_getaffinity(0, sizeof allowed, &allowed);
    char list[256] = "cores";
    for (size_t core = 0; core < CPU_SETSIZE; core++)
        if (CPU_ISSET(core, &allowed))
            snprintf(list + strlen(list), sizeof list - strlen(list), "_%zu", core);
    return slpi_fail(slpi_run_error(run), SLPI_UNSUPPORTED, "%s", list);
}

/* The linker puts these round the real functions. With NO_FLOCK the file system has none, and with
 * SHORT_OF_MEMORY the kernel is always killing something. */
int __real_flock(int descriptor, int operation);
int __wrap_flock(int descriptor, int operation);
uint64_t __wrap_count_memory_kills(void);

int __wrap_flock(int descriptor, int operation)
{
    if (getenv("NO_FLOCK") == NULL)
        return __real_flock(descriptor, operation);
    errno = ENOSYS;
    return -1;
}

uint64_t __wrap_count_memory_kills(void)
{
    static uint64_t kills;
    return getenv("SHORT_OF_MEMORY") == NULL ? 0 : ++kills;
}

/* For a test that reads the times of trials which a command runs by itself. */
bool __real_was_disturbed(const run_times *times);
bool __wrap_was_disturbed(const run_times *times);

bool __wrap_was_disturbed(const run_times *times)
{
    return getenv("NEVER_DISTURBED") == NULL && __real_was_disturbed(times);
}

/* With FAULTY_PUBLISHED_TERMS every problem of the suite has that count. */
published_count __wrap_published_count_of(const char *problem);

published_count __wrap_published_count_of(const char *problem)
{
    const char *terms = getenv("FAULTY_PUBLISHED_TERMS");
    return (published_count){terms == NULL ? 0 : strtoull(terms, NULL, 10), problem};
}

/* FAULTY_WORKER names a step at which every worker fails. */
bool __real_worker_start(trial_worker *worker, const char *program, core_share cores,
                         const slpi_registry *registry, slpi_error *error);
bool __wrap_worker_start(trial_worker *worker, const char *program, core_share cores,
                         const slpi_registry *registry, slpi_error *error);
bool __real_worker_configure(trial_worker *worker, const experiment_list *list, slpi_error *error);
bool __wrap_worker_configure(trial_worker *worker, const experiment_list *list, slpi_error *error);

static bool worker_passes(const char *step, slpi_error *error)
{
    const char *failing = getenv("FAULTY_WORKER");
    return failing == NULL || strcmp(failing, step) != 0 ||
           fail_with(error, "the worker cannot %s", step);
}

bool __wrap_worker_start(trial_worker *worker, const char *program, core_share cores,
                         const slpi_registry *registry, slpi_error *error)
{
    return __real_worker_start(worker, program, cores, registry, error) &&
           worker_passes("start", error);
}

bool __wrap_worker_configure(trial_worker *worker, const experiment_list *list, slpi_error *error)
{
    return __real_worker_configure(worker, list, error) && worker_passes("configure", error);
}

int main(int argc, char **argv)
{
    slpi_algorithm faults[] = {
        {.name = "liar", .interpolate = answer_zero},
        {.name = "unlucky", .interpolate = answer_zero, .kind = SLPI_MONTE_CARLO},
        {.name = "crasher", .interpolate = crash},
        {.name = "sleeper", .interpolate = hang},
        {.name = "dozer", .interpolate = doze},
        {.name = "spinner", .interpolate = spin},
        {.name = "spreader", .interpolate = spread},
        {.name = "waiter", .interpolate = wait_for_a_file},
        {.name = "victim", .interpolate = be_killed},
        {.name = "locator", .interpolate = name_cores},
        {.name = "hoarder", .interpolate = hoard}};
    slpi_registry *registry = slpi_registry_create();
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        faults[i].size = sizeof *faults;
        faults[i].summary = "a fault";
        faults[i].rings = SLPI_RINGS_ALL;
        if (slpi_registry_add(registry, &faults[i], NULL) != SLPI_OK)
            abort();
    }
    const int status = slpbench_main(argc, argv, registry);
    slpi_registry_destroy(registry);
    return status;
}
