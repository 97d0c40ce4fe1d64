/* The parts of a whole command that are not finding the answer.
 *
 *   bench_command parts FILE...
 *       The seconds to read each, to write its answer to memory, and to print that. They go to
 *       standard error, since the answers take standard output.
 *   bench_command flint FILE NAME...
 *       FLINT alone reads an expression in those variables, and prints it.
 */
#include "support/files.h"
#include "timing.h"

#include <flint/fmpz_mpoly.h>

typedef struct {
    const char *path;
    slpi_program *program;
    slpi_poly *answer;
    char *room;
} job;

static void read_again(void *data)
{
    slpi_program_destroy(program_or_exit(((const job *)data)->path));
}

static void write_to_memory(void *data)
{
    const job *own = data;
    memset(own->room, 1, slpi_poly_bytes(own->answer));
}

static void print_answer(void *data)
{
    const job *own = data;
    slpi_poly_write_expression(stdout, own->answer, slpi_program_names(own->program), NULL, NULL);
}

static bool time_parts(const char *path, const slpi_ring *ring, const slpi_options *options)
{
    job own = {.path = path, .program = program_or_exit(path)};
    slpi_error error;
    if (slpi_interpolate(&own.answer, NULL, own.program, ring, options, &error) != SLPI_OK) {
        say("%s: %s", path, error.message);
        return false;
    }
    own.room = allocate(slpi_poly_bytes(own.answer), 1);
    contender parts[] = {{.run = read_again, .data = &own},
                         {.run = write_to_memory, .data = &own},
                         {.run = print_answer, .data = &own}};
    race(parts, COUNT_OF(parts), 3);
    fprintf(stderr, "%s %.6f %.6f %.6f\n", base_name(path), parts[0].seconds, parts[1].seconds,
            parts[2].seconds);
    free(own.room);
    slpi_poly_destroy(own.answer);
    slpi_program_destroy(own.program);
    return !ferror(stdout);
}

static bool by_flint(const char *path, const char **names, size_t count)
{
    char *text;
    size_t size;
    slpi_error error;
    if (!read_bytes(&text, &size, path, SIZE_MAX / 2, &error))
        return false;
    text[strcspn(text, "\n")] = '\0';
    fmpz_mpoly_ctx_t context;
    fmpz_mpoly_t poly;
    fmpz_mpoly_ctx_init(context, (slong)count, ORD_LEX);
    fmpz_mpoly_init(poly, context);
    const bool is_read = fmpz_mpoly_set_str_pretty(poly, text, names, context) == 0;
    if (is_read)
        fmpz_mpoly_fprint_pretty(stdout, poly, names, context);
    free(text);
    return is_read;
}

int main(int argc, const char **argv)
{
    if (argc > 3 && strcmp(argv[1], "flint") == 0)
        return !by_flint(argv[2], argv + 3, (size_t)argc - 3);
    keep_the_heap();
    slpi_registry *registry = slpi_registry_create();
    slpi_options *options = slpi_options_create(slpi_registry_find(registry, "auto"));
    slpi_ring *ring;
    slpi_ring_create(&ring, "Z", NULL);
    bool is_done = argc > 2 && strcmp(argv[1], "parts") == 0;
    for (int i = 2; is_done && i < argc; i++)
        is_done = time_parts(argv[i], ring, options);
    slpi_ring_destroy(ring);
    slpi_options_destroy(options);
    slpi_registry_destroy(registry);
    return !is_done;
}
