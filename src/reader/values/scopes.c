/* The table of names, and which binding of a name is in sight. */
#include <strings.h>

#include "reader/reader.h"

typedef struct {
    const slpi_reader *reader;
    const char *text;
    size_t size;
} name_key;

void slpi_names_init(slpi_names *names)
{
    *names = (slpi_names){
        .items = slpi_allocate_zeroed(1, sizeof(slpi_name)), .count = 1, .capacity = 1};
    names->items[0].text = slpi_copy_string("", 0);
}

void slpi_names_clear(slpi_names *names)
{
    for (size_t i = 0; i < names->count; i++) {
        slpi_free(names->items[i].text);
        slpi_value_clear(&names->items[i].global.value);
    }
    for (size_t i = 0; i < names->local_count; i++)
        slpi_value_clear(&names->locals[i].binding.value);
    slpi_free(names->items);
    slpi_free(names->locals);
    slpi_free(names->rebound);
    slpi_hash_index_clear(&names->index);
}

static bool name_matches(uint32_t entry, const void *key)
{
    const name_key *sought = key;
    const char *text = slpi_name_at(sought->reader, entry)->text;
    return (sought->reader->language->spelling.names_ignore_case ? strncasecmp : strncmp)(
               text, sought->text, sought->size) == 0 &&
           text[sought->size] == '\0';
}

/* FNV-1a, since most names are a few bytes. */
static uint64_t hash_name(const slpi_reader *reader, const char *text, size_t size)
{
    const unsigned case_bit = reader->language->spelling.names_ignore_case ? 0x20 : 0;
    uint64_t hash = 0;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((unsigned char)text[i] | case_bit)) * UINT64_C(0x100000001b3);
    return slpi_hash_word(0, hash);
}

uint32_t slpi_find_name(const slpi_reader *reader, const char *text, size_t size)
{
    const name_key key = {reader, text, size};
    const uint32_t entry = slpi_hash_index_find(&reader->names.index, hash_name(reader, text, size),
                                                name_matches, &key);
    return entry == SLPI_NO_ENTRY ? 0 : entry;
}

uint32_t slpi_intern(slpi_reader *reader, const char *text, size_t size)
{
    const uint32_t known = slpi_find_name(reader, text, size);
    if (known != 0)
        return known;
    const slpi_spelling *spelling = &reader->language->spelling;
    slpi_names *names = &reader->names;
    slpi_name name = {
        .text = slpi_copy_string(text, size),
        .is_keyword = slpi_is_among(text, size, spelling->keywords, spelling->words_ignore_case)};
    const size_t stem_size = strcspn(name.text, "[(");
    if (stem_size < size)
        name.stem = slpi_intern(reader, text, stem_size);
    slpi_program_spend(reader->program, sizeof name + size);
    slpi_hash_index_insert(&names->index, hash_name(reader, text, size), (uint32_t)names->count);
    names->items = slpi_reserve(names->items, &names->capacity, names->count + 1, sizeof name);
    names->items[names->count] = name;
    return (uint32_t)names->count++;
}

/* The local that is in sight, or NULL. */
static slpi_local *local_of(const slpi_reader *reader, uint32_t name)
{
    const slpi_names *names = &reader->names;
    for (uint32_t place = slpi_name_at(reader, name)->local; place != 0;
         place = names->locals[place - 1].hidden) {
        slpi_local *local = &names->locals[place - 1];
        if (local->frame == names->frame ||
            (names->sees_main && local->frame == names->main_frame) ||
            reader->language->semantics.has_dynamic_scope)
            return local;
        if (!names->sees_main)
            break;
    }
    return NULL;
}

bool slpi_is_local(const slpi_reader *reader, uint32_t name)
{
    return local_of(reader, name) != NULL;
}

bool slpi_is_in_main_program(const slpi_reader *reader, uint32_t name)
{
    const slpi_local *local = local_of(reader, name);
    return local == NULL || local->frame == reader->names.main_frame;
}

