/* Adding up products by merging sorted streams. */
#include "algorithms/fast/packed/merge.h"

#include <string.h>

#include "algorithms/fast/packed/buckets.h"

/* Below this, merging from both ends does not repay its set-up. */
#define LEAST_TWO_ENDED_STEPS ((size_t)4)

/* Buckets cost about as much as three levels of merging. */
#define LEAST_SORTED_PIECES ((size_t)24)

/* What is left of one. */
typedef struct slpi_stream {
    const ulong *terms, *shift;
    size_t length, coefficient_words;
    slpi_signed_wide factor;
} slpi_stream;

/* A stream's part of the range, and how many terms the pieces before it have. */
typedef struct slpi_piece {
    const slpi_stream *stream;
    const ulong *terms;
    size_t start;
} slpi_piece;

void slpi_merger_start(slpi_merger *merger, const slpi_packed_sum *sum)
{
    size_t count = 0;
    for (size_t i = 0; i < sum->count; i++)
        count += sum->products[i].few->length;
    merger->streams =
        slpi_reserve(merger->streams, &merger->stream_capacity, count, sizeof(slpi_stream));
    merger->pieces =
        slpi_reserve(merger->pieces, &merger->piece_capacity, count + 1, sizeof(slpi_piece));
    merger->count = merger->crowded = merger->ranges = 0;
    merger->reached = NULL;
    for (size_t i = 0; i < sum->count; i++) {
        const slpi_packed *few = sum->products[i].few, *many = sum->products[i].many;
        for (size_t j = 0; j < few->length; j++) {
            const ulong *term = slpi_packed_term(few, j);
            merger->streams[merger->count++] =
                (slpi_stream){many->terms, term, many->length, many->shape.coefficient,
                              sum->products[i].factor * slpi_term_coefficient(term, few->shape)};
        }
    }
}

void slpi_merger_clear(slpi_merger *merger)
{
    slpi_free(merger->streams);
    slpi_free(merger->pieces);
    slpi_scratch_clear(&merger->spare);
    slpi_scratch_clear(&merger->counts);
}

SLPI_FOR_ANY_SHAPE bool is_below(const slpi_stream *stream, size_t index, const ulong *limit,
                                 size_t words)
{
    ulong key[SLPI_MOST_KEY_WORDS] = {0};
    slpi_key_add(key, stream->terms + index * (words + stream->coefficient_words), stream->shift,
                 words);
    return slpi_key_below(key, limit, words);
}

/* Moves the stream past its keys that are at least `limit`, and returns how many there were. */
SLPI_FOR_ANY_SHAPE size_t advance(slpi_stream *stream, const ulong *limit, size_t words)
{
    size_t passed = limit == NULL ? stream->length : 0, step = 1;
    for (; limit != NULL && passed + step <= stream->length &&
           !is_below(stream, passed + step - 1, limit, words);
         step *= 4)
        passed += step;
    for (step /= 2; limit != NULL && step > 0; step /= 2)
        if (passed + step <= stream->length)
            passed += is_below(stream, passed + step - 1, limit, words) ? 0 : step;
    stream->terms += passed * (words + stream->coefficient_words);
    stream->length -= passed;
    return passed;
}

/* Returns how many pieces there are. One more entry holds their total. */
SLPI_FOR_ANY_SHAPE size_t cut_pieces(slpi_merger *merger, slpi_key_range range, slpi_shape shape)
{
    size_t count = 0, total = 0;
    for (slpi_stream *stream = merger->streams; stream < merger->streams + merger->count;
         stream++) {
        if (range.high != merger->reached)
            advance(stream, range.high, shape.key);
        merger->pieces[count] = (slpi_piece){stream, stream->terms, total};
        const size_t length = advance(stream, range.low, shape.key);
        count += length > 0;
        total += length;
    }
    merger->pieces[count].start = total;
    merger->reached = range.low;
    return count;
}

