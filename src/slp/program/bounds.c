/* Bounds on a program's output, by running it on sizes in place of polynomials. */
#include "slp/program/program.h"

/* Lower powers are left to the algorithms' own memory tests. */
#define HIGH_POWER 1000

/* Longer least common multiples would take quadratic time. */
#define SHORT_MULTIPLE_BITS 1024

typedef struct {
    fmpz degree;
    double terms;
    double norm;      /* log2 of the sum of the coefficients' sizes, or 0 if that is less */
    double divisions; /* a power of the product of all denominators that clears this value's */
} size;

/* The sizes of the nodes that are still to be used. A long sum has few of those at a time. */
typedef struct {
    uint32_t *places; /* of each node among the items */
    size *items;      /* a free one has the next free place, plus one, as its degree */
    size_t count, capacity, first_free;
} size_table;

static size *size_at(const size_table *sizes, size_t node)
{
    return &sizes->items[sizes->places[node]];
}

static size *keep_size(size_table *sizes, size_t node, size kept)
{
    const size_t place = sizes->first_free > 0 ? sizes->first_free - 1 : sizes->count++;
    sizes->items = slpi_reserve(sizes->items, &sizes->capacity, sizes->count, sizeof kept);
    sizes->first_free = sizes->first_free > 0 ? (size_t)sizes->items[place].degree : 0;
    sizes->places[node] = (uint32_t)place;
    sizes->items[place] = kept;
    return &sizes->items[place];
}

static void drop_size(size_table *sizes, size_t node)
{
    fmpz_set_ui(&size_at(sizes, node)->degree, sizes->first_free);
    sizes->first_free = sizes->places[node] + 1;
}

double slpi_binomial_bound(double a, double b)
{
    const double few = fmin(a, b), many = fmax(a, b);
    double result = 1;
    for (unsigned i = 1; i <= few; i++) {
        result *= (many + i) / i;
        if (result > 0x1p200)
            return HUGE_VAL;
    }
    return result < 0x1p40 ? round(result) : ceil(result * (1 + 0x1p-40));
}

static double times(double x, double factor)
{
    return x == 0 || factor == 0 ? 0 : x * factor;
}

static size size_of_power(const size *base, const fmpz_t exponent)
{
    const double power = slpi_to_double(exponent);
    size result = {0, base->terms <= 1 ? 1 : slpi_binomial_bound(base->terms - 1, power),
                   times(base->norm, power), times(base->divisions, power)};
    fmpz_mul(&result.degree, &base->degree, exponent);
    return result;
}

static size size_of_sum(const size *a, const size *b)
{
    const double larger = fmax(a->norm, b->norm), smaller = fmin(a->norm, b->norm);
    size result = {0, a->terms + b->terms,
                   isinf(larger) ? larger : larger + log2(1 + exp2(smaller - larger)),
                   fmax(a->divisions, b->divisions)};
    fmpz_set(&result.degree, fmpz_cmp(&a->degree, &b->degree) > 0 ? &a->degree : &b->degree);
    return result;
}

static size size_of_product(const size *a, const size *b)
{
    size result = {0, a->terms * b->terms, a->norm + b->norm, a->divisions + b->divisions};
    fmpz_add(&result.degree, &a->degree, &b->degree);
    return result;
}

static void replace(size *old, size new)
{
    fmpz_clear(&old->degree);
    *old = new;
}

/* Every term of a determinant is in the product of the sums of its rows, or of its columns. */
static size size_of_lines(const slpi_matrix *matrix, const size_table *sizes, bool by_rows)
{
    size *lines = slpi_allocate_zeroed(matrix->order, sizeof *lines), product = {0, 1, 0, 0};
    for (size_t i = 0; i < matrix->count; i++) {
        const slpi_entry entry = matrix->entries[i];
        size *line = &lines[by_rows ? entry.row : entry.column];
        const size one = {0, 1, 0, 0};
        replace(line, line->terms == 0 ? size_of_product(&one, size_at(sizes, entry.node))
                                       : size_of_sum(line, size_at(sizes, entry.node)));
    }
    for (size_t i = 0; i < matrix->order; i++) {
        lines[i].terms = fmax(lines[i].terms, 1);
        replace(&product, size_of_product(&product, &lines[i]));
        fmpz_clear(&lines[i].degree);
    }
    slpi_free(lines);
    return product;
}

static size size_of_determinant(const slpi_matrix *matrix, const size_table *sizes)
{
    size rows = size_of_lines(matrix, sizes, true), columns = size_of_lines(matrix, sizes, false);
    if (fmpz_cmp(&columns.degree, &rows.degree) < 0)
        fmpz_swap(&rows.degree, &columns.degree);
    fmpz_clear(&columns.degree);
    return (size){rows.degree, fmin(rows.terms, columns.terms), fmin(rows.norm, columns.norm),
                  fmin(rows.divisions, columns.divisions)};
}

