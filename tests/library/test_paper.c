/* The paper's counts, and the steps that random inputs never reach with its constants. */
#include "algorithms/common/lift.h"
#include "algorithms/common/primes.h"
#include "algorithms/huang_gao/image_table.h"
#include "algorithms/huang_gao/mterms.h"
#include "support/oracle.h"
#include "support/testing.h"

TEST(probe_counts_are_those_of_the_independent_model)
{
    char *table = file_text(DATA_DIR "/traces/expected.tsv"), *rest = NULL;
    slpi_ring *ring = ring_named("Z");
    size_t rows = 0;
    strtok_r(table, "\n", &rest);
    for (; *rest != '\0'; rows++) {
        char *fields[9], path[4096];
        for (size_t i = 0; i < COUNT_OF(fields); i++)
            fields[i] = strtok_r(NULL, "\t\n", &rest);
        snprintf(path, sizeof path, DATA_DIR "/traces/%s", fields[0]);
        slpi_program *program = program_in_file(path);
        trial settings = {.algorithm = fields[1],
                          .terms = strtoull(fields[2], NULL, 10),
                          .degree = fields[3],
                          .stats = slpi_stats_create()};
        assert_recovers(&settings, program, ring);
        assert_int_equal(slpi_stats_counter(settings.stats, SLPI_COUNT_PROBES),
                         strtoull(fields[7], NULL, 10));
        assert_int_equal(slpi_stats_counter(settings.stats, SLPI_COUNT_PROBE_MODULUS_SUM),
                         strtoull(fields[8], NULL, 10));
        slpi_stats_destroy(settings.stats);
        slpi_program_destroy(program);
    }
    assert_int_equal(rows, 7);
    slpi_ring_destroy(ring);
    free(table);
}

TEST(logarithms_are_exact_where_floating_point_is_not)
{
    fmpz_t degree;
    fmpz_init(degree);
    fmpz_setbit(degree, 200);
    assert_int_equal(slpi_bits_of_power(degree, 7), 1400);
    fmpz_add_ui(degree, degree, 1);
    assert_int_equal(slpi_bits_of_power(degree, 7), 1401);
    fmpz_sub_ui(degree, degree, 2);
    assert_int_equal(slpi_bits_of_power(degree, 7), 1400);
    fmpz_clear(degree);
}

TEST(a_narrow_choice_of_primes_takes_later_rounds)
{
    slpi_random random;
    slpi_random_init(&random, 7);
    slpi_ring *ring = ring_named("Z");
    for (size_t n = 1; n <= 2; n++) {
        uint64_t most_rounds = 0;
        for (size_t i = 0; i < effort(12); i++) {
            slpi_program *program = slpi_program_create(n, NULL);
            slpi_program_set_output(program, random_sum(program, 25, 100000, &random), NULL);
            trial settings = {.algorithm = n == 1 ? "uipoly" : "mpolysi",
                              .terms = 25,
                              .options = {"choices", "30"},
                              .unchecked = true,
                              .stats = slpi_stats_create()};
            assert_recovers(&settings, program, ring);
            most_rounds =
                FLINT_MAX(most_rounds, slpi_stats_counter(settings.stats, SLPI_COUNT_ROUNDS));
            slpi_stats_destroy(settings.stats);
            slpi_program_destroy(program);
        }
        /* One round of MPolySI makes n + 1 calls of at least one round each. */
        assert_true(most_rounds >= (n == 1 ? 2 : 2 * (n + 2)));
    }
    slpi_ring_destroy(ring);
}

/* At the prime 5 the exponents 0, 30 and 205 fall in one class. Two of them cancel at each of the
 * lifts 2, 3, 5 and 7, and what is left looks like the single term x^175. */
TEST(the_term_test_rejects_a_false_term_in_a_real_run)
{
    slpi_ring *ring = ring_named("Z");
    slpi_program *program = program_of("1 - x^30 + x^205 + 2x + 3x^22 + 4x^8 + 5x^29");
    trial settings = {.algorithm = "uipoly",
                      .terms = 7,
                      .degree = "206",
                      .options = {"choices", "4"},
                      .unchecked = true,
                      .stats = slpi_stats_create()};
    assert_recovers(&settings, program, ring);
    assert_true(slpi_stats_counter(settings.stats, SLPI_COUNT_REJECTED) > 0);
    slpi_stats_destroy(settings.stats);
    slpi_program_destroy(program);
    slpi_ring_destroy(ring);
}

