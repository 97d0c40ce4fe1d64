/* Evaluating an algorithm's claims at a benchmark's sizes. */
#include "analysis/prediction.h"

static const struct claimed_column {
    const char *name;
    slpi_metric metric;
    bool follows_exponents;
} claimed_columns[] = {{"rounds", SLPI_METRIC_ROUNDS, false},
                       {"probes", SLPI_METRIC_PROBES, false},
                       {"probe_modulus_sum", SLPI_METRIC_MODULUS_SUM, true},
                       {"probe_cost", SLPI_METRIC_PROBE_COST, true},
                       {"lift_cost", SLPI_METRIC_LIFT_COST, false},
                       {"recover_s", SLPI_METRIC_WORK, true},
                       {"recover_instructions", SLPI_METRIC_WORK, true}};

void predictor_clear(predictor *source)
{
    for (size_t i = 0; i < source->ring_names.count; i++)
        slpi_ring_destroy(source->rings[i]);
    free(source->rings);
    name_list_clear(&source->ring_names);
}

/* NULL if the name is not that of a ring. */
static const slpi_ring *ring_named(predictor *source, const char *name)
{
    const size_t known = source->ring_names.count, place = name_list_add(&source->ring_names, name);
    source->rings = reserve(source->rings, &source->ring_capacity, known + 1, sizeof(slpi_ring *));
    if (place == known)
        slpi_ring_create(&source->rings[place], name, NULL);
    return source->rings[place];
}

/* From the column `options`. NULL if this build does not know one of them. */
static slpi_options *options_of(const result_row *row, const slpi_algorithm *algorithm)
{
    slpi_options *options = slpi_options_create(algorithm);
    char *text = format_text("%s", row->options), *rest = text;
    bool valid = true;
    while (valid && rest != NULL && *rest != '\0') {
        char *value = strsep(&rest, " ");
        const char *name = strsep(&value, "=");
        valid = value != NULL && slpi_options_set(options, name, value, NULL) == SLPI_OK;
    }
    free(text);
    if (valid)
        return options;
    slpi_options_destroy(options);
    return NULL;
}

static void add_term(prediction *result, const char *formula, double value)
{
    if (result->count < MOST_TERMS)
        result->formulas[result->count++] = intern(formula);
    result->values[result->count - 1] += value;
    result->sum += value;
}

static void add_claimed_terms(prediction *result, const result_row *row,
                              const slpi_algorithm *algorithm, const slpi_ring *ring,
                              slpi_metric metric)
{
    slpi_options *options = ring == NULL ? NULL : options_of(row, algorithm);
    if (options == NULL)
        return;
    slpi_claims *claims = slpi_claims_create(options, ring, (double)row->variables,
                                             (double)row->terms_bound, row->log2_degree);
    for (size_t i = 0; i < slpi_claims_count(claims, metric); i++)
        add_term(result, slpi_claims_formula(claims, metric, i),
                 slpi_claims_value(claims, metric, i));
    slpi_claims_destroy(claims);
    slpi_options_destroy(options);
}

static void add_exponents(prediction *result, const result_row *row,
                          const slpi_algorithm *algorithm)
{
    const double terms = (double)row->terms_bound, n = (double)row->variables;
    const double bits = fmax(1, row->log2_degree);
    add_term(result,
             intern_format("T^%g n^%g (log D)^%g", algorithm->exponent_terms,
                           algorithm->exponent_variables, algorithm->exponent_log_degree),
             pow(terms, algorithm->exponent_terms) * pow(n, algorithm->exponent_variables) *
                 pow(bits, algorithm->exponent_log_degree));
    result->hidden_factor = pow(log(fmax(3, result->size)), HIDDEN_LOGARITHMS);
}

/* Dense probes do the work that the papers count, with a transform's logarithm beside it. */
static void add_dense_probes(prediction *result, const benchmark *group)
{
    const double cost = summarise(group, column_named("probe_cost")).value /
                        summarise(group, column_named("L_paper")).value;
    if (isnan(cost))
        return;
    result->is_per_instruction = true;
    add_term(result, "probe_cost", cost);
    result->hidden_factor = log(2 + summarise(group, column_named("probe_modulus_sum")).value /
                                        summarise(group, column_named("probes")).value);
}

/* Sizes that a family leaves open are known only where there was an answer. */
static const result_row *first_success(const benchmark *group)
{
    size_t i = 0;
    while (i + 1 < group->count && group->rows[i]->status != STATUS_OK)
        i++;
    return group->rows[i];
}

prediction predict(predictor *source, const benchmark *group, const column *metric)
{
    prediction result = {.hidden_factor = 1};
    const result_row *row = first_success(group);
    const bool of_probes =
        metric == column_named("probe_s") || metric == column_named("instructions_probe");
    if (of_probes && strstr(row->options, "probe=dense") != NULL)
        add_dense_probes(&result, group);
    const slpi_algorithm *algorithm = slpi_registry_at(source->registry, group->rank);
    if (algorithm == NULL || row->variables == NO_COUNT || row->terms_bound == NO_COUNT ||
        isnan(row->log2_degree))
        return result;
    result.size = (double)row->variables * (double)row->terms_bound * fmax(1, row->log2_degree);
    FOR_EACH (const struct claimed_column, claimed, claimed_columns, COUNT_OF(claimed_columns)) {
        if (metric != column_named(claimed->name))
            continue;
        result.is_per_instruction =
            claimed->metric == SLPI_METRIC_PROBE_COST || claimed->metric == SLPI_METRIC_LIFT_COST;
        if (algorithm->claim != NULL)
            add_claimed_terms(&result, row, algorithm, ring_named(source, row->ring),
                              claimed->metric);
        else if (claimed->follows_exponents)
            add_exponents(&result, row, algorithm);
    }
    return result;
}

size_t largest_term(const prediction *predicted)
{
    size_t largest = 0;
    for (size_t i = 1; i < predicted->count; i++)
        largest = predicted->values[i] > predicted->values[largest] ? i : largest;
    return largest;
}

bool claims_growth_along(const slpi_algorithm *algorithm, const column *metric, const char *axis)
{
    /* Bounds count operations in the ring, whose own time grows with its size. */
    if (strcmp(axis, "log2_q") == 0 && !column_is_exact(metric))
        return false;
    if (algorithm == NULL || algorithm->claim != NULL)
        return algorithm != NULL;
    return (strcmp(axis, "T") == 0 && algorithm->exponent_terms != 0) ||
           (strcmp(axis, "n") == 0 && algorithm->exponent_variables != 0) ||
           (strcmp(axis, "D") == 0 && algorithm->exponent_log_degree != 0);
}

double theorem_exponent(const slpi_algorithm *algorithm, const column *metric, const char *axis)
{
    /* Costs are counted in operations of the field, which takes a factor log q from those in bits.
     */
    if (strcmp(axis, "log2_q") == 0)
        return algorithm->field_cost != NULL ? 0 : (double)NAN;
    const bool is_work =
        metric == column_named("recover_s") || metric == column_named("recover_instructions");
    const double of_variables = fmax(algorithm->exponent_variables,
                                     is_work ? algorithm->exponent_variables_outside_probes : 0);
    const double exponent = strcmp(axis, "T") == 0   ? algorithm->exponent_terms
                            : strcmp(axis, "n") == 0 ? of_variables
                            : strcmp(axis, "D") == 0 ? algorithm->exponent_log_degree
                                                     : algorithm->exponent_log_inverse_mu;
    return exponent > 0 ? exponent : (double)NAN;
}
