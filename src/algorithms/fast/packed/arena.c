/* Allocating packed values from slabs. */
#include "algorithms/fast/packed/arena.h"

#include <string.h>

#include "base/memory.h"

enum {
    /* A small program stays within small pages, and a large one gets whole huge ones. */
    FIRST_SLAB_WORDS = 1 << 13,
    SLAB_WORDS = (1 << 19) - 64,
    /* A shorter value goes to malloc, so that it cannot hold a slab for long. */
    LEAST_KEPT_WORDS = 32
};

typedef struct slpi_slab {
    slpi_arena *arena;
    struct slpi_slab *next; /* among the spares */
    size_t capacity, used, values;
    ulong words[];
} slpi_slab;

static void retire(slpi_slab *slab)
{
    slab->next = slab->arena->spares;
    slab->arena->spares = slab;
}

void slpi_arena_trim(slpi_arena *arena)
{
    while (arena->spares != NULL) {
        slpi_slab *slab = arena->spares;
        arena->spares = slab->next;
        slpi_free(slab);
    }
}

static slpi_slab *take_slab(slpi_arena *arena, size_t words)
{
    slpi_slab **link = &arena->spares;
    while (*link != NULL && (*link)->capacity < words)
        link = &(*link)->next;
    slpi_slab *slab = *link;
    if (slab != NULL) {
        *link = slab->next;
    } else {
        /* Values have outgrown the spares. */
        slpi_arena_trim(arena);
        const size_t capacity =
            FLINT_MAX(words, arena->current == NULL ? FIRST_SLAB_WORDS : SLAB_WORDS);
        slab = slpi_allocate_large(sizeof *slab + capacity * sizeof(ulong), 1);
        slab->capacity = capacity;
    }
    slab->arena = arena;
    slab->used = slab->values = 0;
    return slab;
}

void slpi_arena_clear(slpi_arena *arena)
{
    slpi_arena_trim(arena);
    slpi_free(arena->current);
    arena->current = NULL;
}

ulong *slpi_arena_extend(slpi_packed *value, size_t count, slpi_arena *arena)
{
    const size_t stride = slpi_term_words(value->shape), written = value->length * stride;
    const size_t needed = written + count * stride;
    slpi_slab *old = arena->current;
    if (old == NULL || old->used + needed > old->capacity) {
        /* With room to grow, so that a long value is not copied often. */
        arena->current = take_slab(arena, needed + 2 * written);
        if (written > 0)
            memcpy(arena->current->words, value->terms, written * sizeof(ulong));
        if (old != NULL && old->values == 0)
            retire(old);
    }
    value->terms = arena->current->words + arena->current->used;
    value->length += count;
    return value->terms + written;
}

void slpi_arena_close(slpi_packed *value, slpi_arena *arena)
{
    const size_t words = value->length * slpi_term_words(value->shape);
    if (words < LEAST_KEPT_WORDS) {
        ulong *own = slpi_allocate(words, sizeof *own);
        if (words > 0)
            memcpy(own, value->terms, words * sizeof *own);
        value->terms = own;
        return;
    }
    value->slab = arena->current;
    value->slab->used += words;
    value->slab->values++;
}

void slpi_packed_release(slpi_packed *value)
{
    slpi_slab *slab = value->slab;
    if (slab == NULL) {
        slpi_free(value->terms);
    } else if (--slab->values == 0) {
        slab->used = 0;
        if (slab != slab->arena->current)
            retire(slab);
    }
    *value = (slpi_packed){0};
}
