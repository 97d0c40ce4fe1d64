/* Listing the figures of some results, and drawing them. */
#include "report/figures/figures.h"

#include <fnmatch.h>

#include "report/baseline.h"
#include "report/figures/contest_figure.h"
#include "report/figures/phase_figure.h"

#define SHEET_NAME "contact-sheet"

static void add_listed(figure_list *list, listed_figure added, const char *warning)
{
    const char **name = &added.figure.shown.name;
    added.given_name = *name;
    for (unsigned copy = 2; name_list_add(&list->names, *name) != list->count + 1; copy++)
        *name = intern_format("%s-%u", added.given_name, copy);
    added.figure.warning = warning;
    list->items = reserve(list->items, &list->capacity, list->count + 1, sizeof *list->items);
    list->items[list->count++] = added;
}

static void add_figure(figure_list *list, figure_role role, sweep_figure figure, const overlay *all)
{
    add_listed(list, (listed_figure){.figure = figure, .role = role},
               caution_for(all, figure.line->experiment));
}

/* Counts in `*added` the sweeps that it is drawn for. */
static bool add_declared(figure_list *list, size_t *added, const json_t *entry,
                         const char *experiment, const overlay *all, const sweep_set *sweeps,
                         slpi_error *error)
{
    sweep_figure figure = {.style = plain_style()};
    figure.style.title = experiment;
    if (!read_figure(&figure.shown, entry, error) || !apply_style(&figure.style, entry, error))
        return false;
    *added = 0;
    FOR_EACH (const sweep, line, sweeps->items, sweeps->count) {
        figure.line = line;
        if (line->experiment == experiment && line->axis == figure.shown.axis && line->featured) {
            add_figure(list, FIGURE_DECLARED, figure, all);
            ++*added;
        }
    }
    return true;
}

static bool add_from_configs(figure_list *list, const overlay *all, const sweep_set *sweeps,
                             slpi_error *error)
{
    const char *experiment;
    json_t *config;
    json_object_foreach(all->configs, experiment, config)
    {
        const json_t *entries = json_member(config, "figures");
        for (size_t i = 0, added; i < json_array_size(entries); i++) {
            const json_t *entry = json_array_get(entries, i);
            if (!add_declared(list, &added, entry, intern(experiment), all, sweeps, error))
                return fail_at(error, "a figure in manifest.json");
            if (added == 0)
                say("the figure %s needs rows at more values of %s, and is not drawn",
                    json_member_text(entry, "name"), json_member_text(entry, "x"));
        }
    }
    return true;
}

static bool add_from_style_file(figure_list *list, const json_t *entries, const overlay *all,
                                const sweep_set *sweeps, slpi_error *error)
{
    for (size_t i = 0, added; i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        const char *experiment = json_member_text(entry, "experiment");
        if (experiment[0] == '\0')
            continue;
        if (!add_declared(list, &added, entry, experiment, all, sweeps, error))
            return false;
        if (added == 0)
            return fail_with(error,
                             "figures[%zu]: these results have no sweep of \"%.60s\" along %.60s",
                             i, experiment, json_member_text(entry, "x"));
    }
    return true;
}

static void add_standard(figure_list *list, const sweep *line, const overlay *all)
{
    static const struct {
        figure_role role;
        const char *suffix, *title, *metric;
    } kinds[] = {{FIGURE_TIME, "time", "time", "total_s"},
                 {FIGURE_PHASES, "phases", "time in each phase", "total_s"},
                 {FIGURE_MEMORY, "memory", "memory", "peak_rss_kb"}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        sweep_figure figure = {
            .line = line,
            .shown = {.name = intern_format("%s-%s", sweep_file_name(line), kinds[i].suffix),
                      .metric = kinds[i].metric,
                      .scale = DEGREE_LOG2,
                      .power = 1},
            .style = plain_style()};
        figure.style.title = intern_format("%s: %s", line->experiment, kinds[i].title);
        figure.style.is_logarithmic = true;
        add_figure(list, kinds[i].role, figure, all);
    }
}

static void add_of_contest(figure_list *list, listed_figure added, const char *suffix,
                           const char *title, const overlay *all)
{
    const char *experiment = added.held->experiment;
    added.figure =
        (sweep_figure){.shown = {.name = intern_format("%s-%s", file_safe(experiment), suffix)},
                       .style = plain_style()};
    added.figure.style.title = intern_format("%s: %s", experiment, title);
    added.figure.style.is_logarithmic = true;
    add_listed(list, added, caution_for(all, experiment));
}

static void add_scatter(figure_list *list, const contest *held, const contestant *a,
                        const contestant *b, const overlay *all)
{
    add_of_contest(list, (listed_figure){.role = FIGURE_SCATTER, .held = held, .pair = {a, b}},
                   intern_format("scatter-%s-%s", file_safe(a->label), file_safe(b->label)),
                   intern_format("%s against %s", b->label, a->label), all);
}