static slpi_poly *poly_of(const char *text, const slpi_ring *ring)
{
    slpi_program *program = program_of(text);
    slpi_poly *poly = expand_with_flint(program, ring);
    slpi_program_destroy(program);
    return poly;
}

static void assert_poly(slpi_poly *actual, const char *text)
{
    slpi_poly *expected = poly_of(text, actual->ring);
    slpi_poly_normalise(actual);
    if (!slpi_poly_equal(actual, expected))
        fail_msg("expected %s, not\n%s", text, terms_text(actual));
    slpi_poly_destroy(expected);
    slpi_poly_destroy(actual);
}

static void image_of(slpi_image *image, const slpi_poly *poly, const fmpz_t radix, ulong modulus)
{
    slpi_known known;
    slpi_known_init(&known, poly, radix, poly->ring);
    slpi_known_positions(slpi_image_append(image, poly->coefficients, poly->length), &known,
                         modulus);
    slpi_image_collect(image, modulus, &known.index);
    slpi_known_clear(&known);
}

TEST(uterms_goes_on_past_a_collision_and_can_be_fooled)
{
    static const char *const cases[][2] = {{"2x^3 + 3x^8 + 4x^101 + 5x^209", "4x^101 + 5x^209"},
                                           {"1 - x^30 + x^205 + 2x", "x^175 + 2x"}};
    static const ulong lifts[] = {2, 3, 5, 7};
    const fmpz degree = 210;
    slpi_ring *ring = ring_named("Z");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        slpi_poly *f = poly_of(cases[i][0], ring), *terms = slpi_poly_create(1, ring);
        slpi_image *images = slpi_images_create(5, ring);
        for (size_t k = 0; k < 5; k++)
            image_of(&images[k], f, &degree, 5 * (k < 4 ? lifts[k] : 1));
        slpi_lift_terms(terms, &(slpi_lifting){&images[4], 5, images, lifts, 4, false, &degree});
        assert_poly(terms, cases[i][1]);
        slpi_images_destroy(images, 5);
        slpi_poly_destroy(f);
    }
    slpi_ring_destroy(ring);
}

TEST(mterms_keeps_the_terms_that_do_not_collide)
{
    /* With D = 12, y is x^2 at the prime 5, where x^2 and y collide, and 1 at the prime 3. */
    static const struct {
        ulong prime;
        const char *expected;
    } cases[] = {{5, "vars x, y; 4x*y^5 + 5x^4*y^7"}, {3, "vars x, y; 2x^2 + 3y"}};
    const fmpz degree = 12;
    slpi_ring *ring = ring_named("Z");
    slpi_poly *f = poly_of("2x^2 + 3y + 4x*y^5 + 5x^4*y^7", ring);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        slpi_poly *parts[3], *terms = slpi_poly_create(2, ring);
        for (size_t k = 0; k < 3; k++)
            parts[k] = slpi_poly_create(1, ring);
        slpi_image image = {.ring = ring};
        image_of(&image, f, &degree, cases[i].prime);
        slpi_substitute(parts, f, cases[i].prime, &degree);
        slpi_mterms(terms, &image, parts, cases[i].prime, &degree);
        assert_poly(terms, cases[i].expected);
        for (size_t k = 0; k < 3; k++)
            slpi_poly_destroy(parts[k]);
        slpi_image_clear(&image);
    }
    slpi_poly_destroy(f);
    slpi_ring_destroy(ring);
}

/* For the test below: an algorithm has no argument for them. */
static const char *offered, *accepted;

