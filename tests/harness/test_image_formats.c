/* A figure that lacks any of its bytes is not taken for whole. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "report/figures/image_formats.h"
#include "support/files.h"

static bool is_whole_without(const image_format *format, const char *bytes, size_t size,
                             size_t first, size_t end)
{
    char *rest = allocate(size - (end - first) + 1, 1);
    memcpy(rest, bytes, first);
    memcpy(rest + first, bytes + end, size - end);
    const bool is_whole = format->is_whole(rest, size - (end - first));
    free(rest);
    return is_whole;
}

/* `step` is 1 to try every cut. */
static void check_cuts(const image_format *format, const char *bytes, size_t size, size_t step)
{
    for (const image_format *other = image_formats; other < image_formats + IMAGE_FORMATS; other++)
        assert_int_equal(other->is_whole(bytes, size), other == format);
    for (size_t at = 0; at<size; at += size - at> 2 * step ? step : 1) {
        assert_false(is_whole_without(format, bytes, size, at, size));
        assert_false(is_whole_without(format, bytes, size, 0, at + 1));
    }
}

static void test_png(void **state)
{
    (void)state;
    char *bytes;
    size_t size;
    slpi_error error;
    assert_true(read_bytes(&bytes, &size, SOURCE_DIR "/plots/tutorial.png", SIZE_MAX / 2, &error));
    check_cuts(&image_formats[0], bytes, size, 97);
    for (size_t at = 0; at + BUFSIZ < size; at += BUFSIZ)
        assert_false(is_whole_without(&image_formats[0], bytes, size, at, at + 4096));
    free(bytes);
}

static void test_svg(void **state)
{
    (void)state;
    static const char svg[] = "<svg width=\"1\"><g><path d=\"M0,0\"/></g></svg>";
    check_cuts(&image_formats[1], svg, strlen(svg), 1);
    static const char declared[] = "<?xml?><svg></svg>", unopened[] = "<?xml?><g></svg>";
    static const char with_hole[] = "<svg>\0\0</svg>";
    assert_true(image_formats[1].is_whole(declared, sizeof declared - 1));
    assert_false(image_formats[1].is_whole(unopened, sizeof unopened - 1));
    assert_false(image_formats[1].is_whole(with_hole, sizeof with_hole - 1));
}

static void test_pdf(void **state)
{
    (void)state;
    static const char body[] = "%PDF-1.5\n1 0 obj\n<< >>\nendobj\n";
    static const char *const tables[] = {"xref\n0 2\ntrailer\n<< >>\n",
                                         "12 0 obj\n<< /Type /XRef >>\nendobj\n"};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        char *pdf = format_text("%s%sstartxref\n%zu\n%%%%EOF", body, tables[i], strlen(body));
        check_cuts(&image_formats[2], pdf, strlen(pdf), 1);
        for (size_t at = 0; at < strlen(body); at++)
            assert_false(is_whole_without(&image_formats[2], pdf, strlen(pdf), at, at + 1));
        free(pdf);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_png), cmocka_unit_test(test_svg),
                                       cmocka_unit_test(test_pdf)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