/* A label may have commas of its own, so each is tried. */
static bool add_chosen_scatter(figure_list *list, const char *text, const contest_set *contests,
                               const overlay *all, slpi_error *error)
{
    const size_t known = list->count;
    FOR_EACH (const contest, held, contests->items, contests->count) {
        for (const char *comma = strchr(text, ','); comma != NULL; comma = strchr(comma + 1, ',')) {
            const contestant *a =
                contestant_named(held, intern_format("%.*s", (int)(comma - text), text));
            const contestant *b = contestant_named(held, comma + 1 + strspn(comma + 1, " "));
            if (a != NULL && b != NULL)
                add_scatter(list, held, a, b, all);
        }
    }
    return list->count > known ||
           fail_with(error, "--scatter: \"%.200s\" is not A,B for two variants of one experiment",
                     text);
}

static void add_contest(figure_list *list, const contest *held, const contest_choice *choice,
                        const overlay *all)
{
    const benchmark **firsts = allocate(held->count, sizeof(const benchmark *));
    bool has_own_times = false;
    for (size_t i = 0; i < held->count; i++) {
        firsts[i] = held->ranking[i].cells[0];
        has_own_times |= held->ranking[i].has_own_times;
    }
    const contestant *base =
        &held->ranking[choose_baseline(firsts, held->count, all, choice->baseline)];
    free(firsts);
    add_of_contest(list, (listed_figure){.role = FIGURE_SOLVED, .held = held}, "solved",
                   "problems solved", all);
    if (has_own_times)
        add_of_contest(list, (listed_figure){.role = FIGURE_SOLVED_BY_OWN_CLOCKS, .held = held},
                       "solved-own", "problems solved, by each one's own clock", all);
    FOR_EACH (const contestant, entry, held->ranking, held->count)
        if (entry != base && choice->scatters.count == 0)
            add_scatter(list, held, base, entry, all);
}

static bool add_contests(figure_list *list, const contest_choice *choice, const overlay *all,
                         slpi_error *error)
{
    FOR_EACH (const contest, held, choice->contests->items, choice->contests->count)
        if (held->is_suite)
            add_contest(list, held, choice, all);
    for (size_t i = 0; i < choice->scatters.count; i++)
        if (!add_chosen_scatter(list, choice->scatters.names[i], choice->contests, all, error))
            return false;
    return true;
}

static bool is_named(const listed_figure *listed, const char *pattern)
{
    return fnmatch(pattern, listed->figure.shown.name, 0) == 0 || listed->given_name == pattern;
}

static bool check_figure_name(const figure_list *list, const char *pattern, slpi_error *error)
{
    FOR_EACH (const listed_figure, listed, list->items, list->count)
        if (is_named(listed, pattern))
            return true;
    return fail_with(error, "no figure is called \"%.60s\"; %.600s", pattern,
                     suggestion(pattern, &list->names));
}

static bool check_variant_name(const name_list *known, const char *name, slpi_error *error)
{
    for (size_t i = 0; i < known->count; i++)
        if (strcmp(known->names[i], name) == 0)
            return true;
    return fail_with(error, "these results have no variant \"%.60s\"; %.600s", name,
                     suggestion(name, known));
}

static bool check_variant_names(const json_t *settings, const sweep_set *sweeps, slpi_error *error)
{
    const json_t *variants = json_member(settings, "variants");
    name_list known = {0};
    FOR_EACH (const sweep, line, sweeps->items, sweeps->count)
        for (size_t i = 0; variants != NULL && i < line->variant_count; i++)
            name_list_add(&known, sweep_variant(line, i));
    bool valid = true;
    for (size_t i = 0; valid && i < json_array_size(variants); i++)
        valid = check_variant_name(&known, json_string_value(json_array_get(variants, i)), error) ||
                fail_at(error, "variants");
    name_list_clear(&known);
    return valid;
}

static bool apply_style_file(figure_list *list, const json_t *file, const sweep_set *sweeps,
                             slpi_error *error)
{
    bool valid = check_variant_names(file, sweeps, error);
    FOR_EACH (listed_figure, listed, list->items, list->count)
        valid = valid && apply_style(&listed->figure.style, file, error);
    const json_t *entries = json_member(file, "figures");
    for (size_t i = 0; valid && i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        const char *pattern = json_member_text(entry, "name");
        valid = (check_figure_name(list, pattern, error) &&
                 check_variant_names(entry, sweeps, error)) ||
                fail_at(error, intern_format("figures[%zu]", i));
        FOR_EACH (listed_figure, listed, list->items, list->count)
            valid = valid && (!is_named(listed, pattern) ||
                              apply_style(&listed->figure.style, entry, error));
    }
    return valid;
}