static slpi_status test_candidates(slpi_poly *answer, slpi_run *run)
{
    fmpz_t degree;
    fmpz_init(degree);
    slpi_univariate problem;
    slpi_residual residual;
    slpi_image_table table;
    assert_int_equal(slpi_kronecker_problem(&problem, degree, run), SLPI_OK);
    slpi_residual_init(&residual, &problem, NULL, run);
    assert_int_equal(slpi_image_table_init(&table, &residual, 1, problem.terms, degree), SLPI_OK);
    slpi_poly *candidates = poly_of(offered, answer->ring);
    slpi_image_table_test_terms(candidates, &table);
    assert_poly(candidates, accepted);
    slpi_image_table_clear(&table);
    slpi_residual_clear(&residual);
    fmpz_clear(degree);
    return SLPI_OK;
}

static void assert_term_test(const char *f, const char *candidates, const char *terms)
{
    const slpi_algorithm algorithm = {.size = sizeof algorithm,
                                      .name = "test",
                                      .rings = SLPI_RINGS_ALL,
                                      .interpolate = test_candidates};
    slpi_options *options = slpi_options_create(&algorithm);
    slpi_ring *ring = ring_named("Z");
    slpi_program *program = program_of(f);
    offered = candidates;
    accepted = terms;
    slpi_poly *answer;
    assert_int_equal(slpi_attempt(&answer, NULL, program, ring, options, NULL), SLPI_OK);
    slpi_poly_destroy(answer);
    slpi_program_destroy(program);
    slpi_ring_destroy(ring);
    slpi_options_destroy(options);
}

TEST(the_term_test_keeps_exactly_the_terms)
{
    /* Two true terms, a wrong coefficient, and a monomial that agrees with one at six primes. */
    assert_term_test("1 + 2x^30030 + 5x^60060 + x^120120", "1 + 5x^60060 + 3x^30030 + x^90090",
                     "1 + 5x^60060");
    /* N_2 is 6, and 1 passes for a term at the primes 2, 3 and 5. */
    assert_term_test("x^6 + x^5", "x^6 + 1", "x^6");
}

static size_t count_misses(trial settings, const slpi_program *program, const slpi_ring *ring,
                           size_t runs)
{
    slpi_poly *expected = expand_with_flint(program, ring);
    size_t misses = 0;
    settings.unchecked = true;
    for (settings.seed = 0; settings.seed < runs; settings.seed++) {
        slpi_poly *answer;
        misses += run_trial(&answer, &settings, program, ring) != SLPI_OK ||
                  !slpi_poly_equal(answer, expected);
        slpi_poly_destroy(answer);
    }
    slpi_poly_destroy(expected);
    return misses;
}

TEST(monte_carlo_misses_stay_below_mu_and_are_retried)
{
    static const char *const algorithms[] = {"mcmulpoly", "mcmulpoly-fq", "agr13", "agr14",
                                             "agr16"};
    const size_t runs = effort(100);
    slpi_ring *ring = ring_named("GF(65521)");
    slpi_program *program = program_of("(1 + x^510510 + x^1021020)*(1 + y^9699690)");
    for (size_t i = 0; i < COUNT_OF(algorithms); i++)
        assert_true(count_misses((trial){.algorithm = algorithms[i], .options = {"mu", "0.05"}},
                                 program, ring, runs) <= runs / 20);
    /* With too few primes to choose from, misses do happen, and the checked call hides them. */
    trial weak = {.algorithm = "mcmulpoly", .options = {"prime_scale", "0.004"}};
    const size_t misses = count_misses(weak, program, ring, runs);
    assert_true(misses > runs / 20 && misses < runs);
    for (weak.seed = 0; weak.seed < 20; weak.seed++)
        assert_recovers(&weak, program, ring);
    slpi_program_destroy(program);
    slpi_ring_destroy(ring);
}

TEST(random_primes_are_primes_and_miss_none)
{
    slpi_random random;
    slpi_random_init(&random, 1);
    /* The second range has 2047, which passes for a prime to base 2. */
    for (ulong lambda = 21; lambda < 2000; lambda *= 64) {
        bool seen[4000] = {false};
        for (size_t i = 0; i < 4000; i++)
            seen[slpi_random_prime(lambda, &random)] = true;
        for (ulong n = lambda + 1; n <= 2 * lambda; n++)
            assert_int_equal(seen[n], n_is_prime(n));
    }
}

