/* The JSON Schema of configs, made from the reader's own tables and the registries. */
#ifndef BENCH_CONFIG_SCHEMA_H
#define BENCH_CONFIG_SCHEMA_H

#include "config/keys.h"

json_t *config_schema(const slpi_registry *registry);

#endif
