/* Which nodes a result needs, and how often. */
#include "slp/program/program.h"

uint32_t *slpi_program_uses_of(const slpi_program *program, const slpi_node *results, size_t count)
{
    uint32_t *uses =
        memset(slpi_allocate_large(program->count, sizeof *uses), 0, program->count * sizeof *uses);
    for (size_t i = 0; i < count; i++)
        if (results[i] < program->count)
            uses[results[i]]++;
    for (size_t i = program->count; i-- > 0;) {
        const slpi_instruction instruction = program->instructions[i];
        const size_t operands = uses[i] == 0 ? 0 : slpi_operand_count(program, instruction);
        for (size_t j = 0; j < operands; j++)
            uses[slpi_operand_at(program, instruction, j)]++;
    }
    return uses;
}

uint32_t *slpi_program_uses(const slpi_program *program)
{
    return slpi_program_uses_of(program, &program->output, 1);
}

/* A bit for each node, and one for each word of those. Only a word that has its bit is written, so
 * a few nodes of a long program cost little. */
typedef struct {
    ulong *bits, *words;
    size_t summaries; /* of `words`; those from here on are zero */
} node_set;

static void add_node(node_set *set, slpi_node node)
{
    const size_t word = node / 64;
    const bool is_written = (set->words[word / 64] >> word % 64 & 1) != 0;
    set->bits[word] = (is_written ? set->bits[word] : 0) | UWORD(1) << node % 64;
    set->words[word / 64] |= UWORD(1) << word % 64;
}

/* SLPI_NO_NODE if it is empty. Only earlier nodes may be added afterwards. */
static slpi_node take_latest(node_set *set)
{
    while (set->summaries > 0 && set->words[set->summaries - 1] == 0)
        set->summaries--;
    if (set->summaries == 0)
        return SLPI_NO_NODE;
    const size_t summary = set->summaries - 1,
                 word = 64 * summary + slpi_bit_length(set->words[summary] >> 1);
    const unsigned bit = slpi_bit_length(set->bits[word] >> 1);
    set->bits[word] ^= UWORD(1) << bit;
    if (set->bits[word] == 0)
        set->words[summary] ^= UWORD(1) << word % 64;
    return (slpi_node)(64 * word + bit);
}

slpi_node *slpi_program_needs(size_t *count, const slpi_program *program, slpi_node first,
                              slpi_node result)
{
    const size_t summaries = result / SLPI_NODES_PER_SUMMARY + 1;
    node_set waiting = {slpi_allocate(64 * summaries, sizeof(ulong)),
                        slpi_allocate_zeroed(summaries, sizeof(ulong)), summaries};
    slpi_node *nodes = NULL;
    size_t capacity = *count = 0;
    for (slpi_node node = result; node != SLPI_NO_NODE && node >= first;
         node = take_latest(&waiting)) {
        nodes = slpi_reserve(nodes, &capacity, *count + 1, sizeof *nodes);
        nodes[(*count)++] = node;
        for (size_t i = 0; i < slpi_operand_count(program, program->instructions[node]); i++)
            add_node(&waiting, slpi_operand_at(program, program->instructions[node], i));
    }
    for (size_t i = 0; i < *count / 2; i++) {
        const slpi_node later = nodes[i];
        nodes[i] = nodes[*count - 1 - i];
        nodes[*count - 1 - i] = later;
    }
    slpi_free(waiting.bits);
    slpi_free(waiting.words);
    return nodes;
}
