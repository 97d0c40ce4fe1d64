/* All of it is seeded, so a fault shows on every run or on none. */
#include "support/grid.h"

#include <math.h>

#include "poly/poly.h"
#include "support/oracle.h"
#include "support/refusals.h"

/* For single attempts, and for the algorithms that test their own answers. */
#define RARE 0.001

/* What the limits of the algorithms that have no option mu allow, in their smallest fields. */
#define SMALL_FIELD_MU 0.25

enum {
    FURTHER_ATTEMPTS = 30
};

typedef enum {
    RIGHT,
    REFUSED,
    MISSED,
    FAULTY
} outcome;

typedef struct {
    size_t right, refused, missed;
    unsigned kinds; /* of the rings that it has answered over */
} tally;

struct grid {
    slpi_registry *registry;
    tally *tallies;
    size_t faults, memory_limit;
    uint64_t seed;
    slpi_error latest;
};

typedef struct {
    problem asked;
    slpi_poly *expected;
    fmpz_t degree;
    char *digits;
} cell;

grid *grid_create(slpi_registry *registry, size_t memory_limit)
{
    grid *cells = slpi_allocate_zeroed(1, sizeof *cells);
    cells->registry = registry;
    cells->memory_limit = memory_limit;
    cells->tallies = slpi_allocate_zeroed(slpi_registry_count(registry), sizeof(tally));
    return cells;
}

size_t grid_finish(grid *cells, bool whole)
{
    size_t faults = cells->faults;
    for (size_t i = 0; i < slpi_registry_count(cells->registry); i++) {
        const slpi_algorithm *algorithm = slpi_registry_at(cells->registry, i);
        const tally *own = &cells->tallies[i];
        const bool lacks_kind = whole && own->kinds != algorithm->rings;
        print_message("%-22s %6zu right %6zu refused %4zu missed%s\n", algorithm->name, own->right,
                      own->refused, own->missed,
                      lacks_kind ? "; no answer over a kind of ring that it lists" : "");
        faults += lacks_kind;
    }
    slpi_registry_destroy(cells->registry);
    slpi_free(cells->tallies);
    slpi_free(cells);
    return faults;
}

size_t most_misses(size_t attempts, double mu)
{
    const double n = (double)attempts;
    double tail = 0;
    for (size_t misses = attempts; misses > 0; misses--) {
        const double k = (double)misses;
        tail += exp(lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1) + k * log(mu) +
                    (n - k) * log1p(-mu));
        if (tail >= 1e-6)
            return misses;
    }
    return 0;
}

static void cell_init(cell *one, const slpi_program *program, const slpi_ring *ring,
                      uint64_t spare_terms, const grid *cells)
{
    one->expected = expand_with_flint(program, ring);
    fmpz_init(one->degree);
    slpi_poly_degree(one->degree, one->expected);
    fmpz_add_ui(one->degree, one->degree, one->expected->length == 0 ? 2 : 1);
    one->digits = fmpz_get_str(NULL, 10, one->degree);
    one->asked = (problem){program, ring, FLINT_MAX(1, one->expected->length + spare_terms),
                           one->degree, cells->memory_limit};
}

static void cell_clear(cell *one)
{
    slpi_poly_destroy(one->expected);
    slpi_free(one->digits);
    fmpz_clear(one->degree);
}

static bool takes_mu(const slpi_algorithm *algorithm)
{
    for (size_t i = 0; slpi_algorithm_option(algorithm, i) != NULL; i++)
        if (strcmp(slpi_algorithm_option(algorithm, i)->name, "mu") == 0)
            return true;
    return false;
}

static double chance_of_miss(const slpi_algorithm *algorithm, const cell *one, double mu)
{
    if (takes_mu(algorithm))
        return mu;
    return !algorithm->finds_bounds && slpi_ring_is_finite(one->asked.ring) &&
                   fmpz_bits(one->asked.ring->modulus) < 32
               ? SMALL_FIELD_MU
               : RARE;
}

/* An algorithm that finds its own bounds is held to the program's degree, and not to the answer's.
 */
static bool may_refuse(const slpi_algorithm *algorithm, const cell *one, const char *message)
{
    problem asked = one->asked;
    uint64_t terms;
    fmpz_t degree;
    fmpz_init(degree);
    slpi_program_bounds(&terms, degree, asked.program);
    asked.degree = algorithm->finds_bounds ? degree : asked.degree;
    const bool is_past = is_past_limit(algorithm, &asked, message);
    fmpz_clear(degree);
    return is_past;
}

static outcome judge(const slpi_algorithm *algorithm, const cell *one, slpi_status status,
                     const slpi_poly *answer, slpi_error *error)
{
    if ((algorithm->rings & one->asked.ring->kind) == 0)
        return status == SLPI_UNSUPPORTED ? REFUSED : FAULTY;
    if (status == SLPI_UNSUPPORTED)
        return may_refuse(algorithm, one, error->message) ? REFUSED : FAULTY;
    if (status != SLPI_OK)
        return status == SLPI_GAVE_UP && algorithm->kind != SLPI_DETERMINISTIC ? MISSED : FAULTY;
    if (slpi_poly_equal(answer, one->expected))
        return RIGHT;
    slpi_fail(error, SLPI_WRONG, "a wrong answer");
    return algorithm->kind == SLPI_MONTE_CARLO ? MISSED : FAULTY;
}

