/* Joining outputs, and parting their answers. */
#include "slp/rewriting/join.h"

#include "poly/listing.h"
#include "slp/rewriting/rewrite.h"

/* Each output has a monomial of its own, so that none is copied more than once. */
static slpi_node marked(slpi_program *joined, slpi_node value, size_t output, size_t digits)
{
    slpi_node mark = SLPI_NO_NODE;
    for (size_t i = 0; i < digits; i++) {
        if ((output >> i & 1) == 0)
            continue;
        const slpi_node digit = slpi_program_variable(joined, digits - 1 - i);
        mark = mark == SLPI_NO_NODE ? digit : slpi_program_mul(joined, mark, digit);
    }
    return output == 0 ? value : slpi_program_mul(joined, mark, value);
}

slpi_program *slpi_program_join(const slpi_program *source)
{
    const size_t count = source->output_count, digits = slpi_bit_length(count - 1);
    slpi_program *joined = slpi_program_create(digits + source->variables, NULL);
    slpi_program_name_generator(joined, source->generator_name);
    slpi_node *values = slpi_program_results(source), sum = SLPI_NO_NODE;
    slpi_program_copy_all(joined, source, values, count,
                          &(slpi_rewriting){.method = SLPI_METHOD_KEPT, .first_variable = digits});
    for (size_t i = 0; i < count; i++) {
        const slpi_node term = marked(joined, values[i], i, digits);
        sum = i == 0 ? term : slpi_program_add(joined, sum, term);
    }
    slpi_free(values);
    if (slpi_program_set_output(joined, sum, NULL) == SLPI_OK)
        return joined;
    slpi_program_destroy(joined);
    return NULL;
}

static size_t output_of(const slpi_poly *joined, size_t term, size_t digits)
{
    size_t output = 0;
    if (joined->listing != NULL) {
        slpi_listed_monomial rest = slpi_listed_term(joined, term);
        for (; rest.first < rest.end && rest.first->variable < digits; rest.first++)
            output += (size_t)1 << (digits - 1 - rest.first->variable);
        return output;
    }
    for (size_t i = 0; i < digits; i++) {
        const slpi_field field = slpi_poly_field(joined, i);
        output =
            2 * output + (joined->exponents[term * joined->words + field.word] >> field.shift & 1);
    }
    return output;
}

/* The digits are in the highest fields, so the other variables keep their places. */
static void move_terms(slpi_poly *part, const slpi_poly *joined, size_t first, size_t end)
{
    slpi_poly_widen(part, joined->bits);
    slpi_poly_reserve(part, end - first);
    const slpi_field lowest_digit =
        slpi_poly_field(joined, joined->variables - part->variables - 1);
    const ulong mask =
        lowest_digit.word < part->words ? slpi_low_mask(lowest_digit.shift) : UWORD_MAX;
    for (size_t i = first; i < end; i++) {
        ulong *words = part->exponents + part->length++ * part->words;
        memcpy(words, joined->exponents + i * joined->words, part->words * sizeof(ulong));
        words[part->words - 1] &= mask;
    }
    memcpy(part->coefficients, slpi_poly_coefficient_at(joined, first),
           part->length * part->ring->width * sizeof(ulong));
}

static void move_listed_terms(slpi_poly *part, const slpi_poly *joined, size_t first, size_t end)
{
    const size_t digits = joined->variables - part->variables;
    for (size_t i = first; i < end; i++) {
        slpi_listed_monomial rest = slpi_listed_term(joined, i);
        while (rest.first < rest.end && rest.first->variable < digits)
            rest.first++;
        slpi_element_move(slpi_poly_list_term(part, rest, digits),
                          slpi_poly_coefficient_at(joined, i), part->ring);
    }
}

void slpi_split_answer(slpi_quotient *answers, slpi_poly *joined, const slpi_program *source)
{
    const size_t digits = joined->variables - source->variables;
    if (joined->listing == NULL)
        slpi_poly_open(joined);
    for (size_t output = source->output_count, first = 0; output-- > 0;) {
        size_t end = first;
        while (end < joined->length && output_of(joined, end, digits) == output)
            end++;
        slpi_poly *part = slpi_poly_create(source->variables, joined->ring);
        if (end > first)
            (joined->listing == NULL ? move_terms : move_listed_terms)(part, joined, first, end);
        if (joined->shift != NULL)
            slpi_poly_divide_by_monomial(part, joined->shift + digits);
        answers[output] = (slpi_quotient){part, NULL};
        first = end;
    }
    joined->length = 0;
}
