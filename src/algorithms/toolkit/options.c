/* The options that several algorithms take. */
#include <slpi/toolkit/options.h>

#include <slpi/toolkit/estimates.h>

const slpi_option slpi_option_mu = {.size = sizeof(slpi_option),
                                    .name = "mu",
                                    .help = "the chance of failure that is allowed",
                                    .type = SLPI_OPTION_REAL,
                                    .initial = "0.25",
                                    .least = 1e-100,
                                    .greatest = 0.999};

const slpi_option slpi_option_prime_scale = {
    .size = sizeof(slpi_option),
    .name = "prime_scale",
    .help = "multiplies the number of primes, or the range they are drawn from; below 1 the proofs "
            "no longer hold",
    .type = SLPI_OPTION_REAL,
    .initial = "1",
    .least = 1e-9,
    .greatest = 1e6};

const slpi_option slpi_option_choices = {
    .size = sizeof(slpi_option),
    .name = "choices",
    .help =
        "step 5.1 chooses among only this many first primes, which forces later rounds; 0 is all",
    .type = SLPI_OPTION_INTEGER,
    .initial = "0",
    .least = 0,
    .greatest = 1e15};

const slpi_option slpi_option_skip_empty = {
    .size = sizeof(slpi_option),
    .name = "skip_empty",
    .help = "leave out the rest of a round whose best image is zero; the answer is the same",
    .type = SLPI_OPTION_CHOICE,
    .initial = "false",
    .choices = (const char *const[]){"false", "true", NULL}};

const slpi_option slpi_option_prime_count = {
    .size = sizeof(slpi_option),
    .name = "prime_count",
    .help = "the paper counts each prime as 2; by their product fewer do, with the same proofs",
    .type = SLPI_OPTION_CHOICE,
    .initial = "paper",
    .choices = (const char *const[]){"paper", "product", NULL}};

const slpi_option slpi_option_most_rounds = {
    .size = sizeof(slpi_option),
    .name = "most_rounds",
    .help = "stop after this many rounds, with the terms found so far; 0 is no limit",
    .type = SLPI_OPTION_INTEGER,
    .initial = "0",
    .least = 0,
    .greatest = 1e15};

double slpi_primes_counted(double bits, double prime_count)
{
    return prime_count == 0 ? bits : ceil(slpi_estimate_primes_with_bits(bits).count);
}

double slpi_scaled(const slpi_run *run, double size, double least)
{
    return fmax(least, ceil(size * slpi_run_option(run, &slpi_option_prime_scale)));
}

bool slpi_is_past_most_rounds(uint64_t rounds, const slpi_run *run)
{
    const double most = slpi_run_option(run, &slpi_option_most_rounds);
    return most > 0 && (double)rounds >= most;
}
