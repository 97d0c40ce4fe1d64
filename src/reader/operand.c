/* Arithmetic while reading: on numbers while they are of a fair size, else by instructions. */
#include <stdlib.h>

#include "reader/parser.h"

slpi_operand slpi_operand_of_node(slpi_node node, bool varies)
{
    return (slpi_operand){.varies = varies, .node = node, .number = {0, 1}};
}

slpi_operand slpi_operand_of_digits(const char *digits, slong scale)
{
    slpi_operand operand = {.known = true, .number = {0, 1}};
    if (strlen(digits) > 18)
        fmpz_set_str(fmpq_numref(&operand.number), digits, 10);
    else
        operand.number.num = strtol(digits, NULL, 10);
    if (scale == 0)
        return operand;
    fmpq_t power;
    fmpq_init(power);
    fmpq_set_si(power, 10, 1);
    fmpq_pow_si(power, power, scale);
    fmpq_mul(&operand.number, &operand.number, power);
    fmpq_clear(power);
    return operand;
}

slpi_operand slpi_operand_copy(const slpi_operand *operand)
{
    slpi_operand copy = *operand;
    fmpq_init(&copy.number);
    fmpq_set(&copy.number, &operand->number);
    return copy;
}

void slpi_operand_clear(slpi_operand *operand)
{
    fmpq_clear(&operand->number);
    fmpq_init(&operand->number);
}

slpi_node slpi_operand_node(slpi_parser *parser, const slpi_operand *operand)
{
    return operand->known ? slpi_program_constant(parser->program, &operand->number)
                          : operand->node;
}

void slpi_operand_negate(slpi_parser *parser, slpi_operand *operand)
{
    if (operand->known)
        fmpq_neg(&operand->number, &operand->number);
    else
        operand->node = slpi_program_neg(parser->program, operand->node);
}

/* Whether a result of this size is worth computing now. The running total keeps reading linear. */
static bool affordable(slpi_parser *parser, double bits)
{
    if (bits <= 1024)
        return true;
    if (bits > SLPI_MAX_FOLDED_BITS || bits > (double)parser->bits_left)
        return false;
    parser->bits_left -= (size_t)bits;
    return true;
}

static void become_node(slpi_operand *operand, slpi_node node, bool varies)
{
    slpi_operand_clear(operand);
    *operand = slpi_operand_of_node(node, varies);
}

static void combine(slpi_parser *parser, slpi_operand *a, int symbol, const slpi_operand *b)
{
    if (a->known && b->known &&
        affordable(parser, (double)(fmpq_height_bits(&a->number) + fmpq_height_bits(&b->number)))) {
        (symbol == '+'   ? fmpq_add
         : symbol == '-' ? fmpq_sub
                         : fmpq_mul)(&a->number, &a->number, &b->number);
        return;
    }
    const slpi_node left = slpi_operand_node(parser, a), right = slpi_operand_node(parser, b);
    become_node(a,
                (symbol == '+'   ? slpi_program_add
                 : symbol == '-' ? slpi_program_sub
                                 : slpi_program_mul)(parser->program, left, right),
                a->varies || b->varies);
}

static bool divide(slpi_parser *parser, slpi_operand *a, const slpi_operand *b, size_t offset)
{
    if (!b->known) {
        become_node(a, slpi_program_div(parser->program, slpi_operand_node(parser, a), b->node),
                    a->varies || b->varies);
        return true;
    }
    if (fmpq_is_zero(&b->number))
        return slpi_parser_fail(parser, offset, "division by zero");
    slpi_operand inverse = slpi_operand_copy(b);
    fmpq_inv(&inverse.number, &inverse.number);
    combine(parser, a, '*', &inverse);
    slpi_operand_clear(&inverse);
    return true;
}

static bool exponentiate(slpi_parser *parser, slpi_operand *a, const slpi_operand *b, size_t offset)
{
    const fmpz *exponent = fmpq_numref(&b->number);
    if (b->varies)
        return slpi_parser_fail(parser, offset, "an exponent must be a number, not a variable");
    if (!b->known)
        return slpi_parser_fail(
            parser, offset,
            "this exponent is a determinant, or has more than the limit of 2^14 bits");
    if (fmpz_sgn(exponent) < 0 && a->known && fmpq_is_zero(&a->number))
        return slpi_parser_fail(parser, offset, "division by zero");
    if (!fmpz_is_one(fmpq_denref(&b->number)))
        return slpi_parser_fail(parser, offset, "a fractional exponent does not give a polynomial");
    if (a->known && fmpz_bits(exponent) < 32 &&
        affordable(parser, (double)fmpq_height_bits(&a->number) * fabs(fmpz_get_d(exponent))))
        fmpq_pow_si(&a->number, &a->number, fmpz_get_si(exponent));
    else
        become_node(a, slpi_program_pow(parser->program, slpi_operand_node(parser, a), exponent),
                    a->varies);
    return true;
}

bool slpi_operand_apply(slpi_parser *parser, slpi_operand *a, int symbol, const slpi_operand *b,
                        size_t offset)
{
    if (symbol == '/' ? !divide(parser, a, b, offset)
                      : symbol == '^' && !exponentiate(parser, a, b, offset))
        return false;
    if (symbol != '/' && symbol != '^')
        combine(parser, a, symbol, b);
    return slpi_parser_built(parser, offset);
}
