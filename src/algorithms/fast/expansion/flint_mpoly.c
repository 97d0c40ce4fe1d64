/* The table of operations for each of FLINT's kinds of polynomial. */
#include "algorithms/fast/expansion/flint_mpoly.h"

#include <flint/fmpq_mpoly.h>
#include <flint/fmpz_mod_mpoly.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fq_nmod.h>
#include <flint/fq_nmod_mpoly.h>
#include <flint/nmod_mpoly.h>
#include <flint/nmod_poly.h>

struct slpi_mpoly {
    union {
        fmpz_mpoly_t fmpz;
        fmpq_mpoly_t fmpq;
        nmod_mpoly_t nmod;
        fmpz_mod_mpoly_t fmpz_mod;
        fq_nmod_mpoly_t fq_nmod;
    };
};

struct slpi_mpoly_context {
    const slpi_ring *ring;
    slpi_multiplication multiplication;
    enum {
        KIND_fmpz,
        KIND_fmpq,
        KIND_nmod,
        KIND_fmpz_mod,
        KIND_fq_nmod
    } kind;
    union {
        fmpz_mpoly_ctx_t fmpz;
        fmpq_mpoly_ctx_t fmpq;
        nmod_mpoly_ctx_t nmod;
        fmpz_mod_mpoly_ctx_t fmpz_mod;
        fq_nmod_mpoly_ctx_t fq_nmod;
    };
};

/* Runs STATEMENT(kind) for the context's kind: FLINT names their functions alike. */
#define DISPATCH(STATEMENT)                                                                        \
    switch (context->kind) {                                                                       \
    case KIND_fmpz:                                                                                \
        STATEMENT(fmpz);                                                                           \
        break;                                                                                     \
    case KIND_fmpq:                                                                                \
        STATEMENT(fmpq);                                                                           \
        break;                                                                                     \
    case KIND_nmod:                                                                                \
        STATEMENT(nmod);                                                                           \
        break;                                                                                     \
    case KIND_fmpz_mod:                                                                            \
        STATEMENT(fmpz_mod);                                                                       \
        break;                                                                                     \
    case KIND_fq_nmod:                                                                             \
        STATEMENT(fq_nmod);                                                                        \
        break;                                                                                     \
    }

static void init_extension(slpi_mpoly_context *context, size_t variables)
{
    const slpi_ring *ring = context->ring;
    nmod_poly_t defining;
    fq_nmod_ctx_t field;
    nmod_poly_init(defining, ring->mod.n);
    nmod_poly_set_coeff_ui(defining, ring->degree, 1);
    for (size_t i = 0; i < ring->degree; i++)
        nmod_poly_set_coeff_ui(defining, i, fmpz_get_ui(ring->tail + i));
    fq_nmod_ctx_init_modulus(field, defining, "a");
    fq_nmod_mpoly_ctx_init(context->fq_nmod, variables, ORD_LEX, field);
    fq_nmod_ctx_clear(field);
    nmod_poly_clear(defining);
}

slpi_mpoly_context *slpi_mpoly_context_create(size_t variables, const slpi_ring *ring)
{
    if (ring->degree > 1 && ring->holds_fmpz)
        return NULL;
    slpi_mpoly_context *context = slpi_allocate(1, sizeof *context);
    context->ring = ring;
    context->multiplication = SLPI_MULTIPLY_AS_FLINT_CHOOSES;
    if (ring->storage == SLPI_STORAGE_INTEGER) {
        context->kind = KIND_fmpz;
        fmpz_mpoly_ctx_init(context->fmpz, variables, ORD_LEX);
    } else if (ring->storage == SLPI_STORAGE_RATIONAL) {
        context->kind = KIND_fmpq;
        fmpq_mpoly_ctx_init(context->fmpq, variables, ORD_LEX);
    } else if (ring->storage == SLPI_STORAGE_WORD) {
        context->kind = KIND_nmod;
        nmod_mpoly_ctx_init(context->nmod, variables, ORD_LEX, ring->mod.n);
    } else if (ring->degree == 1) {
        context->kind = KIND_fmpz_mod;
        fmpz_mod_mpoly_ctx_init(context->fmpz_mod, variables, ORD_LEX, ring->modulus);
    } else {
        context->kind = KIND_fq_nmod;
        init_extension(context, variables);
    }
    return context;
}

