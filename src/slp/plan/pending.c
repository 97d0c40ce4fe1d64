/* Arithmetic on the sums that are not yet steps. */
#include "slp/plan/pending.h"

#include <stdlib.h>

slpi_summand slpi_summand_of(uint32_t left, uint32_t right)
{
    return (slpi_summand){.product = {{1, 1}, left, right}};
}

void slpi_summand_clear(slpi_summand *summand)
{
    for (size_t i = 0; i < summand->power_count; i++)
        fmpz_clear(&summand->powers[i].exponent);
    slpi_free(summand->powers);
    fmpq_clear(&summand->product.coefficient);
}

void slpi_summand_push_power(slpi_summand *summand, size_t variable, const fmpz_t exponent)
{
    summand->powers = slpi_reserve(summand->powers, &summand->power_capacity,
                                   FLINT_MAX(4, summand->power_count + 1), sizeof(slpi_power));
    slpi_power *power = &summand->powers[summand->power_count++];
    power->variable = variable;
    fmpz_init_set(&power->exponent, exponent);
}

static int compare_powers(const void *left, const void *right)
{
    const slpi_power *a = left, *b = right;
    return (a->variable > b->variable) - (a->variable < b->variable);
}

void slpi_summand_tidy(slpi_summand *summand)
{
    slpi_power *powers = summand->powers;
    size_t kept = 1;
    while (kept < summand->power_count && powers[kept - 1].variable < powers[kept].variable)
        kept++;
    if (kept >= summand->power_count)
        return;
    qsort(powers, summand->power_count, sizeof *powers, compare_powers);
    kept = 1;
    for (size_t i = 1; i < summand->power_count; i++) {
        if (powers[i].variable != powers[kept - 1].variable) {
            powers[kept++] = powers[i];
            continue;
        }
        fmpz_add(&powers[kept - 1].exponent, &powers[kept - 1].exponent, &powers[i].exponent);
        fmpz_clear(&powers[i].exponent);
    }
    summand->power_count = kept;
}

static void push_summand(slpi_pending *sum, slpi_summand summand)
{
    sum->summands = slpi_reserve(sum->summands, &sum->capacity, sum->count + 1, sizeof summand);
    sum->summands[sum->count++] = summand;
}

slpi_pending *slpi_pending_of(slpi_summand summand)
{
    slpi_pending *sum = slpi_allocate(1, sizeof *sum);
    *sum = (slpi_pending){0};
    if (fmpq_is_zero(&summand.product.coefficient))
        slpi_summand_clear(&summand);
    else
        push_summand(sum, summand);
    return sum;
}

void slpi_pending_destroy(slpi_pending *sum)
{
    for (size_t i = 0; i < sum->count; i++)
        slpi_summand_clear(&sum->summands[i]);
    slpi_free(sum->summands);
    slpi_free(sum);
}

static void negate(slpi_summand *summand)
{
    fmpq_neg(&summand->product.coefficient, &summand->product.coefficient);
}

/* The shorter joins the longer, which keeps any shape of sum near linear. */
slpi_pending *slpi_pending_add(slpi_pending *a, slpi_pending *b)
{
    slpi_pending *longer = a->count >= b->count ? a : b, *shorter = longer == a ? b : a;
    for (size_t i = 0; i < shorter->count; i++) {
        if (shorter->negated != longer->negated)
            negate(&shorter->summands[i]);
        push_summand(longer, shorter->summands[i]);
    }
    shorter->count = 0;
    slpi_pending_destroy(shorter);
    return longer;
}

slpi_summand slpi_pending_only_summand(slpi_pending *sum)
{
    slpi_summand summand = slpi_summand_of(SLPI_NO_STEP, SLPI_NO_STEP);
    if (sum->count == 0)
        fmpq_zero(&summand.product.coefficient);
    else
        summand = sum->summands[0];
    if (sum->negated)
        negate(&summand);
    sum->count = 0;
    slpi_pending_destroy(sum);
    return summand;
}

