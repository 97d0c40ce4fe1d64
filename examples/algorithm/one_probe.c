/* slpbench with one more algorithm. Under Kronecker's substitution x_i = x^(D^i), an image modulo
 * x^(D^n) - 1 has no collisions, so its positions are the exponents, written in base D.
 *
 *     cc one_probe.c -o mybench $(pkg-config --cflags --libs slpbench)
 *     ./mybench run experiment.json -o results && ./mybench report results
 */
#include <slpbench/slpbench.h>

#include <flint/fmpz_vec.h>

static slpi_status read_terms(slpi_poly *answer, const slpi_image *image, slpi_run *run)
{
    const size_t variables = slpi_run_variables(run);
    const uint64_t base = fmpz_get_ui(slpi_run_degree(run));
    fmpz *exponents = _fmpz_vec_init((slong)variables + 1);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    slpi_status status = SLPI_OK;
    for (size_t term = 0; status == SLPI_OK && term < slpi_image_length(image); term++) {
        uint64_t position = slpi_image_position(image, term);
        for (size_t i = 0; i < variables; i++, position /= base)
            fmpz_set_ui(&exponents[i], position % base);
        slpi_image_coefficient(coefficient, image, term);
        status = slpi_poly_append(answer, coefficient, exponents, slpi_run_error(run));
    }
    fmpq_clear(coefficient);
    _fmpz_vec_clear(exponents, (slong)variables + 1);
    return status;
}

static slpi_status one_probe(slpi_poly *answer, slpi_run *run)
{
    const size_t variables = slpi_run_variables(run);
    fmpz *powers = _fmpz_vec_init((slong)variables + 1);
    fmpz_one(&powers[0]);
    for (size_t i = 0; i < variables; i++)
        fmpz_mul(&powers[i + 1], &powers[i], slpi_run_degree(run));

    slpi_image *image = slpi_image_create(slpi_run_ring(run));
    slpi_status status =
        fmpz_cmp_ui(&powers[variables], SLPI_MAX_MODULUS) > 0
            ? slpi_fail(slpi_run_error(run), SLPI_UNSUPPORTED, "D^n is above 2^62")
            : slpi_probe(image, powers, NULL, fmpz_get_ui(&powers[variables]), run);
    if (status == SLPI_OK) {
        slpi_run_count(run, SLPI_COUNT_ROUNDS, 1);
        slpi_run_phase(run, SLPI_PHASE_CANDIDATES);
        status = read_terms(answer, image, run);
    }
    slpi_image_destroy(image);
    _fmpz_vec_clear(powers, (slong)variables + 1);
    return status;
}

/* The report judges each metric against its own bound. */
static void claim(slpi_claims *claims)
{
    slpi_claims_add(claims, SLPI_METRIC_PROBES, "1", 1);
    slpi_claims_add(claims, SLPI_METRIC_WORK, "nT",
                    slpi_claims_variables(claims) * slpi_claims_terms(claims));
}

int main(int argc, char **argv)
{
    const slpi_algorithm algorithm = {.size = sizeof(slpi_algorithm),
                                      .name = "one-probe",
                                      .summary = "one sparse image of length D^n",
                                      .kind = SLPI_DETERMINISTIC,
                                      .rings = SLPI_RINGS_ALL,
                                      .exponent_terms = 1,
                                      .interpolate = one_probe,
                                      .claim = claim};
    slpi_registry *registry = slpi_registry_create();
    slpi_error error;
    int status = 2;
    if (slpi_registry_add(registry, &algorithm, &error) == SLPI_OK)
        status = slpbench_main(argc, argv, registry);
    else
        fprintf(stderr, "%s\n", error.message);
    slpi_registry_destroy(registry);
    return status;
}
