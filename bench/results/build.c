/* The build id: a hash of the program and its own libraries, less the commit's stamp. */
#include "results/build.h"

#include <inttypes.h>
#include <link.h>

#include "support/files.h"
#include "support/linux.h"

/* The linker's own hash, which is in a note, covers the stamp too. */
static void blank_stamps(char *bytes, size_t size, const struct dl_phdr_info *object)
{
    const uintptr_t stamp = (uintptr_t)&build_stamp - object->dlpi_addr;
    for (size_t i = 0; i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        if (segment->p_offset + segment->p_filesz > size)
            continue;
        if (segment->p_type == PT_NOTE)
            memset(bytes + segment->p_offset, 0, segment->p_filesz);
        if (segment->p_type == PT_LOAD && stamp >= segment->p_vaddr &&
            stamp - segment->p_vaddr <= segment->p_filesz - sizeof build_stamp)
            memset(bytes + segment->p_offset + (stamp - segment->p_vaddr), 0, sizeof build_stamp);
    }
}

typedef struct {
    uint64_t hash;
    size_t objects;
} build_hash;

/* The program comes first. glibc gives it no name, but musl does. */
static int hash_object(struct dl_phdr_info *object, size_t info_size, void *data)
{
    (void)info_size;
    build_hash *state = data;
    const bool is_program = state->objects++ == 0;
    if (!is_program && strncmp(base_name(object->dlpi_name), "libslp", strlen("libslp")) != 0)
        return 0;
    char *bytes;
    size_t size;
    slpi_error ignored;
    if (read_bytes(&bytes, &size, is_program ? OWN_PROGRAM_FILE : object->dlpi_name, SIZE_MAX / 2,
                   &ignored)) {
        blank_stamps(bytes, size, object);
        state->hash = slpi_hash_bytes(state->hash, bytes, size);
        free(bytes);
    }
    return 0;
}

const char *build_id(void)
{
    build_hash state = {0};
    dl_iterate_phdr(hash_object, &state);
    return intern_format("%016" PRIx64, state.hash);
}
