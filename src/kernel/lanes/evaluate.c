/* The vector loops of a sweep; see sweep.h. */
#include <string.h>

#include "kernel/lanes/lanes.h"

#define REGISTER_WORDS (BLOCK * LANES)

static size_t reverse_below(size_t x, size_t count)
{
    return n_revbin(x, slpi_bit_length(count) - 1);
}

/* The transform of term * y^position in a node, where it takes at most one product for two rows. */
static void transform_term(ulong *rows, lanes term, size_t position, size_t size, size_t node,
                           const slpi_transform *transform)
{
    const lanes_field field = lanes_field_of(&transform->prime);
    lanes_store(rows, term);
    for (size_t half = size / 2, parts = 1; half > 0; half /= 2, parts *= 2) {
        for (size_t i = 0; i < parts; i++) {
            ulong *low = rows + 2 * i * half * LANES;
            lanes value = lanes_load(low);
            if ((position & half) != 0) {
                value = lanes_scale(value, lanes_spread(transform->roots[node * parts + i]), field);
                lanes_store(low, value);
                value = lanes_sub(lanes_broadcast(0), value, field);
            }
            lanes_store(low + half * LANES, value);
        }
    }
}

/* An input's terms are side by side. */
static void evaluate_inputs(ulong *inputs, const slpi_sweep *sweep, size_t chunk)
{
    const slpi_circuit *circuit = sweep->circuit;
    const lanes_field field = lanes_field_of(&sweep->transform->prime);
    const size_t size = sweep->chunk_size, chunks = sweep->rows / size;
    const size_t turn = reverse_below(chunk, chunks);
    const unsigned shift = slpi_bit_length(size) - 1;
    for (size_t i = 0; i < circuit->term_count; i++) {
        const slpi_input_term *own = &circuit->terms[i];
        const bool is_first = i == 0 || own[-1].input != own->input,
                   is_last = i + 1 == circuit->term_count || own[1].input != own->input;
        const ulong position = sweep->positions[own->monomial];
        const lanes term = lanes_scale(
            lanes_from_words(sweep->term_lanes + i * LANES, field),
            lanes_spread(sweep->turns[((position >> shift) * turn) & (chunks - 1)]), field);
        ulong *rows = inputs + own->input * size * LANES,
              *row = rows + (position & (size - 1)) * LANES;
        if (is_first && is_last) {
            transform_term(rows, term, position, size, chunk, sweep->transform);
            continue;
        }
        if (is_first)
            memset(rows, 0, size * LANES * sizeof *rows);
        lanes_store(row, lanes_add(lanes_tighten(lanes_load(row), field), term));
        if (is_last)
            lanes_forward(rows, size, chunk, sweep->transform);
    }
}

static inline const slpi_operands *add_products(lanes_sum sums[BLOCK], const slpi_operands *product,
                                                size_t count, const ulong *registers,
                                                lanes_field field)
{
    for (const slpi_operands *end = product + count; product < end; product++) {
        const ulong *left = registers + product->left * REGISTER_WORDS;
        const ulong *right = registers + product->right * REGISTER_WORDS;
#pragma GCC unroll 8
        for (size_t i = 0; i < BLOCK; i++)
            sums[i] = sum_add(sums[i], lanes_load(left + i * LANES), lanes_load(right + i * LANES),
                              field);
    }
    return product;
}

/* Montgomery's trick, here and in invert_register: one inversion of the product of them all. Values
 * carry a factor of the unit, which their inverses get too. The products form a tree, with the
 * words for leaves, so that few wait for each other. */
static bool invert_words(ulong words[LANES], const slpi_transform *transform)
{
    const slpi_prime *prime = &transform->prime;
    ulong products[2 * LANES], inverses[2 * LANES];
    memcpy(products + LANES, words, LANES * sizeof *words);
    for (size_t i = LANES - 1; i > 0; i--)
        products[i] = slpi_prime_product(products[2 * i], products[2 * i + 1], prime);
    if (products[1] == 0)
        return false;
    /* The factors of 2^-64 on the way down undo those on the way up. */
    inverses[1] = slpi_prime_inverse(products[1], 2 * UNIT_BITS, prime);
    for (size_t i = 2; i < 2 * LANES; i++)
        inverses[i] = slpi_prime_product(inverses[i / 2], products[i ^ 1], prime);
    memcpy(words, inverses + LANES, LANES * sizeof *words);
    return true;
}

static bool invert_register(ulong *target, const ulong *source, const slpi_transform *transform)
{
    const lanes_field field = lanes_field_of(&transform->prime);
    lanes products[BLOCK];
    products[0] = lanes_load(source);
    for (size_t i = 1; i < BLOCK; i++)
        products[i] = lanes_mul(products[i - 1], lanes_load(source + i * LANES), field);
    ulong words[LANES];
    lanes_to_words(words, products[BLOCK - 1], field);
    if (!invert_words(words, transform))
        return false;
    lanes inverse = lanes_from_words(words, field);
    for (size_t i = BLOCK - 1; i > 0; i--) {
        const lanes factor = lanes_load(source + i * LANES);
        lanes_store(target + i * LANES, lanes_mul(inverse, products[i - 1], field));
        inverse = lanes_mul(inverse, factor, field);
    }
    lanes_store(target, inverse);
    return true;
}

