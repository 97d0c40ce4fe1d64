/* The server is an algorithm like any other, so its probes are counted as the built-in ones' are.
 */
#include "entrants/protocol.h"

#include <inttypes.h>

#include <flint/fmpz_vec.h>

#include "entrants/scanner.h"
#include "support/numbers.h"

enum {
    /* Images or values that are held at once. */
    BATCH = 256,
    MOST_VALUES = 1 << 26,
    /* A reply is held back until it is whole or this long, so that an entrant seldom works in probe
     * time, and a large batch needs no more memory than a small one. */
    PIECE_BYTES = 1 << 22
};

typedef struct {
    slpi_run *run;
    size_t variables;
    slpi_ring *other_ring; /* NULL while the ring is the run's */
    const slpi_ring *ring;
    slpi_view *view; /* under the scales */
    fmpz *weights;
    fmpq_t number;
    fmpz_t size;
    scanner in;
    char *reply;
    size_t reply_size, reply_capacity;
} probe_server;

/* An algorithm is given no data of its own. */
static command_channel *served_channel;
static uint64_t served_seed;

static slpi_status refuse(const probe_server *server, const char *cause)
{
    scan_fail(&server->in, cause);
    return SLPI_BAD_INPUT;
}

static void send_reply(probe_server *server)
{
    const slpi_phase outer = slpi_run_phase(server->run, SLPI_PHASE_OTHER);
    channel_send(served_channel, server->reply, server->reply_size);
    server->reply_size = 0;
    slpi_run_phase(server->run, outer);
}

/* Where a string of up to this length may go. */
static char *reply_end(probe_server *server, size_t length)
{
    if (server->reply_size >= PIECE_BYTES)
        send_reply(server);
    server->reply =
        reserve(server->reply, &server->reply_capacity, server->reply_size + length + 1, 1);
    return server->reply + server->reply_size;
}

static void write_text(probe_server *server, const char *text)
{
    const size_t length = strlen(text);
    memcpy(reply_end(server, length), text, length + 1);
    server->reply_size += length;
}

static void write_element(probe_server *server, const ulong *vector, size_t index)
{
    fmpq *number = server->number;
    slpi_element_get_number(number, vector + index * slpi_ring_width(server->ring), server->ring);
    char *end = reply_end(server, fmpz_sizeinbase(fmpq_numref(number), 10) +
                                      fmpz_sizeinbase(fmpq_denref(number), 10) + strlen("-/"));
    server->reply_size += strlen(fmpq_get_str(end, 10, number));
}

/* An element for each variable. */
static slpi_status read_point(ulong *point, probe_server *server)
{
    for (size_t i = 0; i < server->variables; i++) {
        if (!scan_rational(server->number, &server->in))
            return SLPI_BAD_INPUT;
        if (!slpi_element_set_number(point + i * slpi_ring_width(server->ring), server->number,
                                     server->ring))
            return refuse(server, "the number before this is not in the ring");
    }
    return SLPI_OK;
}

static slpi_status read_size(ulong *size, probe_server *server, ulong greatest)
{
    fmpz *value = server->size;
    if (!scan_integer(value, &server->in))
        return SLPI_BAD_INPUT;
    if (fmpz_sgn(value) <= 0 || fmpz_cmp_ui(value, greatest) > 0)
        return refuse(server,
                      intern_format("the number before this must be from 1 to %lu", greatest));
    *size = fmpz_get_ui(value);
    return SLPI_OK;
}

static slpi_status set_scales(probe_server *server)
{
    const bool has_scales = !scan_at_end(&server->in);
    ulong *scales = slpi_vector_create(server->variables, server->ring);
    slpi_status status = has_scales ? read_point(scales, server) : SLPI_OK;
    slpi_view_destroy(server->view);
    server->view = NULL;
    if (status == SLPI_OK)
        status =
            slpi_view_create(&server->view, server->ring, has_scales ? scales : NULL, server->run);
    slpi_vector_destroy(scales, server->variables, server->ring);
    return status;
}

