/* The hashes of the files that make up an entrant, which tell whether it is still the same. */
#ifndef BENCH_ENTRANTS_FILE_HASHES_H
#define BENCH_ENTRANTS_FILE_HASHES_H

#include "config/entrant.h"

/* A new object from names to hashes. NULL if one of its "files" cannot be hashed. */
json_t *hash_entrant_files(const entrant_spec *entrant, slpi_error *error);

#endif
