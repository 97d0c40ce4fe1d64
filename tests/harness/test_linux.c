/* What the harness learns of processes, and does to them, against the kernel's other accounts. */
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/linux.h"
#include "support/testing.h"

static cpu_set_t cores_of_share(size_t index, size_t count)
{
    cpu_set_t before, after;
    assert_int_equal(sched_getaffinity(0, sizeof before, &before), 0);
    pin_to_share(index, count);
    assert_int_equal(sched_getaffinity(0, sizeof after, &after), 0);
    assert_int_equal(sched_setaffinity(0, sizeof before, &before), 0);
    return after;
}

TEST(shares_divide_the_cores_in_order)
{
    cpu_set_t all, seen;
    assert_int_equal(sched_getaffinity(0, sizeof all, &all), 0);
    const size_t total = (size_t)CPU_COUNT(&all);
    for (size_t count = 0; count <= 1; count++) {
        seen = cores_of_share(0, count);
        assert_true(CPU_EQUAL(&seen, &all));
    }
    for (size_t core = 0, index = 0; core < CPU_SETSIZE; core++) {
        if (!CPU_ISSET(core, &all))
            continue;
        seen = cores_of_share(index, total);
        assert_true(CPU_COUNT(&seen) == 1 && CPU_ISSET(core, &seen));
        /* More jobs than cores go round again. */
        seen = cores_of_share(total + index++, 2 * total);
        assert_true(CPU_COUNT(&seen) == 1 && CPU_ISSET(core, &seen));
    }
}

static void forget_if_seen(pid_t process, void *data)
{
    pid_t *sought = data;
    if (process == *sought)
        *sought = 0;
}

TEST(a_child_is_followed_from_its_stop_to_its_end)
{
    const pid_t child = fork();
    if (child == 0)
        _exit(raise(SIGSTOP));
    int status;
    uint64_t resident_kb;
    pid_t sought = child;
    assert_int_equal(waitpid(child, &status, WUNTRACED), child);
    visit_processes(forget_if_seen, &sought);
    assert_int_equal(sought, 0);
    assert_int_equal(parent_of(child), getpid());
    assert_int_equal(count_ready_threads(child, 5), 1);
    assert_int_equal(count_ready_threads(child, 0), 0);
    assert_true(read_resident_kb(&resident_kb, child) && resident_kb > 0);

    siginfo_t end;
    assert_int_equal(kill(child, SIGKILL), 0);
    assert_int_equal(waitid(P_PID, (id_t)child, &end, WEXITED | WNOWAIT), 0);
    assert_int_equal(count_ready_threads(child, 5), 0);
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(parent_of(child), 0);
    assert_false(read_resident_kb(&resident_kb, child));
}

TEST(the_peak_of_memory_outlasts_a_block_until_it_is_forgotten)
{
    const size_t block_kb = 64 << 10, slack_kb = block_kb / 4;
    uint64_t before_kb, with_kb;
    assert_true(read_resident_kb(&before_kb, getpid()));
    char *block =
        mmap(NULL, block_kb << 10, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_ptr_not_equal(block, MAP_FAILED);
    memset(block, 1, block_kb << 10);
    assert_true(read_resident_kb(&with_kb, getpid()));
    assert_in_range(with_kb - before_kb, block_kb - slack_kb, block_kb + slack_kb);
    assert_int_equal(munmap(block, block_kb << 10), 0);
    assert_in_range(peak_memory_kb(), with_kb - slack_kb, with_kb + slack_kb);
    forget_peak_memory();
    assert_in_range(peak_memory_kb(), 1, with_kb - 2 * slack_kb);
}

/* Two threads are allowed four stacks, and the process 8 MB. The sanitizer takes no limit. */
TEST(the_memory_limit_allows_for_stacks_in_openmps_units)
{
    static const char *const settings[] = {"64M", "65536", "65536 k", "67108864B", "1 g"};
    struct rlimit before, after;
    assert_int_equal(getrlimit(RLIMIT_DATA, &before), 0);
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        setenv("OMP_STACKSIZE", settings[i], 1);
        limit_memory((size_t)1000 << 20, 2);
        assert_int_equal(getrlimit(RLIMIT_DATA, &after), 0);
        assert_int_equal(setrlimit(RLIMIT_DATA, &before), 0);
#ifdef __SANITIZE_ADDRESS__
        assert_int_equal(after.rlim_cur, before.rlim_cur);
#else
        assert_int_equal(after.rlim_cur >> 20, 1008 + 4 * (i + 1 < COUNT_OF(settings) ? 64 : 1024));
#endif
    }
    unsetenv("OMP_STACKSIZE");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_memory_limit_allows_for_stacks_in_openmps_units),
        cmocka_unit_test(shares_divide_the_cores_in_order),
        cmocka_unit_test(a_child_is_followed_from_its_stop_to_its_end),
        cmocka_unit_test(the_peak_of_memory_outlasts_a_block_until_it_is_forgotten)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