static int compare_products(const void *left, const void *right)
{
    const slpi_product *a = left, *b = right;
    if (a->left != b->left)
        return a->left < b->left ? -1 : 1;
    return (a->right > b->right) - (a->right < b->right);
}

static void append_product(slpi_plan *plan, slpi_product product)
{
    plan->products = slpi_reserve(plan->products, &plan->product_capacity, plan->product_count + 1,
                                  sizeof product);
    plan->products[plan->product_count++] = product;
}

static void append_summand(slpi_plan *plan, slpi_summand *summand)
{
    if (slpi_summand_is_literal(summand)) {
        slpi_summand_tidy(summand);
        plan->coefficients = slpi_reserve(plan->coefficients, &plan->coefficient_capacity,
                                          plan->literals.count + 1, sizeof(fmpq));
        plan->coefficients[plan->literals.count] = summand->product.coefficient;
        for (size_t i = 0; i < summand->power_count; i++)
            slpi_monomials_push_power(&plan->literals, summand->powers[i].variable,
                                      &summand->powers[i].exponent);
        slpi_monomials_finish(&plan->literals);
    } else {
        append_product(plan, summand->product);
    }
    fmpq_init(&summand->product.coefficient);
}

/* Sorts the products from `first` on, adds like ones and drops zeros. */
static void tidy_products(slpi_plan *plan, size_t first)
{
    slpi_product *products = plan->products;
    if (plan->product_count - first > 1)
        qsort(products + first, plan->product_count - first, sizeof *products, compare_products);
    size_t kept = first;
    for (size_t start = first, end; start < plan->product_count; start = end) {
        fmpq *total = &products[start].coefficient;
        for (end = start + 1;
             end < plan->product_count && compare_products(products + start, products + end) == 0;
             end++) {
            fmpq_add(total, total, &products[end].coefficient);
            fmpq_clear(&products[end].coefficient);
        }
        if (!fmpq_is_zero(total))
            products[kept++] = products[start];
    }
    plan->product_count = kept;
}

static slpi_step open_step(const slpi_plan *plan, slpi_step_kind kind)
{
    return (slpi_step){.kind = kind,
                       .first_literal = (uint32_t)plan->literals.count,
                       .first_product = (uint32_t)plan->product_count};
}

static uint64_t hash_step(const slpi_plan *plan, const slpi_step *step)
{
    uint64_t hash = slpi_hash_fmpz(step->kind, &step->exponent);
    hash = slpi_monomials_hash(hash, &plan->literals, step->first_literal, step->literal_count);
    for (size_t i = 0; i < step->literal_count; i++)
        hash = slpi_hash_fmpz(hash, fmpq_numref(plan->coefficients + step->first_literal + i));
    for (size_t i = 0; i < step->product_count; i++) {
        const slpi_product *product = slpi_step_products(plan, step) + i;
        hash = slpi_hash_word(hash, (uint64_t)product->left << 32 | product->right);
        hash = slpi_hash_fmpz(hash, fmpq_numref(&product->coefficient));
    }
    return hash;
}

static bool same_literal(const slpi_plan *plan, size_t a, size_t b)
{
    return fmpq_equal(plan->coefficients + a, plan->coefficients + b) &&
           slpi_monomials_equal(&plan->literals, a, b);
}

/* The candidate sits just past the plan's last step. */
static bool matches_candidate(uint32_t entry, const void *key)
{
    const slpi_plan *plan = key;
    const slpi_step *a = &plan->steps[entry], *b = &plan->steps[plan->step_count];
    bool same = a->kind == b->kind && a->literal_count == b->literal_count &&
                a->product_count == b->product_count && fmpz_equal(&a->exponent, &b->exponent);
    for (size_t i = 0; same && i < a->literal_count; i++)
        same = same_literal(plan, a->first_literal + i, b->first_literal + i);
    for (size_t i = 0; same && i < a->product_count; i++) {
        const slpi_product *x = slpi_step_products(plan, a) + i;
        const slpi_product *y = slpi_step_products(plan, b) + i;
        same = compare_products(x, y) == 0 && fmpq_equal(&x->coefficient, &y->coefficient);
    }
    return same;
}

