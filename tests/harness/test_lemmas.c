/* The experiments on the paper's lemmas, on polynomials that are worked by hand. */
#include <math.h>

#include "lemmas/lemmas.h"
#include "support/testing.h"

static void assert_record(const lemma_record *records, lemma which, size_t cases, double worst)
{
    assert_int_equal(records[which].cases, cases);
    assert_true(fabs(records[which].worst - worst) < 1e-12);
}

/* 1 - x^6 + x^7, with D = 8. Its differences are 1, 6 and 7, so N_1 is 6 and N_2 is 9. */
static const word_poly example = {1, 3, 8, (ulong[]){0, 6, 7}, (slong[]){1, -1, 1}};

TEST(images_are_counted_with_what_cancels)
{
    image_sizes *images = sizes_at_first_primes(&example, 5);
    static const image_sizes expected[] = {{2, 1, 2}, {3, 1, 2}, {5, 3, 0}, {7, 2, 2}, {11, 3, 0}};
    assert_memory_equal(images, expected, sizeof expected);
    assert_int_equal(fullest_of(images, 2), 0);
    assert_int_equal(fullest_of(images, 5), 2);
    free(images);
    assert_int_equal(image_coefficient(&example, 14, 7), 2);
    assert_int_equal(coefficient_of(&example, 6), -1);
    assert_int_equal(coefficient_of(&example, 5), 0);
}

TEST(kroneckers_exponents_start_with_the_first_variable)
{
    slpi_ring *ring = ring_named("Z");
    slpi_program *program = program_of("vars x, y; -4*x^3*y^2");
    slpi_poly *poly;
    assert_int_equal(run_trial(&poly, &(trial){.algorithm = "expand"}, program, ring), SLPI_OK);
    word_poly words = word_poly_of(poly, 16);
    assert_int_equal(coefficient_of(&words, 35), -4);
    word_poly_clear(&words);
    slpi_poly_destroy(poly);
    slpi_program_destroy(program);
    slpi_ring_destroy(ring);
}

TEST(the_choices_of_primes)
{
    lemma_record records[LEMMA_COUNT] = {0};
    test_choices_of_primes(records, &example);
    assert_record(records, LEMMA_3_1, 3, 1);
    assert_record(records, COROLLARY_3_2, 0, 0);
    assert_record(records, THEOREM_3_4_COLLISIONS, 1, 0);
    assert_record(records, THEOREM_3_4_PRIMES, 1, 3.0 / 24);
    /* Three of the 76 primes are bad, and all others are fuller. */
    assert_record(records, THEOREM_6_1, 8, 2 * 3.0 / 76);
}

/* Modulo 2 all four collide, in two cells. Modulo 3 two collide, and cancel. */
TEST(a_fuller_image_can_have_twice_the_collisions)
{
    const word_poly tight = {2, 4, 4, (ulong[]){0, 1, 2, 3}, (slong[]){1, 2, 3, -1}};
    lemma_record records[LEMMA_COUNT] = {0};
    test_choices_of_primes(records, &tight);
    assert_record(records, COROLLARY_3_2, 2, 2);
}

TEST(the_divisors_of_the_differences)
{
    lemma_record records[LEMMA_COUNT] = {0};
    test_divisibility(records, &example);
    assert_record(records, LEMMA_2_3, 3, 3.0 / 5);
    assert_record(records, LEMMA_3_3, 3, 1);
    /* Of the ten small primes, the terms are alone at 7, 8 and 9. */
    assert_record(records, LEMMA_2_2, 240, 0);
    /* 0, 4 and 8 share a cell modulo 2, and their differences multiply to 2^7. */
    const word_poly spread = {1, 3, 16, (ulong[]){0, 4, 8}, (slong[]){1, 1, 1}};
    lemma_record others[LEMMA_COUNT] = {0};
    test_divisibility(others, &spread);
    assert_record(others, LEMMA_3_3, 1, 2.0 / 7);
    assert_record(others, LEMMA_2_3, 3, 1.0 / 7);
}

