/* What is worked out from a finished plan. */
#include "slp/plan/plan.h"

void slpi_plan_destroy(slpi_plan *plan)
{
    if (plan == NULL)
        return;
    for (size_t i = 0; i < plan->step_count; i++)
        fmpz_clear(&plan->steps[i].exponent);
    for (size_t i = 0; i < plan->literals.count; i++)
        fmpq_clear(plan->coefficients + i);
    for (size_t i = 0; i < plan->product_count; i++)
        fmpq_clear(&plan->products[i].coefficient);
    slpi_monomials_clear(&plan->literals);
    slpi_free(plan->steps);
    slpi_free(plan->coefficients);
    slpi_free(plan->products);
    slpi_free(plan);
}

static void drop_dead_steps(slpi_plan *plan, uint32_t output)
{
    bool *alive = slpi_allocate_zeroed(plan->step_count, sizeof *alive);
    alive[output] = true;
    for (size_t i = (size_t)output + 1; i-- > 0;) {
        for (size_t j = 0; alive[i] && j < plan->steps[i].product_count; j++) {
            const slpi_product *product = slpi_step_products(plan, &plan->steps[i]) + j;
            alive[product->left] = true;
            if (product->right != SLPI_NO_STEP)
                alive[product->right] = true;
        }
    }
    uint32_t *renumbered = slpi_allocate(plan->step_count, sizeof *renumbered);
    uint32_t kept = 0;
    for (size_t i = 0; i < plan->step_count; i++) {
        slpi_step step = plan->steps[i];
        if (!alive[i]) {
            fmpz_clear(&step.exponent);
            continue;
        }
        for (size_t j = 0; j < step.product_count; j++) {
            slpi_product *product = plan->products + step.first_product + j;
            product->left = renumbered[product->left];
            plan->steps[product->left].last_use = kept;
            if (product->right != SLPI_NO_STEP) {
                product->right = renumbered[product->right];
                plan->steps[product->right].last_use = kept;
            }
        }
        step.last_use = SLPI_NO_STEP;
        renumbered[i] = kept;
        plan->steps[kept++] = step;
    }
    plan->step_count = kept;
    slpi_free(renumbered);
    slpi_free(alive);
}

#ifndef NDEBUG
/* When a step runs, each operand is an earlier step that still has its slot. */
static bool keeps_operands(const slpi_plan *plan)
{
    uint32_t *holders = slpi_allocate_zeroed(plan->slot_count, sizeof *holders);
    bool holds = true;
    for (uint32_t i = 0; i < plan->step_count; i++) {
        const slpi_step *step = &plan->steps[i];
        holders[step->slot] = i;
        for (size_t j = 0; j < 2 * (size_t)step->product_count; j++) {
            const slpi_product *product = slpi_step_products(plan, step) + j / 2;
            const uint32_t operand = j % 2 == 0 ? product->left : product->right;
            holds &= operand == SLPI_NO_STEP ||
                     (operand < i && holders[plan->steps[operand].slot] == operand);
        }
    }
    slpi_free(holders);
    return holds;
}
#endif

void slpi_plan_schedule(slpi_plan *plan, uint32_t output)
{
    drop_dead_steps(plan, output);
    uint32_t *free_slots = slpi_allocate(plan->step_count, sizeof *free_slots);
    bool *released = slpi_allocate_zeroed(plan->step_count, sizeof *released);
    size_t free_count = 0;
    for (size_t i = 0; i < plan->step_count; i++) {
        slpi_step *step = &plan->steps[i];
        plan->inverse_count += step->kind == SLPI_STEP_INVERSE;
        step->slot = free_count > 0 ? free_slots[--free_count] : (uint32_t)plan->slot_count++;
        for (size_t j = 0; j < 2 * (size_t)step->product_count; j++) {
            const slpi_product *product = slpi_step_products(plan, step) + j / 2;
            const uint32_t operand = j % 2 == 0 ? product->left : product->right;
            if (operand != SLPI_NO_STEP && plan->steps[operand].last_use == i &&
                !released[operand]) {
                released[operand] = true;
                free_slots[free_count++] = plan->steps[operand].slot;
            }
        }
    }
    slpi_free(released);
    slpi_free(free_slots);
    assert(keeps_operands(plan));
}

