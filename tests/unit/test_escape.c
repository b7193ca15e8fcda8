#include <stdio.h>
#include <string.h>

#include "api/hooks/markup.h"
#include "base/escape.h"
#include "render/cells.h"
#include "render/filters/filters.h"
#include "render/number.h"
#include "support/unit.h"

/* A colour, a 24-bit colour, grep's erase, a cursor mode, a title, a character set, and CSI. */
static const char *const escapes[] = {"\033[1;31m", "\033[38:2:0:9:0m", "\033[K",
                                      "\033[?25l",  "\033]0;top 5\a",   "\033(B",
                                      "\302\2331m"};

TEST(an_escape_ends_within_its_text)
{
    assert_int_equal(escape_length("plain", SIZE_MAX), 0);
    assert_int_equal(escape_length("\u00a0", SIZE_MAX), 0);
    assert_int_equal(escape_length("\033[1", SIZE_MAX), 3);
    assert_int_equal(escape_length("\033]open", SIZE_MAX), 6);
    assert_int_equal(escape_length("\033[1m", 3), 3);
    assert_int_equal(escape_length("\033]open", 4), 4);
}

TEST(every_reader_of_text_drops_the_same_escapes)
{
    struct filters *map = filters_parse("map:42=found");

    for (size_t i = 0; i < ARRAY_SIZE(escapes); i++) {
        CLEANUP(cells_release) struct cells cells = {0};
        static struct filter_value mapped;
        char text[64];

        snprintf(text, sizeof text, "%s42%s", escapes[i], escapes[i]);
        cells_append_text(&cells, text, strlen(text));
        assert_int_equal(cells.count, 2);
        assert_true(number_read_bare(text) == 42);

        filters_apply(NULL, &(struct value){.text = text}, 0, &mapped);
        assert_string_equal(mapped.text, "42");
        filters_apply(map, &(struct value){.text = text}, 0, &mapped);
        assert_string_equal(mapped.text, "found");

        AUTO_FREE char *stripped = markup_strip(text, MARKUP_NONE, (struct extent){1, 20});
        assert_string_equal(stripped, "42");
    }
    filters_free(map);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_escape_ends_within_its_text),
        cmocka_unit_test(every_reader_of_text_drops_the_same_escapes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
