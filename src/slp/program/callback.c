/* Programs that are a user's function. Their one instruction only holds the output's place. */
#include "slp/program/program.h"

/* Nothing bounds the coefficients, so this is as many bits as the algorithms can recover. */
#define ASSUMED_HEIGHT 0x1p18

slpi_status slpi_program_from_callback(slpi_program **program, size_t variables, uint64_t degree,
                                       slpi_callback callback, void *data, slpi_error *error)
{
    *program = NULL;
    if (callback == NULL || variables == 0 || degree == 0 ||
        degree > UINT64_C(1) << SLPI_CALLBACK_DEGREE_BITS)
        return slpi_fail(error, SLPI_BAD_INPUT,
                         "a callback needs a function, a variable, and a degree from 1 to 2^48");
    slpi_program *made = slpi_program_create(variables, NULL);
    const slpi_status status = slpi_program_set_output(made, slpi_program_integer(made, 0), error);
    if (status != SLPI_OK) {
        slpi_program_destroy(made);
        return status;
    }
    made->callback = callback;
    made->callback_data = data;
    made->paper_length = 1;
    fmpz_set_ui(made->bounds.degree, degree - 1);
    made->bounds.terms = slpi_binomial_bound((double)variables, (double)degree - 1);
    made->bounds.height = made->bounds.cleared_height = ASSUMED_HEIGHT;
    *program = made;
    return SLPI_OK;
}

bool slpi_program_call_back(ulong *value, const slpi_program *program, const ulong *point,
                            nmod_t mod)
{
    *value = 0;
    const bool is_defined = program->callback(value, point, mod.n, program->callback_data);
    *value %= mod.n;
    return is_defined;
}

slpi_status slpi_program_refuse_degree(const slpi_program *program, ulong degree, slpi_error *error)
{
    return slpi_fail(error, SLPI_BAD_INPUT,
                     "the callback's bound on the degree, %lu, is too small: it must be greater "
                     "than the total degree, %lu",
                     fmpz_get_ui(program->bounds.degree) + 1, degree);
}

bool slpi_program_is_open(slpi_program *program)
{
    if (program->callback != NULL)
        slpi_program_reject(program, "nothing can be added to a callback");
    return program->callback == NULL;
}
