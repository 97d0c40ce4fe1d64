/* Doing one step of a plan on packed polynomials. */
#include "algorithms/fast/packed/packer.h"

#include "algorithms/fast/packed/coefficients.h"
#include "algorithms/fast/packed/sum.h"
#include "base/parallel.h"

/* A power is made by multiplying by its base again and again. */
#define MOST_POWER_BITS 32

/* Threads share out whole steps if there are this many for each. */
#define STEPS_PER_THREAD 4

/* On the absolute values of a result's coefficients, and on their sum. */
typedef struct {
    double largest, total;
} bound;

struct slpi_packer {
    const slpi_plan *plan;
    slpi_layout layout;
    slpi_thread_pool pool;
    double largest_residue;
    double most; /* that an unreduced coefficient may reach */
    slpi_packed one, *values;
    size_t first_step; /* of those under way */
};

slpi_packer *slpi_packer_create(const slpi_plan *plan, const slpi_ring *ring, size_t threads)
{
    const size_t n = plan->variables;
    if (ring->degree > 1 || n > 64 * SLPI_MOST_KEY_WORDS)
        return NULL;
    ulong *degrees = slpi_allocate(n, sizeof *degrees);
    slpi_plan_degrees(degrees, plan);
    slpi_layout layout;
    const bool fits = slpi_layout_init(&layout, degrees, n);
    slpi_free(degrees);
    if (!fits)
        return NULL;
    slpi_packer *packer = slpi_allocate(1, sizeof *packer);
    *packer = (slpi_packer){.plan = plan,
                            .layout = layout,
                            .pool = {&packer->layout, ring,
                                     slpi_allocate_zeroed(threads, sizeof(slpi_workspace)), threads,
                                     slpi_layout_low_bits(&layout, SLPI_MOST_ARRAY_BITS)},
                            .largest_residue = slpi_largest_residue(ring),
                            .most = SLPI_TWO_WORD_BOUND,
                            .one = {slpi_allocate_zeroed(layout.words + 1, sizeof(ulong)),
                                    1,
                                    {layout.words, 1},
                                    1,
                                    1,
                                    true,
                                    NULL},
                            .values = slpi_allocate_zeroed(plan->step_count, sizeof(slpi_packed))};
    packer->one.terms[layout.words] = 1;
    /* A long modulus is never reduced by, so coefficients must stay below it. */
    if (slpi_ring_is_finite(ring) && isinf(packer->largest_residue))
        packer->most = fmin(packer->most, slpi_to_double(ring->modulus) / 2);
    return packer;
}

void slpi_packer_destroy(slpi_packer *packer)
{
    if (packer == NULL)
        return;
    for (size_t i = 0; i < packer->plan->step_count; i++)
        slpi_packer_release(packer, i);
    for (size_t i = 0; i < packer->pool.threads; i++)
        slpi_workspace_clear(&packer->pool.workspaces[i]);
    slpi_layout_clear(&packer->layout);
    slpi_free(packer->pool.workspaces);
    slpi_free(packer->one.terms);
    slpi_free(packer->values);
    slpi_free(packer);
}

size_t slpi_packer_key_words(const slpi_packer *packer)
{
    return packer->layout.words;
}

size_t slpi_packer_exponent_bits(const slpi_packer *packer)
{
    return packer->layout.widest;
}

const slpi_packed *slpi_packer_value(const slpi_packer *packer, size_t step)
{
    return packer->values[step].terms == NULL ? NULL : &packer->values[step];
}

double slpi_packer_group_size(const slpi_packer *packer, size_t step)
{
    return slpi_mean_group_size(&packer->values[step], packer->pool.low_bits);
}

void slpi_packer_release(slpi_packer *packer, size_t step)
{
    slpi_packed_release(&packer->values[step]);
}

static slpi_packed *operand(slpi_packer *packer, uint32_t step)
{
    return step == SLPI_NO_STEP ? &packer->one : &packer->values[step];
}

/* A coefficient of a product takes each coefficient of one factor at most once. An empty factor
 * counts as 1, so that the other one's terms times `factor` still fit. */
static void add_bound(bound *sum, double factor, const slpi_packed *a, const slpi_packed *b)
{
    sum->largest += factor * fmin(fmax(a->total, 1) * fmax(b->largest, 1),
                                  fmax(a->largest, 1) * fmax(b->total, 1));
    sum->total += factor * a->total * b->total;
}

