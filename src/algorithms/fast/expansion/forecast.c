/* Estimating each step's terms, time and memory. */
#include "algorithms/fast/expansion/forecast.h"

#include "algorithms/fast/packed/array.h"
#include "base/costs.h"

/* A bound on the terms is often far too high, so only a step far beyond the memory is refused. */
#define BOUND_SLACK 16.0

/* The logarithms of the bounds in packed/terms.h. */
#define ONE_WORD_BITS 62
#define TWO_WORD_BITS 126

/* Past about so many limbs GMP multiplies by Toom's methods, in about the power 3/2. */
#define SCHOOLBOOK_LIMBS 64

/* In nanoseconds: about a hundred small steps. */
#define LEAST_GAIN 5e4

/* In more variables a polynomial fills too little of its box for a dense product to pay. */
#define MOST_DENSE_VARIABLES 2

void slpi_forecast_init(slpi_forecast *forecast, const slpi_plan *plan, const slpi_ring *ring,
                        size_t key_words, bool may_square)
{
    *forecast =
        (slpi_forecast){.plan = plan,
                        .ring = ring,
                        .key_words = key_words,
                        .may_square = may_square,
                        .extents = slpi_allocate_zeroed(plan->step_count, sizeof(slpi_extent)),
                        .dying_bytes = slpi_allocate_zeroed(plan->step_count, sizeof(double))};
}

void slpi_forecast_clear(slpi_forecast *forecast)
{
    slpi_free(forecast->extents);
    slpi_free(forecast->dying_bytes);
}

static double bits_of(const fmpq_t number)
{
    return (double)(fmpz_bits(fmpq_numref(number)) + fmpz_bits(fmpq_denref(number))) - 2;
}

/* Whether the number is no integer, and has no residue either. */
static bool is_fraction(const fmpq_t number, const slpi_forecast *forecast)
{
    return !fmpz_is_one(fmpq_denref(number)) && !slpi_ring_is_finite(forecast->ring);
}

static double reduced_bits(double bits, const slpi_ring *ring)
{
    return slpi_ring_is_finite(ring) ? fmin(bits, (double)fmpz_bits(ring->modulus)) : bits;
}

static double bytes_of(slpi_extent extent, const slpi_forecast *forecast)
{
    const double exponents = extent.is_packed ? 8 * (double)forecast->key_words
                                              : (double)forecast->plan->variables *
                                                    fmin(fmax(1, log2(extent.degree + 1) / 8), 1e6);
    return extent.terms * (8 + exponents + (extent.bits > ONE_WORD_BITS ? extent.bits / 8 : 0));
}

static slpi_extent literal_extent(const slpi_forecast *forecast, const slpi_step *step)
{
    const slpi_plan *plan = forecast->plan;
    const slpi_monomials *literals = &plan->literals;
    slpi_extent result = {.terms = step->literal_count + (step->kind == SLPI_STEP_GENERATOR),
                          .is_packed = forecast->key_words > 0};
    for (size_t i = step->first_literal; i < step->first_literal + step->literal_count; i++) {
        double degree = 0;
        for (size_t j = literals->starts[i]; j < literals->starts[i + 1]; j++)
            degree +=
                ldexp(literals->digits[j].value,
                      (int)(SLPI_DIGIT_BITS * (literals->digits[j].column / plan->variables)));
        result.degree = fmax(result.degree, degree);
        result.bits = fmax(result.bits, bits_of(plan->coefficients + i));
        result.is_packed = result.is_packed && !is_fraction(plan->coefficients + i, forecast);
    }
    return result;
}

/* FLINT's cost for a pair of terms, and for a term that it writes. */
static double pair_cost(double a_bits, double b_bits, const slpi_ring *ring)
{
    if (a_bits <= ONE_WORD_BITS && b_bits <= ONE_WORD_BITS)
        return SLPI_COST_FLINT_PAIR * (double)ring->degree;
    const double longer = 1 + fmax(a_bits, b_bits) / 64, shorter = 1 + fmin(a_bits, b_bits) / 64;
    return SLPI_COST_LONG_INTEGER / 2 +
           SLPI_COST_LIMB_PAIR * longer * fmin(shorter, sqrt(SCHOOLBOOK_LIMBS * shorter));
}

