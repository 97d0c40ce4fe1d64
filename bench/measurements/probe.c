/* What the instruments cost: a probe of a sum of monomials beside a bare loop over the same terms,
 * and the clock's share of a run.
 */
#include "algorithms/common/primes.h"
#include "run/stats.h"
#include "timing.h"

enum {
    PRIMES = 200
};

typedef struct {
    size_t variables, terms;
    fmpz degree;
    ulong *exponents, *positions, *moduli;
    slong *coefficients, *cells;
    const slpi_view *view;
    slpi_image image;
} workload;

/* An algorithm has no argument for the benchmark's data. */
static workload current;

/* Into a dense array that is there already, and must be zero again for the next prime. */
static void bare_loop(void *data)
{
    const workload *work = data;
    const size_t n = work->variables;
    for (size_t p = 0; p < PRIMES; p++) {
        const slpi_divisor modulus = slpi_divisor_of(work->moduli[p]);
        ulong weights[16] = {1};
        for (size_t j = 1; j < n; j++)
            weights[j] = slpi_remainder(weights[j - 1] * (ulong)work->degree, modulus);
        for (size_t i = 0; i < work->terms; i++) {
            ulong sum = 0;
            for (size_t j = 0; j < n; j++)
                sum += work->exponents[i * n + j] * weights[j];
            work->cells[work->positions[i] = slpi_remainder(sum, modulus)] += work->coefficients[i];
        }
        for (size_t i = 0; i < work->terms; i++)
            work->cells[work->positions[i]] = 0;
    }
}

static void probes(void *data)
{
    workload *work = data;
    const slpi_substitution kronecker = {.radix = &work->degree};
    for (size_t p = 0; p < PRIMES; p++)
        slpi_probe_images(&work->image, work->view, &kronecker, &work->moduli[p], 1);
}

static slpi_status race_inside_a_run(slpi_poly *answer, slpi_run *run)
{
    slpi_view *view;
    const slpi_status status = slpi_run_view(&view, run);
    current.view = view;
    current.image = (slpi_image){.ring = answer->ring};
    contender contenders[] = {{.run = bare_loop, .data = &current},
                              {.run = probes, .data = &current}};
    race(contenders, 2, 41);
    const double per_term = 1e9 / (double)(PRIMES * current.terms);
    printf("n=%-2zu T=%-6zu moduli near %-8lu  bare loop %.2f ns a term, probe %.2f ns: x%.2f\n",
           current.variables, current.terms, current.moduli[PRIMES / 2],
           contenders[0].seconds * per_term, contenders[1].seconds * per_term,
           contenders[1].seconds / contenders[0].seconds);
    slpi_image_clear(&current.image);
    return status;
}

static instance random_instance(size_t variables, size_t terms, const slpi_ring *ring)
{
    const sweep_point point = {.ring = ring,
                               .variables = variables,
                               .terms = terms,
                               .degree = 1 << 20,
                               .parameters = {10}};
    instance made;
    slpi_error error;
    if (!instance_build(&made, family_named("random"), &point, 1, &error))
        exit(1);
    return made;
}

static void measure_probe(size_t variables, size_t terms, ulong least_modulus,
                          const slpi_ring *ring)
{
    instance made = random_instance(variables, terms, ring);
    ulong *words = allocate(terms * (variables + 1) + PRIMES, sizeof *words);
    current = (workload){.variables = variables,
                         .terms = terms,
                         .degree = 1 << 20,
                         .exponents = words,
                         .positions = words + terms * variables,
                         .moduli = words + terms * (variables + 1),
                         .coefficients = (slong *)made.planted->coefficients,
                         .cells = allocate(2 * least_modulus, sizeof(slong))};
    for (size_t i = 0; i < terms; i++)
        slpi_poly_word_exponents(current.exponents + i * variables, made.planted, i);
    for (size_t p = 0; p < PRIMES; p++)
        current.moduli[p] = least_modulus = n_nextprime(least_modulus, 1);
    const slpi_algorithm racer = {
        .name = "race", .rings = SLPI_RINGS_ALL, .interpolate = race_inside_a_run};
    slpi_options *options = slpi_options_create(&racer);
    slpi_poly *answer;
    slpi_attempt(&answer, NULL, made.program, ring, options, NULL);
    slpi_poly_destroy(answer);
    slpi_options_destroy(options);
    free(current.cells);
    free(words);
    instance_clear(&made);
}

static void count_switch(slpi_phase ended, void *data)
{
    (void)ended;
    ++*(size_t *)data;
}

static double seconds_per_switch(void)
{
    const size_t switches = 1000000;
    slpi_stats stats = {0};
    slpi_stopwatch stopwatch = slpi_stopwatch_start(&stats, SLPI_PHASE_OTHER);
    for (size_t i = 0; i < switches; i++)
        slpi_stopwatch_switch(&stopwatch, SLPI_PHASE_OTHER);
    return slpi_stats_total_seconds(&stats) / (double)switches;
}

/* The difference between a run with the clock and one without is below the noise, so the readings
 * are counted and priced instead. */
static void measure_clock(const slpi_algorithm *algorithm, size_t terms, double price,
                          const slpi_ring *ring)
{
    instance made = random_instance(3, terms, ring);
    slpi_options *options = slpi_options_create(algorithm);
    slpi_stats *stats = slpi_stats_create();
    size_t switches = 0;
    slpi_stats_set_observer(stats, count_switch, &switches);
    slpi_poly *answer;
    if (slpi_attempt(&answer, stats, made.program, ring, options, NULL) == SLPI_OK)
        printf("  T=%zu: %.2f%%", terms,
               100 * price * (double)switches / slpi_stats_total_seconds(stats));
    slpi_poly_destroy(answer);
    slpi_stats_destroy(stats);
    slpi_options_destroy(options);
    instance_clear(&made);
}

int main(void)
{
    slpi_ring *integers, *field;
    slpi_ring_create(&integers, "Z", NULL);
    slpi_ring_create(&field, "GF(2^61-1)", NULL);
    puts("A probe of a sum of T monomials, beside a bare loop:");
    measure_probe(1, 100, 50000, integers);
    measure_probe(3, 300, 20000, integers);
    measure_probe(3, 300, 450000, integers);
    measure_probe(10, 10000, 7000000, integers);

    const double price = seconds_per_switch();
    printf("\nThe clock's share of a run at n=3 D=2^20, at %.0f ns a reading:\n", 1e9 * price);
    slpi_registry *registry = slpi_registry_create();
    for (size_t i = 0; i < slpi_registry_count(registry); i++) {
        const slpi_algorithm *algorithm = slpi_registry_at(registry, i);
        if (algorithm->exponent_terms == 0 && !algorithm->finds_bounds)
            continue;
        printf("%-20s", algorithm->name);
        measure_clock(algorithm, 25, price, field);
        measure_clock(algorithm, 125, price, field);
        putchar('\n');
    }
    slpi_registry_destroy(registry);
    slpi_ring_destroy(field);
    slpi_ring_destroy(integers);
    return 0;
}
