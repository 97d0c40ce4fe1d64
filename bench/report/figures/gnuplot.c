/* Writing a batch of figures' data, and having gnuplot draw them. */
#include "report/figures/gnuplot.h"

#include <ctype.h>

#include "report/figures/image_formats.h"
#include "report/figures/scripts.h"
#include "support/files.h"
#include "support/process.h"
#include "support/status_line.h"

enum {
    /* Each holds four descriptors, and a process usually has 1,024. */
    MOST_DRAWINGS = 64
};

bool batch_start(figure_batch *batch, const char *folder, slpi_error *error)
{
    *batch = (figure_batch){.folder = path_in(folder, "figures")};
    return install_scripts(batch->folder, error);
}

void batch_clear(figure_batch *batch)
{
    name_list_clear(&batch->names);
}

/* gnuplot draws in memory, since it would not notice a full disk. */
typedef struct {
    const char *name; /* NULL while there is none */
    const char *arguments[7 + IMAGE_FORMATS];
    command_line command;
    running_program gnuplot;
    memory_file images[IMAGE_FORMATS];
} drawing;

/* Clears the job, and names it in any error. */
static bool end_drawing(drawing *job, bool drawn, slpi_error *error)
{
    for (size_t i = 0; i < IMAGE_FORMATS; i++)
        memory_file_close(&job->images[i]);
    if (!drawn)
        fail_at(error, intern_format("drawing %s", job->name));
    job->name = NULL;
    return drawn;
}

static bool start_drawing(drawing *job, const char *folder, const char *name, slpi_error *error)
{
    *job =
        (drawing){.name = name, .arguments = {"gnuplot", "-d", "-c", "plots/figure.gp", ".", name}};
    job->command = (command_line){.arguments = job->arguments, .folder = folder};
    for (size_t i = 0; i < IMAGE_FORMATS; i++) {
        if (!memory_file_open(&job->images[i], error))
            return end_drawing(job, false, error);
        job->arguments[6 + i] = job->images[i].path;
    }
    return start_program(&job->gnuplot, &job->command, error) || end_drawing(job, false, error);
}

/* None is saved unless all are whole. */
static bool save_images(const drawing *job, slpi_error *error)
{
    char *bytes[IMAGE_FORMATS] = {0};
    size_t sizes[IMAGE_FORMATS];
    bool valid = true;
    for (size_t i = 0; valid && i < IMAGE_FORMATS; i++)
        valid = memory_file_read(&bytes[i], &sizes[i], &job->images[i], error) &&
                (image_formats[i].is_whole(bytes[i], sizes[i]) ||
                 fail_with(error, "gnuplot wrote %zu byte%s, and not a whole %s", sizes[i],
                           plural(sizes[i]), image_formats[i].name));
    for (size_t i = 0; valid && i < IMAGE_FORMATS; i++)
        valid = write_bytes(
            intern_format("%s/%s.%s", job->command.folder, job->name, image_formats[i].suffix),
            bytes[i], sizes[i], error);
    for (size_t i = 0; i < IMAGE_FORMATS; i++)
        free(bytes[i]);
    return valid;
}

static bool finish_drawing(drawing *job, slpi_error *error)
{
    return job->name == NULL ||
           end_drawing(job, finish_program(&job->gnuplot, error) && save_images(job, error), error);
}

bool batch_draw(const figure_batch *batch, slpi_error *error)
{
    const size_t cores = FLINT_MIN(slpi_machine_cores(), MOST_DRAWINGS), count = batch->names.count;
    drawing *jobs = allocate(cores, sizeof *jobs);
    status_line progress = status_line_start();
    bool drawn = true;
    for (size_t i = 0; drawn && i < count; i++) {
        if (status_line_is_due(&progress))
            status_line_show(&progress, (double)i / (double)count, "drawing figures");
        drawn = finish_drawing(&jobs[i % cores], error) &&
                start_drawing(&jobs[i % cores], batch->folder, batch->names.names[i], error);
    }
    slpi_error later;
    for (size_t i = 0; i < cores; i++)
        drawn = finish_drawing(&jobs[i], drawn ? error : &later) && drawn;
    status_line_erase(&progress);
    free(jobs);
    return drawn;
}

