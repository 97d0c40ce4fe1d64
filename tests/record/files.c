/* What the harness makes of configs, result files and entrants' answers, with slips in them. */
#include "config/experiment.h"
#include "entrants/answer.h"
#include "record/record.h"
#include "results/table.h"

static slpi_registry *registry;

static void read_config(const char *text)
{
    const config_context context = {.registry = registry,
                                    .folder = "/",
                                    .default_name = "test",
                                    .preset = strlen(text) % 2 == 0 ? "quick" : NULL};
    experiment_list list = {0};
    slpi_error error;
    json_t *config = parse_json(text, strlen(text), NULL, &error);
    if (config == NULL) {
        /* The words are jansson's. */
        printf("not JSON, on line %zu\n", error.line);
    } else if (read_experiments(&list, config, &context, &error)) {
        json_t *resolved = experiment_list_json(&list);
        json_dumpf(resolved, stdout, JSON_COMPACT);
        printf("\n%zu trials\n", (size_t)list.trials);
        json_decref(resolved);
    } else {
        print_quoted(error.message);
    }
    json_decref(config);
    experiment_list_clear(&list);
}

/* Each value within `part` is in turn dropped, and replaced by each of `others`. */
static void read_with_other_values(const json_t *whole, json_t *part, const json_t *others)
{
    void *member = json_object_iter(part);
    for (size_t i = 0; member != NULL || i < json_array_size(part); i++) {
        json_t *own =
            json_incref(member != NULL ? json_object_iter_value(member) : json_array_get(part, i));
        read_with_other_values(whole, own, others);
        for (size_t k = 0; k <= json_array_size(others); k++) {
            json_t *value = k < json_array_size(others) ? json_array_get(others, k) : own;
            if (member != NULL)
                json_object_iter_set(part, member, value);
            else
                json_array_set(part, i, value);
            char *text = json_dumps(whole, JSON_COMPACT);
            printf("> %s\n", text);
            read_config(text);
            free(text);
        }
        json_decref(own);
        member = member == NULL ? NULL : json_object_iter_next(part, member);
    }
}

void record_configs(void)
{
    static const char *const configs[] = {
        "{'name': 'a', 'description': 'b', 'algorithms': ['mpolysi', {'name': 'agr13', 'label': "
        "'c', 'mu': [0.5, 0.1], 'threads': 2}], 'ring': 'GF(7)', 'sweep': {'T': {'from': 2, 'to': "
        "9, 'factor': 1.5}, 'n': [1, 2], 'log2_D': {'from': 4, 'to': 8, 'step': 2}}, 'instances': "
        "2, 'repeats': 3, 'seed': 4, 'timeout_s': 1.5, 'memory_mb': 64, 'timing': 'cold'}",
        "[{'name': 'a', 'algorithms': ['agr14'], 'sweep': {'T': 3, 'D': ['2^70', "
        "123456789012345678], 'log2_q': [8, 70], 'log2_inv_mu': [1, 3]}, 'presets': {'quick': "
        "{'instances': 1, 'sweep': {'T': [2, 3]}}}}, // why\n {'name': 'b', 'algorithms': "
        "['peel'], 'family': {'name': 'determinant', 'matrix': ['toeplitz', 'generic']}, 'sweep': "
        "{'order': 3, 'ring': ['Z', 'Q'],}, /* so */}]",
        "{'algorithms': ['uipoly', 'peel'], 'sweep': {'T': [2, 4], 'log2_D': [9, 10]}, 'figures': "
        "[{'name': 'f', 'x': 'T^2', 'metric': 'probes', 'scale': 'log', 'variants': ['peel'], "
        "'title': 't', 'x_label': 'x', 'y_range': [1, 2], 'width': 3, 'font_size': 8, 'labels': "
        "{'peel': 'p'}, 'preset': 'column'}, {'name': 'g', 'x': 'log2_D'}]}",
        "{'algorithms': [{'name': 'mine', 'command': ['./mine', '{program}', '{terms}', "
        "'{degree}'], 'answer': 'terms', 'determinants': 'written-out', 'folder': '/', 'input': "
        "'program', 'version': ['./mine', '-v'], 'kind': 'monte-carlo', 'mu': 0.1, 'threads': 2}, "
        "'pari', {'name': 'form', 'label': 'f'}], 'family': 'suite', 'sweep': {'problem': "
        "['toeplitz-4', 'hankel-3']}}",
        "{'algorithms': ['auto'], 'family': {'name': 'product', 'factors': 2, 'coefficient_bits': "
        "3}, 'sweep': {'T': 9, 'n': 2, 'D': 7}}",
        "{'algorithms': ['auto'], 'family': {'name': 'cancellation', 'power': 2}, 'sweep': {'T': "
        "3, 'n': 2, 'D': 3}}",
        "{'algorithms': ['auto'], 'family': 'staggered', 'sweep': {'T': 2, 'n': 1, 'log2_D': 3}}",
        "{'algorithms': ['auto'], 'family': 'many-variables', 'sweep': {'T': 4, 'n': 2, 'D': 3}}",
        "{'algorithms': ['auto'], 'family': 'power', 'sweep': {'n': 2, 'D': 3}}",
        "{'algorithms': ['auto'], 'family': 'ruler', 'sweep': {'T': 3, 'D': 3}}"};
    static const char *const words[] = {" ", "\n", ",", "\"", "\\", "s",  "_", "T", "0", "1",
                                        ".", "-",  "e", "//", "/*", "*/", "{", "]", NULL};
    registry = slpi_registry_create();
    json_t *others =
        json_loads("[null, true, false, -1, 0, 1, 2, 3, 0.5, 1e30, \"\", \"1\", \"2^3\", \"1,5\", "
                   "\"T\", \"n^3\", \"peel\", "
                   "\"colliding\", \"a b/{c}\", [], [1], [2, 1], [2, 2], [null, 3], {}, {\"from\": "
                   "1, \"to\": 3}, {\"from\": 3, \"to\": 1, \"step\": 1}]",
                   0, NULL);
    for (size_t i = 0; i < COUNT_OF(configs); i++) {
        char *text = strdup(configs[i]);
        for (char *quote = strchr(text, '\''); quote != NULL; quote = strchr(quote, '\''))
            *quote = '"';
        read_with_slips(text, 2 * strlen(text), words, read_config);
        slpi_error error;
        json_t *config = parse_json(text, strlen(text), NULL, &error);
        read_with_other_values(config, config, others);
        json_decref(config);
        free(text);
    }
    json_decref(others);
    slpi_registry_destroy(registry);
}

