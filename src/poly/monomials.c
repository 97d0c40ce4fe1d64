/* Laying out monomials, and reducing them modulo x^m - 1. */
#include "poly/monomials.h"

#include "ring/power_table.h"

void slpi_monomials_init(slpi_monomials *list, size_t variables)
{
    *list = (slpi_monomials){.variables = variables, .places = 1};
    list->starts = slpi_reserve(NULL, &list->capacity, 8, sizeof *list->starts);
    list->digits = slpi_reserve(NULL, &list->digit_capacity, 8, sizeof *list->digits);
    list->starts[0] = 0;
}

void slpi_monomials_init_poly(slpi_monomials *list, const slpi_poly *poly)
{
    slpi_monomials_init(list, poly->variables);
    fmpz *exponents = _fmpz_vec_init(poly->variables);
    for (size_t i = 0; i < poly->length; i++) {
        slpi_poly_exponents(exponents, poly, i);
        for (size_t j = 0; j < poly->variables; j++)
            if (!fmpz_is_zero(exponents + j))
                slpi_monomials_push_power(list, j, exponents + j);
        slpi_monomials_finish(list);
    }
    _fmpz_vec_clear(exponents, poly->variables);
}

void slpi_monomials_clear(slpi_monomials *list)
{
    slpi_free(list->starts);
    slpi_free(list->digits);
}

void slpi_monomials_push_power(slpi_monomials *list, size_t variable, const fmpz_t exponent)
{
    const size_t places = (fmpz_bits(exponent) + SLPI_DIGIT_BITS - 1) / SLPI_DIGIT_BITS;
    list->places = FLINT_MAX(list->places, places);
    list->digits = slpi_reserve(list->digits, &list->digit_capacity, list->digit_count + places,
                                sizeof *list->digits);
    for (size_t place = 0; place < places; place++) {
        const ulong word = COEFF_IS_MPZ(*exponent)
                               ? mpz_getlimbn(COEFF_TO_PTR(*exponent), (mp_size_t)(place / 2))
                               : (ulong)*exponent;
        const uint32_t value = (uint32_t)(word >> (place % 2 * SLPI_DIGIT_BITS));
        if (value != 0)
            list->digits[list->digit_count++] =
                (slpi_digit){(uint32_t)(place * list->variables + variable), value};
    }
}

void slpi_monomials_finish(slpi_monomials *list)
{
    ulong sum = 0;
    for (size_t i = list->starts[list->count]; i < list->digit_count; i++)
        sum += list->digits[i].value;
    list->heaviest = FLINT_MAX(list->heaviest, sum);
    list->starts = slpi_reserve(list->starts, &list->capacity, list->count + 2, sizeof(size_t));
    list->starts[++list->count] = list->digit_count;
}

void slpi_monomials_push_copy(slpi_monomials *list, const slpi_monomials *source, size_t index)
{
    const size_t first = source->starts[index], count = source->starts[index + 1] - first;
    list->places = FLINT_MAX(list->places, source->places);
    list->digits = slpi_reserve(list->digits, &list->digit_capacity, list->digit_count + count,
                                sizeof *list->digits);
    memcpy(list->digits + list->digit_count, source->digits + first, count * sizeof *list->digits);
    list->digit_count += count;
    slpi_monomials_finish(list);
}

void slpi_monomials_add_exponents(fmpz *exponents, const slpi_monomials *list, size_t index)
{
    fmpz_t part;
    fmpz_init(part);
    for (size_t i = list->starts[index]; i < list->starts[index + 1]; i++) {
        const slpi_digit digit = list->digits[i];
        fmpz *exponent = exponents + digit.column % list->variables;
        fmpz_set_ui(part, digit.value);
        fmpz_mul_2exp(part, part, digit.column / list->variables * SLPI_DIGIT_BITS);
        fmpz_add(exponent, exponent, part);
    }
    fmpz_clear(part);
}

