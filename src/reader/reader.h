/* One reading of a text in one language. Each statement is parsed to a tree, and then evaluated.
 *
 * Functions that return bool return false once `error` is filled, unless they are named as
 * questions.
 */
#ifndef SLPI_READER_READER_H
#define SLPI_READER_READER_H

#include "reader/source.h"
#include "reader/syntax/lexer.h"
#include "reader/syntax/tree.h"
#include "reader/values/names.h"

#define SLPI_MAX_WARNINGS ((size_t)8)
#define SLPI_MAX_RIVALS ((size_t)16)

/* What a reading shows of whether the text is in its language. */
typedef struct slpi_clues {
    size_t evidence;   /* statements and functions that the language knows by name */
    bool has_own_sign; /* see needs_own_sign */
    bool is_doubtful;  /* it has read something in a way that is more often a mistake */
    bool is_ambiguous; /* the error is that the text has two meanings */
    bool is_declined;  /* the text is valid so far, but its value is not read; see `reason` */
    slpi_error reason;
    size_t progress; /* twice the bytes that were parsed, and 1 more if they are whole statements */

    /* Of the native language: words that name the languages that the text has a mark of. */
    const char *rivals[SLPI_MAX_RIVALS];
    size_t rival_count;
    bool has_foreign_word; /* any language that knows the word is a rival */
} slpi_clues;

/* A scalar that was computed at a place of the original text. */
typedef struct slpi_footprint {
    size_t origin;
    slpi_value value;
} slpi_footprint;

typedef struct slpi_trail {
    slpi_footprint *items;
    size_t count, capacity;
} slpi_trail;

/* What may become the outputs. */
typedef struct slpi_results {
    slpi_value *shown;
    size_t count, capacity;
    uint32_t latest_name; /* that was assigned */
    slpi_value unused;    /* a value that its statement neither assigned nor printed */
    size_t unused_offset;
    slpi_value previous; /* of the statement before, which is what % asks for */
    uint32_t main;       /* the name of a function that is the main program */
    bool has_echoed, has_ended;
} slpi_results;

typedef struct slpi_closure {
    slpi_tree first_parameter, body;
    slpi_tree
        results; /* evaluated after a body that does not return; if 0, the body's value counts */
    size_t time; /* of its definition */
    slpi_type type;
    unsigned traits;
} slpi_closure;

struct slpi_reader {
    const slpi_language *language;
    void *state; /* the front end's own */
    slpi_source source;
    slpi_lexer lexer;
    slpi_lexer native_lexer; /* a quiet one, for the first lines and for the names of outputs */
    slpi_program *program;
    slpi_error error;
    const char *warning_formats[SLPI_MAX_WARNINGS];
    slpi_clues clues;
    slpi_trail *trail; /* or NULL */
    bool is_native_file;

    slpi_forest forest;
    size_t brackets;     /* that are open; inside them a line's end means nothing */
    size_t row_brackets; /* the count at which spaces and lines part entries, or 0 */
    size_t depth;        /* of the parser's or the evaluator's recursion */
    const char *closers; /* words that end the innermost block, or NULL */
    size_t whole_at;     /* the offset of the token after a statement that needs no terminator */

    slpi_names names;
    slpi_list **lists;
    size_t list_count, list_capacity;
    slpi_closure *functions;
    size_t function_count, function_capacity;
    slpi_results results;
    slpi_value returned;
    bool is_returning;
    size_t loops;                 /* that are running in the current function */
    size_t repeats;               /* loops and calls that are running */
    size_t steps_left;            /* of those, and of work on lists */
    size_t bits_left;             /* of arithmetic on large numbers */
    struct slpi_waiting *waiting; /* the evaluator's stacks */
    slpi_value *operands;
    size_t waiting_count, waiting_capacity, operand_count, operand_capacity;
    uint32_t *replaced; /* for each node, during a substitution; else zeros */
    size_t replaced_capacity;
};

static inline slpi_branch *slpi_branch_at(const slpi_reader *reader, slpi_tree tree)
{
    return &reader->forest.branches[tree];
}

static inline slpi_name *slpi_name_at(const slpi_reader *reader, uint32_t name)
{
    return &reader->names.items[name];
}

/* messages.c */

bool slpi_refuse(slpi_reader *reader, size_t offset, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* For text with two meanings, which another language may settle only if there is evidence of it. */
bool slpi_refuse_ambiguous(slpi_reader *reader, size_t offset, const char *message);

/* Refuses once the rest has been read, so that it is known whether the text is valid. */
void slpi_decline(slpi_reader *reader, size_t offset, const char *reason);
void slpi_decline_imaginary(slpi_reader *reader, size_t offset);

/* Keeps only the first with each format, so that they stay few. */
void slpi_warn(slpi_reader *reader, size_t offset, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Fails, at `offset`, if a builder call has. */
static inline bool slpi_built(slpi_reader *reader, size_t offset)
{
    return reader->program->status == SLPI_OK ||
           slpi_refuse(reader, offset, "%s", reader->program->error.message);
}

/* Round what recurses. The caller takes 1 from reader->depth afterwards, even after a failure. */
bool slpi_descend(slpi_reader *reader, size_t offset, size_t limit);

/* The reasons that several languages give. */
extern const char slpi_condition_reason[], slpi_modulus_reason[];

/* reading.c */

typedef struct slpi_request {
    const slpi_text *text;
    const char *outputs; /* as in slpi_reading */
    slpi_trail *trail;
    bool is_native_file; /* its name ends in .slp */
} slpi_request;

typedef struct slpi_outcome {
    const slpi_language *language;
    slpi_program *program; /* NULL unless the text is valid; it may still be declined */
    slpi_error error;
    slpi_clues clues;
} slpi_outcome;

void slpi_read_as(slpi_outcome *outcome, const slpi_language *language,
                  const slpi_request *request);

/* Whether one of the words is next, with a name after it on its line. */
bool slpi_is_at_heading(const slpi_lexer *lexer, const char *words);

/* Copies the name that a line `dialect NAME` gives, and returns its offset; else 0. */
size_t slpi_find_dialect_line(char *name, size_t size, const slpi_text *text);

#endif
