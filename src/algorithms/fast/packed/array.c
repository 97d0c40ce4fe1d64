/* Adding up products in a dense array. */
#include "algorithms/fast/packed/array.h"

#include <string.h>

/* Groups of half this size already make the array the better way. */
#define SAMPLED_TERMS ((size_t)128)

/* Terms of a factor that go through the other together; more would not stay in registers. */
#define DENSE_ROWS ((size_t)4)

/* Products that it takes to repay starting a scan of the entries. */
#define DENSE_SLACK ((size_t)64)

typedef struct {
    ulong prefix;
    const ulong *terms; /* they end where the next group's start */
} group;

typedef struct slpi_groups_of {
    group *groups;
    size_t count;
} groups_of;

/* A group of a short factor, with the next one of the long factor that it has to meet. */
typedef struct slpi_group_pair {
    ulong prefix; /* of their product */
    const group *few, *many, *end;
    slong factor;
} group_pair;

static bool is_narrow(const slpi_packed *value)
{
    return slpi_term_words(value->shape) == 2;
}

double slpi_mean_group_size(const slpi_packed *value, size_t low_bits)
{
    if (value->shape.key > 1 || value->largest >= SLPI_ONE_WORD_BOUND)
        return 0;
    /* A stretch from the middle, where the groups are as those that most products come from. */
    const size_t count = FLINT_MIN(value->length, SAMPLED_TERMS),
                 first = (value->length - count) / 2;
    size_t groups = 1;
    for (size_t i = first + 1; i < first + count; i++)
        groups += (*slpi_packed_term(value, i) ^ *slpi_packed_term(value, i - 1)) >> low_bits != 0;
    return (double)FLINT_MAX(count, 1) / (double)groups;
}

static groups_of find_groups(const slpi_packed *value, size_t low_bits)
{
    const ulong *terms = value->terms;
    size_t count = 0;
    for (size_t i = 0; i < value->length; i++)
        count += i == 0 || (terms[2 * i] ^ terms[2 * i - 2]) >> low_bits != 0;
    groups_of result = {slpi_allocate(count + 1, sizeof(group)), 0};
    for (size_t i = 0; i < value->length; i++) {
        result.groups[result.count] = (group){terms[2 * i] >> low_bits, terms + 2 * i};
        result.count += i == 0 || (terms[2 * i] ^ terms[2 * i - 2]) >> low_bits != 0;
    }
    result.groups[count] = (group){0, terms + 2 * value->length};
    return result;
}

bool slpi_grouped_sum_init(slpi_grouped_sum *grouped, const slpi_packed_sum *sum, size_t low_bits)
{
    for (const slpi_packed_product *next = sum->products; next < sum->products + sum->count; next++)
        if (!is_narrow(next->few) || !is_narrow(next->many) ||
            fabs((double)next->factor) * fmax(next->few->largest, next->many->largest) >=
                SLPI_ONE_WORD_BOUND)
            return false;
    *grouped =
        (slpi_grouped_sum){sum, low_bits, slpi_allocate(2 * sum->count, sizeof(groups_of)), 0, 0};
    for (size_t i = 0; i < sum->count; i++) {
        groups_of *factors = grouped->factors + 2 * i;
        factors[0] = find_groups(sum->products[i].few, low_bits);
        factors[1] = find_groups(sum->products[i].many, low_bits);
        grouped->short_groups += factors[0].count;
        grouped->group_pairs += (double)factors[0].count * (double)factors[1].count;
    }
    return true;
}

void slpi_grouped_sum_clear(slpi_grouped_sum *grouped)
{
    for (size_t i = 0; i < 2 * grouped->sum->count; i++)
        slpi_free(grouped->factors[i].groups);
    slpi_free(grouped->factors);
}

void slpi_accumulator_clear(slpi_accumulator *accumulator)
{
    slpi_free(accumulator->sums);
    slpi_free(accumulator->used);
    slpi_free(accumulator->heap);
    *accumulator = (slpi_accumulator){0};
}

static void make_room(slpi_accumulator *accumulator, const slpi_grouped_sum *grouped)
{
    const size_t words = grouped->sum->shape.coefficient << FLINT_MAX(grouped->low_bits, 3);
    if (words > accumulator->words) {
        slpi_accumulator_clear(accumulator);
        accumulator->words = words;
        accumulator->sums =
            memset(slpi_allocate_large(words, sizeof(ulong)), 0, words * sizeof(ulong));
        accumulator->used = slpi_allocate_zeroed(words / 64 + 1, sizeof(ulong));
    }
    accumulator->heap = slpi_reserve(accumulator->heap, &accumulator->heap_capacity,
                                     grouped->short_groups, sizeof(group_pair));
}

