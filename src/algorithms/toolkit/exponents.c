/* Reading exponents from derivatives. */
#include <slpi/toolkit/common.h>
#include <slpi/toolkit/exponents.h>

slpi_status slpi_require_characteristic(slpi_run *run)
{
    const size_t n = slpi_run_variables(run);
    fmpz_t characteristic;
    fmpz_init(characteristic);
    slpi_ring_characteristic(characteristic, slpi_run_ring(run));
    bool is_large =
        fmpz_is_zero(characteristic) || fmpz_cmp(characteristic, slpi_run_degree(run)) >= 0;
    if (!is_large) {
        ulong *degrees = slpi_new_array(n, sizeof *degrees);
        slpi_probe_degree_bounds(degrees, run);
        is_large = true;
        for (size_t i = 0; i < n; i++)
            is_large &= degrees[i] < UWORD_MAX && fmpz_cmp_ui(characteristic, degrees[i]) > 0;
        flint_free(degrees);
    }
    fmpz_clear(characteristic);
    if (is_large)
        return SLPI_OK;
    return slpi_fail(slpi_run_error(run), SLPI_UNSUPPORTED,
                     "the characteristic must be 0, or above the degree in each variable");
}

slpi_status slpi_view_of_variable(slpi_view **result, const slpi_view *view, size_t variable,
                                  const slpi_run *run)
{
    fmpz *multipliers = slpi_new_array(slpi_run_variables(run), sizeof(fmpz));
    multipliers[variable] = 1;
    const slpi_status status = slpi_view_derivative(result, view, multipliers);
    flint_free(multipliers);
    return status;
}

bool slpi_read_exponent(fmpz_t exponent, const ulong *derivative, const ulong *value,
                        const slpi_ring *ring, const slpi_run *run)
{
    ulong *ratio = slpi_vector_create(1, ring);
    bool is_exponent = slpi_element_divide(ratio, derivative, value, ring) &&
                       slpi_get_integer(exponent, ratio, ring) && fmpz_sgn(exponent) >= 0 &&
                       fmpz_cmp(exponent, slpi_run_degree(run)) < 0;
    /* In an extension, only the numbers of the prime field are integers. */
    if (is_exponent && slpi_ring_degree(ring) > 1) {
        slpi_element_set_integer(ratio, exponent, ring);
        slpi_vector_scale(ratio, ratio, value, 1, ring);
        slpi_vector_sub(ratio, ratio, derivative, 1, ring);
        is_exponent = slpi_vector_is_zero(ratio, 1, ring);
    }
    slpi_vector_destroy(ratio, 1, ring);
    return is_exponent;
}

bool slpi_is_within_degree(const fmpz *exponents, const slpi_run *run)
{
    fmpz_t sum;
    fmpz_init(sum);
    _fmpz_vec_sum(sum, exponents, (slong)slpi_run_variables(run));
    const bool is_within = fmpz_cmp(sum, slpi_run_degree(run)) < 0;
    fmpz_clear(sum);
    return is_within;
}
