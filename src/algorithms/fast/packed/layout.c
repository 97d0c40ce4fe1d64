/* Laying exponents out in keys, and moving them to another layout. */
#include "algorithms/fast/packed/layout.h"

/* So that a batch of terms stays in the first-level cache over all its moves. */
#define TERMS_PER_BATCH ((size_t)512)

/* Keys are laid out as the answer will be, unless closing the gaps saves a word. */
bool slpi_layout_init(slpi_layout *layout, const ulong *degrees, size_t variables)
{
    size_t bits = 0;
    ulong any = 1; /* a field has at least one bit */
    for (size_t i = 0; i < variables; i++) {
        any |= degrees[i];
        bits += slpi_bit_length(degrees[i]);
    }
    const size_t widest = slpi_bit_length(any);
    const size_t words = FLINT_MAX(1, (bits + 63) / 64);
    if (widest == 0 || widest >= 64 || words > SLPI_MOST_KEY_WORDS)
        return false;
    const size_t per_word = 64 / widest;
    const bool is_even = variables <= words * per_word;
    *layout = (slpi_layout){variables, words, widest, slpi_allocate(variables, sizeof(size_t)),
                            slpi_allocate(variables, sizeof(size_t))};
    for (size_t place = 0, next = 0; place < variables; place++) {
        const size_t i = variables - 1 - place;
        layout->starts[i] = is_even ? place / per_word * 64 + place % per_word * widest : next;
        layout->widths[i] = is_even ? widest : slpi_bit_length(degrees[i]);
        next += layout->widths[i];
    }
    return true;
}

void slpi_layout_clear(slpi_layout *layout)
{
    slpi_free(layout->starts);
    slpi_free(layout->widths);
}

void slpi_layout_add_power(ulong *key, const slpi_layout *layout, size_t variable, ulong exponent)
{
    slpi_wide carry = (slpi_wide)exponent << layout->starts[variable] % 64;
    for (size_t i = layout->starts[variable] / 64; carry != 0 && i < layout->words; i++) {
        carry += key[i];
        key[i] = (ulong)carry;
        carry >>= 64;
    }
}

size_t slpi_layout_low_bits(const slpi_layout *layout, size_t limit)
{
    size_t bits = 0;
    for (size_t i = layout->variables; i-- > 0 && layout->starts[i] + layout->widths[i] <= limit;)
        bits = layout->starts[i] + layout->widths[i];
    return bits;
}

static bool follows(slpi_field next, slpi_field start, size_t bits)
{
    return next.word == start.word && next.shift == start.shift + bits;
}

slpi_repacking slpi_layout_repacking(const slpi_layout *layout, const slpi_poly *target)
{
    slpi_repacking result = {
        slpi_allocate(layout->variables + layout->words, sizeof(struct slpi_move)), 0,
        target->words, false};
    for (size_t i = layout->variables; i-- > 0;) {
        for (size_t done = 0; done < layout->widths[i];) {
            const size_t start = layout->starts[i] + done;
            struct slpi_move move = {{start / 64, (unsigned)(start % 64)},
                                     slpi_poly_field(target, i),
                                     FLINT_MIN(layout->widths[i] - done, 64 - start % 64)};
            move.to.shift += (unsigned)done;
            done += move.bits;
            struct slpi_move *last = result.count == 0 ? NULL : &result.moves[result.count - 1];
            if (last != NULL && follows(move.from, last->from, last->bits) &&
                follows(move.to, last->to, last->bits))
                last->bits += move.bits;
            else
                result.moves[result.count++] = move;
        }
    }
    result.is_copy = layout->words == target->words;
    for (size_t k = 0; k < result.count; k++)
        result.is_copy &= follows(result.moves[k].to, result.moves[k].from, 0);
    return result;
}

SLPI_FOR_ANY_SHAPE void copy_keys(ulong *restrict exponents, const ulong *terms, size_t length,
                                  slpi_shape shape)
{
    for (size_t i = 0; i < length; i++)
        for (size_t j = 0; j < shape.key; j++)
            exponents[i * shape.key + j] = terms[i * slpi_term_words(shape) + j];
}

void slpi_repack(ulong *exponents, const slpi_packed *value, const slpi_repacking *repacking)
{
    const size_t stride = slpi_term_words(value->shape), words = repacking->words;
    if (repacking->is_copy) {
#define COPY(fixed) copy_keys(exponents, value->terms, value->length, fixed)
        SLPI_WITH_SHAPE(value->shape, COPY);
        return;
    }
    for (size_t first = 0; first < value->length; first += TERMS_PER_BATCH) {
        const size_t count = FLINT_MIN(TERMS_PER_BATCH, value->length - first);
        memset(exponents + first * words, 0, count * words * sizeof *exponents);
        for (size_t k = 0; k < repacking->count; k++) {
            const struct slpi_move move = repacking->moves[k];
            const ulong mask = slpi_low_mask(move.bits),
                        *from = value->terms + first * stride + move.from.word;
            ulong *to = exponents + first * words + move.to.word;
            for (size_t i = 0; i < count; i++)
                to[i * words] |= (from[i * stride] >> move.from.shift & mask) << move.to.shift;
        }
    }
}