/* Infinite if it does not fit. */
static double size_of(const fmpq_t number, const slpi_packer *packer)
{
    slpi_signed_wide packed;
    if (!slpi_packed_number(&packed, number, packer->pool.ring))
        return HUGE_VAL;
    return fabs(packed == (slong)packed ? (double)(slong)packed : (double)packed);
}

static double largest_in_step(slpi_packer *packer, const slpi_step *step)
{
    const slpi_plan *plan = packer->plan;
    const slpi_product *products = slpi_step_products(plan, step);
    if (step->kind == SLPI_STEP_POWER) {
        const slpi_packed *base = operand(packer, products->left);
        const double lower_power =
            base->largest * pow(base->total, fmpz_get_d(&step->exponent) - 2);
        return fmin(lower_power, fmax(base->largest, packer->largest_residue)) * base->total;
    }
    bound sum = {0, 0};
    for (size_t i = 0; i < step->literal_count; i++)
        sum.largest += size_of(plan->coefficients + step->first_literal + i, packer);
    for (size_t i = 0; i < step->product_count; i++)
        add_bound(&sum, size_of(&products[i].coefficient, packer),
                  operand(packer, products[i].left), operand(packer, products[i].right));
    return sum.largest;
}

bool slpi_packer_accepts(slpi_packer *packer, size_t index)
{
    const slpi_step *step = &packer->plan->steps[index];
    const slpi_product *products = slpi_step_products(packer->plan, step);
    if (step->kind != SLPI_STEP_SUM &&
        (step->kind != SLPI_STEP_POWER || fmpz_bits(&step->exponent) > MOST_POWER_BITS))
        return false;
    for (size_t i = 0; i < step->product_count; i++)
        if (operand(packer, products[i].left)->terms == NULL ||
            operand(packer, products[i].right)->terms == NULL)
            return false;
    if (largest_in_step(packer, step) < fmin(SLPI_ONE_WORD_BOUND, packer->most))
        return true;
    /* Bounds that are built on bounds grow loose. */
    for (size_t i = 0; i < step->product_count; i++) {
        slpi_packed_measure(operand(packer, products[i].left));
        slpi_packed_measure(operand(packer, products[i].right));
    }
    return largest_in_step(packer, step) < packer->most;
}

static slpi_packed_product product_of(slpi_signed_wide factor, const slpi_packed *a,
                                      const slpi_packed *b)
{
    return a->length <= b->length ? (slpi_packed_product){factor, a, b}
                                  : (slpi_packed_product){factor, b, a};
}

static void add_up(slpi_destination destination, slpi_packed_product *products, size_t count,
                   const slpi_packer *packer, slpi_thread_pool pool)
{
    bound size = {0, 0};
    for (size_t i = 0; i < count; i++)
        add_bound(&size, fabs((double)products[i].factor), products[i].few, products[i].many);
    const slpi_packed_sum sum = {
        products, count, {packer->layout.words, size.largest < SLPI_ONE_WORD_BOUND ? 1 : 2}};
    /* The bound is rounded, and may be short by a little. */
    destination.reduces = size.largest * (1 + 0x1p-20) > packer->largest_residue;
    slpi_packed_add_up(destination, &sum, pool);
    slpi_packed *value = destination.value;
    if (value != NULL) {
        value->largest = fmin(size.largest, packer->largest_residue);
        value->total = fmin(size.total, value->largest * (double)value->length);
    }
}

/* Each is a product of its own, with one term. That sorts them, and adds like ones. */
static void add_literals(slpi_destination destination, const slpi_step *step,
                         const slpi_packer *packer, slpi_thread_pool pool)
{
    const slpi_monomials *monomials = &packer->plan->literals;
    slpi_packed unsorted = {.length = step->literal_count, .shape = {packer->layout.words, 2}};
    const size_t stride = slpi_term_words(unsorted.shape);
    unsorted.terms = slpi_allocate_zeroed(unsorted.length, stride * sizeof(ulong));
    for (size_t i = 0; i < unsorted.length; i++) {
        const size_t literal = step->first_literal + i;
        for (size_t j = monomials->starts[literal]; j < monomials->starts[literal + 1]; j++) {
            const slpi_digit digit = monomials->digits[j];
            slpi_layout_add_power(
                unsorted.terms + i * stride, &packer->layout, digit.column % monomials->variables,
                (ulong)digit.value << SLPI_DIGIT_BITS * (digit.column / monomials->variables));
        }
        slpi_signed_wide coefficient = 0;
        slpi_packed_number(&coefficient, packer->plan->coefficients + literal, pool.ring);
        slpi_term_set_coefficient(unsorted.terms + i * stride, coefficient, unsorted.shape);
        unsorted.largest = unsorted.total += fabs((double)coefficient);
    }
    add_up(destination, &(slpi_packed_product){1, &unsorted, &packer->one}, 1, packer, pool);
    slpi_free(unsorted.terms);
}

