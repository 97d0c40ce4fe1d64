/* A trial's check, against an answer that was fitted to the points of the trial's own seed. */
#include <errno.h>
#include <flint/ulong_extras.h>
#include <sys/random.h>

#include "runner/trial.h"
#include "support/files.h"
#include "support/testing.h"

#define RING "GF(2305843009213693951)"
#define PROGRAM "x1^3 + 1"

static slpi_registry *registry;
static const char *folder;
static bool has_randomness = true;

/* In place of the C library's. */
int getentropy(void *buffer, size_t length)
{
    errno = ENOSYS;
    return has_randomness && getrandom(buffer, length, 0) == (ssize_t)length ? 0 : -1;
}

/* Of an entrant that prints this. */
static result_row row_for(const char *answer)
{
    slpi_error error;
    json_t *config =
        json_pack("{s[{ss s[ss]}] ss ss s{ss}}", "algorithms", "label", "forger", "command", "echo",
                  answer, "ring", RING, "family", "file", "sweep", "file", "f.slp");
    const config_context context = {.registry = registry, .folder = folder, .default_name = "test"};
    experiment_list list = {0};
    assert_true(read_experiments(&list, config, &context, &error));
    trial_outcome outcome = {.row = planned_row(&list, (trial_id){0})};
    perform_trial(&outcome, &list, (trial_id){0}, &(trial_hooks){0});
    experiment_list_clear(&list);
    json_decref(config);
    return outcome_row(&outcome);
}

/* It keeps the first value that it gives. */
static bool spy(ulong *value, const ulong *point, ulong prime, void *data)
{
    ulong *first = data;
    *value = n_addmod(n_powmod2(point[0], 3, prime), 1, prime);
    *first = *first == 0 ? *value : *first;
    return true;
}

/* A constant that passes for the program, if the check has this seed. */
static ulong forge(uint64_t seed)
{
    slpi_ring *ring = ring_named(RING);
    slpi_options *options = slpi_options_create(slpi_registry_find(registry, "auto"));
    slpi_options_set_seed(options, seed);
    slpi_program *watched, *program = program_of(PROGRAM);
    slpi_poly *constant = slpi_poly_create(1, ring);
    ulong value = 0;
    assert_int_equal(slpi_program_from_callback(&watched, 1, 4, spy, &value, NULL), SLPI_OK);
    assert_int_equal(slpi_check(NULL, constant, watched, options, NULL), SLPI_WRONG);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    fmpq_set_ui(coefficient, value, 1);
    assert_int_equal(slpi_poly_append(constant, coefficient, &(fmpz){0}, NULL), SLPI_OK);
    slpi_poly_normalise(constant);
    assert_int_equal(slpi_check(NULL, constant, program, options, NULL), SLPI_OK);
    fmpq_clear(coefficient);
    slpi_poly_destroy(constant);
    slpi_program_destroy(program);
    slpi_program_destroy(watched);
    slpi_options_destroy(options);
    slpi_ring_destroy(ring);
    return value;
}

TEST(an_answer_fitted_to_the_seed_is_wrong)
{
    const result_row right = row_for(PROGRAM), again = row_for(PROGRAM);
    assert_int_equal(right.status, STATUS_OK);
    assert_null(first_difference(&right, &again));
    const result_row forged = row_for(intern_format("%lu", forge(right.seed)));
    assert_int_equal(forged.seed, right.seed);
    assert_int_equal(forged.status, STATUS_WRONG);
}

TEST(without_randomness_nothing_is_ok)
{
    has_randomness = false;
    const result_row row = row_for(PROGRAM);
    has_randomness = true;
    assert_int_equal(row.status, STATUS_CRASH);
    assert_non_null(strstr(row.reason, "no randomness"));
}

int main(int count, char **arguments)
{
    /* A trial starts its own program again, as the supervisor. */
    if (count > 2)
        return run_supervisor(count - 2, arguments + 2);
    slpi_error error;
    if (!make_temporary_folder(&folder, &error) ||
        !write_bytes(path_in(folder, "f.slp"), PROGRAM, strlen(PROGRAM), &error))
        return 1;
    registry = slpi_registry_create();
    const struct CMUnitTest tests[] = {cmocka_unit_test(an_answer_fitted_to_the_seed_is_wrong),
                                       cmocka_unit_test(without_randomness_nothing_is_ok)};
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    slpi_registry_destroy(registry);
    remove_temporary_folder(folder);
    return failures;
}
