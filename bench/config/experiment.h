/* Experiments: configs, checked whole and with every default and range resolved. */
#ifndef BENCH_CONFIG_EXPERIMENT_H
#define BENCH_CONFIG_EXPERIMENT_H

#include "config/axis.h"
#include "config/entrant.h"
#include "instances/family.h"

#define MAX_TRIALS ((size_t)10000000)
#define MAX_POINTS ((size_t)1000000)
#define MAX_VARIANTS ((size_t)10000)
#define MAX_SETTINGS ((size_t)24)

typedef struct algorithm_variant {
    const char *label; /* with the values of any swept options, as in "agr13[mu=0.1]" */
    const slpi_algorithm *algorithm;
    const char
        *values[MAX_SETTINGS]; /* in the order of slpi_algorithm_option; NULL for a default */
    const char *options;       /* those that differ from the default, as "mu=0.1 probe=dense" */
    size_t threads;
    entrant_spec entrant;
} algorithm_variant;

/* Points and variants are numbered in an order that the resolved config fixes. Builds name trials
 * to each other by these numbers, so the order never changes. */
typedef struct experiment_spec {
    const char *name;
    const family *family;
    algorithm_variant *variants;
    size_t variant_count, variant_capacity;
    sweep_point *points;
    size_t point_count;
    slpi_ring **rings;
    size_t ring_count;
    uint64_t instances, repeats, seed, memory_mb;
    double timeout_s;
    bool is_cold;             /* each trial is timed once, in a fresh process */
    bool counts_instructions; /* from the command line, and not from the config */
    json_t *resolved;         /* a config that reads back as this experiment */
} experiment_spec;

typedef struct experiment_list {
    experiment_spec *items;
    size_t count, capacity, trials;
    const char *folder;  /* of the first config that is a file; NULL if all are bundled */
    bool preset_applied; /* to any of them */
    /* It comes from a result folder, which anyone may have written, and has not been allowed. */
    bool forbids_commands;
} experiment_list;

typedef struct config_context {
    const slpi_registry *registry;
    const char *folder;       /* that files are relative to */
    const char *default_name; /* of an experiment */
    const char *preset;       /* or NULL */
    json_t *algorithms;       /* in place of the config's own, or NULL */
} config_context;

/* Appends the experiment, or the list of them, in `config`. */
bool read_experiments(experiment_list *list, const json_t *config, const config_context *context,
                      slpi_error *error);

void experiment_set_cold(experiment_spec *changed);
void experiment_set_limits(experiment_spec *changed, double timeout_s, uint64_t memory_mb);
void experiment_list_clear(experiment_list *list);

/* A new array of the resolved configs. */
json_t *experiment_list_json(const experiment_list *list);

/* NULL after a failure, which suggests a name. */
const slpi_algorithm *algorithm_named(const char *name, const slpi_registry *registry,
                                      slpi_error *error);

static inline bool variant_is_entrant(const algorithm_variant *chosen)
{
    return chosen->entrant.command != NULL;
}

/* NULL if the experiment has none. */
const algorithm_variant *variant_labelled(const experiment_spec *source, const char *label);

/* New options for running a variant. */
slpi_options *variant_options(const algorithm_variant *chosen);

/* The parts of the reader. Each adds to result->resolved. */
bool read_sweep(experiment_spec *result, const json_t *config, const config_context *context,
                slpi_error *error);
bool read_variants(experiment_spec *result, const json_t *algorithms, const json_t *sweep,
                   const config_context *context, slpi_error *error);

/* The names of the options of the algorithms that an "algorithms" list names. */
void add_option_names(name_list *names, const json_t *algorithms, const slpi_registry *registry);

#endif
