/* What the cmocka tests share. */
#include "support/testing.h"

#include "support/oracle.h"

const char *const test_rings[] = {"Z",
                                  "Q",
                                  "Z/6",
                                  "Z/2^64",
                                  "Z/18446744073709551615",
                                  "Z/2^128+1",
                                  "GF(2)",
                                  "GF(3)",
                                  "GF(65521)",
                                  "GF(2^61-1)",
                                  "GF(18446744073709551557)",
                                  "GF(2^127-1)",
                                  "GF(2^8)",
                                  "GF(2^70)",
                                  "GF(3^4)",
                                  "GF((2^89-1)^2)",
                                  NULL};

size_t effort(size_t base)
{
    const char *multiplier = getenv("SLPI_TEST_EFFORT");
    return multiplier == NULL ? base : base * strtoul(multiplier, NULL, 10);
}

size_t by_tier(size_t fast, size_t all)
{
    const char *is_all = getenv("SLPI_TEST_ALL");
    return is_all != NULL && strcmp(is_all, "1") == 0 ? all : fast;
}

slpi_ring *ring_named(const char *name)
{
    slpi_ring *ring;
    slpi_error error;
    if (slpi_ring_create(&ring, name, &error) != SLPI_OK)
        fail_msg("%s", error.message);
    return ring;
}

static slpi_program *parse(slpi_text *text)
{
    slpi_program *program;
    slpi_error error;
    if (slpi_program_parse(&program, text, &error) != SLPI_OK)
        fail_msg("%zu:%zu: %s in %.300s", error.line, error.column, error.message, text->data);
    slpi_text_clear(text);
    return program;
}

slpi_program *program_of(const char *text)
{
    slpi_text decoded;
    assert_int_equal(slpi_text_decode(&decoded, text, strlen(text), NULL, NULL), SLPI_OK);
    return parse(&decoded);
}

static slpi_text read_text(const char *path)
{
    slpi_text text = {0};
    FILE *stream = fopen(path, "rb");
    if (stream == NULL) {
        fail_msg("cannot open %s", path);
        return text;
    }
    assert_int_equal(slpi_text_read(&text, stream, SLPI_MAX_PROGRAM_BYTES, NULL, NULL), SLPI_OK);
    fclose(stream);
    return text;
}

slpi_program *program_in_file(const char *path)
{
    slpi_text text = read_text(path);
    return parse(&text);
}

char *file_text(const char *path)
{
    slpi_text text = read_text(path);
    char *copy = strdup(text.data == NULL ? "" : text.data);
    slpi_text_clear(&text);
    return copy;
}

char *terms_text(const slpi_poly *poly)
{
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    assert_int_equal(slpi_poly_write_terms(stream, poly, NULL), SLPI_OK);
    fclose(stream);
    return text;
}

char *program_text(const slpi_program *program)
{
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    assert_int_equal(slpi_program_write(stream, program, NULL), SLPI_OK);
    fclose(stream);
    return text;
}

slpi_status run_trial(slpi_poly **answer, trial *settings, const slpi_program *program,
                      const slpi_ring *ring)
{
    slpi_registry *registry = slpi_registry_create();
    slpi_options *options = slpi_options_create(
        settings->own != NULL ? settings->own : slpi_registry_find(registry, settings->algorithm));
    fmpz_t degree;
    fmpz_init(degree);
    if (settings->degree != NULL)
        fmpz_set_str(degree, settings->degree, 10);
    slpi_options_set_degree(options, degree);
    slpi_options_set_terms(options, settings->terms);
    slpi_options_set_seed(options, settings->seed);
    slpi_options_set_memory_limit(options, settings->memory_limit != 0 ? settings->memory_limit
                                                                       : (size_t)1 << 30);
    for (const char *const *option = settings->options; *option != NULL; option += 2)
        assert_int_equal(slpi_options_set(options, option[0], option[1], NULL), SLPI_OK);
    const slpi_status status = (settings->unchecked ? slpi_attempt : slpi_interpolate)(
        answer, settings->stats, program, ring, options, &settings->error);
    fmpz_clear(degree);
    slpi_options_destroy(options);
    slpi_registry_destroy(registry);
    return status;
}

void assert_recovers(trial *settings, const slpi_program *program, const slpi_ring *ring)
{
    slpi_poly *answer, *expected = expand_with_flint(program, ring);
    const slpi_status status = run_trial(&answer, settings, program, ring);
    if (status != SLPI_OK || !slpi_poly_equal(answer, expected))
        fail_msg("%s over %s with seed %lu: %s\n%.2000s", settings->algorithm, slpi_ring_name(ring),
                 (unsigned long)settings->seed,
                 status == SLPI_OK ? "a wrong answer" : settings->error.message,
                 program_text(program));
    slpi_poly_destroy(answer);
    slpi_poly_destroy(expected);
}