TEST(mterms_refuses_parts_that_no_one_monomial_explains)
{
    /* With D = 12 and p = 5, x^a y^b has the parts u = a + 2b, u + 5a and u + 5b. */
    static const char *const cases[][4] = {
        {"x^3", "x^8", "x^8", "vars x, y; x*y"},
        {"x^3", "x^8", "x^13", "vars x, y; 0"},   /* 1 + 2 * 2 is not 3 */
        {"x^13", "x^68", "x^18", "vars x, y; 0"}, /* the degree is 12 */
        {"x^13", "x^8", "x^48", "vars x, y; 0"},  /* a is -1 */
        {"x^3", "x^8", "2x^8", "vars x, y; 0"},   /* another coefficient */
        {"x^3", "x^8 + x^3", "x^8", "vars x, y; 0"} /* two terms in one place */};
    const fmpz degree = 12;
    slpi_ring *ring = ring_named("Z");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        slpi_poly *parts[3], *terms = slpi_poly_create(2, ring);
        for (size_t k = 0; k < 3; k++)
            parts[k] = poly_of(cases[i][k], ring);
        slpi_image image = {.ring = ring};
        image_of(&image, parts[0], &degree, 5);
        slpi_mterms(terms, &image, parts, 5, &degree);
        assert_poly(terms, cases[i][3]);
        for (size_t k = 0; k < 3; k++)
            slpi_poly_destroy(parts[k]);
        slpi_image_clear(&image);
    }
    slpi_ring_destroy(ring);
}

/* The fewest first primes that multiply to over 2^bits, by exact arithmetic. */
static uint64_t primes_above(uint64_t bits)
{
    fmpz_t product;
    fmpz_init_set_ui(product, 1);
    uint64_t count = 0;
    for (ulong prime = 2; fmpz_bits(product) <= bits; prime = n_nextprime(prime, 1), count++)
        fmpz_mul_ui(product, product, prime);
    fmpz_clear(product);
    return count;
}

static uint64_t counted(trial settings, const char *text, const char *ring_name,
                        slpi_counter counter)
{
    slpi_program *program = program_of(text);
    slpi_ring *ring = ring_named(ring_name);
    settings.stats = slpi_stats_create();
    settings.unchecked = true;
    assert_recovers(&settings, program, ring);
    const uint64_t count = slpi_stats_counter(settings.stats, counter);
    slpi_stats_destroy(settings.stats);
    slpi_ring_destroy(ring);
    slpi_program_destroy(program);
    return count;
}

TEST(primes_counted_by_their_product_are_just_enough)
{
    const char *text = "x^1000 + 2*x^31 - 5*x^2 + 7";
    trial settings = {.algorithm = "uipoly", .terms = 4, .degree = "1024"};
    const uint64_t lifts = counted(settings, text, "Z", SLPI_COUNT_PROBES) - 120;
    settings.options[0] = "prime_count";
    settings.options[1] = "product";
    assert_int_equal(counted(settings, text, "Z", SLPI_COUNT_PROBES), lifts + primes_above(120));
    /* With one term the term test needs the most primes: N_1 + N_2 - 1, where N_1 is 2. */
    settings.terms = 1;
    settings.degree = "1099511627776";
    assert_int_equal(counted(settings, "3*x^77", "Z", SLPI_COUNT_PROBES) - primes_above(40),
                     2 + primes_above(40) - 1);
}

TEST(fewer_primes_still_give_every_answer)
{
    static const char *const algorithms[] = {"uipoly", "mpolysi", "mcmulpoly", "mcmulpoly-fq"};
    slpi_random random;
    slpi_random_init(&random, 21);
    slpi_ring *ring = ring_named("GF(101)");
    for (size_t i = 0; i < effort(60); i++) {
        const size_t terms = 1 + i % 13;
        slpi_program *program = slpi_program_create(1 + i % 3, NULL);
        slpi_program_set_output(program, random_sum(program, terms, 2 + i * i, &random), NULL);
        trial settings = {.algorithm = algorithms[i % 4],
                          .terms = terms,
                          .options = {"prime_count", "product"},
                          .unchecked = i % 4 < 2};
        assert_recovers(&settings, program, ring);
        slpi_program_destroy(program);
    }
    slpi_ring_destroy(ring);
    trial settings = {.algorithm = "mcmulpoly", .terms = 3, .degree = "1000000"};
    const uint64_t plain =
        counted(settings, "x^999*y + y^5 - 1", "Z", SLPI_COUNT_PROBE_MODULUS_SUM);
    settings.options[0] = "prime_count";
    settings.options[1] = "product";
    assert_true(counted(settings, "x^999*y + y^5 - 1", "Z", SLPI_COUNT_PROBE_MODULUS_SUM) < plain);
}