static double term_cost(double bits)
{
    return SLPI_COST_FLINT_TERM + (bits > ONE_WORD_BITS ? SLPI_COST_LONG_INTEGER + bits / 64 : 0);
}

static double dense_cost(double degree, double bits, const slpi_forecast *forecast)
{
    const size_t n = forecast->plan->variables;
    /* Over an extension FLINT has a dense product only in one. */
    if (n > (forecast->ring->degree > 1 ? 1 : MOST_DENSE_VARIABLES))
        return HUGE_VAL;
    return pow(degree + 1, (double)n) *
           (SLPI_COST_FLINT_TERM + SLPI_COST_DENSE_WORD * (bits + log2(degree + 1)) / 64);
}

static double flint_product_cost(slpi_extent a, slpi_extent b, const slpi_forecast *forecast)
{
    const double pairs = a.terms * b.terms, degree = a.degree + b.degree, bits = a.bits + b.bits;
    const bool is_quotient = fmax(a.divisor_terms, b.divisor_terms) > 1;
    const double room = is_quotient || fmin(a.terms, b.terms) > 1
                            ? slpi_binomial_bound((double)forecast->plan->variables, degree)
                            : pairs;
    /* A quotient may have any term below its numerator's degree. */
    const double dividing =
        is_quotient ? SLPI_COST_FLINT_PAIR * fmax(a.divisor_terms, b.divisor_terms) * room : 0;
    return SLPI_COST_FLINT_CALL + term_cost(bits) * fmin(pairs, room) + dividing +
           fmin(pairs * pair_cost(a.bits, b.bits, forecast->ring),
                dense_cost(degree, bits, forecast));
}

/* `group_pairs` is infinite if the array cannot be used. */
static double packed_cost(double pairs, double streams, double group_pairs, slpi_extent result,
                          const slpi_forecast *forecast)
{
    const size_t words = forecast->key_words + (result.bits > ONE_WORD_BITS ? 2 : 1);
    return SLPI_COST_PACKED_STEP + fmin(slpi_cost_of_merging(pairs, result.terms, streams, words),
                                        slpi_cost_of_array(pairs, group_pairs));
}

/* Other steps can be packed only after a packed one, so a small gain is no reason to leave. */
static bool stays_packed(double packed, double by_flint)
{
    return packed < 2 * by_flint + LEAST_GAIN;
}

static double group_pairs_of(slpi_extent a, slpi_extent b)
{
    return a.group_size > 0 && b.group_size > 0 ? a.terms * b.terms / (a.group_size * b.group_size)
                                                : HUGE_VAL;
}

static slpi_extent extent_of(const slpi_forecast *forecast, uint32_t step)
{
    return step == SLPI_NO_STEP ? (slpi_extent){.terms = 1, .group_size = 1, .is_packed = true}
                                : forecast->extents[step];
}

/* The exponent of the number of streams by which like terms shorten a sum. */
static double merging_exponent(const slpi_forecast *forecast)
{
    return forecast->streams_log > 0 ? fmin(forecast->merged_log / forecast->streams_log, 1) : 0;
}

static double flint_sum_cost(const slpi_forecast *forecast, const slpi_step *step)
{
    const slpi_product *products = slpi_step_products(forecast->plan, step);
    double cost =
        SLPI_COST_FLINT_CALL +
        step->literal_count * (SLPI_COST_FLINT_CALL + 10 * (double)forecast->plan->variables);
    for (size_t i = 0; i < step->product_count; i++) {
        const slpi_extent a = extent_of(forecast, products[i].left),
                          b = extent_of(forecast, products[i].right);
        cost += flint_product_cost(a, b, forecast) +
                SLPI_COST_FLINT_CALL * (a.is_packed * a.terms + b.is_packed * b.terms) / 2;
    }
    return cost;
}

