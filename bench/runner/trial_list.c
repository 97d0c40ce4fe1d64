/* Listing, ordering and sharding trials. */
#include "runner/trial_list.h"

#include "instances/suite.h"
#include "support/numbers.h"

double expected_cost(const experiment_list *list, trial_id trial)
{
    const experiment_spec *source = &list->items[trial.experiment];
    const sweep_point *point = &source->points[trial.point];
    const slpi_algorithm *algorithm = source->variants[trial.variant].algorithm;
    const double n = fmax(1, (double)point->variables), terms = fmax(1, (double)point->terms);
    const double bits = fmpz_is_zero(&point->degree) ? 1 : 1 + slpi_log2(&point->degree);
    /* A sparse probe costs about n T, and the claimed cost is the probes times their length. */
    const double probes = pow(terms, algorithm->exponent_terms / 2) *
                          pow(n, algorithm->exponent_variables / 2) *
                          pow(bits, algorithm->exponent_log_degree / 2);
    /* Rounding keeps a last-digit difference between maths libraries out of the shards. */
    return (float)fmin(source->timeout_s, 1e-3 + 1e-8 * n * terms * (10 + probes));
}

/* An algorithm that finds its own bounds reads neither. */
static const char *bounds_given_to(const algorithm_variant *chosen)
{
    const bool has_both =
        variant_is_entrant(chosen) ? chosen->entrant.asks_probes : !chosen->algorithm->finds_bounds;
    const bool has_terms = has_both || entrant_mentions(&chosen->entrant, "{T}");
    const bool has_degree = has_both || entrant_mentions(&chosen->entrant, "{D}");
    return intern(has_terms && has_degree ? "T and D"
                  : has_terms             ? "T"
                  : has_degree            ? "D"
                                          : "none");
}

result_row planned_row(const experiment_list *list, trial_id trial)
{
    const experiment_spec *source = &list->items[trial.experiment];
    const sweep_point *point = &source->points[trial.point];
    const algorithm_variant *chosen = &source->variants[trial.variant];
    const unsigned axes = source->family->axes;
    result_row row = empty_row();
    row.experiment = source->name;
    row.variant = chosen->label;
    row.algorithm = intern(chosen->algorithm->name);
    row.ring = intern(slpi_ring_name(point->ring));
    row.family = intern(source->family->name);
    row.variables = (axes & AXIS_N) != 0 ? point->variables : NO_COUNT;
    row.terms_bound = (axes & AXIS_T) != 0 ? point->terms : NO_COUNT;
    row.log2_degree = (axes & AXIS_D) != 0 ? slpi_log2(&point->degree) : (double)NAN;
    row.instance = trial.instance;
    row.repeat = trial.repeat;
    row.seed = instance_seed(source->seed, source->family, point, trial.instance);
    row.point = point->text;
    row.options = chosen->options;
    row.bounds = bounds_given_to(chosen);
    row.timing = intern(source->is_cold || variant_is_entrant(chosen) ? "cold" : "warm");
    row.algorithm_revision = chosen->algorithm->revision;
    row.family_revision = source->family->revision;
    return row;
}

bool point_is_larger(const sweep_point *a, const sweep_point *b, const family *kind)
{
    if (a->problem != NULL)
        return a->ring == b->ring && problem_is_larger(a->problem, b->problem);
    bool larger = a != b && a->ring == b->ring && a->file == b->file &&
                  a->variables >= b->variables && a->terms >= b->terms &&
                  fmpz_cmp(&a->degree, &b->degree) >= 0;
    for (size_t i = 0; larger && kind->parameters[i] != NULL; i++)
        larger = kind->parameters[i]->type == SLPI_OPTION_CHOICE
                     ? a->parameters[i] == b->parameters[i]
                     : a->parameters[i] >= b->parameters[i];
    return larger;
}

typedef struct {
    double weight;
    size_t index;
} weighted;

