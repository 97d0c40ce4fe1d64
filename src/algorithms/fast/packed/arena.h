/* Room for values, cut from large slabs that are used again when all their values are gone. Minors
 * die a level at a time, which suits this, and malloc would keep asking the system for fresh pages.
 */
#ifndef SLPI_ALGORITHMS_FAST_PACKED_ARENA_H
#define SLPI_ALGORITHMS_FAST_PACKED_ARENA_H

#include "algorithms/fast/packed/terms.h"

/* Each thread has its own. Zero is an empty one. */
typedef struct slpi_arena {
    struct slpi_slab *current, *spares;
} slpi_arena;

/* Frees the slabs that hold nothing. */
void slpi_arena_trim(slpi_arena *arena);

/* Every value must have been released. */
void slpi_arena_clear(slpi_arena *arena);

/* Lengthens the arena's one open value, which starts with no terms, and returns the new ones. The
 * value may move. */
ulong *slpi_arena_extend(slpi_packed *value, size_t count, slpi_arena *arena);
void slpi_arena_close(slpi_packed *value, slpi_arena *arena);

/* Not while another thread uses the value's arena. */
void slpi_packed_release(slpi_packed *value);

#endif
