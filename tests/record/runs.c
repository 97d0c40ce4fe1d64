/* The algorithms' claims, their counts, and the estimates on which they choose and refuse. */
#include "algorithms/fast/expansion/expansion.h"
#include "algorithms/fast/peel/peel.h"
#include "probe/run.h"
#include "record/record.h"
#include "support/oracle.h"

static void print_claims(const slpi_options *options)
{
    static const char *const rings[] = {"Z", "GF(2)", "GF(3^4)", "GF(2^61-1)"};
    static const double sizes[][3] = {
        {1, 1, 1}, {1, 7, 30}, {3, 2, 200}, {5, 300, 12}, {40, 20, 4}};
    for (size_t i = 0; i < COUNT_OF(rings) * COUNT_OF(sizes); i++) {
        slpi_ring *ring = ring_named(rings[i / COUNT_OF(sizes)]);
        const double *at = sizes[i % COUNT_OF(sizes)];
        slpi_claims *claims = slpi_claims_create(options, ring, at[0], at[1], at[2]);
        printf("%s, n = %g, T = %g, log D = %g\n", slpi_ring_name(ring), at[0], at[1], at[2]);
        for (slpi_metric metric = 0; metric <= SLPI_METRIC_WORK; metric++)
            for (size_t term = 0; term < slpi_claims_count(claims, metric); term++)
                printf("  %u: %s = %.7g\n", (unsigned)metric,
                       slpi_claims_formula(claims, metric, term),
                       slpi_claims_value(claims, metric, term));
        slpi_claims_destroy(claims);
        slpi_ring_destroy(ring);
    }
}

/* The algorithm's own choices that are not the default, in turn. False past the last. */
static bool nth_choice(const char **name_and_value, const slpi_algorithm *algorithm, size_t index)
{
    for (const slpi_option *const *option = algorithm->options; option != NULL && *option != NULL;
         option++) {
        for (const char *const *value = (*option)->choices; value != NULL && *value != NULL;
             value++) {
            name_and_value[0] = (*option)->name;
            name_and_value[1] = *value;
            if (strcmp(*value, (*option)->initial) != 0 && index-- == 0)
                return true;
        }
    }
    name_and_value[0] = NULL;
    return false;
}

void record_claims(void)
{
    slpi_registry *registry = slpi_registry_create();
    for (size_t i = 0; i < slpi_registry_count(registry); i++) {
        const slpi_algorithm *algorithm = slpi_registry_at(registry, i);
        printf("== %s\n", algorithm->name);
        const char *choice[2] = {NULL};
        size_t index = 0;
        do {
            slpi_options *options = slpi_options_create(algorithm);
            if (choice[0] != NULL)
                slpi_options_set(options, choice[0], choice[1], NULL);
            print_claims(options);
            slpi_options_destroy(options);
        } while (nth_choice(choice, algorithm, index++));
    }
    slpi_registry_destroy(registry);
}

/* Which work is charged to which phase shows in their order. */
static void note_phase(slpi_phase ended, void *data)
{
    *(uint64_t *)data = slpi_hash_word(*(uint64_t *)data, ended);
}

static void print_run(trial settings, const slpi_program *program, const slpi_ring *ring)
{
    uint64_t phases = 0;
    settings.stats = slpi_stats_create();
    slpi_stats_set_observer(settings.stats, note_phase, &phases);
    slpi_poly *answer;
    const slpi_status status = run_trial(&answer, &settings, program, ring);
    printf("%s over %s, seed %lu:", settings.algorithm, slpi_ring_name(ring), settings.seed);
    for (slpi_counter counter = 0; counter < slpi_counter_count(); counter++)
        printf(" %lu", slpi_stats_counter(settings.stats, counter));
    printf(", cost %.0f and %.0f, check %.4g, phases %lx, ", slpi_stats_probe_cost(settings.stats),
           slpi_stats_lift_cost(settings.stats), slpi_stats_check_error_log2(settings.stats),
           phases);
    if (status == SLPI_OK)
        printf("digest %lx, %zu bytes\n", slpi_poly_digest(answer), slpi_poly_bytes(answer));
    else
        printf("status %u: %s\n", (unsigned)status, settings.error.message);
    slpi_poly_destroy(answer);
    slpi_stats_destroy(settings.stats);
}