void slpi_mpoly_context_destroy(slpi_mpoly_context *context)
{
#define CLEAR_CONTEXT(kind) kind##_mpoly_ctx_clear(context->kind)
    DISPATCH(CLEAR_CONTEXT)
    slpi_free(context);
}

static slpi_mpoly *create(const slpi_mpoly_context *context)
{
    slpi_mpoly *poly = slpi_allocate(1, sizeof *poly);
#define INIT(kind) kind##_mpoly_init(poly->kind, context->kind)
    DISPATCH(INIT)
    return poly;
}

void slpi_mpoly_destroy(slpi_mpoly *poly, const slpi_mpoly_context *context)
{
    if (poly == NULL)
        return;
#define CLEAR(kind) kind##_mpoly_clear(poly->kind, context->kind)
    DISPATCH(CLEAR)
    slpi_free(poly);
}

static void push_extension_term(slpi_mpoly *poly, const ulong *coefficient, fmpz *const *exponents,
                                const slpi_mpoly_context *context)
{
    const slpi_ring *ring = context->ring;
    fmpz *digits = _fmpz_vec_init(ring->degree);
    fq_nmod_t element;
    fq_nmod_init(element, context->fq_nmod->fqctx);
    slpi_element_get_digits(digits, coefficient, ring);
    for (size_t i = 0; i < ring->degree; i++)
        nmod_poly_set_coeff_ui(element, i, fmpz_get_ui(digits + i));
    fq_nmod_mpoly_push_term_fq_nmod_fmpz(poly->fq_nmod, element, exponents, context->fq_nmod);
    fq_nmod_clear(element, context->fq_nmod->fqctx);
    _fmpz_vec_clear(digits, ring->degree);
}

static void push_term(slpi_mpoly *poly, const ulong *coefficient, fmpz *const *exponents,
                      const slpi_mpoly_context *context)
{
    const fmpz *integer = (const fmpz *)coefficient;
    switch (context->kind) {
    case KIND_fmpz:
        fmpz_mpoly_push_term_fmpz_fmpz(poly->fmpz, integer, exponents, context->fmpz);
        break;
    case KIND_fmpq: {
        const fmpq rational = {integer[0], integer[1] == 0 ? 1 : integer[1]};
        fmpq_mpoly_push_term_fmpq_fmpz(poly->fmpq, &rational, exponents, context->fmpq);
        break;
    }
    case KIND_nmod:
        nmod_mpoly_push_term_ui_fmpz(poly->nmod, *coefficient, exponents, context->nmod);
        break;
    case KIND_fmpz_mod:
        fmpz_mod_mpoly_push_term_fmpz_fmpz(poly->fmpz_mod, integer, exponents, context->fmpz_mod);
        break;
    case KIND_fq_nmod:
        push_extension_term(poly, coefficient, exponents, context);
        break;
    }
}

/* FLINT takes exponents as an array of pointers. */
static fmpz **point_at(fmpz *exponents, size_t count)
{
    fmpz **pointers = slpi_allocate(count, sizeof(fmpz *));
    for (size_t i = 0; i < count; i++)
        pointers[i] = exponents + i;
    return pointers;
}

slpi_mpoly *slpi_mpoly_of(const slpi_poly *terms, const slpi_mpoly_context *context)
{
    slpi_mpoly *poly = create(context);
    fmpz *exponents = _fmpz_vec_init(terms->variables);
    fmpz **pointers = point_at(exponents, terms->variables);
    for (size_t i = 0; i < terms->length; i++) {
        slpi_poly_exponents(exponents, terms, i);
        push_term(poly, slpi_poly_coefficient_at(terms, i), pointers, context);
    }
#define TIDY(kind)                                                                                 \
    kind##_mpoly_sort_terms(poly->kind, context->kind);                                            \
    kind##_mpoly_combine_like_terms(poly->kind, context->kind)
    DISPATCH(TIDY)
    slpi_free(pointers);
    _fmpz_vec_clear(exponents, terms->variables);
    return poly;
}

