/* Adding to a folder that already holds results. */
#ifndef BENCH_RESULTS_RESUME_H
#define BENCH_RESULTS_RESUME_H

#include "results/folder.h"
#include "support/index_map.h"

/* Takes over `fresh`, the manifest of this run. Fails if the folder's rows are from another build
 * or machine. */
bool adopt_manifest(result_folder *folder, json_t *fresh, slpi_error *error);

/* Where a config has a variant of the folder under a new label, and no longer under the old one,
 * this renames its rows and its entries in the manifest. Returns whether there was any. */
bool follow_renamed_labels(result_folder *folder, const experiment_list *list);

/* Removes the rows that another try might change, of the trials whose keys are in `planned`, and
 * returns whether there were any. */
bool drop_unfinished(result_table *table, const index_map *planned);

/* Says so if the configs raise a limit that some of the folder's rows ran into. */
void point_to_retry(const result_folder *folder, const experiment_list *list);

#endif
