/* How near peel's evaluation loop comes to the rate of the CPU's 52-bit multiplier. */
#include "base/parallel.h"
#include "probe/lowering.h"
#include "timing.h"

#ifdef __x86_64__
#include <immintrin.h>

enum {
    LENGTH = 1 << 15,
    PEAK_ROUNDS = 10000000,
    CHAINS = 12
};

typedef struct {
    slpi_circuit circuit;
    slpi_transform transform;
    slpi_scratch scratch;
    ulong *cells, *positions;
} evaluation;

static void evaluate(void *data)
{
    evaluation *job = data;
    const slpi_circuit_request request = {job->positions, LENGTH, false, 1};
    slpi_circuit_image(job->cells, &job->circuit, &request, &job->transform, &job->scratch);
}

/* Independent multiply-adds on registers, and nothing else. */
__attribute__((target("avx512f,avx512ifma"))) static void multiply_flat_out(void *data)
{
    __m512i sums[CHAINS], factor = _mm512_loadu_si512(data);
    for (int i = 0; i < CHAINS; i++)
        sums[i] = _mm512_set1_epi64(i);
    for (size_t round = 0; round < PEAK_ROUNDS; round++) {
#pragma GCC unroll 12
        for (int i = 0; i < CHAINS; i++)
            sums[i] = _mm512_madd52lo_epu64(sums[i], factor, factor);
    }
    for (int i = 0; i < CHAINS; i++)
        factor = _mm512_xor_si512(factor, sums[i]);
    _mm512_storeu_si512(data, factor);
}

static void multiply_on_a_thread(size_t first, size_t end, size_t worker, void *data)
{
    (void)worker;
    (void)data;
    for (ulong seed[8] = {3}; first < end; first++)
        multiply_flat_out(seed);
}

static void multiply_on_threads(void *threads)
{
    slpi_parallel_for(2, 1, *(const size_t *)threads, multiply_on_a_thread, NULL);
}

/* No program gains more from a second thread than this loop, which shares nothing. */
static void report_second_thread(void)
{
    size_t one = 1, two = 2;
    contender contenders[] = {{.run = multiply_on_threads, .data = &one},
                              {.run = multiply_on_threads, .data = &two}};
    race(contenders, 2, 21);
    printf("The bare multiplier on two threads: %.2f times as fast as on one\n",
           contenders[0].seconds / contenders[1].seconds);
}

static void report_rate(evaluation *job)
{
    ulong seed[8] = {3};
    contender contenders[] = {{.run = evaluate, .data = job},
                              {.run = multiply_flat_out, .data = seed}};
    race(contenders, 2, 21);
    const double peak = (double)PEAK_ROUNDS * CHAINS / contenders[1].seconds;
    /* Two instructions for each product, and three for each reduction. */
    const double needed =
        (double)(2 * job->circuit.product_count + 3 * job->circuit.gate_count) * LENGTH / 8;
    printf("%zu products and %zu reductions a point: %.2f billion multiply-adds a second, %.0f%% "
           "of the peak of %.2f\n",
           job->circuit.product_count, job->circuit.gate_count,
           needed / contenders[0].seconds / 1e9, 100 * needed / contenders[0].seconds / peak,
           peak / 1e9);
}

/* With one derivative in all the variables, as peel has on a determinant. */
static slpi_status measure_inside_a_run(slpi_poly *answer, slpi_run *run)
{
    ulong cursor = 0;
    slpi_ring *field = slpi_ring_word_field(slpi_prime_next(&cursor));
    size_t *groups = allocate(answer->variables, sizeof *groups);
    ulong *multipliers = allocate(answer->variables, sizeof *multipliers);
    for (size_t i = 0; i < answer->variables; i++)
        multipliers[i] = i + 1;
    slpi_view *view;
    const slpi_status status = slpi_view_create(&view, field, NULL, run);
    if (status == SLPI_OK) {
        evaluation job = {.cells = allocate(2 * (size_t)LENGTH, sizeof(ulong)),
                          .positions = allocate(view->plan->literals.count, sizeof(ulong))};
        for (size_t i = 0; i < view->plan->literals.count; i++)
            job.positions[i] = slpi_random_below(LENGTH, slpi_run_random(run));
        slpi_transform_init(&job.transform, field->mod.n, run->path);
        slpi_lower_to_circuit(&job.circuit, view,
                              &(slpi_jet_shape){field, NULL, 1, groups, multipliers});
        report_rate(&job);
        slpi_circuit_clear(&job.circuit);
        slpi_transform_clear(&job.transform);
        slpi_scratch_clear(&job.scratch);
        free(job.cells);
        free(job.positions);
    }
    slpi_view_destroy(view);
    free(multipliers);
    free(groups);
    slpi_ring_destroy(field);
    return status;
}

static void measure(const char *path)
{
    const slpi_algorithm meter = {
        .name = "meter", .rings = SLPI_RINGS_ALL, .interpolate = measure_inside_a_run};
    slpi_options *options = slpi_options_create(&meter);
    slpi_program *program = program_or_exit(path);
    slpi_ring *ring;
    slpi_poly *answer;
    slpi_ring_create(&ring, "Z", NULL);
    printf("%s: ", path);
    slpi_attempt(&answer, NULL, program, ring, options, NULL);
    slpi_poly_destroy(answer);
    slpi_ring_destroy(ring);
    slpi_program_destroy(program);
    slpi_options_destroy(options);
}
#endif

int main(int argc, char **argv)
{
    if (strcmp(slpi_vector_path(), "avx512") != 0) {
        puts("This CPU has no 52-bit multiplier to measure against.");
        return 0;
    }
#ifdef __x86_64__
    for (int i = 1; i < argc; i++)
        measure(argv[i]);
    report_second_thread();
#else
    (void)argc;
    (void)argv;
#endif
    return 0;
}
