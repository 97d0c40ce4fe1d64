/* Allocating and growing arrays. */
#include "support/memory.h"

#include <ctype.h>
#include <jansson.h>
#include <pthread.h>
#include <stdarg.h>
#include <sys/resource.h>
#include <unistd.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define __SANITIZE_ADDRESS__ 1
#endif
#endif

static void (*exhaustion_handler)(void);

static _Noreturn void exhausted(void)
{
    if (exhaustion_handler != NULL)
        exhaustion_handler();
    fputs("slpbench: out of memory\n", stderr);
    _exit(1);
}

static void *checked(void *block)
{
    if (block == NULL)
        exhausted();
    return block;
}

void *allocate(size_t count, size_t size)
{
    return checked(calloc(count == 0 ? 1 : count, size == 0 ? 1 : size));
}

static void *allocate_bytes(size_t size)
{
    return checked(malloc(size == 0 ? 1 : size));
}

static void *resize(void *block, size_t size)
{
    return checked(realloc(block, size == 0 ? 1 : size));
}

void *reserve(void *block, size_t *capacity, size_t needed, size_t size)
{
    if (needed <= *capacity && block != NULL)
        return block;
    *capacity = FLINT_MAX(FLINT_MAX(needed, 1), 2 * *capacity);
    return checked(reallocarray(block, *capacity, size));
}

char *format_text(const char *format, ...)
{
    char *text;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return checked(length < 0 ? NULL : text);
}

FILE *open_text(char **text, size_t *size)
{
    return checked(open_memstream(text, size));
}

static void *resize_for_gmp(void *block, size_t old_size, size_t size)
{
    (void)old_size;
    return resize(block, size);
}

void on_exhaustion(void (*handler)(void))
{
    exhaustion_handler = handler;
    __flint_set_memory_functions(allocate_bytes, allocate, resize, free);
    mp_set_memory_functions(allocate_bytes, resize_for_gmp, NULL);
    json_set_alloc_funcs(allocate_bytes, free);
}

#ifndef __SANITIZE_ADDRESS__
/* OMP_STACKSIZE is in kilobytes unless it ends in B, K, M or G. */
static size_t stack_bytes(void)
{
    size_t bytes = 0;
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) == 0) {
        pthread_attr_getstacksize(&attributes, &bytes);
        pthread_attr_destroy(&attributes);
    }
    const char *setting = getenv("OMP_STACKSIZE");
    if (setting == NULL)
        return bytes;
    char *end;
    const size_t number = strtoul(setting, &end, 10);
    const int unit = toupper((unsigned char)end[strspn(end, " ")]);
    return FLINT_MAX(bytes, number << (unit == 'B' ? 0 : unit == 'M' ? 20 : unit == 'G' ? 30 : 10));
}
#endif

void limit_memory(size_t bytes, size_t threads)
{
#ifdef __SANITIZE_ADDRESS__
    /* The sanitizer's shadow memory would pass any limit. */
    (void)bytes;
    (void)threads;
#else
    /* The data of the process and its libraries before any work. */
    const size_t at_start = (size_t)8 << 20;
    /* A stack counts in full, though little of it is ever touched. A thread that is ending may
     * still hold one when the next starts. */
    bytes += at_start + (threads > 1 ? 2 * threads * stack_bytes() : 0);
    struct rlimit limit;
    if (getrlimit(RLIMIT_DATA, &limit) == 0 && bytes < limit.rlim_cur) {
        limit.rlim_cur = bytes;
        setrlimit(RLIMIT_DATA, &limit);
    }
#endif
}