static size size_of(const slpi_program *program, slpi_instruction instruction,
                    const size_table *sizes)
{
    const fmpz one = 1;
    size result = {0, 1, 0, 0};
    switch (instruction.operation) {
    case SLPI_OP_VARIABLE:
        result.degree = 1;
        break;
    case SLPI_OP_CONSTANT:
        result.norm = slpi_log2(fmpq_numref(program->constants + instruction.a));
        result.divisions = !fmpz_is_one(fmpq_denref(program->constants + instruction.a));
        break;
    case SLPI_OP_GENERATOR:
        break;
    case SLPI_OP_NEG:
        return size_of_power(size_at(sizes, instruction.a), &one);
    case SLPI_OP_POW:
        return size_of_power(size_at(sizes, instruction.a),
                             slpi_instruction_exponent(program, instruction));
    case SLPI_OP_ADD:
    case SLPI_OP_SUB:
        return size_of_sum(size_at(sizes, instruction.a), size_at(sizes, instruction.b));
    case SLPI_OP_MUL:
    case SLPI_OP_DIV:
        return size_of_product(size_at(sizes, instruction.a), size_at(sizes, instruction.b));
    case SLPI_OP_DET:
        return size_of_determinant(&program->matrices[instruction.a], sizes);
    }
    return result;
}

/* A high power of two terms or more has more terms than its exponent, of half its norm on average.
 */
static double power_bytes(const size *base, const size *power, const fmpz_t exponent)
{
    if (fmpz_cmp_ui(exponent, HIGH_POWER) < 0)
        return 0;
    const double bits = power->norm + power->divisions;
    return base->terms > 1 ? times(bits / 16, slpi_to_double(exponent)) : bits / 8;
}

static double denominator_bits(const slpi_program *program)
{
    double bits = 0;
    for (size_t i = 0; program->has_fractions && i < program->constant_count; i++)
        bits += slpi_log2(fmpq_denref(program->constants + i));
    return bits;
}

/* Of a common multiple of them all. It is the least while that is short. */
static double common_denominator_bits(const slpi_program *program)
{
    double bits = 0;
    fmpz_t common;
    fmpz_init_set_ui(common, 1);
    for (size_t i = 0; program->has_fractions && i < program->constant_count; i++) {
        fmpz_lcm(common, common, fmpq_denref(program->constants + i));
        if (fmpz_bits(common) > SHORT_MULTIPLE_BITS) {
            bits += slpi_log2(common);
            fmpz_one(common);
        }
    }
    bits += slpi_log2(common);
    fmpz_clear(common);
    return bits;
}

slpi_status slpi_program_find_bounds(slpi_program *program, slpi_error *error)
{
    const size_t count = (size_t)program->output + 1;
    uint32_t *uses = slpi_program_uses(program);
    size_table table = {.places = slpi_allocate_large(count, sizeof(uint32_t))}, *sizes = &table;
    slpi_bounds *bounds = &program->bounds;
    bounds->power_bytes = bounds->divisor_degree = 0;
    bounds->divides = bounds->has_determinant = false;
    bool within_limit = true;
    for (size_t i = 0; within_limit && i < count; i++) {
        if (uses[i] == 0)
            continue;
        const slpi_instruction instruction = program->instructions[i];
        size *result = keep_size(sizes, i, size_of(program, instruction, sizes));
        within_limit = fmpz_bits(&result->degree) <= SLPI_MAX_DEGREE_BITS;
        if (result->terms > 1 && (instruction.operation != SLPI_OP_ADD || i + 1 == count))
            result->terms =
                fmin(result->terms, slpi_binomial_bound((double)program->variables,
                                                        slpi_to_double(&result->degree)));
        if (instruction.operation == SLPI_OP_POW)
            bounds->power_bytes = fmax(
                bounds->power_bytes, power_bytes(size_at(sizes, instruction.a), result,
                                                 slpi_instruction_exponent(program, instruction)));
        bounds->divides |= instruction.operation == SLPI_OP_DIV;
        bounds->has_determinant |= instruction.operation == SLPI_OP_DET;
        for (size_t j = 0; j < slpi_operand_count(program, instruction); j++) {
            const slpi_node operand = slpi_operand_at(program, instruction, j);
            if (--uses[operand] == 0)
                drop_size(sizes, operand);
        }
    }
    if (within_limit) {
        const size *output = size_at(sizes, count - 1);
        fmpz_set(bounds->degree, &output->degree);
        bounds->terms = output->terms;
        bounds->height = 1 + output->norm + 2 * times(output->divisions, denominator_bits(program));
        bounds->cleared_height =
            1 + output->norm + times(output->divisions, common_denominator_bits(program));
    }
    for (size_t i = 0; i < table.count; i++)
        fmpz_clear(&table.items[i].degree);
    slpi_free(table.items);
    slpi_free(table.places);
    slpi_free(uses);
    if (!within_limit)
        return slpi_fail(error, SLPI_BAD_INPUT, "the degree has more than the limit of 2^14 bits");
    if (bounds->divides && !slpi_program_bound_fraction(program))
        return slpi_fail(error, SLPI_BAD_INPUT,
                         "as one fraction, the program has a degree above the limit of 2^1000");
    return SLPI_OK;
}

void slpi_program_bounds(uint64_t *terms, fmpz_t degree, const slpi_program *program)
{
    /* Past 2^50 the count has been rounded. */
    *terms = program->bounds.terms < 0x1p50 ? (uint64_t)program->bounds.terms : UINT64_MAX;
    fmpz_add_ui(degree, program->bounds.degree, 1);
}
