/* Each step has a wire for its value and one for each derivative that is not plainly zero. Wires
 * are written once, and get registers at the end.
 */
#include "probe/lowering.h"

#include <slpi/toolkit/hash_index.h>

/* A wire's kind is in its top bits, and its number within that kind below them. */
#define INPUT_WIRE (UINT32_C(1) << 31)
#define CONSTANT_WIRE (UINT32_C(1) << 30)
#define ZERO_WIRE UINT32_MAX

typedef struct {
    slpi_operands operands;
    bool subtracted;
} addend;

typedef struct {
    slpi_circuit *circuit;
    const slpi_view *view;
    size_t parts;    /* 1 + groups */
    uint32_t *wires; /* for each step, its parts */
    ulong *factors;  /* for each part, what it multiplies each literal by */
    addend *addends; /* of the sum being formed */
    size_t addend_count, addend_capacity;
    size_t term_capacity, constant_capacity, gate_capacity, product_capacity;
    slpi_hash_index constants, single_terms;
    ulong sought;
} lowering;

static bool constant_matches(uint32_t entry, const void *key)
{
    const lowering *state = key;
    return state->circuit->constants[entry] == state->sought;
}

static uint32_t constant_wire(lowering *state, ulong value)
{
    slpi_circuit *circuit = state->circuit;
    const uint64_t hash = slpi_hash_word(0, value);
    state->sought = value;
    uint32_t entry = slpi_hash_index_find(&state->constants, hash, constant_matches, state);
    if (entry == SLPI_NO_ENTRY) {
        entry = (uint32_t)circuit->constant_count++;
        circuit->constants = slpi_reserve(circuit->constants, &state->constant_capacity,
                                          circuit->constant_count, sizeof(ulong));
        circuit->constants[entry] = value;
        slpi_hash_index_insert(&state->constants, hash, entry);
    }
    return CONSTANT_WIRE | entry;
}

static void add(lowering *state, uint32_t left, uint32_t right, bool subtracted)
{
    if (left == ZERO_WIRE || right == ZERO_WIRE)
        return;
    state->addends = slpi_reserve(state->addends, &state->addend_capacity, state->addend_count + 1,
                                  sizeof(addend));
    state->addends[state->addend_count++] = (addend){{left, right}, subtracted};
}

