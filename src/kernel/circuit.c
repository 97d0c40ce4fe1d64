/* Running a circuit, for an image. */
#include "kernel/circuit.h"

#include "base/parallel.h"
#include "kernel/sweep.h"

enum {
    /* A whole number of registers on every path. */
    LEAST_CHUNK = 16,
    /* Enough rows to repay the powers that each task starts with. */
    ROWS_PER_TASK = 64
};

typedef struct {
    slpi_sweep sweep;
    ulong *scratch;
    bool *divided_by_zero; /* for each worker */
} sweep_job;

void slpi_circuit_clear(slpi_circuit *circuit)
{
    slpi_free(circuit->terms);
    slpi_free(circuit->constants);
    slpi_free(circuit->gates);
    slpi_free(circuit->products);
    slpi_free(circuit->outputs);
    *circuit = (slpi_circuit){0};
}

/* Term j has the value c w^((2l + s) p) in lane l. */
static void spread_terms(slpi_sweep *sweep, ulong root, bool negacyclic)
{
    const slpi_transform *transform = sweep->transform;
    const nmod_t mod = transform->prime.mod;
    const size_t lanes = transform->path->lanes;
    for (size_t i = 0; i < sweep->circuit->term_count; i++) {
        const slpi_input_term *term = &sweep->circuit->terms[i];
        const ulong position = sweep->positions[term->monomial];
        const ulong power = nmod_pow_ui(root, position, mod);
        const ulong ratio = nmod_mul(power, power, mod);
        ulong value = nmod_mul(term->coefficient, transform->unit, mod);
        if (negacyclic)
            value = nmod_mul(value, power, mod);
        for (size_t l = 0; l < lanes; l++, value = nmod_mul(value, ratio, mod))
            sweep->term_lanes[i * lanes + l] = value;
    }
}

static void tabulate_roots(slpi_sweep *sweep, ulong root, bool negacyclic)
{
    const slpi_transform *transform = sweep->transform;
    const nmod_t mod = transform->prime.mod;
    const size_t lanes = transform->path->lanes, chunks = sweep->rows / sweep->chunk_size;
    const ulong turn = slpi_prime_root(&transform->prime, chunks);
    ulong power = 1;
    for (size_t i = 0; i < chunks; i++, power = nmod_mul(power, turn, mod))
        sweep->turns[i] = transform->path->prepare(power, &transform->prime);

    const ulong inverse = nmod_inv(root, mod);
    const ulong scale = nmod_inv(sweep->rows * lanes, mod);
    for (size_t l = 0; l < lanes; l++) {
        sweep->twist[l] = nmod_pow_ui(inverse, 2 * l + negacyclic, mod);
        const ulong ratio = nmod_pow_ui(sweep->twist[l], sweep->rows, mod);
        sweep->matrix[l][0] = scale;
        for (size_t t = 1; t < lanes; t++)
            sweep->matrix[l][t] = nmod_mul(sweep->matrix[l][t - 1], ratio, mod);
    }
}

static void evaluate_chunks(size_t first, size_t end, size_t worker, void *data)
{
    const sweep_job *job = data;
    ulong *scratch = job->scratch + worker * slpi_sweep_scratch(&job->sweep);
    for (size_t chunk = first; chunk < end; chunk++)
        if (!job->sweep.transform->path->evaluate_chunk(&job->sweep, chunk, scratch))
            job->divided_by_zero[worker] = true;
}

static void invert_quarters(size_t first, size_t end, size_t worker, void *data)
{
    (void)worker;
    const slpi_sweep *sweep = data;
    const slpi_path *path = sweep->transform->path;
    const size_t size = sweep->rows / 4;
    for (size_t i = first; i < end; i++)
        path->invert_node(sweep->planes + i * size * path->lanes, size, i % 4, sweep->transform);
}

static void finish_rows(size_t first, size_t end, size_t worker, void *data)
{
    (void)worker;
    const slpi_sweep *sweep = data;
    sweep->transform->path->finish_rows(sweep, first, end);
}

bool slpi_circuit_image(ulong *cells, const slpi_circuit *circuit,
                        const slpi_circuit_request *request, slpi_transform *transform,
                        slpi_scratch *scratch)
{
    const size_t lanes = transform->path->lanes, rows = request->length / lanes;
    /* Folding an input's terms into a chunk should cost less than transforming it. */
    const size_t typical_terms = circuit->term_count / FLINT_MAX(circuit->input_count, 1);
    const size_t chunk_size = FLINT_MAX(LEAST_CHUNK, slpi_power_of_two_above(typical_terms));
    sweep_job job = {.sweep = {.circuit = circuit,
                               .transform = transform,
                               .positions = request->positions,
                               .rows = rows,
                               .chunk_size = FLINT_MIN(rows, chunk_size)}};
    slpi_sweep *sweep = &job.sweep;
    const size_t chunks = rows / sweep->chunk_size;
    const size_t plane_words = circuit->output_count * request->length;
    sweep->cells = cells;
    sweep->planes =
        slpi_scratch_reserve(scratch, plane_words + request->threads * slpi_sweep_scratch(sweep));
    job.scratch = sweep->planes + plane_words;
    job.divided_by_zero = slpi_allocate_zeroed(request->threads, sizeof(bool));
    sweep->term_lanes = slpi_allocate(circuit->term_count * lanes, sizeof(ulong));
    sweep->turns = slpi_allocate(chunks, sizeof *sweep->turns);

    slpi_transform_reserve(transform, rows);
    const ulong root = slpi_prime_root(&transform->prime, 2 * request->length);
    spread_terms(sweep, root, request->negacyclic);
    tabulate_roots(sweep, root, request->negacyclic);

    slpi_parallel_for(chunks, FLINT_MAX(1, chunks / 64), request->threads, evaluate_chunks, &job);
    bool is_defined = true;
    for (size_t i = 0; i < request->threads; i++)
        is_defined = is_defined && !job.divided_by_zero[i];
    if (is_defined) {
        slpi_parallel_for(4 * circuit->output_count, 1, request->threads, invert_quarters, sweep);
        slpi_parallel_for(rows / 4, ROWS_PER_TASK, request->threads, finish_rows, sweep);
    }
    slpi_free(sweep->term_lanes);
    slpi_free(sweep->turns);
    slpi_free(job.divided_by_zero);
    return is_defined;
}
