/* What each experiment measures, and the instances that they run on. */
#include "lemmas/lemmas.h"

#include <math.h>

#include "instances/family.h"
#include "results/csv.h"

enum {
    /* Of HalfPoly, on each instance. */
    CALLS = 20
};

/* The greatest that the option takes, so that HalfPoly draws the fewest primes. */
#define MU 0.999

static const struct {
    const char *result, *measure;
    double limit;
} statements[LEMMA_COUNT] = {
    {"Lemma 2.2", "1 if a term that is alone modulo p collides modulo pq", 0},
    {"Lemma 2.3", "the primes at which one term collides, over N₁ − 1", 1},
    {"Theorem 2.4", "the votes that a term of f loses, over N₁ − 1", 1},
    {"Theorem 2.4", "the votes that any other term gets, over N₂ − 1", 1},
    {"Corollary 2.5", "1 if the term test misjudges any monomial with any coefficient", 0},
    {"Lemma 3.1", "the colliding terms at p over those at q, where p's image is as full", 2},
    {"Corollary 3.2", "the same in several variables", 2},
    {"Lemma 3.3", "⌈s/2⌉ over the power of p in the product of all differences", 1},
    {"Theorem 3.4", "the share of terms that collide at the fullest of 4N₁ primes", 0.5},
    {"Theorem 3.4", "the share of those primes that it takes for the fullest to stay ok", 1},
    {"Lemma 4.1", "1 if a round of UIPoly misses a term that is alone", 0},
    {"Lemma 5.3", "1 if a round of MPolySI misses a term that is alone", 0},
    {"Theorem 6.1", "the exact chance that the fullest of k draws is bad, over 2⁻ᵏ", 1},
    {"Lemma 6.6", "the share of HalfPoly's calls that leave over half of the terms, over ν", 1}};

void record_case(lemma_record *record, double measure)
{
    record->cases++;
    record->worst = isnan(measure) ? HUGE_VAL : fmax(record->worst, measure);
}

bool lemma_holds(const lemma_record *records, lemma which)
{
    return records[which].cases > 0 && records[which].worst <= statements[which].limit;
}

void write_lemmas(FILE *stream, const lemma_record *records)
{
    fputs("result,measure,cases,worst,limit,verdict\n", stream);
    for (lemma which = 0; which < LEMMA_COUNT; which++) {
        fprintf(stream, "%s,", statements[which].result);
        csv_write_text(stream, statements[which].measure);
        fprintf(stream, ",%zu,%.3g,%g,%s\n", records[which].cases, records[which].worst,
                statements[which].limit,
                lemma_holds(records, which) ? "holds"
                : records[which].cases > 0  ? "fails"
                                            : "not tested");
    }
}

typedef struct {
    const slpi_registry *registry;
    const slpi_program *program;
    const slpi_ring *ring;
    const word_poly *f;
    slpi_error *error;
} subject;

/* What an algorithm has found after one round, which is nothing if it gave up. `settings` are names
 * and values in turn, ended by NULL. */
static bool run_one_round(word_poly *found, const subject *tested, const char *algorithm,
                          const char *const *settings, uint64_t seed)
{
    const fmpz degree = (fmpz)tested->f->degree;
    slpi_options *options = slpi_options_create(slpi_registry_find(tested->registry, algorithm));
    slpi_options_set_terms(options, tested->f->length);
    slpi_options_set_degree(options, &degree);
    slpi_options_set_seed(options, seed);
    slpi_status status = slpi_options_set(options, "most_rounds", "1", tested->error);
    for (; status == SLPI_OK && settings[0] != NULL; settings += 2)
        status = slpi_options_set(options, settings[0], settings[1], tested->error);
    slpi_poly *answer = NULL;
    if (status == SLPI_OK)
        status = slpi_attempt(&answer, NULL, tested->program, tested->ring, options, tested->error);
    *found = status == SLPI_OK ? word_poly_of(answer, tested->f->degree) : (word_poly){0};
    slpi_poly_destroy(answer);
    slpi_options_destroy(options);
    return status == SLPI_OK || status == SLPI_GAVE_UP;
}

/* With so few primes to choose from, some terms do collide. */
static bool test_lone_terms(lemma_record *records, const subject *tested, size_t choices)
{
    const word_poly *f = tested->f;
    const bool is_univariate = f->variables == 1;
    /* Garg and Schost's method inside takes no notice of `choices` or `most_rounds`. */
    const char *const settings[] = {"choices", intern_format("%zu", choices),
                                    is_univariate ? NULL : "inner", "garg-schost", NULL};
    word_poly found;
    if (!run_one_round(&found, tested, is_univariate ? "uipoly" : "mpolysi", settings, 1))
        return false;
    image_sizes *images = sizes_at_first_primes(f, choices);
    for (size_t i = 0; i < f->length; i++)
        if (!term_collides(f, i, images[fullest_of(images, choices)].prime))
            record_case(&records[is_univariate ? LEMMA_4_1 : LEMMA_5_3],
                        coefficient_of(&found, f->exponents[i]) != f->coefficients[i]);
    free(images);
    word_poly_clear(&found);
    return true;
}