static void sift_down(group_pair *heap, size_t count, size_t place)
{
    const group_pair moved = heap[place];
    for (size_t child = 2 * place + 1; child < count; place = child, child = 2 * place + 1) {
        child += child + 1 < count && heap[child + 1].prefix > heap[child].prefix;
        if (heap[child].prefix <= moved.prefix)
            break;
        heap[place] = heap[child];
    }
    heap[place] = moved;
}

/* The first group whose prefix, plus `shift`, is below `limit`. */
static const group *first_below(groups_of factor, ulong shift, ulong limit)
{
    const group *first = factor.groups;
    for (size_t left = factor.count; left > 0; left /= 2)
        first += first[left / 2].prefix + shift < limit ? 0 : left - left / 2;
    return first;
}

static size_t fill_heap(group_pair *heap, slpi_key_range range, const slpi_grouped_sum *grouped)
{
    const size_t bits = grouped->low_bits;
    size_t count = 0;
    for (size_t i = 0; i < grouped->sum->count; i++) {
        const groups_of few = grouped->factors[2 * i], many = grouped->factors[2 * i + 1];
        for (const group *own = few.groups; own < few.groups + few.count; own++) {
            const group *first = range.high == NULL
                                     ? many.groups
                                     : first_below(many, own->prefix, *range.high >> bits);
            const group *end =
                first_below(many, own->prefix, range.low == NULL ? 0 : *range.low >> bits);
            if (first < end)
                heap[count++] = (group_pair){own->prefix + first->prefix, own, first, end,
                                             (slong)grouped->sum->products[i].factor};
        }
    }
    for (size_t i = count / 2; i-- > 0;)
        sift_down(heap, count, i);
    return count;
}

/* The entries that a group of the result may have touched. */
typedef struct {
    size_t lowest, highest, products;
    size_t unmarked_first, unmarked_end; /* those that had more products than their number */
} extent;

SLPI_FOR_ANY_SHAPE void add_to_entry(ulong *sums, size_t index, slong a, slong b, slpi_shape shape)
{
    const slpi_shape bare = {0, shape.coefficient};
    ulong *entry = sums + index * shape.coefficient;
    if (shape.coefficient == 1)
        *entry += (ulong)a * (ulong)b;
    else
        slpi_term_set_coefficient(
            entry, slpi_term_coefficient(entry, bare) + (slpi_signed_wide)a * b, bare);
}

/* What a term of the outer group is multiplied by. */
typedef struct {
    const group *own;
    ulong base; /* of the result's group */
    slong factor;
} inner_group;

/* Adds so many terms, `gap` words apart from `outer` on, each times all of the inner group. `used`
 * may be NULL. */
SLPI_FOR_ANY_SHAPE void add_rows(ulong *restrict sums, ulong *restrict used, const ulong *outer,
                                 size_t rows, size_t gap, inner_group inner, slpi_shape shape)
{
    ulong offsets[DENSE_ROWS];
    slong coefficients[DENSE_ROWS];
    for (size_t i = 0; i < rows; i++) {
        offsets[i] = outer[gap * i] - inner.base;
        coefficients[i] = (slong)outer[gap * i + 1] * inner.factor;
    }
    for (const ulong *b = inner.own[0].terms, *end = inner.own[1].terms; b < end; b += 2) {
        for (size_t i = 0; i < rows; i++) {
            const size_t index = offsets[i] + b[0];
            add_to_entry(sums, index, coefficients[i], (slong)b[1], shape);
            if (used != NULL)
                used[index / 64] |= UWORD(1) << index % 64;
        }
    }
}

