/* Builds (x + y)^3 - x^3, interpolates it, and prints its terms and the time in each phase.
 *
 *     cc interpolate.c $(pkg-config --cflags --libs slpi)
 */
#include <slpi/slpi.h>

static slpi_status build(slpi_program *program, slpi_error *error)
{
    const slpi_node x = slpi_program_variable(program, 0), y = slpi_program_variable(program, 1);
    const slpi_node cube = slpi_program_pow_ui(program, slpi_program_add(program, x, y), 3);
    const slpi_node f = slpi_program_sub(program, cube, slpi_program_pow_ui(program, x, 3));
    return slpi_program_set_output(program, f, error);
}

static void print(const slpi_poly *answer, const slpi_stats *stats)
{
    fmpq_t coefficient;
    fmpz exponents[2] = {0, 0};
    fmpq_init(coefficient);
    for (size_t term = 0; term < slpi_poly_length(answer); term++) {
        slpi_poly_coefficient(coefficient, answer, term);
        slpi_poly_exponents(exponents, answer, term);
        fmpq_print(coefficient);
        printf(" x^%ld y^%ld\n", fmpz_get_si(&exponents[0]), fmpz_get_si(&exponents[1]));
    }
    fmpq_clear(coefficient);
    for (size_t phase = 0; phase < slpi_phase_count(); phase++)
        printf("%-10s %.6f s\n", slpi_phase_name((slpi_phase)phase),
               slpi_stats_phase_seconds(stats, (slpi_phase)phase));
}

int main(void)
{
    slpi_registry *registry = slpi_registry_create();
    slpi_options *options = slpi_options_create(slpi_registry_find(registry, "mpolysi"));
    slpi_program *program = slpi_program_create(2, NULL);
    slpi_stats *stats = slpi_stats_create();
    slpi_ring *ring = NULL;
    slpi_poly *answer = NULL;
    slpi_error error;

    slpi_options_set_terms(options, 3);
    const bool done = slpi_ring_create(&ring, "Z", &error) == SLPI_OK &&
                      build(program, &error) == SLPI_OK &&
                      slpi_interpolate(&answer, stats, program, ring, options, &error) == SLPI_OK;
    if (done)
        print(answer, stats);
    else
        fprintf(stderr, "%s\n", error.message);

    slpi_poly_destroy(answer);
    slpi_ring_destroy(ring);
    slpi_stats_destroy(stats);
    slpi_program_destroy(program);
    slpi_options_destroy(options);
    slpi_registry_destroy(registry);
    return done ? 0 : 1;
}