/* Adds the calls that fail, and the number that nu allows. */
static bool call_half_poly(double *failures, double *allowed, const subject *tested, uint64_t seed)
{
    const word_poly *f = tested->f;
    const char *const settings[] = {"mu", intern_format("%g", MU), NULL};
    word_poly found;
    if (!run_one_round(&found, tested, "mcmulpoly", settings, seed))
        return false;
    size_t left = 0;
    for (size_t i = 0; i < f->length; i++)
        left += coefficient_of(&found, f->exponents[i]) != f->coefficients[i];
    for (size_t i = 0; i < found.length; i++)
        left += coefficient_of(f, found.exponents[i]) == 0;
    *failures += left > f->length / 2;
    *allowed += MU / (ceil(log2((double)f->length)) + 1);
    word_poly_clear(&found);
    return true;
}

typedef enum {
    TINY,  /* every monomial can be tried */
    SMALL, /* the algorithms run in a millisecond */
    LARGE  /* only the choices of primes are tested, and once, since the seed sets only the signs */
} test_size;

/* Low degrees make collisions common, and coefficients of 1 and -1 let cells cancel. */
static const struct test_point {
    const char *family;
    size_t variables, terms, log2_degree;
    test_size size;
} test_points[] = {{"random", 1, 2, 3, TINY},       {"random", 1, 8, 6, TINY},
                   {"random", 2, 12, 4, TINY},      {"random", 3, 5, 2, TINY},
                   {"random", 1, 32, 12, SMALL},    {"random", 3, 24, 8, SMALL},
                   {"colliding", 1, 16, 24, SMALL}, {"colliding", 2, 16, 20, SMALL},
                   {"staggered", 1, 2, 30, SMALL},  {"staggered", 1, 16, 24, SMALL},
                   {"staggered", 2, 3, 24, SMALL},  {"ruler", 1, 48, 10, SMALL},
                   {"ruler", 1, 850, 20, LARGE}};

typedef struct {
    lemma_record *records;
    double failures, allowed; /* of HalfPoly */
    size_t calls;
} tally;

static bool test_instance(tally *so_far, const subject *tested, test_size size, uint64_t seed)
{
    static const size_t choices[] = {1, 4, 12};
    lemma_record *records = so_far->records;
    test_choices_of_primes(records, tested->f);
    if (size == LARGE)
        return true;
    test_divisibility(records, tested->f);
    if (size == TINY)
        test_every_candidate(records, tested->f);
    bool valid = true;
    for (size_t i = 0; valid && i < COUNT_OF(choices); i++)
        valid = test_lone_terms(records, tested, choices[i]);
    for (size_t call = 0; valid && call < CALLS; call++, so_far->calls++)
        valid = call_half_poly(&so_far->failures, &so_far->allowed, tested, seed + call);
    return valid;
}

static bool test_family(tally *so_far, subject tested, const struct test_point *place,
                        uint64_t seed, size_t number)
{
    const family *kind = family_named(place->family);
    const sweep_point point = {.ring = tested.ring,
                               .variables = place->variables,
                               .terms = place->terms,
                               .degree = (fmpz)1 << place->log2_degree,
                               .parameters = {1},
                               .text = intern_format("%zu", (size_t)(place - test_points))};
    const uint32_t own_seed = instance_seed(seed, kind, &point, number);
    instance made;
    bool valid = instance_build(&made, kind, &point, own_seed, tested.error);
    if (valid) {
        word_poly f = word_poly_of(made.planted, (ulong)point.degree);
        tested.program = made.program;
        tested.f = &f;
        valid = test_instance(so_far, &tested, place->size, own_seed);
        word_poly_clear(&f);
    }
    instance_clear(&made);
    return valid;
}

bool test_lemmas(lemma_record *records, uint64_t seed, size_t instances,
                 const slpi_registry *registry, slpi_error *error)
{
    slpi_ring *ring;
    bool valid = slpi_ring_create(&ring, "Z", error) == SLPI_OK;
    tally so_far = {.records = records};
    FOR_EACH (const struct test_point, place, test_points, COUNT_OF(test_points))
        for (size_t i = 0; valid && i < (place->size == LARGE ? 1 : instances); i++)
            valid =
                test_family(&so_far, (subject){.registry = registry, .ring = ring, .error = error},
                            place, seed, i);
    records[LEMMA_6_6] = (lemma_record){so_far.calls, so_far.failures / so_far.allowed};
    slpi_ring_destroy(ring);
    return valid;
}
