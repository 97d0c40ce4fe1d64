/* Allocation, with huge pages for large blocks. */
#include "base/memory.h"

#include <string.h>

#include "base/linux.h"

enum {
    CACHE_LINE = 64,
    /* A growing block of this size gets huge pages, which then add little to its memory. */
    LONG_BLOCK = 1 << 24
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
    const size_t bytes = bytes_for(count, size);
    return bytes < LONG_BLOCK ? flint_realloc(block, bytes)
                              : slpi_reallocate_large(block, bytes, 1);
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

/* Linux aligns a mapping of whole huge pages, and malloc puts its header at the start of that. */
static size_t in_huge_pages(size_t bytes)
{
    if (bytes < SLPI_HUGE_PAGE / 2 || bytes > SIZE_MAX / 4)
        return bytes;
    return (bytes + CACHE_LINE + SLPI_HUGE_PAGE - 1) / SLPI_HUGE_PAGE * SLPI_HUGE_PAGE - CACHE_LINE;
}

/* In a virtual machine the first touch of a small page can take 10 µs, which is longer than most
 * loops take to fill it. */
static void *with_huge_pages(char *block, size_t bytes)
{
    char *first = align_up(block - CACHE_LINE, SLPI_HUGE_PAGE);
    const size_t length =
        first < block ? bytes + CACHE_LINE : bytes - FLINT_MIN(bytes, (size_t)(first - block));
    /* Below the block is its header, which has been written. */
    if (length >= SLPI_HUGE_PAGE)
        slpi_advise_huge_pages(first, length / SLPI_HUGE_PAGE * SLPI_HUGE_PAGE, first < block);
    return block;
}

void *slpi_allocate_large(size_t count, size_t size)
{
    const size_t bytes = in_huge_pages(bytes_for(count, size));
    return with_huge_pages(flint_malloc(bytes), bytes);
}

void *slpi_reallocate_large(void *block, size_t count, size_t size)
{
    const size_t bytes = in_huge_pages(bytes_for(count, size));
    return with_huge_pages(flint_realloc(block, bytes), bytes);
}

ulong *slpi_scratch_reserve(slpi_scratch *scratch, size_t words)
{
    if (scratch->words != NULL && words <= scratch->capacity)
        return scratch->words;
    slpi_free(scratch->block);
    const size_t bytes = bytes_for(words, sizeof(ulong));
    scratch->block = slpi_allocate_large(bytes + CACHE_LINE, 1);
    scratch->words = (void *)align_up(scratch->block, CACHE_LINE);
    scratch->capacity = words;
    return scratch->words;
}

ulong *slpi_scratch_extend(slpi_scratch *scratch, size_t kept, size_t words)
{
    if (scratch->words != NULL && words <= scratch->capacity)
        return scratch->words;
    slpi_scratch larger = {0};
    slpi_scratch_reserve(&larger, FLINT_MAX(words, 2 * scratch->capacity));
    if (scratch->words != NULL)
        memcpy(larger.words, scratch->words, kept * sizeof(ulong));
    slpi_scratch_clear(scratch);
    *scratch = larger;
    return scratch->words;
}

void slpi_scratch_clear(slpi_scratch *scratch)
{
    slpi_free(scratch->block);
    *scratch = (slpi_scratch){0};
}
