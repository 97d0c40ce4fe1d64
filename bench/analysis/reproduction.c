/* Comparing a stored row with its rerun. */
#include "analysis/reproduction.h"

#include <inttypes.h>

const char *revision_change(const result_row *earlier, const result_row *later)
{
    const bool of_algorithm = earlier->algorithm_revision != later->algorithm_revision;
    if (!of_algorithm && earlier->family_revision == later->family_revision)
        return NULL;
    return intern_format("%s revision %" PRIu64 ", now %" PRIu64,
                         of_algorithm ? earlier->algorithm : earlier->family,
                         of_algorithm ? earlier->algorithm_revision : earlier->family_revision,
                         of_algorithm ? later->algorithm_revision : later->family_revision);
}

/* Whether a revision that draws other random numbers may end so without a fault. */
static bool is_bad_luck(trial_status status, slpi_kind kind)
{
    return (status == STATUS_GAVE_UP && kind != SLPI_DETERMINISTIC) ||
           (status == STATUS_WRONG && kind == SLPI_MONTE_CARLO);
}

reproduction judge_reproduction(const result_row *stored, const result_row *again,
                                const slpi_registry *registry)
{
    if (first_difference(stored, again) == NULL)
        return REPRODUCED;
    if (status_is_circumstantial(again->status))
        return UNFINISHED;
    if (revision_change(stored, again) == NULL)
        return CONTRADICTED;
    if (again->status != STATUS_OK)
        return again->status == stored->status ||
                       is_bad_luck(again->status, row_kind(again, registry))
                   ? SUPERSEDED
                   : CONTRADICTED;
    if (stored->status != STATUS_OK)
        return SUPERSEDED;
    if (stored->digest == again->digest && stored->terms == again->terms)
        return REPRODUCED_ANSWER;
    const bool is_another_instance =
        stored->family_revision != again->family_revision && stored->input != again->input;
    return is_another_instance ? SUPERSEDED : CONTRADICTED;
}
