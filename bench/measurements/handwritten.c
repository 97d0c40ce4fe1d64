/* The small routines that are written by hand, beside FLINT's own for the same job. */
#include "algorithms/common/primes.h"
#include "algorithms/common/remaindering.h"
#include "probe/run.h"
#include "timing.h"

enum {
    TERMS = 100000,
    LIFTS = 10,
    PRIMES = 2
};

static struct {
    slpi_ring *integers;
    slpi_run run;
    ulong *lifts, primes[PRIMES], *residues[PRIMES], *words;
    fmpz *numbers, *results;
    size_t bits;
} work;

static void lift_by_hand(void *data)
{
    slpi_crt *crt = data;
    for (size_t i = 0; i < TERMS; i++)
        slpi_crt_combine(work.results + i, work.words + i, crt);
}

static void lift_by_flint(void *data)
{
    (void)data;
    fmpz_comb_t comb;
    fmpz_comb_temp_t temporary;
    fmpz_comb_init(comb, work.lifts, LIFTS);
    fmpz_comb_temp_init(temporary, comb);
    for (size_t i = 0; i < TERMS; i++)
        fmpz_multi_CRT_ui(work.results + i, work.words + i, comb, temporary, 0);
    fmpz_comb_temp_clear(temporary);
    fmpz_comb_clear(comb);
}

static void add_primes(slpi_remainders *known)
{
    for (size_t j = 0; j < PRIMES; j++) {
        ulong *residues = slpi_allocate(TERMS, sizeof *residues);
        _nmod_vec_set(residues, work.residues[j], TERMS);
        known->primes++;
        known->add_prime(known, residues, work.primes[j]);
    }
}

static void garner_by_hand(void *data)
{
    (void)data;
    slpi_remainders *known;
    slpi_garner_create(&known, TERMS, &work.run);
    add_primes(known);
    known->fill(&(slpi_poly){.ring = work.integers, .coefficients = (ulong *)work.results}, known);
    known->destroy(known);
}

static void fractions_by_hand(void *data)
{
    (void)data;
    slpi_remainders *known = slpi_fractions_create(TERMS, &work.run);
    add_primes(known);
    known->destroy(known);
}

static void primes_by_flint(void *data)
{
    (void)data;
    const fmpz first = (slong)work.primes[0];
    for (size_t i = 0; i < TERMS; i++)
        fmpz_CRT_ui(work.results + i, (const fmpz *)work.residues[0] + i, &first,
                    work.residues[1][i], work.primes[1], 1);
}

static void reduce_by_hand(void *data)
{
    slpi_reduce_integers(data, work.numbers, TERMS, slpi_nmod_of(work.primes[0]));
}

static void reduce_by_flint(void *data)
{
    _fmpz_vec_get_nmod_vec(data, work.numbers, TERMS, slpi_nmod_of(work.primes[0]));
}

static void scale_by_hand(void *data)
{
    slpi_vector_scale((ulong *)work.results, (const ulong *)work.numbers, data, TERMS,
                      work.integers);
}

static void scale_by_flint(void *data)
{
    _fmpz_vec_scalar_mul_fmpz(work.results, work.numbers, TERMS, data);
}

static void bits_by_hand(void *data)
{
    *(size_t *)data = slpi_vector_bits((const ulong *)work.numbers, TERMS, work.integers);
}

static void bits_by_flint(void *data)
{
    *(slong *)data = _fmpz_vec_max_bits(work.numbers, TERMS);
}

static void compare(const char *name, void (*by_hand)(void *), void (*by_flint)(void *), void *data)
{
    contender contenders[] = {{.run = by_hand, .data = data}, {.run = by_flint, .data = data}};
    race(contenders, COUNT_OF(contenders), 15);
    printf("| %s | %.1f |\n", name, contenders[1].seconds / contenders[0].seconds);
}

int main(void)
{
    keep_the_heap();
    slpi_random random;
    slpi_random_init(&random, 1);
    slpi_ring_create(&work.integers, "Z", NULL);
    work.run =
        (slpi_run){.program = slpi_program_create(1, NULL), .ring = work.integers, .threads = 1};
    work.lifts = slpi_first_primes(LIFTS);
    work.words = allocate(TERMS + LIFTS, sizeof(ulong));
    work.numbers = _fmpz_vec_init(TERMS);
    work.results = _fmpz_vec_init(TERMS);
    for (size_t i = 0; i < TERMS; i++) {
        work.words[i] = slpi_random_below(2, &random);
        work.numbers[i] = (slong)slpi_random_word(&random) >> 20;
    }
    for (size_t j = 0; j < PRIMES; j++) {
        work.primes[j] = slpi_random_prime(UWORD(1) << 49, &random);
        work.residues[j] = allocate(TERMS, sizeof(ulong));
        for (size_t i = 0; i < TERMS; i++)
            work.residues[j][i] = slpi_random_below(work.primes[j], &random);
    }
    slpi_crt crt;
    slpi_crt_init(&crt, work.lifts, LIFTS);
    fmpz factor = 3;
    puts("| Routine | FLINT's time over its own |\n|---|---|");
    compare("An exponent from ten small primes", lift_by_hand, lift_by_flint, &crt);
    compare("Garner's digits, for two primes", garner_by_hand, primes_by_flint, NULL);
    compare("Residues for fractions, for two primes", fractions_by_hand, primes_by_flint, NULL);
    compare("Reducing integers", reduce_by_hand, reduce_by_flint, work.words);
    _fmpz_vec_zero(work.results, TERMS);
    compare("Scaling integers", scale_by_hand, scale_by_flint, &factor);
    compare("The bits of integers", bits_by_hand, bits_by_flint, &work.bits);
    return 0;
}