SLPI_FOR_ANY_SHAPE void add_products(extent *touched, const slpi_accumulator *accumulator,
                                     const group_pair *pair, size_t low_bits, slpi_shape shape)
{
    const bool is_swapped =
        pair->few[1].terms - pair->few->terms > pair->many[1].terms - pair->many->terms;
    const group *outer = is_swapped ? pair->many : pair->few,
                *inner = is_swapped ? pair->few : pair->many;
    const ulong base = pair->prefix << low_bits, *a = outer->terms, *end = outer[1].terms;
    touched->highest = FLINT_MAX(touched->highest, a[0] + inner->terms[0] - base);
    touched->lowest = FLINT_MIN(touched->lowest, end[-2] + inner[1].terms[-2] - base);
    touched->products += (size_t)((end - a) * (inner[1].terms - inner->terms)) / 4;
    const inner_group by = {inner, base, pair->factor};
    if (touched->products <= touched->highest - touched->lowest + DENSE_SLACK) {
        for (; a < end; a += 2)
            add_rows(accumulator->sums, accumulator->used, a, 1, 0, by, shape);
        return;
    }
    touched->unmarked_first = touched->lowest;
    touched->unmarked_end = touched->highest + 1;
    /* Rows that are far apart seldom wait for each other's sums. */
    const size_t gap = (size_t)(end - a) / (2 * DENSE_ROWS) * 2;
    for (size_t i = 0; i < gap; i += 2)
        add_rows(accumulator->sums, NULL, a + i, DENSE_ROWS, gap, by, shape);
    for (a += DENSE_ROWS * gap; a < end; a += 2)
        add_rows(accumulator->sums, NULL, a, 1, 0, by, shape);
}

SLPI_FOR_ANY_SHAPE void mark_entries(const slpi_accumulator *accumulator, extent touched,
                                     slpi_shape shape)
{
    for (size_t first = touched.unmarked_first / 8 * 8; first < touched.unmarked_end; first += 8) {
        ulong any = 0;
        for (size_t i = 0; i < 8 * shape.coefficient; i++)
            any |= accumulator->sums[first * shape.coefficient + i];
        accumulator->used[first / 64] |= (ulong)(any != 0 ? 0xFF : 0) << first % 64;
    }
}

SLPI_FOR_ANY_SHAPE ulong *read_off(ulong *to, const slpi_accumulator *accumulator, extent touched,
                                   ulong base, slpi_shape shape)
{
    const slpi_shape bare = {0, shape.coefficient};
    ulong *restrict sums = accumulator->sums, *restrict used = accumulator->used;
    for (size_t word = touched.highest / 64 + 1; word-- > touched.lowest / 64;) {
        ulong bits = used[word];
        if (bits == 0)
            continue;
        used[word] = 0;
        do {
            const unsigned bit = slpi_bit_length(bits) - 1;
            bits ^= UWORD(1) << bit;
            ulong *entry = sums + (64 * word + bit) * shape.coefficient;
            const slpi_signed_wide sum = slpi_term_coefficient(entry, bare);
            slpi_term_set_coefficient(entry, 0, bare);
            to[0] = base + 64 * word + bit;
            slpi_term_set_coefficient(to, sum, shape);
            to += sum == 0 ? 0 : slpi_term_words(shape);
        } while (bits != 0);
    }
    return to;
}

SLPI_FOR_ANY_SHAPE size_t sum_groups(slpi_scratch *result, const slpi_accumulator *accumulator,
                                     size_t count, size_t low_bits, slpi_shape shape)
{
    group_pair *heap = accumulator->heap;
    size_t words = 0;
    while (count > 0) {
        const ulong prefix = heap->prefix;
        extent touched = {.lowest = SIZE_MAX};
        while (count > 0 && heap->prefix == prefix) {
            add_products(&touched, accumulator, heap, low_bits, shape);
            if (++heap->many == heap->end)
                *heap = heap[--count];
            else
                heap->prefix = heap->few->prefix + heap->many->prefix;
            sift_down(heap, count, 0);
        }
        mark_entries(accumulator, touched, shape);
        /* One more is written and taken back where the last is zero. */
        const size_t most = FLINT_MIN(touched.products, touched.highest - touched.lowest + 1) + 1;
        ulong *terms = slpi_scratch_extend(result, words, words + most * slpi_term_words(shape));
        words = (size_t)(read_off(terms + words, accumulator, touched, prefix << low_bits, shape) -
                         terms);
    }
    return words / slpi_term_words(shape);
}

size_t slpi_array_range(slpi_scratch *result, slpi_accumulator *accumulator, slpi_key_range range,
                        const slpi_grouped_sum *grouped)
{
    make_room(accumulator, grouped);
    const size_t count = fill_heap(accumulator->heap, range, grouped);
    if (grouped->sum->shape.coefficient == 1)
        return sum_groups(result, accumulator, count, grouped->low_bits, (slpi_shape){1, 1});
    return sum_groups(result, accumulator, count, grouped->low_bits, (slpi_shape){1, 2});
}