static ulong saturate(slpi_wide value)
{
    return value > UWORD_MAX ? UWORD_MAX : (ulong)value;
}

static void literal_degrees(ulong *degrees, const slpi_plan *plan, const slpi_step *step)
{
    const slpi_monomials *literals = &plan->literals;
    const slpi_digit *digit = literals->digits + literals->starts[step->first_literal];
    const slpi_digit *end =
        literals->digits + literals->starts[step->first_literal + step->literal_count];
    for (; digit < end; digit++) {
        const size_t place = digit->column / plan->variables;
        ulong *degree = degrees + digit->column % plan->variables;
        /* A second digit stands for itself and any first one. */
        const ulong bound = place == 0   ? digit->value
                            : place == 1 ? (ulong)digit->value << 32 | UINT32_MAX
                                         : UWORD_MAX;
        *degree = FLINT_MAX(*degree, bound);
    }
}

void slpi_plan_degrees(ulong *degrees, const slpi_plan *plan)
{
    const size_t n = plan->variables;
    ulong *slots = slpi_allocate_zeroed(plan->slot_count + 1, n * sizeof *slots);
    const ulong *constant = slots + plan->slot_count * n;
    for (size_t i = 0; i < plan->step_count; i++) {
        const slpi_step *step = &plan->steps[i];
        ulong *result = slots + step->slot * n;
        memset(result, 0, n * sizeof *result);
        literal_degrees(result, plan, step);
        ulong power = 1;
        if (step->kind == SLPI_STEP_POWER)
            power = fmpz_abs_fits_ui(&step->exponent) ? fmpz_get_ui(&step->exponent) : UWORD_MAX;
        for (size_t j = 0; j < step->product_count; j++) {
            const slpi_product *product = slpi_step_products(plan, step) + j;
            const ulong *left = slots + plan->steps[product->left].slot * n;
            const ulong *right = product->right == SLPI_NO_STEP
                                     ? constant
                                     : slots + plan->steps[product->right].slot * n;
            for (size_t v = 0; v < n; v++)
                result[v] = FLINT_MAX(result[v], saturate((slpi_wide)left[v] * power + right[v]));
        }
    }
    memcpy(degrees, slots + plan->steps[plan->step_count - 1].slot * n, n * sizeof *degrees);
    slpi_free(slots);
}

bool slpi_plan_denominator(fmpz_t denominator, const slpi_plan *plan, size_t max_bits)
{
    fmpz *slots = _fmpz_vec_init(plan->slot_count + 1), *part = slots + plan->slot_count;
    bool small = true;
    for (size_t i = 0; small && i < plan->step_count; i++) {
        const slpi_step *step = &plan->steps[i];
        fmpz *result = slots + step->slot;
        fmpz_one(result);
        for (size_t j = 0; j < step->literal_count; j++)
            fmpz_lcm(result, result, fmpq_denref(plan->coefficients + step->first_literal + j));
        for (size_t j = 0; j < step->product_count; j++) {
            const slpi_product *product = slpi_step_products(plan, step) + j;
            fmpz_mul(part, fmpq_denref(&product->coefficient),
                     slots + plan->steps[product->left].slot);
            if (product->right != SLPI_NO_STEP)
                fmpz_mul(part, part, slots + plan->steps[product->right].slot);
            fmpz_lcm(result, result, part);
        }
        const bool raised = step->kind == SLPI_STEP_POWER && !fmpz_is_one(result);
        small =
            slpi_log2(result) * (raised ? slpi_to_double(&step->exponent) : 1) <= (double)max_bits;
        if (small && raised)
            fmpz_pow_ui(result, result, fmpz_get_ui(&step->exponent));
    }
    fmpz_set(denominator, slots + plan->steps[plan->step_count - 1].slot);
    _fmpz_vec_clear(slots, plan->slot_count + 1);
    return small;
}
