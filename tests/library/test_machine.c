/* The library on real machines: cgroups, forks after threads, and a sieve that fails. */
#include <math.h>
#include <stdatomic.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "algorithms/common/primes.h"
#include "algorithms/toolkit/sieve.h"
#include "base/linux.h"
#include "support/testing.h"

static char folder[] = "/tmp/slpi-test-XXXXXX";
static char made[16][128];
static size_t made_count;

/* A folder if `text` is NULL. */
static const char *make(const char *name, const char *text)
{
    char *path = made[made_count++];
    snprintf(path, sizeof *made, "%s/%s", folder, name);
    if (text == NULL) {
        assert_int_equal(mkdir(path, 0700), 0);
        return path;
    }
    FILE *stream = fopen(path, "w");
    assert_non_null(stream);
    fputs(text, stream);
    fclose(stream);
    return path;
}

static bool has_limits(const char *membership, double bytes, double cores)
{
    return slpi_cgroup_read(SLPI_BYTES, membership, folder) == bytes &&
           slpi_cgroup_read(SLPI_CORES, membership, folder) == cores;
}

TEST(the_tightest_cgroup_above_a_process_limits_it)
{
    assert_non_null(mkdtemp(folder));
    make("job", NULL);
    make("job/step", NULL);
    make("job/memory.max", "1073741824\n");
    make("job/cpu.max", "max 100000\n");
    make("job/step/memory.max", "max\n");
    make("job/step/cpu.max", "150000 100000\n");
    assert_true(has_limits(make("version2", "0::/job/step\n"), 0x1p30, 1.5));

    /* In a container the group's own folder is mounted as the top. */
    make("memory", NULL);
    make("memory/memory.limit_in_bytes", "536870912\n");
    make("cpu,cpuacct", NULL);
    make("cpu,cpuacct/cpu.cfs_quota_us", "300000\n");
    make("cpu,cpuacct/cpu.cfs_period_us", "100000\n");
    assert_true(has_limits(
        make("version1", "5:cpuset:/job\n4:memory:/docker/a\n3:cpu,cpuacct:/docker/a\nodd\n"),
        0x1p29, 3));

    assert_true(has_limits(make("free", "0::/\n"), HUGE_VAL, HUGE_VAL));
    while (made_count > 0)
        remove(made[--made_count]);
    remove(folder);
}

static atomic_int cleanups;

void __real_flint_cleanup(void);
void __wrap_flint_cleanup(void);

void __wrap_flint_cleanup(void)
{
    cleanups++;
    __real_flint_cleanup();
}

static bool interpolates_on_threads(void)
{
    slpi_ring *ring = ring_named("Z");
    slpi_program *program = program_of("(2^70*x + y + 1)^6");
    trial settings = {.algorithm = "mpolysi", .options = {"threads", "3"}};
    slpi_poly *answer;
    const bool right =
        run_trial(&answer, &settings, program, ring) == SLPI_OK && slpi_poly_length(answer) == 28;
    slpi_poly_destroy(answer);
    slpi_program_destroy(program);
    slpi_ring_destroy(ring);
    return right;
}

TEST(a_caller_may_fork_after_using_threads)
{
    assert_true(interpolates_on_threads());
#ifdef _OPENMP
    assert_true(cleanups >= 2);
#endif
    const pid_t child = fork();
    if (child == 0) {
        _exit(interpolates_on_threads() ? 0 : 1);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

TEST(primes_go_on_when_the_sieve_fails)
{
    primesieve_iterator iterator;
    primesieve_init(&iterator);
    assert_int_equal(slpi_next_prime(&iterator, 0), 2);
    /* What primesieve leaves in its buffer after a failure. */
    iterator.primes[1] = PRIMESIEVE_ERROR;
    assert_int_equal(slpi_next_prime(&iterator, 2), 3);
    primesieve_free_iterator(&iterator);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tightest_cgroup_above_a_process_limits_it),
        cmocka_unit_test(a_caller_may_fork_after_using_threads),
        cmocka_unit_test(primes_go_on_when_the_sieve_fails)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
