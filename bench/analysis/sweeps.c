/* Finding the sweeps among a set of benchmarks. */
#include "analysis/sweeps.h"

#include "support/index_map.h"

enum {
    /* A grid is drawn along its first, middle and last lines. */
    FEATURED_PER_AXIS = 3,
    /* As many names as one figure's axis can show. */
    LISTED_POINTS = 40,
    /* Two rings, or two values of mu, are a comparison and not a sweep. */
    LEAST_IMPLIED_POINTS = 3
};

typedef struct {
    const benchmark *group;
    double x;
    const char *label, *variant;
} member;

typedef struct {
    sweep head;
    member *members;
    size_t count, capacity;
} draft;

typedef struct {
    draft *items;
    size_t count, capacity;
    index_map index;
} draft_set;

static void enrol(draft_set *drafts, sweep head, member added)
{
    const char *const parts[] = {head.experiment, head.family, head.axis, head.fixed};
    const size_t place =
        index_map_add(&drafts->index, slpi_hash_bytes(0, parts, sizeof parts), drafts->count);
    drafts->items = reserve(drafts->items, &drafts->capacity, drafts->count + 1, sizeof(draft));
    if (place == drafts->count)
        drafts->items[drafts->count++] = (draft){.head = head};
    draft *target = &drafts->items[place];
    target->members = reserve(target->members, &target->capacity, target->count + 1, sizeof added);
    target->members[target->count++] = added;
}

/* NAN unless the value is a number. */
static double coordinate(const char *axis, const char *value)
{
    const bool degree = strcmp(axis, "D") == 0, power = degree && strncmp(value, "2^", 2) == 0;
    char *end;
    const long double number = strtold(value + (power ? 2 : 0), &end);
    const double x = (double)(degree && !power ? log2l(number) : number);
    return *end == '\0' && end != value && isfinite(x) && x >= 0 ? x : (double)NAN;
}

static void enrol_on_each_axis(draft_set *drafts, const benchmark *group)
{
    const result_row *row = group->rows[0];
    for (const char *word = row->point, *next; *word != '\0'; word = next) {
        const size_t length = strcspn(word, " "), name_length = strcspn(word, "= ");
        next = word + length + (word[length] != '\0');
        if (name_length == length)
            continue;
        const char *axis = intern_format("%.*s", (int)name_length, word);
        const char *value =
            intern_format("%.*s", (int)(length - name_length - 1), word + name_length + 1);
        const double x = coordinate(axis, value);
        if (!isnan(x))
            enrol(drafts,
                  (sweep){.experiment = row->experiment,
                          .family = row->family,
                          .axis = axis,
                          .fixed =
                              intern_format("%.*s%s%sover %s", (int)(word - row->point), row->point,
                                            next, *next == '\0' ? "" : " ", row->ring)},
                  (member){group, x, value, row->variant});
    }
}

/* Prime fields are one family, and so are the extensions of each. */
static void enrol_along_field_size(draft_set *drafts, const benchmark *group)
{
    const result_row *row = group->rows[0];
    if (strncmp(row->ring, "GF(", 3) != 0)
        return;
    char *end;
    const char *digits = row->ring + 3;
    const double log2_prime = (double)log2l(strtold(digits, &end));
    const bool extended = *end == '^';
    const double x = log2_prime * (extended ? strtod(end + 1, NULL) : 1);
    if (!isfinite(x))
        return;
    const char *fields =
        extended ? intern_format("GF(%.*s^k)", (int)(end - digits), digits) : "GF(q)";
    enrol(drafts,
          (sweep){.experiment = row->experiment,
                  .family = row->family,
                  .axis = intern("log2_q"),
                  .fixed = intern_format("%s over %s", row->point, fields)},
          (member){group, x, intern_format("%.4g", x), row->variant});
}