static void withdraw_step(slpi_plan *plan, slpi_step *step)
{
    while (plan->literals.count > step->first_literal)
        fmpq_clear(plan->coefficients + --plan->literals.count);
    plan->literals.digit_count = plan->literals.starts[plan->literals.count];
    while (plan->product_count > step->first_product)
        fmpq_clear(&plan->products[--plan->product_count].coefficient);
    fmpz_clear(&step->exponent);
}

static uint32_t close_step(slpi_planner *planner, slpi_step step)
{
    slpi_plan *plan = planner->plan;
    step.literal_count = (uint32_t)(plan->literals.count - step.first_literal);
    step.product_count = (uint32_t)(plan->product_count - step.first_product);
    plan->steps =
        slpi_reserve(plan->steps, &plan->step_capacity, plan->step_count + 1, sizeof step);
    plan->steps[plan->step_count] = step;
    if (planner->reuses_steps) {
        const uint64_t hash = hash_step(plan, &step);
        const uint32_t earlier =
            slpi_hash_index_find(&planner->steps, hash, matches_candidate, plan);
        if (earlier != SLPI_NO_ENTRY) {
            withdraw_step(plan, &step);
            return earlier;
        }
        slpi_hash_index_insert(&planner->steps, hash, (uint32_t)plan->step_count);
    }
    return (uint32_t)plan->step_count++;
}

static bool leads_with_minus(const slpi_plan *plan, const slpi_step *step)
{
    if (plan->literals.count > step->first_literal)
        return fmpq_sgn(plan->coefficients + step->first_literal) < 0;
    return plan->product_count > step->first_product &&
           fmpq_sgn(&plan->products[step->first_product].coefficient) < 0;
}

uint32_t slpi_planner_sum(slpi_planner *planner, slpi_pending *sum, bool *negated)
{
    slpi_plan *plan = planner->plan;
    const slpi_step step = open_step(plan, SLPI_STEP_SUM);
    for (size_t i = 0; i < sum->count; i++)
        append_summand(plan, &sum->summands[i]);
    tidy_products(plan, step.first_product);

    const bool flip = negated != NULL ? leads_with_minus(plan, &step) : sum->negated;
    if (negated != NULL)
        *negated = flip != sum->negated;
    for (size_t i = step.first_literal; flip && i < plan->literals.count; i++)
        fmpq_neg(plan->coefficients + i, plan->coefficients + i);
    for (size_t i = step.first_product; flip && i < plan->product_count; i++)
        fmpq_neg(&plan->products[i].coefficient, &plan->products[i].coefficient);
    slpi_pending_destroy(sum);
    return close_step(planner, step);
}

uint32_t slpi_planner_power(slpi_planner *planner, uint32_t base, const fmpz_t exponent)
{
    slpi_step step = open_step(planner->plan, SLPI_STEP_POWER);
    fmpz_set(&step.exponent, exponent);
    append_product(planner->plan, slpi_summand_of(base, SLPI_NO_STEP).product);
    return close_step(planner, step);
}

uint32_t slpi_planner_inverse(slpi_planner *planner, uint32_t divisor)
{
    const slpi_step step = open_step(planner->plan, SLPI_STEP_INVERSE);
    append_product(planner->plan, slpi_summand_of(divisor, SLPI_NO_STEP).product);
    return close_step(planner, step);
}

uint32_t slpi_planner_generator(slpi_planner *planner)
{
    return close_step(planner, open_step(planner->plan, SLPI_STEP_GENERATOR));
}
