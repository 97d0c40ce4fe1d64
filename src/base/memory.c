#include "base/memory.h"

#include <string.h>
#include <sys/mman.h>

enum {
    CACHE_LINE = 64,
    HUGE_PAGE = 1 << 21
};

/* An overflow becomes a request that the allocator must refuse. */
static size_t bytes_for(size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        return SIZE_MAX / 2;
    return bytes == 0 ? 1 : bytes;
}

void *slpi_allocate(size_t count, size_t size)
{
    return flint_malloc(bytes_for(count, size));
}

void *slpi_allocate_zeroed(size_t count, size_t size)
{
    return flint_calloc(bytes_for(count, size), 1);
}

void *slpi_reallocate(void *block, size_t count, size_t size)
{
    return flint_realloc(block, bytes_for(count, size));
}

void slpi_free(void *block)
{
    if (block != NULL)
        flint_free(block);
}

char *slpi_copy_string(const char *text, size_t length)
{
    char *copy = slpi_allocate(length + 1, 1);
    memcpy(copy, text, length);
    copy[length] = '\0';
    return copy;
}

static char *align_up(char *address, size_t alignment)
{
    return address + (alignment - (uintptr_t)address % alignment) % alignment;
}

void *slpi_allocate_large(size_t count, size_t size)
{
    char *block = slpi_allocate(count, size);
#ifdef MADV_HUGEPAGE
    /* Transforms and scattered updates spend much of their time on page faults and TLB misses. */
    const size_t skipped = (size_t)(align_up(block, HUGE_PAGE) - block);
    if (count * size >= skipped + HUGE_PAGE)
        madvise(block + skipped, (count * size - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
    return block;
}

ulong *slpi_scratch_reserve(slpi_scratch *scratch, size_t words)
{
    if (scratch->words != NULL && words <= scratch->capacity)
        return scratch->words;
    slpi_free(scratch->block);
    const size_t bytes = bytes_for(words, sizeof(ulong));
    const size_t alignment = bytes >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE;
    scratch->block = slpi_allocate_large(bytes + alignment, 1);
    scratch->words = (void *)align_up(scratch->block, alignment);
    scratch->capacity = words;
    return scratch->words;
}

void slpi_scratch_clear(slpi_scratch *scratch)
{
    slpi_free(scratch->block);
    *scratch = (slpi_scratch){0};
}
