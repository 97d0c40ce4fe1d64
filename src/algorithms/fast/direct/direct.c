/* Each step costs about as much as reading the program, unless it succeeds. */
#include "algorithms/fast/direct/direct.h"

#include "check/check.h"

enum {
    /* With fewer terms by its own bound, any method finds a zero soon. */
    FEW_TERMS = 4096,
    /* A field with fewer bits than this beyond the degree's needs an extension for a test. */
    SPARE_BITS = 16
};

/* What is zero over Z is zero in every ring, and Z is the cheapest to test in. */
static bool seems_zero(slpi_run *run)
{
    const slpi_program *program = run->program;
    if (program->bounds.terms <= FEW_TERMS || program->bounds.divides)
        return false;
    const bool is_roomy = run->ring->kind != SLPI_RING_RESIDUES &&
                          fmpz_bits(run->ring->modulus) * run->ring->degree >=
                              fmpz_bits(program->bounds.degree) + SPARE_BITS;
    if (!is_roomy && program->has_generator)
        return false;
    slpi_ring *integers = slpi_ring_unbounded(SLPI_RING_INTEGERS);
    /* Not the run's stream, so that the methods make the same choices with this test as without. */
    slpi_random random = run->random;
    slpi_random_init(&random, slpi_hash_word(slpi_random_word(&random), 0));
    const bool is_zero =
        slpi_compare_with_zero(program, is_roomy ? run->ring : integers, &random, NULL) == SLPI_OK;
    slpi_ring_destroy(integers);
    return is_zero;
}

static void replace_program(slpi_run *run, slpi_program *simpler)
{
    if (simpler == NULL)
        return;
    slpi_program_destroy(run->folded);
    run->program = run->folded = simpler;
}

/* Long constants would make `peel` find long integers, only to reduce them. NULL if there are none.
 */
static slpi_program *with_reduced_constants(const slpi_program *program, const fmpz_t modulus)
{
    bool has_long_one = false;
    for (slpi_node node = 0; !has_long_one && node < program->count; node++) {
        const fmpq *constant = slpi_constant_at(program, node);
        has_long_one = constant != NULL && fmpz_cmpabs(fmpq_numref(constant), modulus) > 0;
    }
    if (!has_long_one)
        return NULL;
    slpi_program *reduced = slpi_program_like(program);
    const slpi_rewriting how = {.method = SLPI_METHOD_KEPT, .modulus = modulus};
    if (slpi_program_set_output(reduced, slpi_program_copy(reduced, program, program->output, &how),
                                NULL) == SLPI_OK)
        return reduced;
    slpi_program_destroy(reduced);
    return NULL;
}

slpi_status slpi_answer_directly(bool *is_answered, slpi_poly *answer, slpi_run *run)
{
    *is_answered = false;
    if (run->program->callback != NULL)
        return SLPI_OK;
    const slpi_phase outer = slpi_run_phase(run, SLPI_PHASE_EXPAND);
    if (run->program->bounds.has_determinant)
        replace_program(run, slpi_fold_determinants(run));
    const slpi_status status = slpi_collect_terms(is_answered, answer, run);
    if (status == SLPI_OK && !*is_answered && slpi_ring_is_finite(run->ring))
        replace_program(run, with_reduced_constants(run->program, run->ring->modulus));
    slpi_run_phase(run, SLPI_PHASE_TERM_TEST);
    if (status == SLPI_OK && !*is_answered)
        *is_answered = seems_zero(run);
    slpi_run_phase(run, outer);
    return status;
}