static slpi_step_forecast forecast_sum(const slpi_forecast *forecast, const slpi_step *step)
{
    const slpi_product *products = slpi_step_products(forecast->plan, step);
    slpi_extent sum = literal_extent(forecast, step);
    slpi_step_forecast result = {.pairs = sum.terms, .streams = sum.terms};
    double group_pairs = sum.terms;
    for (size_t i = 0; i < step->product_count; i++) {
        const slpi_extent a = extent_of(forecast, products[i].left),
                          b = extent_of(forecast, products[i].right);
        result.pairs += a.terms * b.terms;
        group_pairs += group_pairs_of(a, b);
        sum.group_size = FLINT_MAX(sum.group_size, FLINT_MAX(a.group_size, b.group_size));
        result.streams += FLINT_MIN(a.terms, b.terms);
        const double bits =
            a.bits + b.bits + reduced_bits(bits_of(&products[i].coefficient), forecast->ring);
        sum.degree = FLINT_MAX(sum.degree, a.degree + b.degree);
        sum.bits = FLINT_MAX(sum.bits, bits);
        sum.divisor_terms =
            FLINT_MAX(sum.divisor_terms, FLINT_MAX(a.divisor_terms, b.divisor_terms));
        sum.is_packed = sum.is_packed && a.is_packed && b.is_packed &&
                        !is_fraction(&products[i].coefficient, forecast);
    }
    const double most_terms =
        fmin(result.pairs, slpi_binomial_bound((double)forecast->plan->variables, sum.degree));
    sum.terms = step->product_count == 0
                    ? most_terms
                    : fmin(most_terms,
                           result.pairs / pow(fmax(result.streams, 1), merging_exponent(forecast)));
    /* Like terms add up as a random walk does. */
    sum.bits += sum.terms > 0 ? log2(result.pairs / sum.terms) / 2 : 0;
    sum.is_packed = sum.is_packed && sum.bits < TWO_WORD_BITS;
    result.cost = sum.is_packed
                      ? packed_cost(result.pairs, result.streams,
                                    result.streams < SLPI_LEAST_ARRAY_STREAMS * step->product_count
                                        ? HUGE_VAL
                                        : group_pairs,
                                    sum, forecast)
                      : HUGE_VAL;
    if (!sum.is_packed || forecast->plan->variables <= MOST_DENSE_VARIABLES) {
        const double by_flint = flint_sum_cost(forecast, step);
        sum.is_packed = sum.is_packed && stays_packed(result.cost, by_flint);
        result.cost = sum.is_packed ? result.cost : by_flint;
    }
    sum.bits = reduced_bits(sum.bits, forecast->ring);
    result.extent = sum;
    sum.terms = most_terms;
    result.least_bytes = bytes_of(sum, forecast) / BOUND_SLACK;
    return result;
}

static slpi_step_forecast forecast_power(const slpi_forecast *forecast, const slpi_step *step)
{
    const slpi_extent base = extent_of(forecast, slpi_step_products(forecast->plan, step)->left);
    if (base.terms == 0)
        return (slpi_step_forecast){.cost = SLPI_COST_FLINT_CALL};
    const double exponent = fmin(slpi_to_double(&step->exponent), 1e300),
                 n = (double)forecast->plan->variables;
    slpi_extent power = {.degree = base.degree * exponent, .divisor_terms = base.divisor_terms};
    power.terms =
        fmin(slpi_binomial_bound(base.terms - 1, exponent), slpi_binomial_bound(n, power.degree));
    power.bits = reduced_bits((base.bits + log2(base.terms)) * exponent, forecast->ring);
    /* The pairs in multiplying by the base again and again, as the powers grow polynomially. */
    const double repeated =
        fmax(base.terms * base.terms,
             exponent == 2 ? 0 : base.terms * power.terms * exponent / fmin(base.terms, n + 1));
    /* Over Z, FLINT has a recurrence for a power's terms. */
    const bool repeats = base.terms > 1 && (slpi_ring_is_finite(forecast->ring) || exponent == 2);
    const double pairs = repeats ? repeated : 2 * base.terms * power.terms;
    const double writing = SLPI_COST_FLINT_CALL + term_cost(power.bits) * power.terms;
    const double by_flint = writing + pairs * pair_cost(power.bits, base.bits, forecast->ring);
    const double by_squaring =
        forecast->may_square ? writing + 2 * dense_cost(power.degree, 2 * power.bits, forecast)
                             : HUGE_VAL;
    const bool may_pack = base.is_packed && power.bits + base.bits < TWO_WORD_BITS;
    const double packed =
        may_pack
            ? exponent * SLPI_COST_PACKED_STEP +
                  packed_cost(repeated, base.terms, HUGE_VAL,
                              (slpi_extent){.terms = repeated / base.terms, .bits = power.bits},
                              forecast)
            : HUGE_VAL;
    power.is_packed = stays_packed(packed / 2, fmin(by_flint, by_squaring));
    return (slpi_step_forecast){.extent = power,
                                .cost = power.is_packed ? packed : fmin(by_flint, by_squaring),
                                .least_bytes = bytes_of(power, forecast) / BOUND_SLACK,
                                .squares = by_squaring < by_flint};
}

