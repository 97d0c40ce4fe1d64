/* Paths, names, numbers and markup, at the edges of their rules. */
#include "report/figures/labels.h"
#include "report/figures/ticks.h"
#include "report/markup.h"
#include "support/files.h"
#include "support/index_map.h"
#include "support/numbers.h"
#include "support/testing.h"

TEST(paths_are_joined_and_split)
{
    static const char *const cases[][3] = {
        {"a/b/c", "a/b", "c"}, {"/c", "/", "c"}, {"a/", "a", ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_string_equal(folder_of(cases[i][0]), cases[i][1]);
        assert_string_equal(base_name(cases[i][0]), cases[i][2]);
        assert_string_equal(path_in(cases[i][1], cases[i][2]), cases[i][0]);
    }
    assert_string_equal(folder_of("c"), ".");
    assert_string_equal(path_in("a", "/b"), "/b");
    assert_true(has_suffix(".json", ".json") && !has_suffix("json", ".json"));
}

TEST(a_file_is_read_up_to_its_limit)
{
    slpi_error error;
    const char *folder;
    assert_true(make_temporary_folder(&folder, &error));
    const char *path = path_in(folder, "a/b/c");
    assert_true(make_folders(folder_of(path), &error) && write_bytes(path, "12345", 5, &error));
    assert_false(make_folders(path_in(path, "d"), &error) || is_folder(path));
    char *bytes;
    size_t size;
    assert_false(read_bytes(&bytes, &size, path, 4, &error) ||
                 read_bytes(&bytes, &size, folder, 1 << 20, &error));
    assert_true(read_bytes(&bytes, &size, path, 5, &error));
    assert_string_equal(bytes, "12345");
    free(bytes);
    assert_true(write_bytes(unused_name(path), "", 0, &error));
    assert_string_equal(base_name(unused_name(path)), "c.2");
    remove_temporary_folder(folder);
    assert_false(path_exists(folder));
}

TEST(a_name_is_made_safe_for_a_file)
{
    assert_string_equal(file_safe("a-B_9"), "a-B_9");
    static const char *const cases[][2] = {{"-a  b", "a-b-"}, {"a/", "a-"}, {"../", ""}, {"", ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(
            file_safe(cases[i][0]),
            intern_format("%s%08x", cases[i][1], (unsigned)hash_text(0, cases[i][0])));
    assert_int_equal(strlen(file_safe(intern_format("%0200d", 0))), 80 + 9);
}

TEST(any_bytes_become_one_line_of_utf_8)
{
    static const char *const cases[][2] = {
        {" \n a\t\x7F b \r", "a b"},
        {"\xC2\x9F\xC2\xA0", "??\xC2\xA0"},
        {"\xE0\x9F\xBF\xE0\xA0\x80", "???\xE0\xA0\x80"},
        {"\xED\xA0\x80\xEF\xBF\xBE", "??????"},
        {"\xF4\x8F\xBF\xBF\xF4\x90\x80\x80", "\xF4\x8F\xBF\xBF????"},
        {"\xE2\x82z\xE2\x82", "??z??"},
        {"\xF8\x88\x80\x80\x80", "?????"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(printable_text(cases[i][0], strlen(cases[i][0])), cases[i][1]);
    assert_int_equal(characters_in("aé方"), 3);
}

TEST(the_nearest_name_is_suggested_if_it_is_near)
{
    name_list known = {0};
    assert_true(name_list_add(&known, "terms") == 0 && name_list_add(&known, "Timeout") == 1 &&
                name_list_add(&known, "germs") == 2);
    assert_int_equal(name_list_add(&known, "Timeout"), 1);
    static const char *const cases[][2] = {{"TIMEOUT_S", "Timeout"},
                                           {"tmeot", "Timeout"},
                                           {"xerms", "terms"},
                                           {"gerbs", "germs"},
                                           {"timeout123", "Timeout"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(suggestion(cases[i][0], &known),
                            intern_format("did you mean \"%s\"?", cases[i][1]));
    assert_string_equal(suggestion("timeout1234", &known), "the choices are terms, Timeout, germs");
    assert_string_equal(suggestion("ter", &known), "the choices are terms, Timeout, germs");
    name_list_clear(&known);
}

TEST(strings_from_before_a_mark_keep_their_address)
{
    const char *kept = intern("kept");
    const size_t mark = intern_mark();
    for (int i = 0; i < 1000; i++)
        assert_ptr_equal(intern_format("%d", i), intern_format("%d", i));
    intern_release(mark);
    assert_ptr_equal(intern("kept"), kept);
    assert_int_equal(intern_mark(), mark);
}

TEST(hashes_that_share_their_low_half_are_two_keys)
{
    index_map map = {0};
    for (uint64_t i = 0; i < 200; i++)
        assert_int_equal(index_map_add(&map, i << 32, 7 * i), 7 * i);
    assert_int_equal(index_map_add(&map, UINT64_C(5) << 32, 1), 35);
    assert_int_equal(index_map_find(&map, UINT64_C(200) << 32), NO_INDEX);
    assert_int_equal(map.count, 200);
    index_map_clear(&map);
}

TEST(numbers_are_read_exactly)
{
    static const char *const cases[][2] = {
        {" -0.25 ", "-1/4"}, {"+1.5e3", "1500"}, {"25E-2", "1/4"}, {"2^-3", "1/8"},
        {"-10**+2", "-100"}, {".5", "1/2"},      {"7.", "7"},      {"1^9999999", "1"},
        {"0^2", NULL},       {"1.5^2", NULL},    {"1e", NULL},     {"e3", NULL},
        {"1,5", NULL},       {"2*3", NULL},      {"1 2", NULL},    {"2^32769", NULL},
        {"1e9999", NULL},    {"", NULL}};
    fmpq_t value;
    fmpq_init(value);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        slpi_error error;
        char text[32];
        assert_int_equal(parse_number(value, cases[i][0], &error), cases[i][1] != NULL);
        if (cases[i][1] != NULL)
            assert_string_equal(fmpq_get_str(text, 10, value), cases[i][1]);
    }
    slpi_error error;
    assert_true(parse_number(value, "2^32768", &error));
    fmpq_clear(value);
    uint64_t count;
    double real;
    assert_true(parse_count(&count, "3", 3, 3, &error) &&
                parse_real(&real, "0.1", 0.1, 0.1, &error));
    assert_false(parse_count(&count, "2", 3, 9, &error) ||
                 parse_count(&count, "10", 3, 9, &error) ||
                 parse_count(&count, "3.5", 3, 9, &error));
    assert_string_equal(real_text(0.1), "0.1");
    assert_string_equal(real_text(0.1 + 0.2), "0.30000000000000004");
}

static const char *ticks_text(double low, double high, axis_scale scale, size_t most)
{
    const tick_list ticks = round_ticks(low, high, scale, most);
    const char *all = "";
    for (size_t i = 0; i < ticks.count; i++)
        all = intern_format("%s%s ", all, ticks.labels[i]);
    return all;
}

TEST(ticks_are_the_finest_round_ones_that_fit)
{
    assert_string_equal(ticks_text(-0.4, 0.4, SCALE_LINEAR, 5), "-0.4 -0.2 0 0.2 0.4 ");
    assert_string_equal(ticks_text(0, 1e6, SCALE_LINEAR, 3), "0 5×10⁵ 10⁶ ");
    assert_string_equal(ticks_text(0.2, 5, SCALE_LOG, 5), "0.2 0.5 1 2 5 ");
    assert_string_equal(ticks_text(1e-12, 1e-8, SCALE_LOG, 3), "10⁻¹² 10⁻¹⁰ 10⁻⁸ ");
    assert_string_equal(ticks_text(11, 14, SCALE_LOG, 4), "11 12 13 14 ");
    assert_string_equal(ticks_text(9, 11, SCALE_EXPONENT, 9), "2⁹ 2¹⁰ 2¹¹ ");
    assert_string_equal(ticks_text(1, 1, SCALE_LINEAR, 9), "");
}

TEST(a_table_is_written_in_each_markup)
{
    static const char *const expected[] = {
        [MARKUP_PLAIN] = "é       b\n<\"@_'>\n",
        [MARKUP_HTML] = "<div class=\"scroll\" "
                        "tabindex=\"0\"><table>\n<tr><th>é</th><th>b</th></"
                        "tr>\n<tr><td>&lt;&quot;@_&#39;&gt;</td><td></td></tr>\n</table></div>\n",
        [MARKUP_MARKDOWN] = "| é | b |\n|---|---|\n| &lt;\"@&#8203;\\_'&gt; |  |\n"};
    text_table table = table_with_heading("é", "b", NULL);
    add_cell(&table, "<\"@_'>");
    add_cell(&table, "");
    for (markup language = 0; language < COUNT_OF(expected); language++) {
        char *text;
        size_t size;
        FILE *stream = open_text(&text, &size);
        write_table(stream, &table, language);
        fclose(stream);
        assert_string_equal(text, expected[language]);
        free(text);
    }
    text_table_clear(&table);
}

TEST(long_labels_lose_their_middle_and_stay_apart)
{
    const char *labels[] = {"exactly-10", "abcdefghijk", "abcd-1-vwxyz", "abcd-2-vwxyz",
                            "éééééééééèà"};
    shorten_labels(labels, COUNT_OF(labels), 10);
    static const char *const expected[] = {"exactly-10", "abcd…ghijk", "abcd…vwxyz #3",
                                           "abcd…vwxyz #4", "éééé…éééèà"};
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        assert_string_equal(labels[i], expected[i]);
    assert_int_equal(first_line("one two three", 8), 7);
    assert_int_equal(first_line("one two", 7), 7);
    assert_int_equal(first_line("ééééé", 3), 6);
    assert_int_equal(columns_within(text_width("twelve words", 9) + 0.01, 9), 12);
}

/* No font has a character that Unicode will never assign. */
TEST(a_character_with_no_font_is_written_as_its_code)
{
    assert_string_equal(drawable_text("a\xF0\x9F\xBF\xBE b"), "aU+1FFFE b");
    assert_true(text_width("\xF0\x9F\xBF\xBE", 9) == text_width("U+1FFFE", 9));
    assert_string_equal(drawable_text("μ log₂ 10⁻⁵ × … −"), "μ log₂ 10⁻⁵ × … −");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(long_labels_lose_their_middle_and_stay_apart),
        cmocka_unit_test(a_character_with_no_font_is_written_as_its_code),
        cmocka_unit_test(paths_are_joined_and_split),
        cmocka_unit_test(a_file_is_read_up_to_its_limit),
        cmocka_unit_test(a_name_is_made_safe_for_a_file),
        cmocka_unit_test(any_bytes_become_one_line_of_utf_8),
        cmocka_unit_test(the_nearest_name_is_suggested_if_it_is_near),
        cmocka_unit_test(strings_from_before_a_mark_keep_their_address),
        cmocka_unit_test(hashes_that_share_their_low_half_are_two_keys),
        cmocka_unit_test(numbers_are_read_exactly),
        cmocka_unit_test(ticks_are_the_finest_round_ones_that_fit),
        cmocka_unit_test(a_table_is_written_in_each_markup)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