SLPI_FOR_ANY_SHAPE void copy_scaled(ulong *restrict to, const slpi_piece *piece, slpi_shape from,
                                    slpi_shape shape)
{
    const slpi_signed_wide factor = piece->stream->factor;
    const ulong *restrict term = piece->terms, *restrict shift = piece->stream->shift;
    const size_t length = piece[1].start - piece->start;
    /* The next range will search about as far again, and then read that. */
    const size_t ahead = FLINT_MIN(length, piece->stream->length) * slpi_term_words(from);
    for (size_t left = length; left > 0; left--) {
        __builtin_prefetch(term + ahead, 0, 2);
        slpi_key_add(to, term, shift, shape.key);
        if (shape.coefficient == 1)
            to[shape.key] = (ulong)factor * term[shape.key];
        else
            slpi_term_set_coefficient(to, factor * slpi_term_coefficient(term, from), shape);
        term += slpi_term_words(from);
        to += slpi_term_words(shape);
    }
}

SLPI_FOR_ANY_SHAPE void load_piece(ulong *to, const slpi_piece *piece, slpi_shape shape)
{
    if (piece->stream->coefficient_words == 1)
        copy_scaled(to, piece, (slpi_shape){shape.key, 1}, shape);
    else
        copy_scaled(to, piece, (slpi_shape){shape.key, 2}, shape);
}

static void load_any_piece(ulong *to, const slpi_piece *piece, slpi_shape shape)
{
#define LOAD(fixed) load_piece(to, piece, fixed)
    SLPI_WITH_SHAPE(shape, LOAD);
}

/* One end of a merge. */
typedef struct {
    const ulong *a, *b;
    ulong *restrict to;
} cursor;

#ifdef __x86_64__
/* take_term for a key and a coefficient of one word each, in two thirds of the instructions. A
 * compiler would make branches of these moves. */
SLPI_FOR_ANY_SHAPE void take_short_term(cursor *at, slong direction)
{
    ulong key = at->a[0], a_part = at->a[1], b_part = at->b[1];
    const ulong other = at->b[0];
    const ulong *a = at->a, *b = at->b;
#define TAKE(a_waits, b_waits, a_goes, b_goes)                                                     \
    __asm__("cmp %[other], %[key]; cmov" a_waits " %[other], %[key];"                              \
            "cmov" a_waits " %[zero], %[a_part]; cmov" b_waits " %[zero], %[b_part];"              \
            "cmov" a_goes " %[a_next], %[a]; cmov" b_goes " %[b_next], %[b]"                       \
            : [key] "+&r"(key), [a_part] "+&r"(a_part), [b_part] "+&r"(b_part), [a] "+&r"(a),      \
              [b] "+&r"(b)                                                                         \
            : [other] "r"(other), [zero] "rm"(UWORD(0)), [a_next] "r"(a + 2 * direction),          \
              [b_next] "r"(b + 2 * direction)                                                      \
            : "cc")
    if (direction > 0)
        TAKE("b", "a", "ae", "be");
    else
        TAKE("a", "b", "be", "ae");
    at->to[0] = key;
    at->to[1] = a_part + b_part;
    *at = (cursor){a, b, at->to + 2 * direction};
}
#endif

/* Takes the next term from the top, or with `direction` -1 from the bottom. Masks stand for
 * branches, which the processor could not predict. */
SLPI_FOR_ANY_SHAPE void take_term(cursor *at, slong direction, slpi_shape shape)
{
#ifdef __x86_64__
    if (slpi_term_words(shape) == 2) {
        take_short_term(at, direction);
        return;
    }
#endif
    const ulong a_is_lower = 0 - (ulong)slpi_key_below(at->a, at->b, shape.key);
    const ulong b_is_lower = 0 - (ulong)slpi_key_below(at->b, at->a, shape.key);
    const ulong a_waits = direction > 0 ? a_is_lower : b_is_lower;
    const ulong b_waits = direction > 0 ? b_is_lower : a_is_lower;
    if (shape.coefficient == 1)
        at->to[shape.key] = (at->a[shape.key] & ~a_waits) + (at->b[shape.key] & ~b_waits);
    else
        slpi_term_set_coefficient(at->to,
                                  (slpi_term_coefficient(at->a, shape) & ~(slong)a_waits) +
                                      (slpi_term_coefficient(at->b, shape) & ~(slong)b_waits),
                                  shape);
    for (size_t i = 0; i < shape.key; i++)
        at->to[i] = at->a[i] ^ ((at->a[i] ^ at->b[i]) & a_waits);
    const slong bytes = direction * (slong)(slpi_term_words(shape) * sizeof(ulong));
    at->a = (const void *)((const char *)at->a + (bytes & ~(slong)a_waits));
    at->b = (const void *)((const char *)at->b + (bytes & ~(slong)b_waits));
    at->to = (void *)((char *)at->to + bytes);
}

