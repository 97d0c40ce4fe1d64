#include "algorithms/expand/expansion.h"

#include "algorithms/expand/flint_mpoly.h"
#include "probe/run.h"
#include "ring/extension.h"

/* Nanoseconds for a pair of terms multiplied, for a term written, and for a call. */
#define PAIR_COST 6.0
#define TERM_COST 20.0
#define CALL_COST 200.0

/* Sizes are bounds, often far too high, so only a step far beyond the memory is refused. */
#define BOUND_SLACK 16.0

typedef struct {
    double terms, degree, bits;
} extent;

struct slpi_expansion {
    slpi_run *run;
    const slpi_plan *plan;
    const slpi_ring *ring; /* the run's, or its prime field if that holds the program */
    slpi_ring *prime_field;
    slpi_mpoly_context *context;
    slpi_mpoly **values; /* of each step, until its last use */
    extent *extents;     /* exact for the steps done, and bounds for the rest */
    size_t done;
};

slpi_status slpi_expansion_create(slpi_expansion **result, slpi_run *run)
{
    *result = NULL;
    const slpi_status status = slpi_run_afford_powers(run);
    if (status != SLPI_OK)
        return status;
    slpi_run_phase(run, SLPI_PHASE_EXPAND);
    slpi_expansion expansion = {.run = run, .plan = slpi_run_plan(run, true), .ring = run->ring};
    if (run->ring->degree > 1 && !run->program->has_generator)
        expansion.ring = expansion.prime_field =
            slpi_ring_quotient(SLPI_RING_PRIME_FIELD, run->ring->modulus, NULL, 1);
    expansion.context = slpi_mpoly_context_create(expansion.plan->variables, expansion.ring);
    if (expansion.context == NULL)
        return slpi_fail(&run->error, SLPI_UNSUPPORTED,
                         "FLINT has no multivariate arithmetic over GF(P^K) for P above 2^64");
    expansion.values = slpi_allocate_zeroed(expansion.plan->step_count, sizeof(slpi_mpoly *));
    expansion.extents = slpi_allocate_zeroed(expansion.plan->step_count, sizeof(extent));
    *result = slpi_allocate(1, sizeof **result);
    **result = expansion;
    return SLPI_OK;
}

void slpi_expansion_destroy(slpi_expansion *expansion)
{
    if (expansion == NULL)
        return;
    const slpi_phase outer = slpi_run_phase(expansion->run, SLPI_PHASE_EXPAND);
    for (size_t i = 0; i < expansion->done; i++)
        slpi_mpoly_destroy(expansion->values[i], expansion->context);
    slpi_mpoly_context_destroy(expansion->context);
    slpi_ring_destroy(expansion->prime_field);
    slpi_run_phase(expansion->run, outer);
    slpi_free(expansion->values);
    slpi_free(expansion->extents);
    slpi_free(expansion);
}

bool slpi_expansion_is_done(const slpi_expansion *expansion)
{
    return expansion->done == expansion->plan->step_count;
}

static extent literal_extent(const slpi_plan *plan, const slpi_step *step)
{
    const slpi_monomials *literals = &plan->literals;
    extent result = {step->literal_count + (step->kind == SLPI_STEP_GENERATOR), 0, 0};
    for (size_t i = step->first_literal; i < step->first_literal + step->literal_count; i++) {
        double degree = 0;
        for (size_t j = literals->starts[i]; j < literals->starts[i + 1]; j++)
            degree += literals->digits[j].column < plan->variables
                          ? literals->digits[j].value
                          : ldexp(literals->digits[j].value,
                                  (int)(32 * (literals->digits[j].column / plan->variables)));
        result.degree = fmax(result.degree, degree);
    }
    return result;
}

