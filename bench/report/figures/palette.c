/* Giving each variant its look. */
#include "report/figures/palette.h"

/* As in plots/style.gp, where 7 colours and 12 markers go round together. */
#define COLOURS ((size_t)7)
#define LOOKS ((size_t)84)

size_t look_of(const palette *looks, const char *variant)
{
    for (size_t i = 0; i < looks->variants.count; i++)
        if (looks->variants.names[i] == variant)
            return looks->looks[i];
    return 0;
}

static bool has_variant(const sweep *line, const char *variant)
{
    for (size_t i = 0; i < line->variant_count; i++)
        if (sweep_variant(line, i) == variant)
            return true;
    return false;
}

static size_t free_look(const palette *looks, const sweep_set *sweeps, const char *variant,
                        size_t reserved)
{
    bool is_taken[LOOKS] = {false};
    size_t neighbours[COLOURS] = {0};
    for (size_t i = 0; i < looks->variants.count; i++)
        if (looks->looks[i] > 0)
            is_taken[looks->looks[i] - 1] = true;
    FOR_EACH (const sweep, line, sweeps->items, sweeps->count) {
        const size_t count = line->featured && has_variant(line, variant) ? line->variant_count : 0;
        for (size_t i = 0; i < count; i++)
            if (look_of(looks, sweep_variant(line, i)) > 0)
                neighbours[(look_of(looks, sweep_variant(line, i)) - 1) % COLOURS]++;
    }
    const size_t start = hash_text(0, variant) % LOOKS;
    size_t best = start, least = SIZE_MAX;
    for (size_t i = 0; i < LOOKS; i++) {
        const size_t look = (start + i) % LOOKS;
        if (look >= reserved && !is_taken[look] && neighbours[look % COLOURS] < least) {
            best = look;
            least = neighbours[look % COLOURS];
        }
    }
    return best + 1;
}

palette choose_palette(const sweep_set *sweeps, const slpi_registry *registry)
{
    palette looks = {{0}, NULL};
    const size_t algorithms = FLINT_MIN(slpi_registry_count(registry), LOOKS / 2);
    for (size_t rank = 0; rank < algorithms; rank++)
        name_list_add(&looks.variants, slpi_registry_at(registry, rank)->name);
    FOR_EACH (const sweep, line, sweeps->items, sweeps->count)
        for (size_t i = 0; line->featured && i < line->variant_count; i++)
            name_list_add(&looks.variants, sweep_variant(line, i));
    looks.looks = allocate(looks.variants.count, sizeof *looks.looks);
    for (size_t i = 0; i < looks.variants.count; i++)
        looks.looks[i] =
            i < algorithms ? i + 1 : free_look(&looks, sweeps, looks.variants.names[i], algorithms);
    return looks;
}

void palette_clear(palette *looks)
{
    name_list_clear(&looks->variants);
    free(looks->looks);
}