/* With true bounds, with none, with a T or a D that is too small, and short of memory. */
static void print_runs_on(const slpi_program *program, const slpi_ring *ring,
                          const slpi_algorithm *algorithm, size_t number)
{
    slpi_poly *expected = expand_with_flint(program, ring);
    fmpz degree = 0;
    slpi_poly_degree(&degree, expected);
    fmpz_add_ui(&degree, &degree, number % 8 != 6);
    char *degree_text = fmpz_get_str(NULL, 10, &degree);
    trial settings = {
        .algorithm = algorithm->name,
        .seed = number,
        .unchecked = number % 2 == 1,
        .terms = number % 8 == 4 ? 0 : slpi_poly_length(expected) / (number % 8 == 2 ? 2 : 1),
        .degree = number % 8 == 4 || fmpz_sgn(&degree) < 0 ? NULL : degree_text};
    nth_choice(settings.options, algorithm, number % 7);
    print_run(settings, program, ring);
    settings.memory_limit = (size_t)64 << number % 11;
    print_run(settings, program, ring);
    flint_free(degree_text);
    fmpz_clear(&degree);
    slpi_poly_destroy(expected);
}

void record_counts(void)
{
    static const char *const rings[] = {"Z",     "GF(2^61-1)", "Q",          "GF(65537)", "Z/6",
                                        "GF(2)", "GF(3^4)",    "GF(2^89-1)", "Z/2^64"};
    slpi_registry *registry = slpi_registry_create();
    for (size_t i = 0; i < slpi_registry_count(registry); i++) {
        const slpi_algorithm *algorithm = slpi_registry_at(registry, i);
        printf("== %s\n", algorithm->name);
        slpi_random random;
        slpi_random_init(&random, 1);
        /* These take time in proportion to D. */
        const bool needs_low_degree =
            strstr("dense zippel klivans-spielman", algorithm->name) != NULL;
        for (size_t number = 0; number < 54; number++) {
            slpi_ring *ring = ring_named(rings[number % COUNT_OF(rings)]);
            const size_t variables = 1 + number / COUNT_OF(rings) % 3;
            slpi_program *program = slpi_program_create(variables, NULL);
            const uint64_t exponents =
                number % 5 == 0 && variables < 3 && !needs_low_degree ? 1 << 20 : 6;
            const slpi_node sum =
                random_sum(program, 1 + slpi_random_below(5, &random), exponents, &random);
            slpi_program_set_output(
                program, slpi_program_mul(program, sum, random_constant(program, ring, 1, &random)),
                NULL);
            print_runs_on(program, ring, algorithm, number);
            slpi_program_destroy(program);
            slpi_ring_destroy(ring);
        }
    }
    slpi_registry_destroy(registry);
}

static void print_plan(const char *name, const slpi_plan *plan)
{
    if (plan != NULL)
        printf("%s: %zu steps in %zu slots, %zu literals, %zu products, L %lu\n", name,
               plan->step_count, plan->slot_count, plan->literals.count, plan->product_count,
               plan->paper_length);
}

static bool print_estimate(slpi_cost_estimate estimate, void *data)
{
    (void)data;
    printf("peel: %.6g ns, %.6g bytes, final %d\n", estimate.cost, estimate.bytes,
           estimate.is_final);
    return false;
}

static void print_forecasts(slpi_expansion_style style, slpi_run *run)
{
    slpi_expansion *expansion;
    slpi_status status = slpi_expansion_create(&expansion, style, HUGE_VAL, run);
    for (int size = 10; status == SLPI_OK && size < 24; size += 2) {
        slpi_budget budget = {ldexp(1, size), ldexp(1, size - 2)};
        printf("expansion: %.6g ns left", slpi_expansion_remaining_cost(expansion, SLPI_NO_BUDGET));
        status = slpi_expansion_advance(expansion, &budget);
        printf(", %.6g unspent\n", budget.cost);
    }
    slpi_expansion_destroy(expansion);
}

/* What `auto` would know of the program. */
static slpi_status show_estimates(slpi_poly *answer, slpi_run *run)
{
    const slpi_bounds *bounds = &run->program->bounds;
    printf("T %.6g, height %.6g, powers %.6g, divisors %.6g\n", bounds->terms, bounds->height,
           bounds->power_bytes, bounds->divisor_degree);
    print_plan("fused", slpi_run_plan(run, true));
    print_plan("plain", slpi_run_plan(run, false));
    print_forecasts(slpi_packed_style, run);
    print_forecasts((slpi_expansion_style){.minors = SLPI_MINORS_BY_COLUMNS_BACKWARDS}, run);
    const slpi_status status = slpi_peel(answer, &(slpi_alternative){.wins = print_estimate}, run);
    print_plan("for points", run->point_plan);
    return status;
}

