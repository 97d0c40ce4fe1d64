/* What each name stands for. */
#ifndef SLPI_READER_VALUES_NAMES_H
#define SLPI_READER_VALUES_NAMES_H

#include <slpi/toolkit/hash_index.h>

#include "reader/values/value.h"

typedef struct slpi_binding {
    slpi_value value; /* with nothing, the name is a variable */
    size_t time;      /* of its assignment */
    slpi_type type;   /* if it is declared */
    bool is_declared, is_parameter;
    bool is_private; /* with no value it cannot be read */
    bool is_array;   /* it is declared with dimensions, or as a pointer */
} slpi_binding;

typedef struct slpi_name {
    char *text;
    slpi_binding global;
    uint32_t local; /* its latest place among the locals, from 1 */
    uint32_t stem;  /* x for x[1][2]; else 0 */
    slpi_node variable;
    const slpi_builtin *builtin;
    bool has_sought_builtin, is_keyword, is_variable, is_rebound;
    bool has_assigned_entries, has_variable_entries;
    bool is_vouched_for;  /* as a variable, by a declaration */
    uint8_t note;         /* for the front end */
    uint32_t assumptions; /* a hash of those that it was declared with, or 0 */
    size_t calls;         /* in the text */

    /* For warnings and outputs, of its uses in the main program. */
    bool is_assigned, is_read; /* the latter since its last assignment */
    size_t mentions, first_offset, assigned_offset;
    size_t defined_until; /* where its first assignment ends */
} slpi_name;

typedef struct slpi_local {
    slpi_binding binding;
    uint32_t name;   /* 0 once it has been dropped */
    uint32_t hidden; /* the name's earlier place */
    size_t frame;
    bool is_dynamic; /* `binding` is the global one, which it has set aside */
} slpi_local;

typedef struct slpi_names {
    slpi_name *items;
    size_t count, capacity;
    slpi_hash_index index;
    slpi_local *locals;
    size_t local_count, local_capacity;
    size_t frame, frames; /* of the current call, and how many there have been; the top is 0 */
    size_t main_frame;
    bool sees_main;     /* the current function was defined within the main one */
    size_t scopes;      /* blocks that are open in the current function, and end their names */
    size_t captured_at; /* if not 0, the current function sees the globals of this time */
    size_t clock;       /* counts assignments */
    uint32_t *rebound;  /* variables that have been assigned, where names bind late */
    size_t rebound_count, rebound_capacity, rebound_time;
    bool is_closed;  /* by a list of all the variables */
    bool is_ordered; /* the variables keep the order of their declaration */
    bool has_generator;
    size_t comparisons; /* of names with each other, for warnings */
} slpi_names;

/* scopes.c. A new name or a new local may move the others. */

void slpi_names_init(slpi_names *names);
void slpi_names_clear(slpi_names *names);
uint32_t slpi_intern(slpi_reader *reader, const char *text, size_t size);

/* 0 if there is none. */
uint32_t slpi_find_name(const slpi_reader *reader, const char *text, size_t size);
bool slpi_is_local(const slpi_reader *reader, uint32_t name);
bool slpi_is_in_main_program(const slpi_reader *reader, uint32_t name);
slpi_binding *slpi_binding_of(const slpi_reader *reader, uint32_t name);

/* Whether the text has given it any meaning. */
bool slpi_is_bound(const slpi_reader *reader, uint32_t name);

/* A new binding with no value. A dynamic one is seen by the functions that are called. */
slpi_binding *slpi_add_local(slpi_reader *reader, uint32_t name, bool is_dynamic);

/* Takes over the value. */
void slpi_bind(slpi_reader *reader, uint32_t name, slpi_value value);

/* Drops the local at this place, from 0, or all from it on. */
void slpi_drop_local(slpi_reader *reader, size_t place);
void slpi_drop_locals(slpi_reader *reader, size_t first);

/* The language's function of this name, or NULL. */
const slpi_builtin *slpi_builtin_named(const slpi_reader *reader, uint32_t name);

/* names.c. `type` is that of a name with no declaration. */

bool slpi_read_name(slpi_reader *reader, uint32_t name, slpi_type type, size_t offset,
                    slpi_value *value);

/* Where names bind late, a parameter is replaced by its argument, so to bind it binds that. */
bool slpi_may_rebind(slpi_reader *reader, uint32_t name, size_t offset);

/* It converts `value`, and keeps a copy. */
bool slpi_assign_name(slpi_reader *reader, uint32_t name, slpi_type type, size_t offset,
                      slpi_value *value);

/* The variable of this name, whatever the name is bound to. */
bool slpi_read_variable(slpi_reader *reader, uint32_t name, size_t offset, slpi_value *value);

/* Makes a variable now, in the order of declaration, or the generator. */
bool slpi_declare_variable(slpi_reader *reader, uint32_t name, size_t offset, bool as_generator);

/* name_warnings.c */

/* Of an assignment that nothing has read. */
void slpi_warn_unused(slpi_reader *reader, const slpi_name *name, bool is_overwritten);

/* Of the variables, once all is read. */
void slpi_warn_variables(slpi_reader *reader);

/* Whether the variables include the letter before this one. */
bool slpi_is_next_letter(const slpi_reader *reader, const char *name);

/* words.c: names that mean something in many systems, in any letter case. */

bool slpi_is_foreign_keyword(const char *name);

/* Why a function of this name has no value here, or NULL if it is not well known. */
const char *slpi_foreign_function_reason(const char *name);

/* Such as "the imaginary unit", or NULL. Letter case counts. */
const char *slpi_constant_meaning(const char *name);

/* Such as A, w2 or c_ij, but not ln: no system has a function of that name. */
bool slpi_is_short_stem(const char *name);

#endif