static void read_table(const char *text)
{
    result_table table;
    slpi_error error;
    if (table_parse(&table, text, strlen(text), &error)) {
        printf("native %d, torn %d, rounded %d, guessed %d, %zu bytes whole, %zu lost\n",
               table.native, table.torn, table.rounded, table.guessed, table.whole_size,
               table.lost);
        for (size_t i = 0; i < COUNT_OF(table.first_losses) && table.first_losses[i] != NULL; i++)
            puts(table.first_losses[i]);
        for (size_t i = 0; i < table.count; i++)
            write_row(stdout, &table.rows[i]);
    } else {
        printf("%zu:%zu: %s\n", error.line, error.column, error.message);
    }
    table_clear(&table);
}

void record_tables(void)
{
    static const char *const tables[] = {
        "experiment,variant,algorithm,ring,family,n,T,log2_D,instance,repeat,seed,status,terms,"
        "digest,probes,total_s,probe_s,message,machine\n"
        "e,\"'=v, "
        "\"\"w\"\"\",peel,Z,random,3,1000,20.5,0,0,123456789012,ok,7,d0123456789abcdef,12345,1.5e-"
        "3,0.001,,m01234567\n"
        "e,v,peel,Z,random,3,1000,20,1,0,5,timeout,,,,,,over the limit of 2 s,m01234567\n",
        "sep=;\r\nExperiment;variant;algorithm;ring;family;n;T;log2_D;instance;repeat;status;"
        "probes;probe_modulus_sum;total_s;disturbed\r\n"
        "e;v;peel;Z;random;3;1.000;20,5;0;0;OK;1 234;1,23E+11;1.234,5;1\r\n;;;;;;;;;;;;;;\r\n",
        "experiment\tvariant\talgorithm\tring\tfamily\tn\tT\tlog2_"
        "D\tinstance\trepeat\tstatus\tprobes\ttotal_s\n"
        "e\t v \tpeel\tZ\trandom\t3.0\t1,000\t20\t0\t0\tok\t1'234'567\t1,234.25"};
    static const char *const words[] = {" ",  "\n",   "\r",  "\t",     ",",      ",",    ";", ".",
                                        "\"", "'",    "=",   "-",      "+",      "0",    "9", "000",
                                        "E",  "E+20", "nan", "\u00A0", "\u202F", "\xE9", NULL};
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        read_with_slips(tables[i], 4000, words, read_table);
}

static void read_answer(const char *text)
{
    static const char *const rings[] = {"Z", "Q", "GF(7)", "GF(3^2)"};
    for (size_t i = 0; i < 2 * COUNT_OF(rings); i++) {
        slpi_ring *ring = ring_named(rings[i / 2]);
        slpi_poly *answer = slpi_poly_create(2, ring);
        slpi_error error;
        const slpi_status status = (i % 2 == 0 ? read_expression_answer : read_terms_answer)(
            &answer, text, strlen(text), &error);
        if (status == SLPI_OK)
            slpi_poly_write_terms(stdout, answer, NULL);
        else
            printf("status %u, %zu:%zu: %s\n", (unsigned)status, error.line, error.column,
                   error.message);
        slpi_poly_destroy(answer);
        slpi_ring_destroy(ring);
    }
}

void record_answers(void)
{
    static const char *const answers[] = {
        "-3*x1^2*x2 + x2**10/4 - 1/2", "(x1 + 2)*x2^3 - (a + 1)*x1*(-2) + a^1",
        "x1*(x2*(x1 - 1) + 12345678901234567890\\\n  123) + x1^(18446744073709551616);",
        "5 2 0\n-1/3 0 7\n\n8 0 0\n", "0"};
    static const char *const words[] = {" ", "\n", "\\\n", "+", "-", "*",  "/", "^", "(", ")",
                                        "0", "1",  "3",    "9", "x", "x2", "a", ".", ";", NULL};
    for (size_t i = 0; i < COUNT_OF(answers); i++)
        read_with_slips(answers[i], 500, words, read_answer);
}