/* A swept option is in the label, as in "agr13[mu=0.1 probe=dense]". */
static void enrol_along_mu(draft_set *drafts, const benchmark *group)
{
    const result_row *row = group->rows[0];
    const char *list = strrchr(row->variant, '[');
    const char *setting = list == NULL                       ? NULL
                          : strncmp(list + 1, "mu=", 3) == 0 ? list
                                                             : strstr(list, " mu=");
    if (setting == NULL)
        return;
    char *rest;
    const double x = -log2(strtod(setting + strlen(" mu="), &rest));
    if (!(x > 0 && isfinite(x)) || (*rest != ' ' && *rest != ']'))
        return;
    const int kept = (int)(setting - row->variant);
    const char *variant = setting != list ? intern_format("%.*s%s", kept, row->variant, rest)
                          : *rest == ' '  ? intern_format("%.*s[%s", kept, row->variant, rest + 1)
                                          : intern_format("%.*s", kept, row->variant);
    enrol(drafts,
          (sweep){.experiment = row->experiment,
                  .family = row->family,
                  .axis = intern("log2_inv_mu"),
                  .fixed = intern_format("%s over %s", row->point, row->ring)},
          (member){group, x, intern_format("%.4g", x), variant});
}

static int compare_by_variant(const void *left, const void *right)
{
    const member *a = left, *b = right;
    if (a->group->rank != b->group->rank)
        return a->group->rank < b->group->rank ? -1 : 1;
    return strverscmp(a->variant, b->variant);
}

static int compare_by_x(const void *a, const void *b)
{
    return (((const member *)a)->x > ((const member *)b)->x) -
           (((const member *)a)->x < ((const member *)b)->x);
}

static void sweep_clear(sweep *line)
{
    free(line->variants);
    free(line->variant_names);
    free(line->x);
    free(line->labels);
    free(line->cells);
}

static sweep complete(draft *source)
{
    sweep line = source->head;
    member *members = source->members;
    line.x = allocate(source->count, sizeof *line.x);
    line.labels = allocate(source->count, sizeof(const char *));
    line.variants = allocate(source->count, sizeof(const benchmark *));
    line.variant_names = allocate(source->count, sizeof(const char *));
    qsort(members, source->count, sizeof *members, compare_by_x);
    for (size_t i = 0; i < source->count; i++) {
        if (i == 0 || members[i].x != line.x[line.point_count - 1]) {
            line.x[line.point_count] = members[i].x;
            line.labels[line.point_count++] = members[i].label;
        }
        members[i].x = (double)line.point_count - 1;
    }
    qsort(members, source->count, sizeof *members, compare_by_variant);
    for (size_t i = 0; i < source->count; i++) {
        if (i > 0 && compare_by_variant(&members[i - 1], &members[i]) == 0)
            continue;
        line.variant_names[line.variant_count] = members[i].variant;
        line.variants[line.variant_count++] = members[i].group;
    }
    line.cells = allocate(line.variant_count, line.point_count * sizeof(const benchmark *));
    for (size_t i = 0, variant = 0; i < source->count; i++) {
        variant += i > 0 && compare_by_variant(&members[i - 1], &members[i]) != 0;
        line.cells[variant * line.point_count + (size_t)members[i].x] = members[i].group;
    }
    return line;
}

/* Of the parallel sweeps of a grid: the first, the middle and the last. */
static void choose_featured(sweep *lines, size_t count)
{
    name_list axes = {0};
    for (size_t i = 0; i < count; i++)
        name_list_add(&axes, sweep_axis_name(&lines[i]));
    for (size_t a = 0; a < axes.count; a++) {
        size_t total = 0, seen = 0;
        for (size_t i = 0; i < count; i++)
            total += sweep_axis_name(&lines[i]) == axes.names[a];
        for (size_t i = 0; i < count; i++) {
            if (sweep_axis_name(&lines[i]) != axes.names[a])
                continue;
            lines[i].featured =
                total <= FEATURED_PER_AXIS || seen == 0 || seen == total / 2 || seen + 1 == total;
            seen++;
        }
    }
    name_list_clear(&axes);
}

static void move_drafts(sweep_set *set, draft_set *drafts, size_t least_points)
{
    for (size_t i = 0; i < drafts->count; i++) {
        sweep line = complete(&drafts->items[i]);
        free(drafts->items[i].members);
        if (line.point_count < least_points) {
            sweep_clear(&line);
            continue;
        }
        set->items = reserve(set->items, &set->capacity, set->count + 1, sizeof line);
        set->items[set->count++] = line;
    }
    free(drafts->items);
    index_map_clear(&drafts->index);
    *drafts = (draft_set){0};
}

