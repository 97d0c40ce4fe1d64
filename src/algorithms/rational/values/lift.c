/* A term is settled once its number is far smaller than chance would make it, and later primes do
 * not seek it. Before a further prime, the best guesses at the others get a test, for one
 * evaluation.
 */
#include "algorithms/rational/values/lift.h"

#include <slpi/toolkit/primes.h>

#include "algorithms/rational/values/answers.h"
#include "algorithms/rational/values/numbers.h"

enum {
    PRIME_BITS = 63,
    /* For numbers of 19,000 digits. */
    MOST_PRIMES = 1024,
    /* Numbers are sought again when the primes have grown by 1/this. */
    GROWTH_SHARE = 16
};

typedef struct {
    const slpi_model *model;
    const slong *weights;
    slpi_coefficient_finder find;
    slpi_numbers *groups;
    fmpz_t modulus;
    size_t primes, next_try; /* that are in the modulus */
    bool is_due;             /* the numbers are worth a test */
} lifter;

static slpi_numbers numbers_of(const slpi_model *model, const slpi_group *group)
{
    slpi_numbers numbers = {.common = 1, .unit = group->unit};
    for (size_t i = 0; i <= group->count; i++)
        SLPI_EACH_PART (part, slpi_group_sum(model, group, i))
            numbers.count += part->count;
    slpi_model_term **next = numbers.terms =
        slpi_allocate(numbers.count, sizeof(slpi_model_term *));
    for (size_t i = 0; i <= group->count; i++)
        SLPI_EACH_PART (part, slpi_group_sum(model, group, i))
            SLPI_EACH_TERM (term, part)
                *next++ = term;
    slpi_numbers_unsettle(&numbers);
    return numbers;
}

static void take_coefficients(lifter *state, ulong prime)
{
    SLPI_EACH_SUM (sum, state->model)
        SLPI_EACH_PART (part, sum)
            SLPI_EACH_TERM (term, part)
                if (state->primes == 0)
                    fmpz_set_ui(&term->residue, term->coefficient);
                else
                    fmpz_CRT_ui(&term->residue, &term->residue, state->modulus, term->coefficient,
                                prime, 0);
    fmpz_mul_ui(state->modulus, state->modulus, prime);
    state->is_due = ++state->primes >= state->next_try;
    if (!state->is_due)
        return;
    state->next_try = state->primes + 1 + state->primes / GROWTH_SHARE;
    for (size_t i = 0; i < state->model->group_count; i++)
        state->is_due &= slpi_numbers_guess(&state->groups[i], state->modulus);
}

/* False if the prime divides a denominator. */
static bool reduce_numbers(const slpi_model *model, const slpi_sampler *sampler)
{
    SLPI_EACH_SUM (sum, model)
        SLPI_EACH_PART (part, sum)
            SLPI_EACH_TERM (term, part)
                if (!slpi_element_set_rational(&term->coefficient, &term->number, sampler->field))
                    return false;
    return true;
}

static slpi_status find_and_test(const lifter *state, const slpi_sampler *sampler)
{
    const slpi_status status = state->find(state->model, state->weights, sampler);
    return status == SLPI_OK ? slpi_model_test(state->model, sampler) : status;
}

static slpi_status use_prime(bool *is_done, lifter *state, const slpi_sampler *sampler)
{
    if (!reduce_numbers(state->model, sampler))
        return slpi_give_up(sampler->run, "a prime divides a denominator");
    slpi_status status = state->is_due ? slpi_model_test(state->model, sampler) : SLPI_GAVE_UP;
    *is_done = status == SLPI_OK;
    if (status != SLPI_GAVE_UP)
        return status;
    status = find_and_test(state, sampler);
    /* Modulo a prime such as s 2^k + 1, a power of 2 looks like a small fraction. */
    bool was_settled = false;
    for (size_t i = 0; status == SLPI_GAVE_UP && i < state->model->group_count; i++)
        was_settled |= slpi_numbers_unsettle(&state->groups[i]);
    if (was_settled)
        status = find_and_test(state, sampler);
    if (status == SLPI_OK)
        take_coefficients(state, sampler->mod.n);
    return status;
}

/* The same stream gives the same prime, whatever the black box says of it. */
static slpi_status draw_prime(slpi_sampler *sampler, const lifter *state, const slpi_sampler *first)
{
    for (size_t tries = 0; tries < SLPI_PRIME_TRIES; tries++) {
        slpi_ring *field = slpi_ring_random_field(PRIME_BITS, slpi_run_random(first->run));
        slpi_sampler_init(sampler, field->mod.n, false, first->factors, first->run);
        slpi_ring_destroy(field);
        const slpi_status status = fmpz_fdiv_ui(state->modulus, sampler->mod.n) == 0
                                       ? SLPI_GAVE_UP
                                       : slpi_sampler_try(sampler);
        if (status == SLPI_OK)
            return status;
        slpi_sampler_clear(sampler);
        if (status != SLPI_GAVE_UP)
            return status;
    }
    return SLPI_GAVE_UP;
}

static slpi_status lift_model(const slpi_model *model, const slong *weights,
                              slpi_coefficient_finder find, const slpi_sampler *first)
{
    lifter state = {.model = model,
                    .weights = weights,
                    .find = find,
                    .groups = slpi_allocate(model->group_count, sizeof(slpi_numbers)),
                    .modulus = {1}};
    for (size_t i = 0; i < model->group_count; i++)
        state.groups[i] = numbers_of(model, &model->groups[i]);
    take_coefficients(&state, first->mod.n);
    slpi_status status = SLPI_OK;
    for (bool is_done = false; status == SLPI_OK && !is_done;) {
        slpi_sampler sampler;
        status = state.primes > MOST_PRIMES
                     ? slpi_fail(slpi_run_error(first->run), SLPI_UNSUPPORTED,
                                 "the coefficients are no rational numbers of fewer than %d bits, "
                                 "the limit for values",
                                 MOST_PRIMES * (PRIME_BITS - 1))
                     : draw_prime(&sampler, &state, first);
        if (status != SLPI_OK)
            break;
        status = use_prime(&is_done, &state, &sampler);
        slpi_sampler_clear(&sampler);
    }
    for (size_t i = 0; i < model->group_count; i++)
        slpi_numbers_clear(&state.groups[i]);
    slpi_free(state.groups);
    fmpz_clear(state.modulus);
    return status;
}

slpi_status slpi_finish_model(slpi_quotient *answers, const slpi_model *model, const slong *weights,
                              slpi_coefficient_finder find, const slpi_ring *ring,
                              const slpi_sampler *first)
{
    const slpi_status status =
        slpi_ring_is_finite(ring) ? SLPI_OK : lift_model(model, weights, find, first);
    return status == SLPI_OK ? slpi_model_answers(answers, model, first) : status;
}