static void run_sum(slpi_destination destination, const slpi_step *step, slpi_packer *packer,
                    slpi_thread_pool pool)
{
    if (step->product_count == 0) {
        add_literals(destination, step, packer, pool);
        return;
    }
    slpi_packed_product *products = slpi_allocate(step->product_count + 1, sizeof *products);
    size_t count = 0;
    for (; count < step->product_count; count++) {
        const slpi_product *product = slpi_step_products(packer->plan, step) + count;
        slpi_signed_wide factor = 0;
        slpi_packed_number(&factor, &product->coefficient, pool.ring);
        products[count] =
            product_of(factor, operand(packer, product->left), operand(packer, product->right));
    }
    slpi_packed literals = {0};
    if (step->literal_count > 0) {
        add_literals((slpi_destination){.value = &literals}, step, packer, pool);
        products[count++] = product_of(1, &packer->one, &literals);
    }
    add_up(destination, products, count, packer, pool);
    slpi_packed_release(&literals);
    slpi_free(products);
}

static void run_power(slpi_destination destination, const slpi_step *step, slpi_packer *packer,
                      slpi_thread_pool pool)
{
    const slpi_packed *base = operand(packer, slpi_step_products(packer->plan, step)->left);
    slpi_packed power = {0};
    for (ulong left = fmpz_get_ui(&step->exponent) - 1; left > 0; left--) {
        slpi_packed next = {0};
        slpi_packed_product product = product_of(1, base, power.terms == NULL ? base : &power);
        add_up(left == 1 ? destination : (slpi_destination){.value = &next}, &product, 1, packer,
               pool);
        slpi_packed_release(&power);
        power = next;
        if (left > 1 && power.largest * base->total >= SLPI_ONE_WORD_BOUND)
            slpi_packed_measure(&power);
    }
}

static void run_step(slpi_destination destination, size_t index, slpi_packer *packer,
                     slpi_thread_pool pool)
{
    const slpi_step *step = &packer->plan->steps[index];
    if (step->kind == SLPI_STEP_POWER)
        run_power(destination, step, packer, pool);
    else
        run_sum(destination, step, packer, pool);
}

static void run_steps_alone(size_t first, size_t end, size_t worker, void *data)
{
    slpi_packer *packer = data;
    slpi_thread_pool alone = packer->pool;
    alone.workspaces += worker;
    alone.threads = 1;
    for (size_t i = packer->first_step + first; i < packer->first_step + end; i++)
        run_step((slpi_destination){.value = &packer->values[i]}, i, packer, alone);
}

void slpi_packer_run(slpi_packer *packer, size_t first, size_t end)
{
    packer->first_step = first;
    if (end - first >= STEPS_PER_THREAD * packer->pool.threads) {
        slpi_parallel_for(end - first, 1, packer->pool.threads, run_steps_alone, packer);
        return;
    }
    for (size_t i = first; i < end; i++)
        run_step((slpi_destination){.value = &packer->values[i]}, i, packer, packer->pool);
}

void slpi_packer_run_into(slpi_poly *result, slpi_packer *packer, size_t step)
{
    for (size_t i = 0; i < packer->pool.threads; i++)
        slpi_arena_trim(&packer->pool.workspaces[i].arena);
    run_step((slpi_destination){.poly = result}, step, packer, packer->pool);
}

void slpi_packer_copy_into(slpi_poly *result, slpi_packer *packer, size_t step)
{
    add_up((slpi_destination){.poly = result},
           &(slpi_packed_product){1, &packer->one, &packer->values[step]}, 1, packer, packer->pool);
}
