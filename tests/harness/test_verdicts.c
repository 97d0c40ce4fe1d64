/* Verdicts: on growth whose truth is known, and their power on the shipped results. */
#include "analysis/fit.h"
#include "analysis/prediction.h"
#include "support/testing.h"

static slpi_registry *registry;

static slpi_status never_run(slpi_poly *answer, slpi_run *run)
{
    (void)answer;
    return slpi_fail(slpi_run_error(run), SLPI_UNSUPPORTED, "only its claims are used");
}

/* The second term takes over at T = 1000. */
static void claim_two_terms(slpi_claims *claims)
{
    const double terms = slpi_claims_terms(claims);
    slpi_claims_add(claims, SLPI_METRIC_ROUNDS, "log T", log2(terms));
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "T", 1000 * terms);
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "T²", terms * terms);
    slpi_claims_add(claims, SLPI_METRIC_PROBE_COST, "T²", terms * terms);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "T²", terms * terms);
}

typedef struct {
    const char *algorithm, *metric;
    double (*truth)(double terms);
    uint64_t first, last;
    claim_verdict verdict;
    const char *term;
} growth;

static void add_sweep(result_table *table, const growth *known)
{
    slpi_random random;
    slpi_random_init(&random, 2);
    const column *metric = column_named(known->metric);
    for (uint64_t terms = known->first; terms <= 2 * known->last; terms *= 2) {
        for (uint64_t instance = 0; instance < 5; instance++) {
            result_row row = empty_row();
            row.experiment = row.family = intern("synthetic");
            row.variant = row.algorithm = intern(known->algorithm);
            row.ring = intern("Z");
            row.point = intern_format("n=1 T=%zu D=2^20", (size_t)terms);
            row.variables = 1;
            row.terms_bound = terms;
            row.log2_degree = 20;
            row.instance = instance;
            row.repeat = 0;
            double value = known->truth((double)terms);
            if (column_is_time(metric))
                value *= 1 + 0.1 * slpi_random_unit(&random);
            /* The lucky survivors of a point that timed out must not bend the line. */
            if (terms > known->last) {
                value = 1;
                row.status = instance == 0 ? STATUS_TIMEOUT : STATUS_OK;
            }
            if (column_is_time(metric) || strcmp(known->metric, "probe_cost") == 0)
                *(double *)row_cell(&row, metric) = value;
            else
                *(uint64_t *)row_cell(&row, metric) = (uint64_t)value;
            table_add(table, &row);
        }
    }
}

static double constant(double terms)
{
    (void)terms;
    return 1;
}

static double linear(double terms)
{
    return 500 * terms;
}

static double square(double terms)
{
    return terms * terms;
}

static double cube(double terms)
{
    return terms * terms * terms;
}

static double square_with_logarithms(double terms)
{
    return terms * terms * pow(log(20 * terms), 2);
}

/* Linear at first, as the time of mpolysi is along n. */
static double late_square(double terms)
{
    return terms * (300 + terms);
}

