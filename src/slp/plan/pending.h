/* The value of a node while a plan is compiled: a sum that has not yet become a step. */
#ifndef SLPI_SLP_PLAN_PENDING_H
#define SLPI_SLP_PLAN_PENDING_H

#include <slpi/toolkit/hash_index.h>

#include "slp/plan/plan.h"

typedef struct slpi_power {
    size_t variable;
    fmpz exponent;
} slpi_power;

/* A product of steps, or with no left operand a literal: the coefficient times the powers. */
typedef struct slpi_summand {
    slpi_product product;
    slpi_power *powers;
    size_t power_count, power_capacity;
} slpi_summand;

typedef struct slpi_pending {
    slpi_summand *summands;
    size_t count, capacity;
    bool negated;
} slpi_pending;

/* A plan under construction. */
typedef struct slpi_planner {
    slpi_plan *plan;
    slpi_hash_index steps;
    bool reuses_steps;
} slpi_planner;

static inline bool slpi_summand_is_literal(const slpi_summand *summand)
{
    return summand->product.left == SLPI_NO_STEP;
}

/* 1 * left * right. */
slpi_summand slpi_summand_of(uint32_t left, uint32_t right);
void slpi_summand_clear(slpi_summand *summand);
void slpi_summand_push_power(slpi_summand *summand, size_t variable, const fmpz_t exponent);

/* Sorts the powers and joins those of one variable. */
void slpi_summand_tidy(slpi_summand *summand);

/* These take over what they are given. */
slpi_pending *slpi_pending_of(slpi_summand summand);
slpi_pending *slpi_pending_add(slpi_pending *a, slpi_pending *b);
slpi_summand slpi_pending_only_summand(slpi_pending *sum);
void slpi_pending_destroy(slpi_pending *sum);

/* Makes the pending sum a step, and destroys it. If `negated` is not NULL, the step may be the
 * pending sum's negative, so that a sum and its negative share one. */
uint32_t slpi_planner_sum(slpi_planner *planner, slpi_pending *sum, bool *negated);
uint32_t slpi_planner_power(slpi_planner *planner, uint32_t base, const fmpz_t exponent);
uint32_t slpi_planner_inverse(slpi_planner *planner, uint32_t divisor);
uint32_t slpi_planner_generator(slpi_planner *planner);

#endif