static slpi_status set_ring(probe_server *server)
{
    slpi_ring *ring;
    scanner *in = &server->in;
    const char *name = printable_text(in->at, (size_t)(in->end - in->at));
    const slpi_status status = slpi_ring_create(&ring, name, in->error);
    if (status != SLPI_OK)
        return status;
    slpi_view_destroy(server->view);
    server->view = NULL;
    /* The run keeps scratch space for a ring's width alone, so the ring itself may go. */
    slpi_ring_destroy(server->other_ring);
    server->ring = server->other_ring = ring;
    in->at = in->end;
    return set_scales(server);
}

static slpi_status set_weights(probe_server *server)
{
    for (size_t i = 0; i < server->variables; i++) {
        if (!scan_integer(server->weights + i, &server->in))
            return SLPI_BAD_INPUT;
        if (fmpz_sgn(server->weights + i) < 0)
            return refuse(server, "the weight before this is negative");
    }
    return SLPI_OK;
}

static void write_image(probe_server *server, const slpi_image *image)
{
    for (size_t term = 0; term < slpi_image_length(image); term++) {
        char position[24];
        snprintf(position, sizeof position, "%s%" PRIu64 " ", term > 0 ? " " : "",
                 slpi_image_position(image, term));
        write_text(server, position);
        write_element(server, slpi_image_elements(image), term);
    }
    write_text(server, "\n");
}

static slpi_status give_images(probe_server *server)
{
    slpi_image *images = slpi_images_create(BATCH, server->ring);
    const slpi_substitution substitution = {.weights = server->weights};
    slpi_status status = SLPI_OK;
    while (status == SLPI_OK && !scan_at_end(&server->in)) {
        ulong moduli[BATCH];
        size_t count = 0;
        while (status == SLPI_OK && count < BATCH && !scan_at_end(&server->in))
            status = read_size(&moduli[count++], server, SLPI_MAX_MODULUS);
        if (status == SLPI_OK)
            status = slpi_probe_images(images, server->view, &substitution, moduli, count);
        for (size_t i = 0; status == SLPI_OK && i < count; i++)
            write_image(server, slpi_images_at(images, i));
    }
    slpi_images_destroy(images, BATCH);
    return status;
}

static slpi_status write_values(probe_server *server, const slpi_view *view, const ulong *ratios,
                                size_t count, const char *before)
{
    ulong *values = slpi_vector_create(count, server->ring);
    const slpi_status status = slpi_probe_progression(values, view, ratios, count);
    for (size_t i = 0; status == SLPI_OK && i < count; i++) {
        write_text(server, i > 0 ? " " : before);
        write_element(server, values, i);
    }
    slpi_vector_destroy(values, count, server->ring);
    return status;
}

static slpi_status give_values(probe_server *server)
{
    ulong *point = slpi_vector_create(server->variables, server->ring);
    slpi_status status = SLPI_OK;
    for (const char *before = ""; status == SLPI_OK && !scan_at_end(&server->in); before = " ") {
        slpi_view *there = NULL;
        status = read_point(point, server);
        if (status == SLPI_OK)
            status = slpi_view_create(&there, server->ring, point, server->run);
        if (status == SLPI_OK)
            status = write_values(server, there, point, 1, before);
        slpi_view_destroy(there);
    }
    write_text(server, "\n");
    slpi_vector_destroy(point, server->variables, server->ring);
    return status;
}

static slpi_status give_progression(probe_server *server)
{
    ulong count = 0, *ratios = slpi_vector_create(server->variables, server->ring);
    slpi_status status = read_size(&count, server, UWORD_MAX);
    if (status == SLPI_OK && count > MOST_VALUES)
        status = slpi_fail(server->in.error, SLPI_LIMIT, "a progression may have up to %d values",
                           MOST_VALUES);
    if (status == SLPI_OK)
        status = read_point(ratios, server);
    if (status == SLPI_OK)
        status = write_values(server, server->view, ratios, count, "");
    write_text(server, "\n");
    slpi_vector_destroy(ratios, server->variables, server->ring);
    return status;
}

static bool accept_word(scanner *in, const char *word)
{
    if (scan_at_end(in) || strcspn(in->at, " \t\r") != strlen(word))
        return false;
    return scan_accept(in, word);
}