static slpi_step_forecast forecast_inverse(const slpi_forecast *forecast, const slpi_step *step)
{
    const slpi_extent divisor = extent_of(forecast, slpi_step_products(forecast->plan, step)->left);
    return (slpi_step_forecast){.extent = {fmax(divisor.divisor_terms, 1), divisor.degree,
                                           divisor.bits, divisor.terms, 0, false},
                                .cost =
                                    SLPI_COST_FLINT_CALL + term_cost(divisor.bits) * divisor.terms};
}

slpi_step_forecast slpi_forecast_step(const slpi_forecast *forecast, size_t index)
{
    const slpi_step *step = &forecast->plan->steps[index];
    slpi_step_forecast result = step->kind == SLPI_STEP_POWER     ? forecast_power(forecast, step)
                                : step->kind == SLPI_STEP_INVERSE ? forecast_inverse(forecast, step)
                                                                  : forecast_sum(forecast, step);
    if (isnan(result.cost))
        result.cost = HUGE_VAL;
    /* One coefficient's size is no loose bound, and GMP aborts on a number of 2^37 bits. */
    result.least_bytes = fmax(result.least_bytes, 2 * result.extent.bits);
    result.bytes = bytes_of(result.extent, forecast);
    forecast->extents[index] = result.extent;
    return result;
}

/* Returns the bytes that are alive after the step. */
static double after_step(double live, double *dying, const slpi_forecast *forecast, size_t index)
{
    const double bytes = bytes_of(forecast->extents[index], forecast);
    const uint32_t last_use = forecast->plan->steps[index].last_use;
    if (last_use != SLPI_NO_STEP)
        dying[last_use] += bytes;
    return live + bytes - (index > 0 ? dying[index - 1] : 0);
}

double slpi_forecast_rest(const slpi_forecast *forecast, double most_cost, double most_bytes,
                          double memory)
{
    const size_t count = forecast->plan->step_count;
    double *dying =
        memcpy(slpi_allocate(count, sizeof *dying), forecast->dying_bytes, count * sizeof *dying);
    double cost = 0, live = forecast->live_bytes, peak = live;
    for (size_t i = forecast->done; i < count && isfinite(cost); i++) {
        const slpi_step_forecast step = slpi_forecast_step(forecast, i);
        /* The answer takes its room whichever method finds it. */
        if (i + 1 < count)
            live = after_step(live, dying, forecast, i);
        cost += step.cost + SLPI_COST_FRESH_BYTE * fmax(live - peak, 0);
        peak = fmax(peak, live);
        if (cost > most_cost || live > most_bytes || live + step.least_bytes > memory)
            cost = HUGE_VAL;
    }
    slpi_free(dying);
    return cost;
}

void slpi_forecast_record(slpi_forecast *forecast, const slpi_step_forecast *outcome)
{
    forecast->extents[forecast->done] = outcome->extent;
    forecast->live_bytes =
        after_step(forecast->live_bytes, forecast->dying_bytes, forecast, forecast->done);
    if (forecast->plan->steps[forecast->done++].product_count == 0 || outcome->streams < 2)
        return;
    /* The latest third of the work counts most. */
    forecast->pairs_done += outcome->pairs;
    const double weight = outcome->pairs * forecast->pairs_done * forecast->pairs_done;
    forecast->merged_log += weight * log(outcome->pairs / fmax(outcome->extent.terms, 1));
    forecast->streams_log += weight * log(outcome->streams);
}