/* Bounds the extent of a step from those of its operands, and returns its cost. */
static double predict(slpi_expansion *expansion, size_t index)
{
    const slpi_plan *plan = expansion->plan;
    const slpi_step *step = &plan->steps[index];
    const double n = (double)plan->variables;
    const extent one = {1, 0, 0};
    extent result = literal_extent(plan, step);
    double cost = CALL_COST + result.terms * (CALL_COST + 10 * n);
    for (size_t i = 0; i < step->product_count; i++) {
        const slpi_product *product = slpi_step_products(plan, step) + i;
        const extent a = expansion->extents[product->left];
        const extent b = product->right == SLPI_NO_STEP ? one : expansion->extents[product->right];
        extent part = {a.terms * b.terms, a.degree + b.degree, a.bits + b.bits};
        double passes = 0;
        if (step->kind == SLPI_STEP_POWER && a.terms > 0) {
            const double power = fmin(slpi_to_double(&step->exponent), 1e300);
            part = (extent){slpi_binomial_bound(a.terms - 1, power), a.degree * power,
                            (a.bits > 1 ? a.bits + log2(a.terms) : log2(a.terms)) * power};
            /* Over a finite ring FLINT multiplies by the base again and again. */
            passes = slpi_ring_is_finite(expansion->ring) && a.terms > 1 ? power / 2 : 2;
        }
        const double pairs = part.terms;
        part.terms = fmin(part.terms, slpi_binomial_bound(n, part.degree));
        const double work = step->kind == SLPI_STEP_POWER && fmpz_cmp_ui(&step->exponent, 2) > 0
                                ? passes * a.terms * part.terms
                                : pairs;
        cost += CALL_COST + PAIR_COST * work + TERM_COST * part.terms;
        result = (extent){result.terms + part.terms, fmax(result.degree, part.degree),
                          fmax(result.bits, part.bits)};
    }
    result.terms = fmin(result.terms, slpi_binomial_bound(n, result.degree));
    result.bits = slpi_ring_is_finite(expansion->ring) ? 0 : result.bits;
    expansion->extents[index] = result;
    return isnan(cost) ? HUGE_VAL : cost;
}

double slpi_expansion_next_cost(slpi_expansion *expansion)
{
    return predict(expansion, expansion->done);
}

double slpi_expansion_remaining_cost(slpi_expansion *expansion)
{
    double cost = 0;
    for (size_t i = expansion->done; i < expansion->plan->step_count; i++)
        cost += predict(expansion, i);
    return cost;
}

/* The step's literals, or with `constant`, that number alone. */
static slpi_mpoly *literal_value(const slpi_expansion *expansion, const slpi_step *step,
                                 const fmpq *constant)
{
    const slpi_plan *plan = expansion->plan;
    const slpi_ring *ring = expansion->ring;
    slpi_poly *terms = slpi_poly_create(plan->variables, ring);
    fmpz *exponents = _fmpz_vec_init(plan->variables);
    ulong *coefficient = slpi_vector_create(1, ring);
    if (constant != NULL)
        slpi_element_set_rational(coefficient, constant, ring);
    else if (step->kind == SLPI_STEP_GENERATOR)
        slpi_element_generator(coefficient, ring, ring);
    if (!slpi_element_is_zero(coefficient, ring))
        slpi_poly_push(terms, coefficient, exponents);
    for (size_t i = 0; constant == NULL && i < step->literal_count; i++) {
        _fmpz_vec_zero(exponents, plan->variables);
        slpi_monomials_add_exponents(exponents, &plan->literals, step->first_literal + i);
        slpi_element_set_rational(coefficient, plan->coefficients + step->first_literal + i, ring);
        if (!slpi_element_is_zero(coefficient, ring))
            slpi_poly_push(terms, coefficient, exponents);
    }
    slpi_mpoly *value = slpi_mpoly_of(terms, expansion->context);
    slpi_vector_destroy(coefficient, 1, ring);
    _fmpz_vec_clear(exponents, plan->variables);
    slpi_poly_destroy(terms);
    return value;
}

typedef struct {
    slpi_mpoly *value;
    bool owned, negated;
} summand;

static void release(summand part, const slpi_mpoly_context *context)
{
    if (part.owned)
        slpi_mpoly_destroy(part.value, context);
}

static summand product_value(const slpi_expansion *expansion, const slpi_product *product)
{
    const slpi_mpoly_context *context = expansion->context;
    summand a = {expansion->values[product->left], false, false};
    slpi_mpoly *b = product->right == SLPI_NO_STEP ? NULL : expansion->values[product->right];
    const fmpq *coefficient = &product->coefficient;
    const bool unit =
        fmpz_is_pm1(fmpq_numref(coefficient)) && fmpz_is_one(fmpq_denref(coefficient));
    if (!unit) {
        /* The constant goes into the shorter factor. */
        if (b != NULL && slpi_mpoly_length(b, context) < slpi_mpoly_length(a.value, context)) {
            a.value = b;
            b = expansion->values[product->left];
        }
        slpi_mpoly *constant = literal_value(expansion, NULL, coefficient);
        a = (summand){slpi_mpoly_mul(a.value, constant, context), true, false};
        slpi_mpoly_destroy(constant, context);
    }
    summand result = a;
    if (b != NULL) {
        result = (summand){slpi_mpoly_mul(a.value, b, context), true, false};
        release(a, context);
    }
    result.negated = unit && fmpq_sgn(coefficient) < 0;
    return result;
}

static summand merge(summand a, summand b, const slpi_mpoly_context *context)
{
    const summand sum = {slpi_mpoly_add(a.negated ? b.value : a.value,
                                        a.negated ? a.value : b.value, a.negated != b.negated,
                                        context),
                         true, a.negated && b.negated};
    release(a, context);
    release(b, context);
    return sum;
}

