/* A stand-in for your program. It reads a plain .slp file in one variable on standard input,
 * expands it modulo 1000003 and x^D, and prints the terms. Usage: expand D */
#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MODULUS 1000003
#define MOST_LINES 4096

static size_t length;
static uint64_t *values[MOST_LINES];
static char *at;

static _Noreturn void give_up(void)
{
    fputs("expand: cannot read or hold this program\n", stderr);
    exit(1);
}

static uint64_t *monomial(uint64_t coefficient, size_t exponent)
{
    uint64_t *poly = calloc(length + 1, sizeof *poly);
    if (poly == NULL)
        give_up();
    poly[exponent] = coefficient % MODULUS;
    return poly;
}

/* It replaces `a`. */
static void multiply(uint64_t *a, const uint64_t *b)
{
    uint64_t *product = monomial(0, 0);
    for (size_t i = 0; i < length; i++)
        for (size_t j = 0; a[i] != 0 && i + j < length; j++)
            product[i + j] += a[i] * b[j];
    for (size_t i = 0; i < length; i++)
        a[i] = product[i] % MODULUS;
    free(product);
}

static int take(char wanted)
{
    at += strspn(at, " ");
    return *at == wanted && *at++ != '\0';
}

static size_t number(void)
{
    if (!isdigit((unsigned char)*at))
        give_up();
    return strtoul(at, &at, 10);
}

static uint64_t *sum(void);

static uint64_t *atom(void)
{
    if (take('(')) {
        uint64_t *inner = sum();
        take(')');
        return inner;
    }
    if (take('x'))
        return monomial(number() == 1, 1);
    if (!take('t'))
        return monomial(number(), 0);
    const uint64_t *earlier = values[number() % MOST_LINES];
    if (earlier == NULL)
        give_up();
    return memcpy(monomial(0, 0), earlier, length * sizeof *earlier);
}

static uint64_t *product_of_powers(void)
{
    uint64_t *product = monomial(1, 0);
    do {
        uint64_t *base = atom();
        for (size_t exponent = take('^') ? number() : 1; exponent > 0; exponent /= 2) {
            if (exponent % 2 == 1)
                multiply(product, base);
            if (exponent > 1)
                multiply(base, base);
        }
        free(base);
    } while (take('*'));
    return product;
}

static uint64_t *sum(void)
{
    uint64_t *total = monomial(0, 0);
    for (int is_negative = take('-');; is_negative = at[-1] == '-') {
        uint64_t *term = product_of_powers();
        for (size_t i = 0; i < length; i++)
            total[i] = (total[i] + (is_negative ? MODULUS - term[i] : term[i])) % MODULUS;
        free(term);
        if (!take('+') && !take('-'))
            return total;
    }
}

int main(int count, char **arguments)
{
    static char line[1 << 20];
    length = count == 2 ? strtoul(arguments[1], NULL, 10) : 0;
    if (length == 0)
        give_up();
    const uint64_t *last = NULL;
    while ((at = fgets(line, sizeof line, stdin)) != NULL) {
        if (!take('t'))
            continue;
        const size_t name = number() % MOST_LINES;
        take('=');
        last = values[name] = sum();
    }
    for (size_t i = 0; last != NULL && i < length; i++)
        if (last[i] != 0)
            printf("%llu %zu\n", (unsigned long long)last[i], i);
    return last == NULL;
}