/* The words from `first` to the end of the term at `last`. */
SLPI_FOR_ANY_SHAPE size_t words_left(const ulong *first, const ulong *last, slpi_shape shape)
{
    return (size_t)(last + slpi_term_words(shape) - first);
}

static ulong *append(ulong *to, const ulong *from, size_t words)
{
    if (to != from)
        memmove(to, from, words * sizeof *to);
    return to + words;
}

/* Each step waits for the one before, so the two ends are merged side by side. Like terms are
 * added, but zeros stay. Neither list is empty. */
SLPI_FOR_ANY_SHAPE size_t merge_two(cursor top, size_t a_length, size_t b_length, slpi_shape shape)
{
    const size_t stride = slpi_term_words(shape);
    ulong *const start = top.to, *const last = start + (a_length + b_length - 1) * stride;
    cursor bottom = {top.a + (a_length - 1) * stride, top.b + (b_length - 1) * stride, last};
    while (top.a <= bottom.a && top.b <= bottom.b && !slpi_key_below(top.b, bottom.a, shape.key) &&
           !slpi_key_below(top.a, bottom.b, shape.key)) {
        const size_t steps =
            FLINT_MIN(words_left(top.a, bottom.a, shape), words_left(top.b, bottom.b, shape)) /
            stride / 2;
        if (steps < LEAST_TWO_ENDED_STEPS)
            break;
        for (const ulong *end = top.to + steps * stride; top.to < end;) {
            take_term(&top, 1, shape);
            take_term(&bottom, -1, shape);
        }
    }
    const bool is_a_first =
        top.a <= bottom.a && top.b <= bottom.b && slpi_key_below(top.b, bottom.a, shape.key);
    const bool is_b_first =
        top.a <= bottom.a && top.b <= bottom.b && slpi_key_below(top.a, bottom.b, shape.key);
    while (!is_a_first && !is_b_first && top.a <= bottom.a && top.b <= bottom.b)
        take_term(&top, 1, shape);
    if (is_a_first)
        top.to = append(top.to, top.a, words_left(top.a, bottom.a, shape));
    top.to = append(top.to, top.b, words_left(top.b, bottom.b, shape));
    if (!is_a_first)
        top.to = append(top.to, top.a, words_left(top.a, bottom.a, shape));
    return (size_t)(append(top.to, bottom.to + stride, (size_t)(last - bottom.to)) - start) /
           stride;
}

/* The first piece of the second half, by number of terms. */
static size_t halve(const slpi_piece *pieces, size_t count)
{
    const size_t middle = pieces[0].start + pieces[count].start;
    size_t low = 1, high = count - 1;
    while (low < high) {
        const size_t next = (low + high) / 2;
        if (pieces[next].start + pieces[next + 1].start < middle)
            low = next + 1;
        else
            high = next;
    }
    return low;
}

/* Into `result` at the first piece's start, using the same stretch of `spare`. */
static size_t merge_pieces(ulong *result, ulong *spare, const slpi_piece *pieces, size_t count,
                           slpi_shape shape)
{
    const size_t stride = slpi_term_words(shape), start = pieces->start * stride;
    if (count == 1) {
        load_any_piece(result + start, pieces, shape);
        return pieces[1].start - pieces->start;
    }
    const size_t half = halve(pieces, count);
    const size_t a_length = merge_pieces(spare, result, pieces, half, shape);
    const size_t b_length = merge_pieces(spare, result, pieces + half, count - half, shape);
    const cursor top = {spare + start, spare + pieces[half].start * stride, result + start};
#define MERGE(fixed) return merge_two(top, a_length, b_length, fixed)
    SLPI_WITH_SHAPE(shape, MERGE);
}

