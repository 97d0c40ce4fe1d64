/* Probes for jets: dense images with their derivatives. */
#include "probe/jets.h"

#include "base/costs.h"
#include "probe/lowering.h"

struct slpi_jets {
    slpi_run *run;
    slpi_jet_shape shape;
    slpi_view *view;
    bool have_roots;
    slpi_transform transform;
    slpi_circuit circuit;
    slpi_scratch scratch;
};

static bool divides(const slpi_jets *jets)
{
    return jets->view->plan->inverse_count > 0;
}

ulong slpi_jets_prime(slpi_random *random)
{
    ulong cursor = slpi_random_below(SLPI_PRIME_CANDIDATES, random);
    return slpi_prime_next(&cursor);
}

slpi_status slpi_jets_create(slpi_jets **result, const slpi_jet_shape *shape, slpi_run *run)
{
    slpi_jets *jets = slpi_allocate(1, sizeof *jets);
    *result = jets;
    *jets = (slpi_jets){.run = run, .shape = *shape};
    if (!slpi_is_word_field(shape->field) || slpi_probe_is_callback(run))
        return slpi_fail(&run->error, SLPI_UNSUPPORTED,
                         "jets need a program, and a prime field below 2^64");
    const slpi_phase outer = slpi_run_phase(run, SLPI_PHASE_PROBE);
    const bool can_use_roots =
        run->mode == SLPI_PROBE_AUTO && slpi_is_transform_prime(shape->field->mod.n);
    const slpi_plan *plan = can_use_roots ? slpi_run_point_plan(run, shape->field)
                                          : slpi_run_plan(run, run->mode != SLPI_PROBE_DENSE);
    const slpi_status status =
        slpi_view_of_plan(&jets->view, plan, shape->field, shape->scales, run);
    jets->have_roots = status == SLPI_OK && can_use_roots;
    if (jets->have_roots)
        slpi_transform_init(&jets->transform, shape->field->mod.n, run->path);
    if (jets->have_roots || (status == SLPI_OK && divides(jets)))
        slpi_lower_to_circuit(&jets->circuit, jets->view, shape);
    slpi_run_phase(run, outer);
    return status;
}

void slpi_jets_trim(slpi_jets *jets)
{
    slpi_scratch_clear(&jets->scratch);
}

void slpi_jets_destroy(slpi_jets *jets)
{
    if (jets == NULL)
        return;
    slpi_jets_trim(jets);
    slpi_circuit_clear(&jets->circuit);
    slpi_transform_clear(&jets->transform);
    slpi_view_destroy(jets->view);
    slpi_free(jets);
}

bool slpi_jets_have_roots(const slpi_jets *jets)
{
    return jets->have_roots;
}

double slpi_jets_cell_cost(const slpi_jets *jets, bool at_roots)
{
    const slpi_plan *plan = jets->view->plan;
    double products = (double)plan->product_count +
                      SLPI_COST_LANE_INVERSE / SLPI_COST_LANE_PRODUCT * (double)plan->inverse_count;
    /* Each sum of literals takes a transform, and the way back is worth six of those. */
    double transforms = 6;
    for (size_t i = 0; i < plan->step_count; i++) {
        products += 1.5 * (double)fmpz_bits(&plan->steps[i].exponent);
        transforms += plan->steps[i].literal_count > 0;
    }
    const double groups = (double)jets->shape.groups;
    if (at_roots)
        return SLPI_COST_LANE_PRODUCT * products * (1 + 2 * groups) +
               SLPI_COST_CELL_TRANSFORM * transforms * (1 + groups);
    /* A circuit has products for each derivative, and an inverse takes a gcd. */
    return SLPI_COST_CELL_PRODUCT * (products + 0.5) *
           (divides(jets) ? 1 + 2 * groups : fmax(groups, 1));
}

static slpi_status count_probe(const slpi_jets *jets, size_t length, bool is_defined)
{
    slpi_run_count_probes(jets->run, 1 + jets->shape.groups, length, 1);
    return is_defined ? SLPI_OK
                      : slpi_fail(&jets->run->error, SLPI_GAVE_UP, "a divisor vanished at a point");
}

static slpi_status probe_at_roots(ulong *cells, slpi_jets *jets, const ulong *weights,
                                  size_t length, bool negacyclic)
{
    slpi_run *run = jets->run;
    const slpi_phase outer = slpi_run_phase(run, SLPI_PHASE_PROBE);
    const slpi_monomials *literals = &jets->view->plan->literals;
    /* Higher digits of an exponent are multiples of 2^32, and so of twice the length. */
    ulong *columns = slpi_allocate_zeroed(slpi_monomials_columns(literals), sizeof *columns);
    ulong *positions = slpi_allocate(literals->count, sizeof *positions);
    for (size_t i = 0; i < literals->variables; i++)
        columns[i] = weights[i] % (2 * length);
    slpi_monomials_positions(positions, literals, 0, literals->count, columns, 2 * length);
    const slpi_circuit_request request = {positions, length, negacyclic, run->threads};
    const bool is_defined =
        slpi_circuit_image(cells, &jets->circuit, &request, &jets->transform, &jets->scratch);
    slpi_free(positions);
    slpi_free(columns);
    slpi_run_phase(run, outer);
    return count_probe(jets, length, is_defined);
}