TEST(known_growth_gets_its_verdict)
{
    static const growth cases[] = {
        {"formulas", "probes", linear, 4, 64, CLAIM_MATCHES, "T"},
        {"formulas", "probes", linear, 1 << 12, 1 << 16, CLAIM_BELOW, "T²"},
        {"formulas", "probes", square, 1 << 12, 1 << 16, CLAIM_MATCHES, "T²"},
        {"formulas", "probes", cube, 4, 64, CLAIM_ABOVE, "T"},
        /* It gains on the bound, which it can never pass. */
        {"formulas", "probes", square, 4, 64, CLAIM_TOO_SHORT, "T"},
        {"formulas", "probes", cube, 1, 8, CLAIM_TOO_SHORT, "T"},
        {"formulas", "rounds", constant, 1 << 12, 1 << 16, CLAIM_BELOW, "log T"},
        {"formulas", "recover_s", square, 16, 1024, CLAIM_MATCHES, "T²"},
        {"formulas", "recover_s", linear, 16, 1024, CLAIM_BELOW, "T²"},
        {"formulas", "recover_s", cube, 16, 1024, CLAIM_ABOVE, "T²"},
        {"formulas", "recover_s", square, 16, 32, CLAIM_TOO_SHORT, "T²"},
        {"formulas", "recover_s", late_square, 16, 256, CLAIM_TOO_SHORT, "T²"},
        {"formulas", "recover_s", late_square, 16, 1 << 14, CLAIM_MATCHES, "T²"},
        {"formulas", "total_s", cube, 16, 1024, CLAIM_NONE, ""},
        {"formulas", "probe_modulus_sum", cube, 16, 1024, CLAIM_NONE, ""},
        {"exponents", "probe_modulus_sum", square, 16, 1024, CLAIM_MATCHES, NULL},
        {"exponents", "probe_modulus_sum", square_with_logarithms, 16, 1024,
         CLAIM_MATCHES_WITH_LOGARITHMS, NULL},
        {"exponents", "recover_s", cube, 16, 1024, CLAIM_ABOVE, NULL},
        {"exponents", "probes", linear, 16, 1024, CLAIM_NONE, ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        result_table table = {0};
        add_sweep(&table, &cases[i]);
        analysis result;
        analyse(&result, &table, registry);
        assert_int_equal(result.fits.count, 1);
        const exponent_fit *fit = result.fits.items;
        if (fit->verdict != cases[i].verdict)
            fail_msg("case %zu: %s (%s)", i, claim_verdict_name(fit->verdict), fit->note);
        if (cases[i].term != NULL)
            assert_string_equal(fit->term, cases[i].term);
        if (cases[i].truth == cube)
            assert_true(fabs(fit->exponent.value - 3) < 0.05);
        analysis_clear(&result);
        table_clear(&table);
    }
}

static const char *const shipped[] = {DATA_DIR "/reference/results.csv",
                                      DATA_DIR "/longer/results.csv"};

TEST(nothing_shipped_is_above_its_claim)
{
    for (size_t i = 0; i < COUNT_OF(shipped); i++) {
        result_table table;
        slpi_error error;
        assert_true(table_read(&table, shipped[i], &error));
        analysis result;
        analyse(&result, &table, registry);
        assert_true(result.fits.count > 500);
        FOR_EACH (const exponent_fit, fit, result.fits.items, result.fits.count)
            if (fit->verdict == CLAIM_ABOVE)
                fail_msg("%s: %s of %s", fit->line->experiment, fit->metric->name,
                         sweep_variant(fit->line, fit->variant));
        analysis_clear(&result);
        table_clear(&table);
    }
}

/* The rows of a fit, with its metric multiplied by the size to this power. */
static result_table inflate(const exponent_fit *fit, double power)
{
    result_table table = {0};
    for (size_t point = 0; point < fit->line->point_count; point++) {
        const benchmark *cell = sweep_cell(fit->line, fit->variant, point);
        for (size_t i = 0; cell != NULL && i < cell->count; i++) {
            result_row row = *cell->rows[i];
            const double value = row_value(&row, fit->metric) * pow(fit->line->x[point], power);
            if (fit->metric->type != COLUMN_COUNT)
                *(double *)row_cell(&row, fit->metric) = value;
            else if (!isnan(value))
                *(uint64_t *)row_cell(&row, fit->metric) = (uint64_t)round(value);
            table_add(&table, &row);
        }
    }
    return table;
}

static bool is_refuted_when_inflated(const exponent_fit *fit, double power)
{
    result_table table = inflate(fit, power);
    analysis again;
    analyse(&again, &table, registry);
    bool refuted = false;
    FOR_EACH (const exponent_fit, other, again.fits.items, again.fits.count)
        refuted |= other->metric == fit->metric && other->line->axis == fit->line->axis &&
                   other->verdict == CLAIM_ABOVE;
    analysis_clear(&again);
    table_clear(&table);
    return refuted;
}

static void assert_nine_in_ten_refuted(bool of_times, double power)
{
    result_table table;
    slpi_error error;
    assert_true(table_read(&table, shipped[0], &error));
    analysis result;
    analyse(&result, &table, registry);
    size_t matched = 0, refuted = 0;
    FOR_EACH (const exponent_fit, fit, result.fits.items, result.fits.count) {
        if ((fit->verdict != CLAIM_MATCHES && fit->verdict != CLAIM_MATCHES_WITH_LOGARITHMS) ||
            column_is_time(fit->metric) != of_times)
            continue;
        matched++;
        refuted += is_refuted_when_inflated(fit, power);
    }
    print_message("%zu of %zu refuted\n", refuted, matched);
    assert_true(matched >= 40 && 10 * refuted >= 9 * matched);
    analysis_clear(&result);
    table_clear(&table);
}

TEST(a_count_too_large_by_a_square_root_is_refuted)
{
    assert_nine_in_ten_refuted(false, 0.5);
}

TEST(a_time_too_large_by_one_power_is_refuted)
{
    assert_nine_in_ten_refuted(true, 1);
}

/* The papers' cost is L times the formula, so a program that grows with T is no excess. */
TEST(the_growth_of_the_program_is_not_held_against_a_claim)
{
    for (int power = 0; power <= 1; power++) {
        result_table table = {0};
        add_sweep(&table, &(growth){"formulas", "probe_cost", cube, 16, 1024, CLAIM_NONE, NULL});
        for (size_t i = 0; i < table.count; i++)
            table.rows[i].paper_length = power == 0 ? 1 : table.rows[i].terms_bound;
        analysis result;
        analyse(&result, &table, registry);
        assert_int_equal(result.fits.count, 1);
        const exponent_fit *fit = result.fits.items;
        assert_int_equal(fit->verdict, power == 0 ? CLAIM_ABOVE : CLAIM_MATCHES);
        assert_true(fabs(fit->program_exponent - power) < 1e-9);
        assert_true(fabs(fit->excess.value - (1 - power)) < 1e-9);
        analysis_clear(&result);
        table_clear(&table);
    }
}

static double just_over_square(double terms)
{
    return pow(terms, 2.04);
}

/* The theorem has T squared. */
TEST(growth_is_also_held_against_the_bare_theorem)
{
    static const struct {
        growth known;
        theorem_verdict verdict;
    } cases[] = {
        {{"exponents", "probe_modulus_sum", linear, 16, 1024, CLAIM_NONE, NULL}, THEOREM_NOT_ABOVE},
        {{"exponents", "probe_modulus_sum", just_over_square, 16, 1024, CLAIM_NONE, NULL},
         THEOREM_NOT_ABOVE},
        {{"exponents", "probe_modulus_sum", square_with_logarithms, 16, 1024, CLAIM_NONE, NULL},
         THEOREM_ABOVE_BY_LOGARITHMS},
        {{"exponents", "probe_modulus_sum", cube, 16, 1024, CLAIM_NONE, NULL}, THEOREM_ABOVE},
        {{"exponents", "probe_modulus_sum", cube, 16, 32, CLAIM_NONE, NULL}, THEOREM_NONE}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        result_table table = {0};
        add_sweep(&table, &cases[i].known);
        analysis result;
        analyse(&result, &table, registry);
        assert_int_equal(result.fits.count, 1);
        assert_true(result.fits.items[0].theorem == 2);
        assert_int_equal(result.fits.items[0].against_theorem, cases[i].verdict);
        analysis_clear(&result);
        table_clear(&table);
    }
    const slpi_algorithm *agr14 = slpi_registry_find(registry, "agr14");
    const column *cost = column_named("probe_cost");
    assert_true(theorem_exponent(agr14, cost, "n") == 1);
    assert_true(theorem_exponent(agr14, column_named("recover_s"), "n") == 3);
    assert_true(theorem_exponent(agr14, cost, "D") == 3);
    assert_true(theorem_exponent(agr14, cost, "log2_q") == 0);
    assert_true(theorem_exponent(agr14, cost, "log2_inv_mu") == 1);
    assert_true(
        isnan(theorem_exponent(slpi_registry_find(registry, "uipoly"), cost, "log2_inv_mu")));
}

int main(void)
{
    registry = slpi_registry_create();
    slpi_algorithm algorithm = {.size = sizeof algorithm,
                                .name = "formulas",
                                .rings = SLPI_RINGS_ALL,
                                .interpolate = never_run,
                                .claim = claim_two_terms};
    slpi_registry_add(registry, &algorithm, NULL);
    /* As a program built against the first release describes one. */
    algorithm.size = offsetof(slpi_algorithm, claim);
    algorithm.name = "exponents";
    algorithm.exponent_terms = 2;
    slpi_registry_add(registry, &algorithm, NULL);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(growth_is_also_held_against_the_bare_theorem),
        cmocka_unit_test(known_growth_gets_its_verdict),
        cmocka_unit_test(nothing_shipped_is_above_its_claim),
        cmocka_unit_test(a_count_too_large_by_a_square_root_is_refuted),
        cmocka_unit_test(a_time_too_large_by_one_power_is_refuted),
        cmocka_unit_test(the_growth_of_the_program_is_not_held_against_a_claim)};
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    slpi_registry_destroy(registry);
    return failures;
}
