/* Builder calls that simplify as they go. */
#include "slp/program/shortcuts.h"

/* Whether it is an integer whose products with others like it fit a word. */
static bool is_small(int64_t *value, const slpi_program *program, slpi_node node)
{
    const fmpq *constant = slpi_constant_at(program, node);
    *value = 0;
    if (constant == NULL || !fmpz_is_one(fmpq_denref(constant)) ||
        fmpz_bits(fmpq_numref(constant)) > 31)
        return node == SLPI_ZERO;
    *value = fmpz_get_si(fmpq_numref(constant));
    return true;
}

static slpi_node integer(slpi_program *program, int64_t value)
{
    return value == 0 ? SLPI_ZERO : slpi_program_integer(program, value);
}

int slpi_unit_sign(const slpi_program *program, slpi_node node)
{
    int64_t value;
    return is_small(&value, program, node) && (value == 1 || value == -1) ? (int)value : 0;
}

slpi_node slpi_times(slpi_program *program, slpi_node a, slpi_node b)
{
    int64_t x, y;
    if (a == SLPI_ZERO || b == SLPI_ZERO)
        return SLPI_ZERO;
    if (slpi_unit_sign(program, a) != 0)
        return slpi_negated_if(program, slpi_unit_sign(program, a) < 0, b);
    if (slpi_unit_sign(program, b) != 0)
        return slpi_negated_if(program, slpi_unit_sign(program, b) < 0, a);
    if (is_small(&x, program, a) && is_small(&y, program, b))
        return integer(program, x * y);
    return slpi_program_mul(program, a, b);
}

slpi_node slpi_plus(slpi_program *program, slpi_node a, slpi_node b)
{
    int64_t x, y;
    if (a == SLPI_ZERO || b == SLPI_ZERO)
        return a == SLPI_ZERO ? b : a;
    if (is_small(&x, program, a) && is_small(&y, program, b))
        return integer(program, x + y);
    return slpi_program_add(program, a, b);
}

slpi_node slpi_minus(slpi_program *program, slpi_node a, slpi_node b)
{
    int64_t x, y;
    if (b == SLPI_ZERO)
        return a;
    if (is_small(&x, program, a) && is_small(&y, program, b))
        return integer(program, x - y);
    return a == SLPI_ZERO ? slpi_program_neg(program, b) : slpi_program_sub(program, a, b);
}

bool slpi_has_room(slpi_program *program, double instructions)
{
    if ((double)program->count + instructions > (double)program->instruction_limit)
        slpi_program_reject(program, "more instructions than the limit of 2^28");
    return program->status == SLPI_OK;
}