static slpi_status probe_with_division(ulong *cells, const slpi_jets *jets,
                                       const slpi_substitution *substitution, size_t length)
{
    const slpi_monomials *literals = &jets->view->plan->literals;
    const slpi_status status = slpi_run_afford(
        jets->run, 2 * (double)(jets->circuit.register_count * sizeof(ulong)) * (double)length,
        "the program's values");
    if (status != SLPI_OK)
        return status;
    ulong *columns = slpi_allocate(slpi_monomials_columns(literals), sizeof *columns);
    ulong *positions = slpi_allocate(literals->count, sizeof *positions);
    slpi_monomials_weights(columns, literals, substitution, length);
    slpi_monomials_positions(positions, literals, 0, literals->count, columns, length);
    const bool is_defined =
        slpi_circuit_cyclic_image(cells, &jets->circuit, positions, length, jets->shape.field->mod);
    slpi_free(positions);
    slpi_free(columns);
    return count_probe(jets, length, is_defined);
}

/* With t^2 = 0, the scale s (1 + K t) puts a group's derivative beside the value. */
static slpi_status create_dual_view(slpi_view **view, const slpi_jets *jets, size_t group,
                                    const slpi_ring *duals)
{
    const slpi_jet_shape *shape = &jets->shape;
    const size_t n = slpi_run_variables(jets->run);
    ulong *scales = slpi_vector_create(n, duals);
    for (size_t i = 0; i < n; i++) {
        scales[2 * i] = shape->scales == NULL ? 1 : shape->scales[i];
        if (shape->group_of[i] == group)
            scales[2 * i + 1] = nmod_mul(scales[2 * i], shape->multipliers[i], duals->mod);
    }
    const slpi_status status = slpi_view_of_plan(view, jets->view->plan, duals, scales, jets->run);
    slpi_free(scales);
    return status;
}

static slpi_status probe_group(ulong *cells, const slpi_jets *jets, size_t group,
                               const slpi_substitution *substitution, ulong length)
{
    const size_t stride = 1 + jets->shape.groups;
    slpi_ring *duals =
        stride == 1 ? NULL
                    : slpi_ring_quotient(SLPI_RING_RESIDUES, jets->shape.field->modulus, NULL, 2);
    slpi_view *view = NULL;
    slpi_status status = duals == NULL ? SLPI_OK : create_dual_view(&view, jets, group, duals);
    slpi_image image = {.ring = duals == NULL ? jets->shape.field : duals};
    if (status == SLPI_OK)
        status =
            slpi_probe_images(&image, duals == NULL ? jets->view : view, substitution, &length, 1);
    for (size_t i = 0; i < image.length; i++) {
        ulong *cell = cells + image.positions[i] * stride;
        cell[0] = slpi_image_coefficient_at(&image, i)[0];
        if (duals != NULL)
            cell[1 + group] = slpi_image_coefficient_at(&image, i)[1];
    }
    slpi_image_clear(&image);
    slpi_view_destroy(view);
    slpi_ring_destroy(duals);
    return status;
}

static slpi_status probe_each_group(ulong *cells, const slpi_jets *jets,
                                    const slpi_substitution *substitution, size_t length)
{
    const size_t groups = jets->shape.groups;
    memset(cells, 0, length * (1 + groups) * sizeof *cells);
    slpi_status status = SLPI_OK;
    for (size_t group = 0; group < FLINT_MAX(groups, 1) && status == SLPI_OK; group++)
        status = probe_group(cells, jets, group, substitution, length);
    slpi_run_count_probes(jets->run, groups > 0, length, 1);
    return status;
}

slpi_status slpi_probe_jets(ulong *cells, slpi_jets *jets, const ulong *weights, size_t length)
{
    if (jets->have_roots && length >= SLPI_MIN_CIRCUIT_LENGTH &&
        length <= slpi_longest_circuit(jets->shape.field->mod.n) &&
        length == slpi_power_of_two_above(length))
        return probe_at_roots(cells, jets, weights, length, false);
    const slpi_phase outer = slpi_run_phase(jets->run, SLPI_PHASE_PROBE);
    const size_t n = slpi_run_variables(jets->run);
    fmpz *large_weights = _fmpz_vec_init(n);
    for (size_t i = 0; i < n; i++)
        fmpz_set_ui(large_weights + i, weights[i]);
    const slpi_substitution substitution = {.weights = large_weights};
    const slpi_status status = divides(jets)
                                   ? probe_with_division(cells, jets, &substitution, length)
                                   : probe_each_group(cells, jets, &substitution, length);
    _fmpz_vec_clear(large_weights, n);
    slpi_run_phase(jets->run, outer);
    return status;
}

slpi_status slpi_probe_jets_negacyclic(ulong *cells, slpi_jets *jets, const ulong *weights,
                                       size_t length)
{
    return probe_at_roots(cells, jets, weights, length, true);
}