/* FLINT's fields have a least width, and a top bit that is clear. */
static void widen_for_flint(slpi_poly *terms)
{
    ulong *used = slpi_poly_used_bits(terms);
    bool is_full = false;
    for (size_t i = 0; i < terms->variables; i++) {
        const slpi_field field = slpi_poly_field(terms, i);
        const size_t top = field.shift + terms->bits - 1;
        is_full |= used[field.word + top / 64] >> top % 64 & 1;
    }
    slpi_free(used);
    slpi_poly_widen(terms, FLINT_MAX(terms->bits + is_full, MPOLY_MIN_BITS));
}

slpi_mpoly *slpi_mpoly_take(slpi_poly *terms, const slpi_mpoly_context *context)
{
    const bool is_alike =
        terms->length > 0 && (context->kind == KIND_fmpz || context->kind == KIND_nmod);
    slpi_mpoly *poly = is_alike ? create(context) : slpi_mpoly_of(terms, context);
    if (is_alike) {
        slpi_poly_open(terms);
        widen_for_flint(terms);
        const slong length = (slong)terms->length;
        if (context->kind == KIND_fmpz)
            *poly->fmpz = (fmpz_mpoly_struct){.coeffs = (fmpz *)terms->coefficients,
                                              .exps = terms->exponents,
                                              .alloc = length,
                                              .length = length,
                                              .bits = terms->bits};
        else
            *poly->nmod = (nmod_mpoly_struct){.coeffs = terms->coefficients,
                                              .exps = terms->exponents,
                                              .length = length,
                                              .bits = terms->bits,
                                              .coeffs_alloc = length,
                                              .exps_alloc = length * (slong)terms->words};
        terms->coefficients = terms->exponents = NULL;
        terms->length = 0;
    }
    slpi_poly_destroy(terms);
    return poly;
}