/* All collide modulo 2, and only the exponents 0 and 6 do modulo 3. */
TEST(a_limit_on_rounds_leaves_the_terms_found_so_far)
{
    slpi_ring *ring = ring_named("Z");
    slpi_program *program = program_of("x^6 + 5*x^4 + x^2 + 1");
    trial settings = {.algorithm = "uipoly",
                      .terms = 4,
                      .unchecked = true,
                      .options = {"choices", "2", "most_rounds", "1"}};
    slpi_poly *answer;
    assert_int_equal(run_trial(&answer, &settings, program, ring), SLPI_OK);
    char *text = terms_text(answer);
    assert_string_equal(text, "5 4\n1 2\n");
    free(text);
    slpi_poly_destroy(answer);
    slpi_program_destroy(program);
    slpi_ring_destroy(ring);
    /* Each HalfPoly calls uipoly twice, and those have a round only while terms are left. */
    trial halving = {
        .algorithm = "mcmulpoly", .terms = 8, .options = {"inner", "uipoly", "most_rounds", "2"}};
    assert_int_equal(counted(halving, "x^9 + 1", "Z", SLPI_COUNT_ROUNDS), 2 + 2);
}

/* Each run of agr14 is one round. Ten bits of the tolerance take one vote. */
TEST(a_majority_takes_runs_in_proportion_to_the_bits_of_mu)
{
    static const struct {
        const char *mu;
        uint64_t runs;
    } cases[] = {{"0.25", 1}, {"0.001", 1}, {"0.0009", 2}, {"1e-9", 3}, {"1e-30", 10}};
    const char *text = "x^90 - 3*x^7 + 1", *field = "GF(2305843009213693951)";
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const trial settings = {.algorithm = "agr14",
                                .terms = 3,
                                .options = {"mu", cases[i].mu, "inner", "agr14-majority"}};
        assert_int_equal(counted(settings, text, field, SLPI_COUNT_ROUNDS), cases[i].runs);
    }
    /* Two votes at 2^-20 are runs at 2^-12, since (4 2^-12)^2 is 2^-20. */
    const trial one = {.algorithm = "agr14", .terms = 3, .options = {"mu", "0.000244140625"}};
    const trial two = {.algorithm = "agr14",
                       .terms = 3,
                       .options = {"mu", "9.5367431640625e-7", "inner", "agr14-majority"}};
    assert_int_equal(counted(two, text, field, SLPI_COUNT_PROBES),
                     2 * counted(one, text, field, SLPI_COUNT_PROBES));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(primes_counted_by_their_product_are_just_enough),
        cmocka_unit_test(fewer_primes_still_give_every_answer),
        cmocka_unit_test(a_limit_on_rounds_leaves_the_terms_found_so_far),
        cmocka_unit_test(a_majority_takes_runs_in_proportion_to_the_bits_of_mu),
        cmocka_unit_test(random_primes_are_primes_and_miss_none),
        cmocka_unit_test(probe_counts_are_those_of_the_independent_model),
        cmocka_unit_test(logarithms_are_exact_where_floating_point_is_not),
        cmocka_unit_test(a_narrow_choice_of_primes_takes_later_rounds),
        cmocka_unit_test(the_term_test_rejects_a_false_term_in_a_real_run),
        cmocka_unit_test(uterms_goes_on_past_a_collision_and_can_be_fooled),
        cmocka_unit_test(mterms_keeps_the_terms_that_do_not_collide),
        cmocka_unit_test(the_term_test_keeps_exactly_the_terms),
        cmocka_unit_test(monte_carlo_misses_stay_below_mu_and_are_retried),
        cmocka_unit_test(mterms_refuses_parts_that_no_one_monomial_explains)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
