/* Choosing how to write a determinant out without division. */
#include "slp/rewriting/determinant/determinant.h"

/* Up to this order minors are cheap, and do best on the entries as they were given. */
#define SMALL_ORDER 16

/* Berkowitz's values swell in several variables, so expansion takes minors that are up to this many
 * times as long. It is their ratio for a dense matrix of SMALL_ORDER. */
#define MINORS_ADVANTAGE 32.0
#define FEW_VARIABLES 2

static slpi_node write_block(slpi_program *program, const slpi_matrix *block,
                             const slpi_rewriting *how)
{
    if (block->order == 1)
        return block->entries[0].node;
    const double berkowitz = slpi_berkowitz_length(block);
    const double advantage = how->method == SLPI_METHOD_MINORS && program->variables > FEW_VARIABLES
                                 ? MINORS_ADVANTAGE
                                 : 1;
    const double room = (double)(program->instruction_limit - program->count);
    if (slpi_orient_minors(block, program, how->minors, fmin(advantage * berkowitz, room)))
        return slpi_minors(program, block);
    /* A caller that is short of room must not get the worse form for that. */
    const double needed = block->order <= SMALL_ORDER ? advantage * berkowitz : berkowitz;
    return slpi_has_room(program, needed) ? slpi_berkowitz(program, block) : SLPI_NO_NODE;
}

slpi_node slpi_determinant_without_division(slpi_program *program, const slpi_matrix *matrix,
                                            const slpi_rewriting *how)
{
    slpi_matrix rest;
    const bool is_negated =
        slpi_eliminate_units(&rest, program, matrix, matrix->order > SMALL_ORDER);
    slpi_node product = slpi_program_integer(program, is_negated ? -1 : 1);
    if (program->status == SLPI_OK && rest.order > 0) {
        slpi_blocks blocks = slpi_find_blocks(&rest);
        product =
            blocks.count == 0 ? SLPI_ZERO : slpi_negated_if(program, blocks.is_negated, product);
        for (size_t i = 0; i < blocks.count && program->status == SLPI_OK; i++)
            product = slpi_times(program, product, write_block(program, &blocks.matrices[i], how));
        slpi_blocks_clear(&blocks);
    }
    slpi_free(rest.entries);
    return slpi_as_node(program, product);
}