static uint32_t emit_gate(lowering *state, const addend *addends, size_t count)
{
    slpi_circuit *circuit = state->circuit;
    circuit->products = slpi_reserve(circuit->products, &state->product_capacity,
                                     circuit->product_count + count, sizeof(slpi_operands));
    slpi_gate gate = {.target = (uint32_t)circuit->gate_count};
    for (size_t i = 0; i < count; i++) {
        if (addends[i].subtracted) {
            circuit->products[circuit->product_count++] = addends[i].operands;
            gate.subtracted++;
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (!addends[i].subtracted) {
            circuit->products[circuit->product_count++] = addends[i].operands;
            gate.added++;
        }
    }
    circuit->gates =
        slpi_reserve(circuit->gates, &state->gate_capacity, circuit->gate_count + 1, sizeof gate);
    circuit->gates[circuit->gate_count++] = gate;
    return gate.target;
}

/* The wire for the addends from `first` on. A long sum is a chain of gates. */
static uint32_t finish_sum(lowering *state, size_t first)
{
    const size_t limit = state->view->run->path->max_summands, end = state->addend_count;
    state->addend_count = first;
    if (end == first)
        return ZERO_WIRE;
    for (; end - first > limit; first += limit - 1) {
        const uint32_t partial = emit_gate(state, state->addends + first, limit);
        state->addends[first + limit - 1] = (addend){{partial, constant_wire(state, 1)}, false};
    }
    return emit_gate(state, state->addends + first, end - first);
}

static uint32_t multiply(lowering *state, uint32_t left, uint32_t right)
{
    const size_t first = state->addend_count;
    add(state, left, right, false);
    return finish_sum(state, first);
}

static bool term_matches(uint32_t entry, const void *key)
{
    const lowering *state = key;
    const slpi_input_term *term = &state->circuit->terms[entry];
    return term->coefficient == state->view->literals[state->sought] &&
           slpi_monomials_equal(&state->view->plan->literals, term->monomial, state->sought);
}

static uint32_t literal_wire(lowering *state, const slpi_step *step, size_t part)
{
    slpi_circuit *circuit = state->circuit;
    const slpi_monomials *literals = &state->view->plan->literals;
    const size_t first = step->first_literal, end = first + step->literal_count;
    const size_t known_terms = circuit->term_count;
    if (end == first + 1 && literals->starts[first] == literals->starts[end])
        return part == 0 ? constant_wire(state, state->view->literals[first]) : ZERO_WIRE;
    for (size_t i = first; i < end; i++) {
        const ulong coefficient =
            nmod_mul(state->view->literals[i], state->factors[part * literals->count + i],
                     state->view->ring->mod);
        if (coefficient == 0)
            continue;
        circuit->terms = slpi_reserve(circuit->terms, &state->term_capacity,
                                      circuit->term_count + 1, sizeof(slpi_input_term));
        circuit->terms[circuit->term_count++] =
            (slpi_input_term){(uint32_t)circuit->input_count, (uint32_t)i, coefficient};
    }
    return circuit->term_count == known_terms ? ZERO_WIRE
                                              : INPUT_WIRE | (uint32_t)circuit->input_count++;
}

/* Elimination adds the same term to many sums, and they share one input. */
static uint32_t term_wire(lowering *state, const slpi_step *step)
{
    const slpi_circuit *circuit = state->circuit;
    const uint64_t hash = slpi_monomials_hash(state->view->literals[step->first_literal],
                                              &state->view->plan->literals, step->first_literal, 1);
    state->sought = step->first_literal;
    const uint32_t entry = slpi_hash_index_find(&state->single_terms, hash, term_matches, state);
    if (entry != SLPI_NO_ENTRY)
        return INPUT_WIRE | circuit->terms[entry].input;
    const size_t known = circuit->term_count;
    const uint32_t wire = literal_wire(state, step, 0);
    if (circuit->term_count > known)
        slpi_hash_index_insert(&state->single_terms, hash, (uint32_t)known);
    return wire;
}

static void add_product(lowering *state, size_t index, size_t part)
{
    const slpi_product *product = &state->view->plan->products[index];
    const ulong coefficient = state->view->products[index];
    const uint32_t *left = state->wires + product->left * state->parts;
    if (product->right == SLPI_NO_STEP) {
        add(state, left[part], constant_wire(state, coefficient), false);
        return;
    }
    const uint32_t *right = state->wires + product->right * state->parts;
    const bool subtracted = coefficient == state->view->ring->mod.n - 1;
    const size_t first = state->addend_count;
    add(state, left[0], right[part], subtracted);
    if (part > 0)
        add(state, left[part], right[0], subtracted);
    if (!subtracted && coefficient != 1) {
        const uint32_t unscaled = finish_sum(state, first);
        add(state, unscaled, constant_wire(state, coefficient), false);
    }
}

static void lower_sum(lowering *state, uint32_t *wires, const slpi_step *step)
{
    /* A term's derivative is a multiple of it, and a product is cheaper than an input. */
    const bool is_one_term = step->literal_count == 1;
    const uint32_t term = is_one_term ? term_wire(state, step) : ZERO_WIRE;
    const ulong *factors = state->factors + step->first_literal;
    for (size_t part = 0; part < state->parts; part++) {
        const ulong factor = is_one_term ? factors[part * state->view->plan->literals.count] : 1;
        wires[part] = factor == 0   ? ZERO_WIRE
                      : is_one_term ? term
                                    : literal_wire(state, step, part);
        if (step->product_count == 0 && factor == 1)
            continue;
        add(state, wires[part], constant_wire(state, factor), false);
        for (size_t i = 0; i < step->product_count; i++)
            add_product(state, step->first_product + i, part);
        wires[part] = finish_sum(state, 0);
    }
}

static void lower_power(lowering *state, uint32_t *wires, const slpi_step *step)
{
    const uint32_t *base =
        state->wires + slpi_step_products(state->view->plan, step)->left * state->parts;
    const ulong prime = state->view->ring->mod.n;
    /* The exponent less one, which by Fermat counts only modulo q - 1, but must not become 0. */
    const ulong lower = (fmpz_fdiv_ui(&step->exponent, prime - 1) + prime - 3) % (prime - 1) + 1;
    uint32_t power = base[0];
    for (unsigned bit = slpi_bit_length(lower) - 1; bit-- > 0;) {
        power = multiply(state, power, power);
        if ((lower >> bit) & 1)
            power = multiply(state, power, base[0]);
    }
    wires[0] = multiply(state, power, base[0]);
    if (state->parts > 1)
        power = multiply(state, power, constant_wire(state, fmpz_fdiv_ui(&step->exponent, prime)));
    for (size_t part = 1; part < state->parts; part++)
        wires[part] = multiply(state, power, base[part]);
}

/* The derivative of 1/b is -b'/b^2. */
static void lower_inverse(lowering *state, uint32_t *wires, const slpi_step *step)
{
    const uint32_t *divisor =
        state->wires + slpi_step_products(state->view->plan, step)->left * state->parts;
    const uint32_t value = divisor[0] == ZERO_WIRE ? constant_wire(state, 0) : divisor[0];
    wires[0] = emit_gate(state, &(addend){{value, value}, false}, 1);
    state->circuit->gates[wires[0]].added = 0;
    const uint32_t square = state->parts > 1 ? multiply(state, wires[0], wires[0]) : ZERO_WIRE;
    for (size_t part = 1; part < state->parts; part++) {
        add(state, square, divisor[part], true);
        wires[part] = finish_sum(state, 0);
    }
}

static void lower_step(lowering *state, uint32_t *wires, const slpi_step *step)
{
    if (step->kind == SLPI_STEP_POWER)
        lower_power(state, wires, step);
    else if (step->kind == SLPI_STEP_INVERSE)
        lower_inverse(state, wires, step);
    else
        lower_sum(state, wires, step);
}

/* 1 for the value, and K . e for each group. */
static void find_factors(lowering *state, const slpi_jet_shape *shape)
{
    const slpi_monomials *literals = &state->view->plan->literals;
    const ulong prime = shape->field->mod.n;
    fmpz *multipliers = _fmpz_vec_init(literals->variables);
    ulong *columns = slpi_allocate(slpi_monomials_columns(literals), sizeof *columns);
    const slpi_substitution substitution = {.weights = multipliers};
    state->factors = slpi_allocate(state->parts, literals->count * sizeof(ulong));
    for (size_t i = 0; i < literals->count; i++)
        state->factors[i] = 1;
    for (size_t group = 0; group < shape->groups; group++) {
        for (size_t i = 0; i < literals->variables; i++)
            fmpz_set_ui(multipliers + i, shape->group_of[i] == group ? shape->multipliers[i] : 0);
        slpi_monomials_weights(columns, literals, &substitution, prime);
        slpi_monomials_positions(state->factors + (1 + group) * literals->count, literals, 0,
                                 literals->count, columns, prime);
    }
    slpi_free(columns);
    _fmpz_vec_clear(multipliers, literals->variables);
}

typedef struct {
    slpi_circuit *circuit;
    uint32_t *registers; /* of each gate's wire; ZERO_WIRE until it has one */
    uint32_t *free;
    size_t free_count;
} allocation;

static void assign_register(allocation *state, uint32_t *wire)
{
    if (*wire & INPUT_WIRE) {
        *wire &= ~INPUT_WIRE;
    } else if (*wire & CONSTANT_WIRE) {
        *wire = (*wire & ~CONSTANT_WIRE) + (uint32_t)state->circuit->input_count;
    } else {
        uint32_t *known = &state->registers[*wire];
        if (*known == ZERO_WIRE)
            *known = state->free_count > 0 ? state->free[--state->free_count]
                                           : (uint32_t)state->circuit->register_count++;
        *wire = *known;
    }
}

/* Going backwards, a wire takes a register at its last use and frees it where it is written. */
static void allocate_registers(slpi_circuit *circuit)
{
    allocation state = {circuit, slpi_allocate(circuit->gate_count, sizeof(uint32_t)),
                        slpi_allocate(circuit->gate_count, sizeof(uint32_t)), 0};
    memset(state.registers, 0xFF, circuit->gate_count * sizeof(uint32_t));
    circuit->register_count = circuit->input_count + circuit->constant_count;
    for (size_t i = 0; i < circuit->output_count; i++)
        assign_register(&state, &circuit->outputs[i]);
    size_t product = circuit->product_count;
    for (size_t i = circuit->gate_count; i-- > 0;) {
        slpi_gate *gate = &circuit->gates[i];
        assign_register(&state, &gate->target);
        state.free[state.free_count++] = gate->target;
        for (size_t left = slpi_gate_products(*gate); left > 0; left--) {
            assign_register(&state, &circuit->products[--product].left);
            assign_register(&state, &circuit->products[product].right);
        }
    }
    slpi_free(state.registers);
    slpi_free(state.free);
}

void slpi_lower_to_circuit(slpi_circuit *circuit, const slpi_view *view,
                           const slpi_jet_shape *shape)
{
    const slpi_plan *plan = view->plan;
    lowering state = {.circuit = circuit, .view = view, .parts = 1 + shape->groups};
    *circuit = (slpi_circuit){.output_count = state.parts,
                              .outputs = slpi_allocate(state.parts, sizeof(uint32_t))};
    state.wires = slpi_allocate(plan->step_count, state.parts * sizeof(uint32_t));
    find_factors(&state, shape);
    for (size_t i = 0; i < plan->step_count; i++)
        lower_step(&state, state.wires + i * state.parts, &plan->steps[i]);
    for (size_t part = 0; part < state.parts; part++) {
        const uint32_t wire = state.wires[(plan->step_count - 1) * state.parts + part];
        circuit->outputs[part] = wire == ZERO_WIRE ? constant_wire(&state, 0) : wire;
    }
    allocate_registers(circuit);
    slpi_hash_index_clear(&state.constants);
    slpi_hash_index_clear(&state.single_terms);
    slpi_free(state.addends);
    slpi_free(state.factors);
    slpi_free(state.wires);
}
