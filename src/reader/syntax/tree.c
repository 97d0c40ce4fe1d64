/* Making and walking syntax trees. */
#include "reader/reader.h"

enum {
    /* So many branches are charged to the memory limit at once. */
    BRANCHES_PER_CHARGE = 1 << 8
};

void slpi_forest_init(slpi_forest *forest)
{
    *forest = (slpi_forest){.branches = slpi_allocate_zeroed(1, sizeof(slpi_branch))};
}

void slpi_forest_prune(slpi_forest *forest)
{
    forest->count = forest->kept;
    while (forest->literal_count > forest->kept_literals)
        slpi_value_clear(&forest->literals[--forest->literal_count]);
}

void slpi_forest_clear(slpi_forest *forest)
{
    forest->kept_literals = 0;
    slpi_forest_prune(forest);
    slpi_free(forest->branches);
    slpi_free(forest->literals);
    slpi_free(forest->builtins);
    slpi_free(forest->pending);
}

slpi_tree slpi_grow(slpi_reader *reader, slpi_branch_kind kind, unsigned detail, size_t offset,
                    uint32_t payload)
{
    slpi_forest *forest = &reader->forest;
    if (++forest->count >= forest->capacity) {
        const size_t added = FLINT_MAX(forest->capacity / 2, BRANCHES_PER_CHARGE);
        slpi_program_spend(reader->program, added * sizeof(slpi_branch));
        forest->capacity += added;
        forest->branches = slpi_reallocate(forest->branches, forest->capacity, sizeof(slpi_branch));
    }
    forest->branches[forest->count] = (slpi_branch){.kind = (uint8_t)kind,
                                                    .detail = (uint8_t)detail,
                                                    .offset = (uint32_t)offset,
                                                    .payload = payload};
    return (slpi_tree)forest->count;
}

slpi_tree slpi_grow_name(slpi_reader *reader, uint32_t name, size_t offset)
{
    const slpi_grammar *grammar = &reader->language->grammar;
    const slpi_type type = grammar->implicit_type == NULL
                               ? SLPI_ANY
                               : grammar->implicit_type(reader, slpi_name_at(reader, name)->text);
    return slpi_grow(reader, SLPI_BRANCH_NAME, type, offset, name);
}

slpi_tree slpi_grow_literal(slpi_reader *reader, slpi_value value, size_t offset)
{
    if (slpi_is_integer(&value) && value.number.num >= 0 && value.number.num <= INT32_MAX)
        return slpi_grow(reader, SLPI_BRANCH_INTEGER, value.type, offset,
                         (uint32_t)value.number.num);
    slpi_forest *forest = &reader->forest;
    forest->literals = slpi_reserve(forest->literals, &forest->literal_capacity,
                                    forest->literal_count + 1, sizeof value);
    forest->literals[forest->literal_count] = value;
    return slpi_grow(reader, SLPI_BRANCH_LITERAL, 0, offset, (uint32_t)forest->literal_count++);
}

slpi_tree slpi_with_detail(slpi_reader *reader, slpi_tree tree, unsigned detail)
{
    slpi_branch_at(reader, tree)->detail = (uint8_t)detail;
    return tree;
}

void slpi_adopt(slpi_reader *reader, slpi_family *family, slpi_tree child)
{
    if (child == 0)
        return;
    slpi_branch *branches = reader->forest.branches;
    *(family->last == 0 ? &branches[family->parent].first : &branches[family->last].next) = child;
    branches[child].next = 0;
    family->last = child;
    family->count++;
}

void slpi_adopt_first(slpi_reader *reader, slpi_tree parent, slpi_tree child)
{
    slpi_branch_at(reader, child)->next = slpi_branch_at(reader, parent)->first;
    slpi_branch_at(reader, parent)->first = child;
}

slpi_tree slpi_grow_arithmetic(slpi_reader *reader, unsigned arithmetic, size_t offset,
                               slpi_tree left, slpi_tree right)
{
    slpi_family family = {.parent =
                              slpi_grow(reader, SLPI_BRANCH_ARITHMETIC, arithmetic, offset, 0)};
    slpi_adopt(reader, &family, left);
    slpi_adopt(reader, &family, right);
    return family.parent;
}

slpi_tree slpi_grow_builtin(slpi_reader *reader, const slpi_builtin *builtin, size_t offset,
                            slpi_tree a, slpi_tree b, slpi_tree c)
{
    slpi_forest *forest = &reader->forest;
    size_t place = 0;
    while (place < forest->builtin_count && forest->builtins[place] != builtin)
        place++;
    if (place == forest->builtin_count) {
        forest->builtins = slpi_reserve(forest->builtins, &forest->builtin_capacity, place + 1,
                                        sizeof(const slpi_builtin *));
        forest->builtins[forest->builtin_count++] = builtin;
    }
    slpi_family family = {.parent =
                              slpi_grow(reader, SLPI_BRANCH_BUILTIN, 0, offset, (uint32_t)place)};
    slpi_adopt(reader, &family, a);
    slpi_adopt(reader, &family, b);
    slpi_adopt(reader, &family, c);
    return family.parent;
}

slpi_tree slpi_child(const slpi_reader *reader, slpi_tree tree, size_t index)
{
    SLPI_EACH_CHILD (child, reader, tree)
        if (index-- == 0)
            return child;
    return 0;
}

size_t slpi_child_count(const slpi_reader *reader, slpi_tree tree)
{
    size_t count = 0;
    SLPI_EACH_CHILD (child, reader, tree)
        count++;
    return count;
}

uint32_t slpi_name_of(const slpi_reader *reader, slpi_tree tree)
{
    const slpi_branch *branch = slpi_branch_at(reader, tree);
    return branch->kind == SLPI_BRANCH_NAME ? branch->payload : 0;
}

bool slpi_is_builtin(const slpi_reader *reader, slpi_tree tree, const slpi_builtin *builtin)
{
    const slpi_branch *branch = slpi_branch_at(reader, tree);
    return branch->kind == SLPI_BRANCH_BUILTIN &&
           reader->forest.builtins[branch->payload] == builtin;
}
