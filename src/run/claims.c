/* Collecting the terms of an algorithm's stated bounds. */
#include <slpi/claims.h>

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "run/options.h"

#define METRICS ((size_t)SLPI_METRIC_WORK + 1)

typedef struct {
    const char *formula;
    double value;
} claimed_term;

typedef struct {
    claimed_term *items;
    size_t count, capacity;
} term_list;

struct slpi_claims {
    const slpi_options *options;
    const slpi_ring *ring;
    double variables, terms, log2_degree;
    term_list bounds[METRICS];
};

slpi_claims *slpi_claims_create(const slpi_options *options, const slpi_ring *ring,
                                double variables, double terms, double log2_degree)
{
    slpi_claims *claims = slpi_allocate_zeroed(1, sizeof *claims);
    claims->options = options;
    claims->ring = ring;
    claims->variables = fmax(1, variables);
    claims->terms = fmax(1, ceil(terms * slpi_options_value(options, &slpi_option_terms_slack)));
    claims->log2_degree =
        fmax(1, log2_degree + log2(slpi_options_value(options, &slpi_option_degree_slack)));
    if (options->algorithm->claim != NULL)
        options->algorithm->claim(claims);
    return claims;
}

void slpi_claims_destroy(slpi_claims *claims)
{
    for (size_t metric = 0; claims != NULL && metric < METRICS; metric++)
        slpi_free(claims->bounds[metric].items);
    slpi_free(claims);
}

double slpi_claims_variables(const slpi_claims *claims)
{
    return claims->variables;
}

double slpi_claims_terms(const slpi_claims *claims)
{
    return claims->terms;
}

double slpi_claims_log2_degree(const slpi_claims *claims)
{
    return claims->log2_degree;
}

const slpi_ring *slpi_claims_ring(const slpi_claims *claims)
{
    return claims->ring;
}

double slpi_claims_option(const slpi_claims *claims, const slpi_option *option)
{
    return slpi_options_value(claims->options, option);
}

void slpi_claims_add(slpi_claims *claims, slpi_metric metric, const char *formula, double value)
{
    if ((size_t)metric >= METRICS)
        return;
    term_list *list = &claims->bounds[metric];
    size_t place = 0;
    while (place < list->count && strcmp(list->items[place].formula, formula) != 0)
        place++;
    if (place == list->count) {
        list->items = slpi_reserve(list->items, &list->capacity, place + 1, sizeof(claimed_term));
        list->items[list->count++] = (claimed_term){formula, 0};
    }
    list->items[place].value += value;
}

size_t slpi_claims_count(const slpi_claims *claims, slpi_metric metric)
{
    return (size_t)metric < METRICS ? claims->bounds[metric].count : 0;
}

const char *slpi_claims_formula(const slpi_claims *claims, slpi_metric metric, size_t term)
{
    return claims->bounds[metric].items[term].formula;
}

double slpi_claims_value(const slpi_claims *claims, slpi_metric metric, size_t term)
{
    return claims->bounds[metric].items[term].value;
}

double slpi_claims_bound(const slpi_claims *claims, slpi_metric metric)
{
    double sum = 0;
    for (size_t term = 0; term < slpi_claims_count(claims, metric); term++)
        sum += slpi_claims_value(claims, metric, term);
    return sum;
}