slpi_binding *slpi_binding_of(const slpi_reader *reader, uint32_t name)
{
    slpi_local *local = local_of(reader, name);
    return local != NULL ? &local->binding : &slpi_name_at(reader, name)->global;
}

bool slpi_is_bound(const slpi_reader *reader, uint32_t name)
{
    const slpi_binding *binding = slpi_binding_of(reader, name);
    return binding->value.kind != SLPI_NOTHING || binding->is_declared || binding->is_parameter ||
           slpi_name_at(reader, name)->is_variable;
}

slpi_binding *slpi_add_local(slpi_reader *reader, uint32_t name, bool is_dynamic)
{
    slpi_names *names = &reader->names;
    slpi_name *entry = slpi_name_at(reader, name);
    slpi_local local = {.name = name,
                        .hidden = entry->local,
                        .frame = names->frame,
                        .is_dynamic = is_dynamic && !slpi_is_local(reader, name)};
    if (local.is_dynamic) {
        local.binding = entry->global;
        entry->global = (slpi_binding){0};
    } else {
        entry->local = (uint32_t)names->local_count + 1;
    }
    names->locals =
        slpi_reserve(names->locals, &names->local_capacity, names->local_count + 1, sizeof local);
    names->locals[names->local_count++] = local;
    slpi_binding *binding = slpi_binding_of(reader, name);
    /* Where names bind late, such a name would be a variable of its own. */
    binding->is_private =
        names->frame != names->main_frame || reader->language->semantics.binds_late;
    return binding;
}

static void release(const slpi_reader *reader, slpi_binding *binding)
{
    if (binding->value.kind == SLPI_LIST)
        reader->lists[binding->value.handle]->holders--;
    slpi_value_clear(&binding->value);
}

void slpi_bind(slpi_reader *reader, uint32_t name, slpi_value value)
{
    slpi_names *names = &reader->names;
    slpi_name *entry = slpi_name_at(reader, name);
    slpi_binding *binding = slpi_binding_of(reader, name);
    release(reader, binding);
    if (value.kind == SLPI_LIST)
        reader->lists[value.handle]->holders++;
    binding->value = value;
    binding->value.is_spent = false;
    binding->time = ++names->clock;
    if (!reader->language->semantics.binds_late || !entry->is_variable || binding != &entry->global)
        return;
    names->rebound_time = names->clock;
    names->rebound = slpi_reserve(names->rebound, &names->rebound_capacity,
                                  names->rebound_count + 1, sizeof name);
    if (!entry->is_rebound)
        names->rebound[names->rebound_count++] = name;
    entry->is_rebound = true;
}

void slpi_drop_local(slpi_reader *reader, size_t place)
{
    slpi_names *names = &reader->names;
    slpi_local *local = &names->locals[place];
    slpi_name *entry = slpi_name_at(reader, local->name);
    if (local->is_dynamic) {
        release(reader, &entry->global);
        entry->global = local->binding;
        if (entry->is_rebound && entry->global.value.kind != SLPI_NOTHING)
            names->rebound_time = ++names->clock;
    } else if (local->name != 0) {
        release(reader, &local->binding);
        entry->local = local->hidden;
    }
    *local = (slpi_local){0};
    names->local_count -= place + 1 == names->local_count;
}

void slpi_drop_locals(slpi_reader *reader, size_t first)
{
    while (reader->names.local_count > first)
        slpi_drop_local(reader, reader->names.local_count - 1);
}

const slpi_builtin *slpi_builtin_named(const slpi_reader *reader, uint32_t name)
{
    const slpi_language *language = reader->language;
    slpi_name *entry = slpi_name_at(reader, name);
    for (const slpi_function *row = language->semantics.functions;
         !entry->has_sought_builtin && row->words != NULL; row++)
        if (entry->builtin == NULL && slpi_is_among(entry->text, strlen(entry->text), row->words,
                                                    language->spelling.words_ignore_case))
            entry->builtin = row->builtin;
    entry->has_sought_builtin = true;
    return entry->builtin;
}