static void drop_figures_without_variants(figure_list *list)
{
    size_t kept = 0;
    FOR_EACH (const listed_figure, listed, list->items, list->count) {
        const sweep *line = listed->figure.line;
        size_t *variants = allocate(line != NULL ? line->variant_count : 0, sizeof *variants);
        if (line == NULL || shown_variants(variants, &listed->figure) > 0)
            list->items[kept++] = *listed;
        free(variants);
    }
    list->count = kept;
}

static int compare_figures(const void *a, const void *b)
{
    return strverscmp(((const listed_figure *)a)->figure.shown.name,
                      ((const listed_figure *)b)->figure.shown.name);
}

bool list_figures(figure_list *list, const overlay *all, const sweep_set *sweeps,
                  const contest_choice *choice, const json_t *style_file, slpi_error *error)
{
    *list = (figure_list){0};
    name_list_add(&list->names, SHEET_NAME);
    if (!add_from_configs(list, all, sweeps, error) ||
        !add_from_style_file(list, json_member(style_file, "figures"), all, sweeps, error))
        return false;
    if (list->count > 1)
        qsort(list->items, list->count, sizeof *list->items, compare_figures);
    FOR_EACH (const sweep, line, sweeps->items, sweeps->count)
        if (line->featured)
            add_standard(list, line, all);
    if (!add_contests(list, choice, all, error) ||
        !apply_style_file(list, style_file, sweeps, error))
        return false;
    drop_figures_without_variants(list);
    return true;
}

void figure_list_clear(figure_list *list)
{
    free(list->items);
    name_list_clear(&list->names);
}

bool keep_figures(figure_list *list, const name_list *patterns, slpi_error *error)
{
    for (size_t i = 0; i < patterns->count; i++)
        if (!check_figure_name(list, patterns->names[i], error))
            return false;
    size_t kept = 0;
    FOR_EACH (const listed_figure, listed, list->items, list->count) {
        bool is_wanted = patterns->count == 0;
        for (size_t i = 0; i < patterns->count; i++)
            is_wanted = is_wanted || is_named(listed, patterns->names[i]);
        if (is_wanted)
            list->items[kept++] = *listed;
    }
    list->count = kept;
    return true;
}

static bool write_sheet(const figure_list *list, figure_batch *batch, slpi_error *error)
{
    enum {
        MOST_PANELS = 48
    };
    const char *names[MOST_PANELS];
    size_t count = 0;
    for (;
         count < FLINT_MIN(list->count, MOST_PANELS) && list->items[count].role == FIGURE_DECLARED;
         count++)
        names[count] = list->items[count].figure.shown.name;
    if (count < 2)
        return true;
    const size_t across = count < 5 ? count : count <= 9 ? 3 : 6;
    const size_t rows = (count + across - 1) / across;
    figure_file file;
    figure_open(&file, "sheet", 2.5 * (double)across, SCREEN_FONT_SIZE);
    gnuplot_number(&file, "columns", (double)across);
    gnuplot_number(&file, "rows", (double)rows);
    gnuplot_texts(&file, "member", names, count);
    return figure_close(&file, 2.2 * (double)rows, batch, SHEET_NAME, error);
}

static bool write_figure(const listed_figure *listed, const palette *looks, predictor *bounds,
                         figure_batch *batch, slpi_error *error)
{
    const sweep_figure *figure = &listed->figure;
    switch (listed->role) {
    case FIGURE_PHASES:
        return write_phase_figure(figure, batch, error);
    case FIGURE_SOLVED:
    case FIGURE_SOLVED_BY_OWN_CLOCKS:
        return write_solved_figure(figure, listed->held, listed->role != FIGURE_SOLVED, looks,
                                   batch, error);
    case FIGURE_SCATTER:
        return write_scatter_figure(figure, listed->held, listed->pair, batch, error);
    default:
        return write_line_figure(figure, looks, bounds, batch, error);
    }
}

bool draw_figures(const figure_list *list, const sweep_set *sweeps, const slpi_registry *registry,
                  const char *folder, bool with_sheet, slpi_error *error)
{
    palette looks = choose_palette(sweeps, registry);
    predictor bounds = {.registry = registry};
    figure_batch batch;
    bool valid = batch_start(&batch, folder, error);
    FOR_EACH (const listed_figure, listed, list->items, list->count)
        valid = valid && write_figure(listed, &looks, &bounds, &batch, error);
    valid = valid && (!with_sheet || write_sheet(list, &batch, error)) && batch_draw(&batch, error);
    batch_clear(&batch);
    predictor_clear(&bounds);
    palette_clear(&looks);
    return valid;
}
