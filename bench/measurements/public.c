/* An outsider's probes beside the built-in algorithms' own. Each outsider makes the same probes
 * through the installed headers, and the figure is the time that a run charges to a probe.
 */
#include <flint/ulong_extras.h>

#include "instances/family.h"
#include "timing.h"

enum {
    ROUNDS = 21,
    BATCH = 64
};

/* An algorithm has no argument for the benchmark's data. */
static size_t probe_count;

/* As garg-schost does, which keeps few of its images. */
static slpi_status ask_images(slpi_poly *answer, slpi_run *run)
{
    ulong *primes = allocate(probe_count, sizeof *primes);
    for (size_t i = 0; i < probe_count; i++)
        primes[i] = n_nextprime(i == 0 ? 1 : primes[i - 1], 1);
    slpi_image *images = slpi_images_create(BATCH, slpi_poly_ring(answer));
    slpi_view *view;
    slpi_status status = slpi_view_create(&view, slpi_run_ring(run), NULL, run);
    const slpi_substitution kronecker = {.radix = slpi_run_degree(run)};
    for (size_t first = 0; status == SLPI_OK && first < probe_count; first += BATCH)
        status = slpi_probe_images(images, view, &kronecker, primes + first,
                                   FLINT_MIN(BATCH, probe_count - first));
    slpi_view_destroy(view);
    slpi_images_destroy(images, BATCH);
    free(primes);
    return status;
}

/* As ben-or-tiwari does. */
static slpi_status ask_progression(slpi_poly *answer, slpi_run *run)
{
    static const ulong ratios[] = {3, 5, 7};
    ulong *values = allocate(probe_count, sizeof *values);
    slpi_view *view;
    slpi_status status = slpi_view_create(&view, slpi_poly_ring(answer), NULL, run);
    if (status == SLPI_OK)
        status = slpi_probe_progression(values, view, ratios, probe_count);
    slpi_view_destroy(view);
    free(values);
    return status;
}

static slpi_status ask_values_singly(slpi_poly *answer, slpi_run *run)
{
    static const fmpz weights[] = {0, 0, 0}, point[] = {3, 5, 7};
    slpi_image *image = slpi_image_create(slpi_poly_ring(answer));
    slpi_status status = SLPI_OK;
    for (size_t i = 0; status == SLPI_OK && i < probe_count; i++)
        status = slpi_probe(image, weights, point, 1, run);
    slpi_image_destroy(image);
    return status;
}

/* It sets probe_count to the number that were made. */
static double seconds_per_probe(const slpi_algorithm *algorithm, const instance *made,
                                const sweep_point *point)
{
    slpi_options *options = slpi_options_create(algorithm);
    slpi_options_set_terms(options, point->terms);
    slpi_options_set_degree(options, &point->degree);
    slpi_stats *stats = slpi_stats_create();
    slpi_poly *answer;
    slpi_error error;
    if (slpi_attempt(&answer, stats, made->program, point->ring, options, &error) != SLPI_OK) {
        say("%s: %s", algorithm->name, error.message);
        exit(1);
    }
    probe_count = slpi_stats_counter(stats, SLPI_COUNT_PROBES);
    const double seconds = slpi_stats_phase_seconds(stats, SLPI_PHASE_PROBE) / (double)probe_count;
    slpi_poly_destroy(answer);
    slpi_stats_destroy(stats);
    slpi_options_destroy(options);
    return seconds;
}

static void compare(const slpi_algorithm *built_in, slpi_algorithm outsider, const slpi_ring *ring,
                    uint64_t terms)
{
    const sweep_point point = {
        .ring = ring, .variables = 3, .terms = terms, .degree = 1 << 16, .parameters = {10}};
    instance made;
    slpi_error error;
    if (!instance_build(&made, family_named("random"), &point, 1, &error))
        exit(1);
    outsider.size = sizeof outsider;
    outsider.rings = SLPI_RINGS_ALL;
    double ratios[ROUNDS];
    for (size_t round = 0; round < ROUNDS; round++) {
        const double own = seconds_per_probe(built_in, &made, &point);
        ratios[round] = seconds_per_probe(&outsider, &made, &point) / own;
    }
    printf("| `%s` | `%s` | %zu | %.2f |\n", outsider.name, built_in->name, (size_t)terms,
           median(ratios, ROUNDS));
    instance_clear(&made);
}

int main(void)
{
    slpi_registry *registry = slpi_registry_create();
    slpi_ring *ring;
    slpi_ring_create(&ring, "GF(2^61-1)", NULL);
    const slpi_algorithm *images = slpi_registry_find(registry, "garg-schost");
    const slpi_algorithm *values = slpi_registry_find(registry, "ben-or-tiwari");
    puts("| Public call | Against the probes of | T | Time for each probe |\n|---|---|---|---|");
    for (uint64_t terms = 20; terms <= 100; terms *= 5) {
        compare(images, (slpi_algorithm){.name = "slpi_probe_images", .interpolate = ask_images},
                ring, terms);
        compare(values,
                (slpi_algorithm){.name = "slpi_probe_progression", .interpolate = ask_progression},
                ring, terms);
        compare(values, (slpi_algorithm){.name = "slpi_probe", .interpolate = ask_values_singly},
                ring, terms);
    }
    slpi_ring_destroy(ring);
    slpi_registry_destroy(registry);
    return 0;
}