TEST(the_votes_of_every_candidate)
{
    lemma_record records[LEMMA_COUNT] = {0};
    test_every_candidate(records, &example);
    assert_record(records, THEOREM_2_4_TRUE_TERMS, 3, 3.0 / 5);
    /* x meets x^7 modulo 2 and 3. */
    assert_record(records, THEOREM_2_4_FALSE_TERMS, 45, 2.0 / 8);
    assert_record(records, COROLLARY_2_5, 48, 0);
    /* Ten monomials have a degree below 4, and the coefficients reach 2. */
    const word_poly two = {2, 2, 4, (ulong[]){1, 4}, (slong[]){1, -1}};
    lemma_record others[LEMMA_COUNT] = {0};
    test_every_candidate(others, &two);
    assert_record(others, COROLLARY_2_5, 40, 0);
}

TEST(only_what_was_tested_and_kept_its_limit_holds)
{
    lemma_record records[LEMMA_COUNT] = {0};
    record_case(&records[LEMMA_3_1], 2);
    record_case(&records[LEMMA_3_1], 1);
    record_case(&records[COROLLARY_3_2], 2.01);
    record_case(&records[LEMMA_3_3], NAN);
    for (lemma which = 0; which < LEMMA_COUNT; which++)
        assert_int_equal(lemma_holds(records, which), which == LEMMA_3_1);
    char *text;
    size_t size;
    FILE *stream = open_text(&text, &size);
    write_lemmas(stream, records);
    fclose(stream);
    assert_non_null(
        strstr(text, ",2,2,2,holds\nCorollary 3.2,the same in several variables,1,2.01,2,fails\n"));
    assert_non_null(strstr(text, ",0,0,1,not tested\n"));
    free(text);
}

static slpi_status find_nothing(slpi_poly *answer, slpi_run *run)
{
    (void)answer;
    return slpi_fail(slpi_run_error(run), SLPI_GAVE_UP, "it does not try");
}

TEST(an_algorithm_that_finds_nothing_fails_its_lemma)
{
    static const char *const names[] = {"uipoly", "mpolysi", "mcmulpoly"};
    slpi_registry *registry = slpi_registry_create();
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const slpi_algorithm *found = slpi_registry_find(registry, names[i]);
        slpi_algorithm *own;
        memcpy(&own, &found, sizeof(slpi_algorithm *));
        own->interpolate = find_nothing;
    }
    lemma_record records[LEMMA_COUNT] = {0};
    slpi_error error;
    assert_true(test_lemmas(records, 1, 1, registry, &error));
    for (lemma which = 0; which < LEMMA_COUNT; which++)
        assert_int_equal(lemma_holds(records, which),
                         which != LEMMA_4_1 && which != LEMMA_5_3 && which != LEMMA_6_6);
    /* The 12 points have 2, 4, 5, 4, 6, 6, 5, 5, 2, 5, 3 and 7 rounds, whose inverses add to this.
     */
    assert_record(records, LEMMA_6_6, 240,
                  12 / (0.999 * (1 + 0.5 + 0.8 + 1 / 3.0 + 1 / 3.0 + 1 / 7.0)));
    slpi_registry_destroy(registry);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(images_are_counted_with_what_cancels),
        cmocka_unit_test(kroneckers_exponents_start_with_the_first_variable),
        cmocka_unit_test(the_choices_of_primes),
        cmocka_unit_test(a_fuller_image_can_have_twice_the_collisions),
        cmocka_unit_test(the_divisors_of_the_differences),
        cmocka_unit_test(the_votes_of_every_candidate),
        cmocka_unit_test(only_what_was_tested_and_kept_its_limit_holds),
        cmocka_unit_test(an_algorithm_that_finds_nothing_fails_its_lemma)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