slpi_mpoly *slpi_mpoly_add(const slpi_mpoly *a, const slpi_mpoly *b, bool subtract,
                           const slpi_mpoly_context *context)
{
    slpi_mpoly *sum = create(context);
#define ADD(kind)                                                                                  \
    (subtract ? kind##_mpoly_sub : kind##_mpoly_add)(sum->kind, a->kind, b->kind, context->kind)
    DISPATCH(ADD)
    return sum;
}

void slpi_mpoly_set_multiplication(slpi_mpoly_context *context, slpi_multiplication method)
{
    context->multiplication = method;
}

/* False where the routine that was asked for does not apply. */
static bool multiply_as_asked(slpi_mpoly *product, const slpi_mpoly *a, const slpi_mpoly *b,
                              const slpi_mpoly_context *context)
{
    const bool is_threaded = flint_get_num_threads() > 1;
#define ROUTINE(kind, name) kind##_mpoly_mul_##name(product->kind, a->kind, b->kind, context->kind)
#define MULTIPLY(kind)                                                                             \
    if (context->multiplication == SLPI_MULTIPLY_IN_ARRAY)                                         \
        return is_threaded ? ROUTINE(kind, array_threaded) : ROUTINE(kind, array);                 \
    if (context->multiplication == SLPI_MULTIPLY_DENSELY)                                          \
        return ROUTINE(kind, dense);                                                               \
    is_threaded ? ROUTINE(kind, heap_threaded) : ROUTINE(kind, johnson)
    if (context->kind == KIND_fmpz) {
        MULTIPLY(fmpz);
    } else if (context->kind == KIND_nmod) {
        MULTIPLY(nmod);
    }
    return context->kind == KIND_fmpz || context->kind == KIND_nmod;
}

slpi_mpoly *slpi_mpoly_mul(const slpi_mpoly *a, const slpi_mpoly *b,
                           const slpi_mpoly_context *context)
{
    slpi_mpoly *product = create(context);
    /* FLINT's own choice has the short cuts for a single term. */
    if (context->multiplication != SLPI_MULTIPLY_AS_FLINT_CHOOSES &&
        slpi_mpoly_length(a, context) > 1 && slpi_mpoly_length(b, context) > 1 &&
        multiply_as_asked(product, a, b, context))
        return product;
#define MUL(kind) kind##_mpoly_mul(product->kind, a->kind, b->kind, context->kind)
    DISPATCH(MUL)
    return product;
}

static slpi_mpoly *kept_if(bool is_kept, slpi_mpoly *poly, const slpi_mpoly_context *context)
{
    if (is_kept)
        return poly;
    slpi_mpoly_destroy(poly, context);
    return NULL;
}

slpi_mpoly *slpi_mpoly_pow(const slpi_mpoly *base, const fmpz_t exponent,
                           const slpi_mpoly_context *context)
{
    slpi_mpoly *power = create(context);
    bool done = false;
#define POW(kind) done = kind##_mpoly_pow_fmpz(power->kind, base->kind, exponent, context->kind)
    DISPATCH(POW)
    return kept_if(done, power, context);
}

slpi_mpoly *slpi_mpoly_copy(const slpi_mpoly *poly, const slpi_mpoly_context *context)
{
    slpi_mpoly *copy = create(context);
#define SET(kind) kind##_mpoly_set(copy->kind, poly->kind, context->kind)
    DISPATCH(SET)
    return copy;
}

slpi_mpoly *slpi_mpoly_quotient(const slpi_mpoly *a, const slpi_mpoly *b,
                                const slpi_mpoly_context *context)
{
    slpi_mpoly *quotient = create(context);
    bool done = false;
#define DIVIDE(kind) done = kind##_mpoly_divides(quotient->kind, a->kind, b->kind, context->kind)
    DISPATCH(DIVIDE)
    return kept_if(done, quotient, context);
}

slpi_mpoly *slpi_mpoly_gcd(const slpi_mpoly *a, const slpi_mpoly *b,
                           const slpi_mpoly_context *context)
{
    slpi_mpoly *divisor = create(context);
    bool done = false;
#define GCD(kind) done = kind##_mpoly_gcd(divisor->kind, a->kind, b->kind, context->kind)
    DISPATCH(GCD)
    return kept_if(done, divisor, context);
}

slpi_mpoly *slpi_mpoly_term_content(const slpi_mpoly *poly, const slpi_mpoly_context *context)
{
    slpi_mpoly *term = create(context);
#define TERM_CONTENT(kind) kind##_mpoly_term_content(term->kind, poly->kind, context->kind)
    DISPATCH(TERM_CONTENT)
    return term;
}

bool slpi_mpoly_equal(const slpi_mpoly *a, const slpi_mpoly *b, const slpi_mpoly_context *context)
{
    bool equal = false;
#define EQUAL(kind) equal = kind##_mpoly_equal(a->kind, b->kind, context->kind)
    DISPATCH(EQUAL)
    return equal;
}

bool slpi_mpoly_is_one(const slpi_mpoly *poly, const slpi_mpoly_context *context)
{
    bool is_one = false;
#define IS_ONE(kind) is_one = kind##_mpoly_is_one(poly->kind, context->kind)
    DISPATCH(IS_ONE)
    return is_one;
}

double slpi_mpoly_degree(const slpi_mpoly *poly, const slpi_mpoly_context *context)
{
    fmpz_t degree;
    fmpz_init(degree);
#define DEGREE(kind) kind##_mpoly_total_degree_fmpz(degree, poly->kind, context->kind)
    DISPATCH(DEGREE)
    const double result = fmpz_sgn(degree) < 0 ? 0 : slpi_to_double(degree);
    fmpz_clear(degree);
    return result;
}

void slpi_mpoly_negate(slpi_mpoly *poly, const slpi_mpoly_context *context){
#define NEGATE(kind) kind##_mpoly_neg(poly->kind, poly->kind, context->kind)
    DISPATCH(NEGATE)}

size_t slpi_mpoly_length(const slpi_mpoly *poly, const slpi_mpoly_context *context)
{
    size_t length = 0;
#define LENGTH(kind) length = kind##_mpoly_length(poly->kind, context->kind)
    DISPATCH(LENGTH)
    return length;
}

size_t slpi_mpoly_bits(const slpi_mpoly *poly, const slpi_mpoly_context *context)
{
    if (context->kind != KIND_fmpz && context->kind != KIND_fmpq)
        return 0;
    const bool rational = context->kind == KIND_fmpq;
    const slong bits = fmpz_mpoly_max_bits(rational ? poly->fmpq->zpoly : poly->fmpz);
    return FLINT_ABS(bits) + (rational ? fmpq_height_bits(poly->fmpq->content) : 0);
}

static void copy_coefficient(ulong *result, const slpi_mpoly *poly, size_t term,
                             const slpi_mpoly_context *context)
{
    const slpi_ring *ring = context->ring;
    if (context->kind == KIND_fmpq) {
        fmpq_t value;
        fmpq_init(value);
        fmpq_mpoly_get_term_coeff_fmpq(value, poly->fmpq, term, context->fmpq);
        slpi_element_set_rational(result, value, ring);
        fmpq_clear(value);
        return;
    }
    fmpz *digits = _fmpz_vec_init(ring->degree);
    for (size_t i = 0; i < ring->degree; i++)
        fmpz_set_ui(digits + i, poly->fq_nmod->coeffs[term * ring->degree + i]);
    slpi_element_set_digits(result, digits, ring);
    _fmpz_vec_clear(digits, ring->degree);
}

void slpi_mpoly_move(slpi_poly *result, slpi_mpoly *poly, const slpi_mpoly_context *context)
{
    const size_t length = slpi_mpoly_length(poly, context);
    if (length == 0)
        return;
    slpi_free(result->coefficients);
    slpi_free(result->exponents);
    result->coefficients = result->exponents = NULL;
    result->capacity = 0;
    if (context->kind == KIND_fmpq || context->kind == KIND_fq_nmod) {
        result->coefficients = slpi_vector_create(length, result->ring);
        for (size_t i = 0; i < length; i++)
            copy_coefficient(slpi_poly_coefficient_at(result, i), poly, i, context);
    }
    /* What is left behind is an empty polynomial, or one with stand-in exponents, to be cleared. */
#define TAKE_EXPONENTS(source)                                                                     \
    slpi_poly_widen(result, (source)->bits);                                                       \
    slpi_free(result->exponents);                                                                  \
    result->exponents = (source)->exps
#define TAKE_ALL(kind, spare)                                                                      \
    TAKE_EXPONENTS(poly->kind);                                                                    \
    result->coefficients = (ulong *)poly->kind->coeffs;                                            \
    slpi_vector_release(result->coefficients + length, poly->kind->spare - length, result->ring);  \
    memset(poly, 0, sizeof *poly)
    switch (context->kind) {
    case KIND_fmpz:
        TAKE_ALL(fmpz, alloc);
        break;
    case KIND_nmod:
        TAKE_ALL(nmod, coeffs_alloc);
        break;
    case KIND_fmpz_mod:
        TAKE_ALL(fmpz_mod, coeffs_alloc);
        break;
    case KIND_fmpq:
        TAKE_EXPONENTS(poly->fmpq->zpoly);
        poly->fmpq->zpoly->exps = slpi_allocate(1, sizeof(ulong));
        break;
    case KIND_fq_nmod:
        TAKE_EXPONENTS(poly->fq_nmod);
        poly->fq_nmod->exps = slpi_allocate(1, sizeof(ulong));
        break;
    }
    result->length = result->capacity = length;
}