/* gnuplot runs back quotes and expands @ before it reads a string, so they are written in octal,
 * which it reads after. An escape that starts with 0 has four digits. */
static void write_string(FILE *stream, const char *text)
{
    fputc('"', stream);
    for (; *text != '\0'; text++) {
        const unsigned char byte = (unsigned char)*text;
        if (byte >= 0x80 || isalnum(byte) || strchr(" .,:=()[]+-/^_", byte) != NULL)
            fputc(byte, stream);
        else
            fprintf(stream, byte < 0100 ? "\\%04o" : "\\%03o",
                    iscntrl(byte) ? (unsigned)' ' : byte);
    }
    fputc('"', stream);
}

void gnuplot_text(const figure_file *figure, const char *variable, const char *text)
{
    fprintf(figure->stream, "%s = ", variable);
    text = text == NULL ? "" : text;
    const char *drawable = drawable_text(text);
    /* An SVG is drawn with its reader's fonts. */
    if (strcmp(drawable, text) != 0) {
        fputs("exists(\"format\") && format eq \"svg\" ? ", figure->stream);
        write_string(figure->stream, text);
        fputs(" : ", figure->stream);
    }
    write_string(figure->stream, drawable);
    fputc('\n', figure->stream);
}

void gnuplot_texts(const figure_file *figure, const char *array, const char *const *texts,
                   size_t count)
{
    fprintf(figure->stream, "%s_count = %zu\narray %s[%zu]\n", array, count, array,
            FLINT_MAX(count, 1));
    for (size_t i = 0; i < count; i++)
        gnuplot_text(figure, intern_format("%s[%zu]", array, i + 1), texts[i]);
}

void gnuplot_number(const figure_file *figure, const char *variable, double value)
{
    fprintf(figure->stream, "%s = %.9g\n", variable, value);
}

double gnuplot_labels(const figure_file *figure, const char *array, const char *const *labels,
                      size_t count, size_t columns, double font_size)
{
    const char **cut = allocate(count, sizeof *cut);
    for (size_t i = 0; i < count; i++)
        cut[i] = labels[i];
    shorten_labels(cut, count, columns);
    gnuplot_texts(figure, array, cut, count);
    double widest = 0;
    for (size_t i = 0; i < count; i++)
        widest = FLINT_MAX(widest, text_width(cut[i], font_size));
    free(cut);
    return widest;
}

size_t gnuplot_lines(const figure_file *figure, const char *array, const char *text, double width,
                     double font_size)
{
    enum {
        MOST_LINES = 8
    };
    const char *lines[MOST_LINES];
    size_t count = 0;
    while (text != NULL && *text != '\0' && count < MOST_LINES) {
        const size_t length = first_line(text, columns_within(width, font_size));
        lines[count++] = intern_format("%.*s", (int)length, text);
        text += length + strspn(text + length, " ");
    }
    gnuplot_texts(figure, array, lines, count);
    return count;
}

void figure_open(figure_file *figure, const char *kind, double width, double font_size)
{
    figure->stream = open_text(&figure->text, &figure->size);
    gnuplot_text(figure, "kind", kind);
    gnuplot_number(figure, "width", width);
    gnuplot_number(figure, "font_size", font_size);
}

bool figure_close(figure_file *figure, double height, figure_batch *batch, const char *name,
                  slpi_error *error)
{
    gnuplot_number(figure, "height", height);
    fclose(figure->stream);
    const bool written = write_script(intern_format("%s/data/%s.gp", batch->folder, name),
                                      figure->text, figure->size, error);
    free(figure->text);
    name_list_add(&batch->names, name);
    return written;
}