/* Merges summands of like length, as a geobucket does, so that no term is copied often. */
static slpi_mpoly *sum_value(const slpi_expansion *expansion, const slpi_step *step)
{
    const slpi_mpoly_context *context = expansion->context;
    summand stack[2 * FLINT_BITS];
    size_t height = 0;
    if (step->literal_count > 0 || step->product_count == 0)
        stack[height++] = (summand){literal_value(expansion, step, NULL), true, false};
    for (size_t i = 0; i < step->product_count; i++) {
        summand top = product_value(expansion, slpi_step_products(expansion->plan, step) + i);
        while (height > 0 && (i + 1 == step->product_count ||
                              slpi_mpoly_length(stack[height - 1].value, context) <=
                                  2 * slpi_mpoly_length(top.value, context)))
            top = merge(stack[--height], top, context);
        stack[height++] = top;
    }
    summand sum = stack[0];
    if (!sum.owned)
        sum = merge((summand){literal_value(expansion, step, NULL), true, false}, sum, context);
    if (sum.negated)
        slpi_mpoly_negate(sum.value, context);
    return sum.value;
}

static slpi_status afford_step(slpi_expansion *expansion)
{
    predict(expansion, expansion->done);
    const extent size = expansion->extents[expansion->done];
    const double exponent_bytes =
        (double)expansion->plan->variables * fmax(1, log2(size.degree + 1) / 8);
    /* One coefficient's size is no loose bound, and GMP aborts on a number of 2^37 bits. */
    const double bytes = fmax(
        size.terms * (8 + fmin(exponent_bytes, 1e6) + size.bits / 8) / BOUND_SLACK, 2 * size.bits);
    return slpi_run_afford(expansion->run, bytes, "expanding the program");
}

static void drop_if_dead(slpi_expansion *expansion, uint32_t operand)
{
    if (operand == SLPI_NO_STEP || expansion->plan->steps[operand].last_use != expansion->done)
        return;
    slpi_mpoly_destroy(expansion->values[operand], expansion->context);
    expansion->values[operand] = NULL;
}

slpi_status slpi_expansion_step(slpi_expansion *expansion)
{
    slpi_run *run = expansion->run;
    const slpi_status status = afford_step(expansion);
    if (status != SLPI_OK)
        return status;
    const slpi_phase outer = slpi_run_phase(run, SLPI_PHASE_EXPAND);
    slpi_run_progress(run, "expanding",
                      (double)expansion->done / (double)expansion->plan->step_count);
    const slpi_step *step = &expansion->plan->steps[expansion->done];
    const slpi_product *products = slpi_step_products(expansion->plan, step);
    slpi_mpoly *value =
        step->kind == SLPI_STEP_POWER
            ? slpi_mpoly_pow(expansion->values[products->left], &step->exponent, expansion->context)
            : sum_value(expansion, step);
    if (value != NULL) {
        for (size_t i = 0; i < step->product_count; i++) {
            drop_if_dead(expansion, products[i].left);
            drop_if_dead(expansion, products[i].right);
        }
        extent *size = &expansion->extents[expansion->done];
        size->terms = (double)slpi_mpoly_length(value, expansion->context);
        /* A pass over the coefficients is worth it only where they may be long. */
        if (step->last_use != SLPI_NO_STEP && (size->bits > 4096 || step->literal_count > 0))
            size->bits = (double)slpi_mpoly_bits(value, expansion->context);
        expansion->values[expansion->done++] = value;
    }
    slpi_run_phase(run, outer);
    if (value == NULL)
        return slpi_fail(&run->error, SLPI_UNSUPPORTED,
                         "FLINT cannot raise a sum to so high a power");
    return SLPI_OK;
}

slpi_status slpi_expansion_finish(slpi_poly *answer, slpi_expansion *expansion)
{
    slpi_run_phase(expansion->run, SLPI_PHASE_EXPAND);
    while (!slpi_expansion_is_done(expansion)) {
        const slpi_status status = slpi_expansion_step(expansion);
        if (status != SLPI_OK)
            return status;
    }
    slpi_poly *terms = slpi_poly_create(answer->variables, expansion->ring);
    slpi_mpoly_move(terms, expansion->values[expansion->done - 1], expansion->context);
    if (expansion->ring != answer->ring) {
        ulong *embedded = slpi_vector_create(terms->length, answer->ring);
        slpi_vector_map(embedded, answer->ring, terms->coefficients, terms->length, terms->ring);
        slpi_vector_destroy(terms->coefficients, terms->length, terms->ring);
        terms->coefficients = embedded;
        terms->ring = answer->ring;
    }
    slpi_poly_swap(answer, terms);
    slpi_poly_destroy(terms);
    expansion->run->answer_is_normal = true;
    return SLPI_OK;
}