void record_choices(void)
{
    static const char *const programs[] = {
        "(1 + x + 2*y - z + t)^7 * (2 + x - y + z^2 + t)^6",
        "(1 + x + y + 2*z^2 + 3*t^3 + 5*u^5)^3 * (1 + u + t + 2*z^2 + 3*y^3 + 5*x^5)^4",
        "(3*x - 2)^150 * (x^2 + 1)^40 - x",
        "(x + y + 1)^24 + (x - 7^30*y)^9*(x*y - 1)^2",
        "(1-x)*(1-x^4)*(1-x^9)*(1-x^16)*(1-x^25)*(1-x^36)*(1-x^49)*(1-x^64)*(1-x^81)*(1-y^100)*(1-"
        "y^121)*(1-x^144)",
        "a = (x + y + z + w)^9; b = (x - y + z - w)^9; a*b - ((x + z)^2 - (y + w)^2)^9 + x*y",
        "(x/2 + y/3 - 5/7)^6 * (z + 1/11)^3 + x^(2^40)*y",
        "(x^(2^70) + y^(3^50) + 1)^4 * (x - y)",
        "(a + b + c + d + e + f + g + h + i + j + k + l + m + n + o + p + q + r + s + t)^3 - 2*(a "
        "+ t)^2",
        "(x^12 - y^12)/(x - y) + (x + z)^5/(x + z)^2 + z/x^2 - (1/y)^3",
        "(x^3 + y)/(x + y)",
        "(x + 1)/(y - y)",
        "det([[a,b,c,d,e,f],[b,a,b,c,d,e],[c,b,a,b,c,d],[d,c,b,a,b,c],[e,d,c,b,a,b],[f,e,d,c,b,a]]"
        ")",
        "det([[a,1,0,0,0,b],[0,c+d,1,0,0,0],[0,0,e,-1,a*b,0],[2,0,0,f,1,0],[0,x^2,0,0,g,1],[1,0,y,"
        "0,0,h]])",
        "det([[a,b,0,0,0],[c,d,0,0,0],[x,y,e,f,1/2],[1,z,g,h,0],[w,0,a+b,(c+d)^2,3]])",
        "det([[1,a,a^2,a^3,a^4],[1,b,b^2,b^3,b^4],[1,c,c^2,c^3,c^4],[1,d,d^2,d^3,d^4],[1,e,e^2,e^3,"
        "e^4]]) + det([[1/a,b],[c,a*d]])",
        "resultant(a*x^5 + b*x^3 + (c + 1)*x + d, (x + e)^3*(x - a) + f, x)",
        "discriminant(x^9 + a*x^4 + b*x + 3, x)",
        "resultant((x + t)^9 - 2, (x - t^2)^8 + x*t, x)"};
    static const char *const rings[] = {"Z",       "Q",      "GF(2^61-1)", "GF(101)",
                                        "GF(2^8)", "Z/2^64", "GF(2^89-1)"};
    static const slpi_algorithm estimates = {.size = sizeof(slpi_algorithm),
                                             .name = "estimates",
                                             .kind = SLPI_MONTE_CARLO,
                                             .rings = SLPI_RINGS_ALL,
                                             .finds_bounds = true,
                                             .interpolate = show_estimates,
                                             .divides = true};
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        printf("== %s\n", programs[i]);
        slpi_program *program = program_of(programs[i]);
        for (size_t j = 0; j < COUNT_OF(rings); j++) {
            slpi_ring *ring = ring_named(rings[j]);
            print_run((trial){.algorithm = "estimates", .own = &estimates, .seed = j}, program,
                      ring);
            print_run((trial){.algorithm = "auto", .seed = j}, program, ring);
            print_run((trial){.algorithm = j % 2 == 0 ? "peel" : "packed",
                              .memory_limit = (size_t)4096 << (i + j) % 8},
                      program, ring);
            slpi_ring_destroy(ring);
        }
        slpi_program_destroy(program);
    }
}
