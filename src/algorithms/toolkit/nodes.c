/* Product trees over a list of points modulo a word. */
#include <slpi/toolkit/common.h>
#include <slpi/toolkit/nodes.h>

static void evaluate_at_nodes(ulong *values, const slpi_nodes *nodes, const ulong *poly)
{
    /* The tree gains nothing on a short polynomial. */
    if (nodes->count < 32)
        _nmod_poly_evaluate_nmod_vec_iter(values, poly, nodes->count, nodes->points, nodes->count,
                                          nodes->mod);
    else
        _nmod_poly_evaluate_nmod_vec_fast_precomp(values, poly, nodes->count, nodes->tree,
                                                  nodes->count, nodes->mod);
}

bool slpi_nodes_init(slpi_nodes *nodes, const ulong *points, size_t count, nmod_t mod)
{
    *nodes = (slpi_nodes){.count = count, .mod = mod};
    if (count == 0)
        return true;
    nodes->points = slpi_new_array(count, sizeof(ulong));
    nodes->weights = slpi_new_array(count, sizeof(ulong));
    nodes->product = slpi_new_array(count + 1, sizeof(ulong));
    ulong *derivative = slpi_new_array(count, sizeof(ulong));
    _nmod_vec_set(nodes->points, points, count);
    nodes->tree = _nmod_poly_tree_alloc(count);
    _nmod_poly_tree_build(nodes->tree, points, count, mod);
    _nmod_poly_product_roots_nmod_vec(nodes->product, points, count, mod);
    _nmod_poly_derivative(derivative, nodes->product, count + 1, mod);
    evaluate_at_nodes(nodes->weights, nodes, derivative);
    flint_free(derivative);
    for (size_t i = 0; i < count; i++) {
        if (nodes->weights[i] == 0)
            return false;
        nodes->weights[i] = nmod_inv(nodes->weights[i], mod);
    }
    return true;
}

void slpi_nodes_clear(slpi_nodes *nodes)
{
    if (nodes->count > 0)
        _nmod_poly_tree_free(nodes->tree, nodes->count);
    flint_free(nodes->points);
    flint_free(nodes->weights);
    flint_free(nodes->product);
    *nodes = (slpi_nodes){0};
}

/* Kaltofen and Yagati: the c_i are the residues of the values' generating function. */
void slpi_nodes_solve_transposed(ulong *result, const slpi_nodes *nodes, const ulong *values)
{
    const size_t count = nodes->count;
    if (count == 0)
        return;
    ulong *reversed = slpi_new_array(count, sizeof(ulong)),
          *numerator = slpi_new_array(count, sizeof(ulong));
    _nmod_poly_reverse(reversed, nodes->product + 1, count, count);
    _nmod_poly_mullow(numerator, reversed, count, values, count, count, nodes->mod);
    _nmod_poly_reverse(reversed, numerator, count, count);
    evaluate_at_nodes(result, nodes, reversed);
    for (size_t i = 0; i < count; i++)
        result[i] = nmod_mul(result[i], nodes->weights[i], nodes->mod);
    flint_free(reversed);
    flint_free(numerator);
}

void slpi_nodes_interpolate(ulong *result, const slpi_nodes *nodes, const ulong *values)
{
    _nmod_poly_interpolate_nmod_vec_fast_precomp(result, values, nodes->tree, nodes->weights,
                                                 nodes->count, nodes->mod);
}