static void enrol_as_list(draft_set *drafts, const benchmark *groups, size_t count)
{
    const result_row *first = groups[0].rows[0], *last = groups[count - 1].rows[0];
    const bool one_ring = first->ring == last->ring;
    size_t place = 0;
    for (size_t i = 0; i < count; i++) {
        const result_row *row = groups[i].rows[0], *previous = groups[i - (i > 0)].rows[0];
        place += row->point != previous->point || row->ring != previous->ring;
        const char *label = point_label(row);
        const size_t page = place / LISTED_POINTS;
        enrol(drafts,
              (sweep){.experiment = row->experiment,
                      .family = row->family,
                      .fixed = intern_format(
                          "%s%s%s", one_ring ? "over " : "by ring", one_ring ? row->ring : "",
                          page == 0 ? "" : intern_format(", part %zu", page + 1))},
              (member){&groups[i], (double)(place % LISTED_POINTS),
                       one_ring ? label : intern_format("%s %s", row->ring, label), row->variant});
    }
}

sweep_set find_sweeps(const benchmark_set *benchmarks)
{
    sweep_set set = {0};
    for (size_t start = 0, end; start < benchmarks->count; start = end) {
        const size_t known = set.count;
        draft_set drafts = {0};
        const char *experiment = benchmarks->items[start].rows[0]->experiment;
        for (end = start;
             end < benchmarks->count && benchmarks->items[end].rows[0]->experiment == experiment;
             end++)
            enrol_on_each_axis(&drafts, &benchmarks->items[end]);
        move_drafts(&set, &drafts, 2);
        if (set.count == known)
            enrol_as_list(&drafts, benchmarks->items + start, end - start);
        move_drafts(&set, &drafts, 1);
        for (size_t i = start; i < end; i++) {
            enrol_along_field_size(&drafts, &benchmarks->items[i]);
            enrol_along_mu(&drafts, &benchmarks->items[i]);
        }
        move_drafts(&set, &drafts, LEAST_IMPLIED_POINTS);
        choose_featured(set.items + known, set.count - known);
    }
    return set;
}

void sweep_set_clear(sweep_set *set)
{
    for (size_t i = 0; i < set->count; i++)
        sweep_clear(&set->items[i]);
    free(set->items);
    *set = (sweep_set){0};
}

const char *sweep_axis_name(const sweep *line)
{
    return intern(line->axis == NULL             ? "point"
                  : strcmp(line->axis, "D") == 0 ? "log2_D"
                                                 : line->axis);
}

const char *sweep_file_name(const sweep *line)
{
    return intern_format("%s-%s", file_safe(line->experiment), file_safe(sweep_axis_name(line)));
}

bool sweep_is_along_a_size(const sweep *line)
{
    static const char *const sizes[] = {"T", "n", "D", "log2_q", "log2_inv_mu"};
    for (size_t i = 0; line->axis != NULL && i < COUNT_OF(sizes); i++)
        if (strcmp(line->axis, sizes[i]) == 0)
            return true;
    return false;
}

bool reports_itself(const sweep *line, size_t variant, const column *metric)
{
    for (size_t phase = 0; metric == NULL && phase < TIMED_PHASES; phase++)
        if (reports_itself(line, variant, phase_column(phase)))
            return true;
    for (size_t point = 0; metric != NULL && point < line->point_count; point++) {
        const benchmark *cell = sweep_cell(line, variant, point);
        for (size_t i = 0; cell != NULL && i < cell->count; i++)
            if (row_reports_itself(cell->rows[i], metric))
                return true;
    }
    return false;
}

size_t fastest_variant(const sweep *line, size_t point, size_t excluded)
{
    size_t best = SIZE_MAX;
    double least = HUGE_VAL;
    for (size_t variant = 0; variant < line->variant_count; variant++) {
        const benchmark *cell = sweep_cell(line, variant, point);
        const double seconds = variant != excluded && is_measured(cell) && !cell->has_no_work
                                   ? expected_seconds(cell)
                                   : HUGE_VAL;
        if (isnan(seconds))
            return SIZE_MAX;
        if (seconds < least) {
            least = seconds;
            best = variant;
        }
    }
    return best;
}

size_t contenders_in(const sweep *line)
{
    size_t count = 0;
    for (size_t variant = 0; variant < line->variant_count; variant++)
        count += !line->variants[variant]->has_no_work;
    return count;
}