static outcome attempt(grid *cells, size_t index, const cell *one, double mu)
{
    const slpi_algorithm *algorithm = slpi_registry_at(cells->registry, index);
    char chance[32];
    snprintf(chance, sizeof chance, "%g", mu);
    trial settings = {.own = algorithm,
                      .terms = one->asked.terms,
                      .degree = one->digits,
                      .seed = ++cells->seed,
                      .memory_limit = cells->memory_limit,
                      .options = {takes_mu(algorithm) ? "mu" : NULL, chance},
                      .unchecked = true};
    slpi_poly *answer;
    const slpi_status status = run_trial(&answer, &settings, one->asked.program, one->asked.ring);
    const outcome result = judge(algorithm, one, status, answer, &settings.error);
    slpi_poly_destroy(answer);
    tally *own = &cells->tallies[index];
    own->right += result == RIGHT;
    own->refused += result == REFUSED;
    own->missed += result == MISSED;
    own->kinds |= result == RIGHT ? one->asked.ring->kind : 0;
    if (result == MISSED || result == FAULTY)
        cells->latest = settings.error;
    return result;
}

static void report(grid *cells, size_t index, const cell *one, const char *fault)
{
    cells->faults++;
    print_message("FAULT: %s over %.60s, n = %zu, D = %.60s, by seed %lu: %s: %.300s\n",
                  slpi_registry_at(cells->registry, index)->name, one->asked.ring->name,
                  one->expected->variables, one->digits, (unsigned long)cells->seed, fault,
                  cells->latest.message);
}

static void count_misses(grid *cells, size_t index, const cell *one, double mu, size_t attempts)
{
    size_t misses = 0;
    outcome result = RIGHT;
    for (size_t i = 0; i < attempts && (result == RIGHT || result == MISSED); i++) {
        result = attempt(cells, index, one, mu);
        misses += result == MISSED;
    }
    const double chance = chance_of_miss(slpi_registry_at(cells->registry, index), one, mu);
    char fault[96];
    snprintf(fault, sizeof fault, "%zu misses in %zu, with mu = %g", misses, attempts, chance);
    if (result == FAULTY || misses > most_misses(attempts, chance))
        report(cells, index, one, result == FAULTY ? "not allowed" : fault);
}

void grid_run_program(grid *cells, const slpi_program *program, const slpi_ring *ring,
                      uint64_t spare_terms)
{
    cell one;
    cell_init(&one, program, ring, spare_terms, cells);
    for (size_t i = 0; i < slpi_registry_count(cells->registry); i++) {
        const outcome result = attempt(cells, i, &one, RARE);
        if (result == FAULTY)
            report(cells, i, &one, "not allowed");
        if (result == MISSED)
            count_misses(cells, i, &one, RARE, FURTHER_ATTEMPTS);
    }
    cell_clear(&one);
}

/* (x_n^(d - h) + a m)(x_n^h - 1), for h = d/2 and a monomial m of degree at most d - h. Its
 * coefficients come in pairs that cancel if they collide. */
static slpi_program *program_for(const slpi_ring *ring, size_t variables, const fmpz_t degree,
                                 uint64_t seed)
{
    slpi_random random;
    slpi_random_init(&random, seed);
    slpi_program *program = slpi_program_create(variables, NULL);
    fmpz *exponents = _fmpz_vec_init(4), *half = exponents + 1, *rest = half + 1, *share = rest + 1;
    fmpz_sub_ui(rest, degree, 1);
    fmpz_fdiv_q_2exp(half, rest, 1);
    fmpz_sub(rest, rest, half);
    fmpz_cdiv_q_ui(share, rest, variables);
    slpi_node term = random_constant(program, ring, 1, &random);
    for (size_t i = 0; i < variables; i++) {
        slpi_random_fmpz_below(exponents, share, &random);
        fmpz_add_ui(exponents, exponents, i == 0 && variables > 1);
        term = slpi_program_mul(
            program, term, slpi_program_pow(program, slpi_program_variable(program, i), exponents));
    }
    const slpi_node last = slpi_program_variable(program, variables - 1);
    const slpi_node left = slpi_program_add(program, slpi_program_pow(program, last, rest), term);
    const slpi_node right = slpi_program_sub(program, slpi_program_pow(program, last, half),
                                             slpi_program_integer(program, 1));
    assert_int_equal(slpi_program_set_output(program, slpi_program_mul(program, left, right), NULL),
                     SLPI_OK);
    _fmpz_vec_clear(exponents, 4);
    return program;
}

void grid_run_cell(grid *cells, const char *ring, size_t variables, const fmpz_t degree)
{
    slpi_ring *over = ring_named(ring);
    slpi_program *program = program_for(over, variables, degree, cells->seed);
    grid_run_program(cells, program, over, 0);
    slpi_program_destroy(program);
    slpi_ring_destroy(over);
}

void grid_run_boundary(grid *cells, const char *ring, size_t variables, unsigned bits, size_t root)
{
    fmpz_t degree;
    fmpz_init(degree);
    fmpz_setbit(degree, bits);
    fmpz_sub_ui(degree, degree, 1);
    fmpz_root(degree, degree, (slong)root);
    for (size_t i = 0; i < 3; i++, fmpz_add_ui(degree, degree, 1))
        grid_run_cell(cells, ring, variables, degree);
    fmpz_clear(degree);
}

void grid_run_misses(grid *cells, const char *ring, size_t variables, ulong degree, double mu,
                     size_t attempts)
{
    slpi_ring *over = ring_named(ring);
    const fmpz bound = (slong)degree;
    slpi_program *program = program_for(over, variables, &bound, cells->seed);
    cell one;
    cell_init(&one, program, over, 0, cells);
    for (size_t i = 0; i < slpi_registry_count(cells->registry); i++)
        count_misses(cells, i, &one, mu,
                     slpi_registry_at(cells->registry, i)->kind == SLPI_DETERMINISTIC ? 1
                                                                                      : attempts);
    cell_clear(&one);
    slpi_program_destroy(program);
    slpi_ring_destroy(over);
}