static int compare_weighted(const void *left, const void *right)
{
    const weighted *a = left, *b = right;
    if (a->weight != b->weight)
        return a->weight < b->weight ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

static void sift_down(weighted *heap, size_t count)
{
    for (size_t at = 0, child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && compare_weighted(&heap[child + 1], &heap[child]) < 0;
        if (compare_weighted(&heap[at], &heap[child]) <= 0)
            break;
        const weighted moved = heap[at];
        heap[at] = heap[child];
        heap[child] = moved;
    }
}

/* For each instance of each point of each experiment, whether it is this shard's. The costliest go
 * first, each to the shard with the least so far, with all their variants and repeats. */
static bool *choose_instances(const experiment_list *list, shard part)
{
    size_t count = 0;
    for (size_t e = 0; e < list->count; e++)
        count += list->items[e].point_count * list->items[e].instances;
    bool *chosen = allocate(count, sizeof *chosen);
    if (part.count == 1)
        return memset(chosen, true, count);
    weighted *units = allocate(count, sizeof *units), *loads = allocate(part.count, sizeof *loads);
    count = 0;
    for (trial_id id = {0}; id.experiment < list->count; id.experiment++) {
        const experiment_spec *source = &list->items[id.experiment];
        for (id.point = 0; id.point < source->point_count; id.point++) {
            double cost = 0;
            for (id.variant = 0; id.variant < source->variant_count; id.variant++)
                cost += expected_cost(list, id) * (double)source->repeats;
            for (size_t i = 0; i < source->instances; i++, count++)
                units[count] = (weighted){-cost, count};
        }
    }
    qsort(units, count, sizeof *units, compare_weighted);
    for (size_t i = 0; i < part.count; i++)
        loads[i].index = i + 1;
    for (size_t i = 0; i < count; i++) {
        chosen[units[i].index] = loads[0].index == part.index;
        loads[0].weight -= units[i].weight;
        sift_down(loads, part.count);
    }
    free(units);
    free(loads);
    return chosen;
}

void shuffle_trials(trial_id *trials, size_t count, slpi_random *random)
{
    for (size_t i = count; i > 1; i--) {
        const size_t other = slpi_random_below(i, random);
        const trial_id moved = trials[i - 1];
        trials[i - 1] = trials[other];
        trials[other] = moved;
    }
}

/* An order in which every point comes after all smaller ones. */
static weighted *points_by_size(const experiment_spec *source)
{
    weighted *order = allocate(source->point_count, sizeof *order);
    for (size_t i = 0; i < source->point_count; i++) {
        const sweep_point *point = &source->points[i];
        order[i] =
            (weighted){log2(1 + (double)point->variables) + log2(1 + (double)point->terms), i};
        order[i].weight += fmpz_is_zero(&point->degree) ? 0 : log2(1 + slpi_log2(&point->degree));
        /* Of each kind, a problem's number is its size. */
        if (point->problem != NULL && strrchr(point->problem, '-') != NULL)
            order[i].weight += log2(1 + strtod(strrchr(point->problem, '-') + 1, NULL));
        for (size_t j = 0; j < MAX_PARAMETERS; j++)
            order[i].weight += log2(1 + point->parameters[j]);
    }
    qsort(order, source->point_count, sizeof *order, compare_weighted);
    return order;
}

static void plan_experiment(trial_list *due, const experiment_spec *source, trial_id id,
                            const bool *chosen)
{
    slpi_random random;
    slpi_random_init(&random, hash_text(source->seed, source->name));
    weighted *order = points_by_size(source);
    const size_t first = due->count;
    for (id.repeat = 0; id.repeat < source->repeats; id.repeat++) {
        for (id.instance = 0; id.instance < source->instances; id.instance++) {
            const size_t start = due->count;
            for (size_t i = 0; i < source->point_count; i++) {
                id.point = (uint32_t)order[i].index;
                if (!chosen[id.point * source->instances + id.instance])
                    continue;
                for (id.variant = 0; id.variant < source->variant_count; id.variant++)
                    trial_list_add(due, id);
                shuffle_trials(due->trials + due->count - source->variant_count,
                               source->variant_count, &random);
            }
            if (start > first)
                shuffle_trials(due->trials + start, due->count - start, &random);
        }
    }
    free(order);
}

trial_list list_trials(const experiment_list *list, shard part)
{
    trial_list due = {0};
    bool *chosen = choose_instances(list, part);
    size_t offset = 0;
    for (uint32_t e = 0; e < list->count; e++) {
        plan_experiment(&due, &list->items[e], (trial_id){.experiment = e}, chosen + offset);
        offset += list->items[e].point_count * list->items[e].instances;
    }
    free(chosen);
    assert(part.count > 1 || due.count == list->trials);
    return due;
}

void trial_list_add(trial_list *due, trial_id trial)
{
    due->trials = reserve(due->trials, &due->capacity, due->count + 1, sizeof trial);
    due->trials[due->count++] = trial;
}

void trial_list_clear(trial_list *due)
{
    free(due->trials);
    *due = (trial_list){0};
}
