#include <errno.h>

#include "instances/family.h"

bool read_program(slpi_program **program, slpi_text *text, const char *path, const char *encoding,
                  slpi_error *error)
{
    *program = NULL;
    *text = (slpi_text){0};
    const bool piped = strcmp(path, "-") == 0;
    FILE *stream = piped ? stdin : fopen(path, "rbe");
    if (stream == NULL)
        return fail_with(error, "cannot read it: %s", strerror(errno));
    const slpi_status status =
        slpi_text_read(text, stream, SLPI_MAX_PROGRAM_BYTES, encoding, error);
    if (!piped)
        fclose(stream);
    return status == SLPI_OK && slpi_program_parse(program, text, error) == SLPI_OK;
}

static bool build(instance *made, const sweep_point *point, slpi_random *random, slpi_error *error)
{
    (void)random;
    slpi_text text;
    const bool read = read_program(&made->program, &text, point->file, NULL, error) &&
                      slpi_program_fits_ring(made->program, point->ring, error) == SLPI_OK;
    slpi_text_clear(&text);
    return read || fail_at(error, point->file);
}

static bool validate(const sweep_point *point, slpi_error *error)
{
    instance made = {0};
    const bool valid = build(&made, point, NULL, error);
    instance_clear(&made);
    return valid;
}

const family file_family = {.name = "file",
                            .summary = "your own .slp files, relative to the config",
                            .axes = AXIS_FILE,
                            .validate = validate,
                            .build = build};