static bool run_gates(ulong *registers, const slpi_circuit *circuit,
                      const slpi_transform *transform)
{
    const slpi_prime *prime = &transform->prime;
    const lanes_field field = lanes_field_of(prime);
    const slpi_operands *product = circuit->products;
    const slpi_gate *gate = circuit->gates;
    for (size_t left = circuit->gate_count; left > 0; left--, gate++) {
        if (slpi_gate_inverts(*gate)) {
            if (!invert_register(registers + gate->target * REGISTER_WORDS,
                                 registers + product++->left * REGISTER_WORDS, transform))
                return false;
            continue;
        }
        lanes_sum sums[BLOCK];
#pragma GCC unroll 8
        for (size_t i = 0; i < BLOCK; i++)
            sums[i] = sum_zero(field);
        if (gate->subtracted > 0) {
            product = add_products(sums, product, gate->subtracted, registers, field);
#pragma GCC unroll 8
            for (size_t i = 0; i < BLOCK; i++)
                sums[i] = sum_negate(sums[i], gate->subtracted, prime);
        }
        product = add_products(sums, product, gate->added, registers, field);
        ulong *target = registers + gate->target * REGISTER_WORDS;
#pragma GCC unroll 8
        for (size_t i = 0; i < BLOCK; i++)
            lanes_store(target + i * LANES, sum_reduce(sums[i], field));
    }
    return true;
}

static void load_constants(ulong *registers, const slpi_sweep *sweep)
{
    const slpi_transform *transform = sweep->transform;
    const lanes_field field = lanes_field_of(&transform->prime);
    for (size_t i = 0; i < sweep->circuit->constant_count; i++) {
        ulong words[LANES];
        lanes_store(words, lanes_broadcast(nmod_mul(sweep->circuit->constants[i], transform->unit,
                                                    transform->prime.mod)));
        for (size_t j = 0; j < BLOCK; j++)
            lanes_store(registers + i * REGISTER_WORDS + j * LANES, lanes_from_words(words, field));
    }
}

bool lanes_evaluate_chunk(const slpi_sweep *sweep, size_t chunk, ulong *scratch)
{
    const slpi_circuit *circuit = sweep->circuit;
    const lanes_field field = lanes_field_of(&sweep->transform->prime);
    const size_t chunk_words = sweep->chunk_size * LANES;
    ulong *inputs = scratch, *registers = scratch + circuit->input_count * chunk_words;
    evaluate_inputs(inputs, sweep, chunk);
    load_constants(registers + circuit->input_count * REGISTER_WORDS, sweep);
    for (size_t offset = 0; offset < chunk_words; offset += REGISTER_WORDS) {
        for (size_t i = 0; i < circuit->input_count; i++)
            for (size_t j = 0; j < REGISTER_WORDS; j += LANES)
                lanes_store(
                    registers + i * REGISTER_WORDS + j,
                    lanes_tighten(lanes_load(inputs + i * chunk_words + offset + j), field));
        if (!run_gates(registers, circuit, sweep->transform))
            return false;
        for (size_t i = 0; i < circuit->output_count; i++)
            memcpy(sweep->planes + i * sweep->rows * LANES + chunk * chunk_words + offset,
                   registers + circuit->outputs[i] * REGISTER_WORDS,
                   REGISTER_WORDS * sizeof *registers);
    }
    return true;
}

/* twist^power in each lane, times the unit. */
static lanes twist_power(const slpi_sweep *sweep, size_t power, lanes_field field)
{
    const nmod_t mod = sweep->transform->prime.mod;
    ulong words[LANES];
    for (size_t l = 0; l < LANES; l++)
        words[l] = nmod_mul(nmod_pow_ui(sweep->twist[l], power, mod), sweep->transform->unit, mod);
    return lanes_from_words(words, field);
}

static void separate_lanes(const slpi_sweep *sweep, size_t first, size_t end)
{
    const lanes_field field = lanes_field_of(&sweep->transform->prime);
    const size_t outputs = sweep->circuit->output_count, rows = sweep->rows;
    const lanes step = twist_power(sweep, 1, field);
    lanes twist = twist_power(sweep, first, field);
    lanes matrix[LANES];
    for (size_t l = 0; l < LANES; l++)
        matrix[l] = lanes_from_words(sweep->matrix[l], field);

    for (size_t row = first; row < end; row++) {
        for (size_t output = 0; output < outputs; output++) {
            ulong *words = sweep->planes + (output * rows + row) * LANES;
            lanes_store(words, lanes_mul(lanes_load(words), twist, field));
        }
        twist = lanes_mul(twist, step, field);
    }
    for (size_t row = first; row < end; row++) {
        for (size_t output = 0; output < outputs; output++) {
            ulong *words = sweep->planes + (output * rows + row) * LANES;
            lanes_sum sum = sum_zero(field);
            for (size_t l = 0; l < LANES; l++)
                sum = sum_add(sum, lanes_broadcast(words[l]), matrix[l], field);
            lanes_to_words(words, sum_reduce(sum, field), field);
        }
    }
    for (size_t t = 0; t < LANES; t++) {
        for (size_t output = 0; output < outputs; output++) {
            const ulong *from = sweep->planes + output * rows * LANES + t;
            ulong *to = sweep->cells + t * rows * outputs + output;
            for (size_t row = first; row < end; row++)
                to[row * outputs] = from[row * LANES];
        }
    }
}

void lanes_finish_rows(const slpi_sweep *sweep, size_t first, size_t end)
{
    const size_t rows = sweep->rows;
    for (size_t output = 0; output < sweep->circuit->output_count; output++)
        lanes_inverse_pass(sweep->planes + output * rows * LANES, rows, 0, first, end,
                           sweep->transform);
    for (size_t quarter = 0; quarter < rows; quarter += rows / 4)
        separate_lanes(sweep, quarter + first, quarter + end);
}