static slpi_status serve_request(probe_server *server)
{
    static const struct {
        const char *word;
        slpi_status (*serve)(probe_server *);
    } requests[] = {{"ring", set_ring},       {"scales", set_scales},
                    {"weights", set_weights}, {"images", give_images},
                    {"values", give_values},  {"progression", give_progression}};
    for (size_t i = 0; i < COUNT_OF(requests); i++) {
        if (!accept_word(&server->in, requests[i].word))
            continue;
        const slpi_status status = requests[i].serve(server);
        if (status != SLPI_OK || scan_at_end(&server->in))
            return status;
        return refuse(server, "there are more numbers than variables");
    }
    return scan_at_end(&server->in)
               ? SLPI_OK
               : refuse(server,
                        "expected ring, scales, weights, images, values, progression or answer");
}

static slpi_status reply_to(probe_server *server, size_t number)
{
    slpi_run_phase(server->run, SLPI_PHASE_PROBE);
    const slpi_status status = serve_request(server);
    slpi_run_phase(server->run, SLPI_PHASE_OTHER);
    if (status == SLPI_OK) {
        send_reply(server);
        return status;
    }
    fail_at(server->in.error, intern_format("its request %zu", number));
    return status == SLPI_BAD_INPUT ? SLPI_SYSTEM : status;
}

static void greet(probe_server *server)
{
    const slpi_run *run = server->run;
    char *line =
        format_text("slpbench-probes %d ring %s n %zu T %" PRIu64 " D %s seed %" PRIu64 "\n",
                    PROTOCOL_VERSION, slpi_ring_name(server->ring), server->variables,
                    slpi_run_terms(run), integer_text(slpi_run_degree(run)), served_seed);
    channel_send(served_channel, line, strlen(line));
    free(line);
}

static slpi_status converse(slpi_poly *unused, slpi_run *run)
{
    (void)unused;
    const size_t n = slpi_run_variables(run);
    probe_server server = {.run = run,
                           .variables = n,
                           .ring = slpi_run_ring(run),
                           .weights = _fmpz_vec_init((slong)n)};
    fmpq_init(server.number);
    for (size_t i = 0; i < n; i++)
        fmpz_one(server.weights + i);
    slpi_status status = slpi_view_create(&server.view, server.ring, NULL, run);
    greet(&server);
    char *line = NULL;
    size_t capacity = 0;
    for (size_t number = 1; status == SLPI_OK; number++) {
        const char *taken = channel_take_line(served_channel);
        if (taken == NULL) {
            status = slpi_fail(slpi_run_error(run), SLPI_WRONG, "it sent no line \"answer\"");
            break;
        }
        /* Sending a piece of the reply may move the channel's text. */
        const size_t length = strlen(taken);
        line = memcpy(reserve(line, &capacity, length + 1, 1), taken, length + 1);
        server.in = scanner_of(line, length, slpi_run_error(run));
        if (!accept_word(&server.in, "answer"))
            status = reply_to(&server, number);
        else if (!scan_at_end(&server.in))
            status = slpi_fail(slpi_run_error(run), SLPI_SYSTEM,
                               "the word \"answer\" needs a line to itself");
        else
            break;
    }
    free(line);
    free(server.reply);
    slpi_view_destroy(server.view);
    slpi_ring_destroy(server.other_ring);
    _fmpz_vec_clear(server.weights, (slong)n);
    fmpq_clear(server.number);
    fmpz_clear(server.size);
    return status;
}

slpi_status serve_probes(slpi_stats *stats, command_channel *channel,
                         const entrant_question *question, slpi_error *error)
{
    static const slpi_algorithm server = {.size = sizeof(slpi_algorithm),
                                          .name = "an entrant that probes",
                                          .rings = SLPI_RINGS_ALL,
                                          .interpolate = converse};
    served_channel = channel;
    served_seed = question->seed;
    slpi_options *options = slpi_options_create(&server);
    slpi_options_set_terms(options, question->terms);
    slpi_options_set_degree(options, question->degree);
    slpi_options_set_memory_limit(options, question->memory_limit);
    slpi_poly *nothing;
    const slpi_status status =
        slpi_attempt(&nothing, stats, question->program, question->ring, options, error);
    slpi_poly_destroy(nothing);
    slpi_options_destroy(options);
    served_channel = NULL;
    return status;
}