static bool comes_before(const slpi_piece *a, const slpi_piece *b, size_t words)
{
    assert(words >= 1 && words <= SLPI_MOST_KEY_WORDS);
    ulong last[SLPI_MOST_KEY_WORDS], first[SLPI_MOST_KEY_WORDS];
    slpi_key_add(last,
                 a->terms + (a[1].start - a->start - 1) * (words + a->stream->coefficient_words),
                 a->stream->shift, words);
    slpi_key_add(first, b->terms, b->stream->shift, words);
    return slpi_key_below(first, last, words);
}

/* If the pieces follow each other, forwards or backwards, and make no zeros, this only copies them.
 */
static bool join_pieces(ulong *result, const slpi_piece *pieces, size_t count, slpi_shape shape)
{
    const bool is_forward = count == 1 || comes_before(&pieces[0], &pieces[1], shape.key);
    for (size_t i = 0; i < count; i++)
        if (pieces[i].stream->factor == 0 ||
            (i > 0 && !comes_before(&pieces[i - is_forward], &pieces[i - !is_forward], shape.key)))
            return false;
    for (size_t i = 0; i < count; i++) {
        const size_t start =
            is_forward ? pieces[i].start : pieces[count].start - pieces[i + 1].start;
        load_any_piece(result + start * slpi_term_words(shape), &pieces[i], shape);
    }
    return true;
}

SLPI_FOR_ANY_SHAPE size_t drop_zeros(ulong *terms, size_t length, slpi_shape shape)
{
    const size_t stride = slpi_term_words(shape);
    size_t kept = 0;
    while (kept < length && slpi_term_coefficient(terms + kept * stride, shape) != 0)
        kept++;
    for (size_t i = kept; i < length; i++) {
        for (size_t j = 0; j < stride; j++)
            terms[kept * stride + j] = terms[i * stride + j];
        kept += slpi_term_coefficient(terms + i * stride, shape) != 0;
    }
    return kept;
}

size_t slpi_merger_cut(slpi_merger *merger, slpi_key_range range, slpi_shape shape)
{
#define CUT(fixed) merger->piece_count = cut_pieces(merger, range, fixed)
    SLPI_WITH_SHAPE(shape, CUT);
    return merger->pieces[merger->piece_count].start;
}

/* 0 if the range is left to merging. The keys at the ends of a sum are the least even, so it is
 * tried again, but ever less often. */
static size_t sort_pieces(ulong *result, ulong *spare, slpi_merger *merger, slpi_shape shape)
{
    const slpi_piece *pieces = merger->pieces;
    const size_t count = merger->piece_count;
    if (count < LEAST_SORTED_PIECES || ++merger->ranges < 4 * merger->crowded * merger->crowded)
        return 0;
    for (size_t i = 0; i < count; i++)
        load_any_piece(spare + pieces[i].start * slpi_term_words(shape), &pieces[i], shape);
    const size_t length =
        slpi_sort_by_buckets(result, spare, pieces[count].start, &merger->counts, shape);
    merger->crowded += length == 0;
    return length;
}

size_t slpi_merge(ulong *result, slpi_merger *merger, slpi_shape shape)
{
    const size_t count = merger->piece_count, products = merger->pieces[count].start;
    if (count == 0 || join_pieces(result, merger->pieces, count, shape))
        return products;
    ulong *spare = slpi_scratch_reserve(&merger->spare,
                                        slpi_power_of_two_above(products * slpi_term_words(shape)));
    size_t length = sort_pieces(result, spare, merger, shape);
    if (length == 0)
        length = merge_pieces(result, spare, merger->pieces, count, shape);
#define DROP_ZEROS(fixed) return drop_zeros(result, length, fixed)
    SLPI_WITH_SHAPE(shape, DROP_ZEROS);
}