void slpi_monomials_weights(ulong *weights, const slpi_monomials *list,
                            const slpi_substitution *substitution, ulong modulus)
{
    const size_t variables = list->variables, columns = slpi_monomials_columns(list);
    if (substitution->weights != NULL) {
        for (size_t i = 0; i < variables; i++)
            weights[i] = fmpz_fdiv_ui(substitution->weights + i, modulus);
    } else {
        const ulong radix = variables > 1 ? fmpz_fdiv_ui(substitution->radix, modulus) : 0;
        weights[0] = modulus > 1;
        for (size_t i = 1; i < variables; i++)
            weights[i] = (ulong)((slpi_wide)weights[i - 1] * radix % modulus);
    }
    for (size_t i = variables; i < columns; i++)
        weights[i] = (ulong)(((slpi_wide)weights[i - variables] << SLPI_DIGIT_BITS) % modulus);
}

void slpi_monomials_positions(ulong *positions, const slpi_monomials *list, size_t first,
                              size_t count, const ulong *weights, ulong modulus)
{
    const size_t *starts = list->starts + first;
    const slpi_digit *digits = list->digits, *digit = digits + starts[0];
    if (((slpi_wide)list->heaviest * modulus) >> 64 == 0) {
        const slpi_divisor divisor = slpi_divisor_of(modulus);
        for (size_t i = 0; i < count; i++) {
            ulong sum = 0;
            for (const slpi_digit *end = digits + starts[i + 1]; digit < end; digit++)
                sum += weights[digit->column] * digit->value;
            positions[i] = slpi_remainder(sum, divisor);
        }
        return;
    }
    const nmod_t mod = slpi_nmod_of(modulus);
    for (size_t i = 0; i < count; i++) {
        slpi_wide sum = 0;
        for (const slpi_digit *end = digits + starts[i + 1]; digit < end; digit++)
            sum += (slpi_wide)weights[digit->column] * digit->value;
        positions[i] = slpi_wide_remainder(sum, mod);
    }
}

/* A table for each column, sized by how often and how far the list uses it. */
static slpi_power_table *tabulate_columns(const slpi_monomials *list, const ulong *point,
                                          const slpi_ring *ring)
{
    const size_t columns = slpi_monomials_columns(list);
    size_t *uses = slpi_allocate_zeroed(columns, sizeof *uses);
    ulong *used = slpi_allocate_zeroed(columns, sizeof *used);
    for (size_t i = 0; i < list->digit_count; i++) {
        uses[list->digits[i].column]++;
        used[list->digits[i].column] |= list->digits[i].value;
    }
    slpi_power_table *tables = slpi_allocate_zeroed(columns, sizeof *tables);
    ulong *squares = slpi_vector_create(SLPI_DIGIT_BITS + 1, ring);
    ulong *base = slpi_at(squares, SLPI_DIGIT_BITS, ring);
    for (size_t variable = 0; variable < list->variables; variable++) {
        size_t end = variable + columns;
        while (end > variable && used[end - list->variables] == 0)
            end -= list->variables;
        slpi_vector_set(base, slpi_const_at(point, variable, ring), 1, ring);
        for (size_t column = variable; column < end; column += list->variables) {
            const size_t bits = slpi_bit_length(used[column]);
            slpi_repeated_squares(squares, base,
                                  column + list->variables < end ? SLPI_DIGIT_BITS : bits, ring);
            slpi_power_table_init(&tables[column], squares, bits, uses[column], ring);
        }
    }
    slpi_vector_destroy(squares, SLPI_DIGIT_BITS + 1, ring);
    slpi_free(used);
    slpi_free(uses);
    return tables;
}

void slpi_monomials_scale(ulong *values, const slpi_monomials *list, const ulong *point,
                          const slpi_ring *ring)
{
    slpi_power_table *tables = tabulate_columns(list, point, ring);
    for (size_t i = 0; i < list->count; i++)
        for (size_t j = list->starts[i]; j < list->starts[i + 1]; j++)
            slpi_power_table_apply(slpi_at(values, i, ring), &tables[list->digits[j].column],
                                   list->digits[j].value, ring);
    for (size_t column = 0; column < slpi_monomials_columns(list); column++)
        slpi_power_table_clear(&tables[column], ring);
    slpi_free(tables);
}
