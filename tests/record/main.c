/* Choosing what to record, and making slips in a text. */
#include "record/record.h"

void print_quoted(const char *text)
{
    for (const unsigned char *at = (const unsigned char *)text; *at != '\0'; at++)
        printf(*at < ' ' ? "\\%03o" : "%c", *at);
    putchar('\n');
}

static char *with_a_slip(const char *text, const char *const *words, slpi_random *random)
{
    size_t word_count = 0;
    while (words[word_count] != NULL)
        word_count++;
    const size_t length = strlen(text), start = slpi_random_below(length + 1, random);
    const size_t end = start + slpi_random_below(FLINT_MIN(4, length - start + 1), random);
    const char *word = words[slpi_random_below(word_count, random)];
    const uint64_t kind = slpi_random_below(8, random);
    const char *rest = kind == 0 ? "" : text + (kind < 5 ? start : end);
    char *changed;
    const int size = asprintf(&changed, "%.*s%s%s", (int)(kind == 1 ? end : start), text,
                              kind < 2 || kind == 7 ? "" : word, rest);
    assert_true(size >= 0);
    return changed;
}

void read_with_slips(const char *text, size_t count, const char *const *words,
                     void (*read)(const char *text))
{
    slpi_random random;
    slpi_random_init(&random, slpi_hash_bytes(0, text, strlen(text)));
    fputs("== ", stdout);
    print_quoted(text);
    read(text);
    for (size_t i = 0; i < count; i++) {
        char *once = with_a_slip(text, words, &random), *twice = with_a_slip(once, words, &random);
        const char *chosen = i % 4 == 0 ? twice : once;
        fputs("> ", stdout);
        print_quoted(chosen);
        read(chosen);
        free(once);
        free(twice);
    }
}

int main(int count, char **arguments)
{
    static const struct {
        const char *name;
        void (*record)(void);
    } subjects[] = {{"programs", record_programs}, {"encodings", record_encodings},
                    {"rings", record_rings},       {"configs", record_configs},
                    {"tables", record_tables},     {"answers", record_answers},
                    {"claims", record_claims},     {"counts", record_counts},
                    {"choices", record_choices}};
    for (size_t i = 0; count == 2 && i < COUNT_OF(subjects); i++) {
        if (strcmp(arguments[1], subjects[i].name) == 0) {
            subjects[i].record();
            return fflush(stdout) != 0;
        }
    }
    fputs("Usage: record SUBJECT\n", stderr);
    return 2;
}
