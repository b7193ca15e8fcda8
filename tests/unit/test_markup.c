#include "api/hooks/encoded_words.h"
#include "api/hooks/markup.h"
#include "support/unit.h"

static void check_within(struct extent extent, enum markup markup, const char *text,
                         const char *wanted)
{
    AUTO_FREE char *stripped = markup_strip(text, markup, extent);

    assert_string_equal(stripped, wanted);
}

static void check(enum markup markup, const char *text, const char *wanted)
{
    check_within((struct extent){9, LONGEST_EXCERPT}, markup, text, wanted);
}

TEST(pairs_links_and_html_go_in_every_dialect)
{
    for (enum markup markup = MARKUP_UNDECLARED; markup <= MARKUP_SLACK; markup++) {
        check(markup, "**nas** is *full*, ***very***.", "nas is full, very.");
        check(markup, "run `rm *a* b`", "run rm *a* b");
        check(markup, "see [the **graph**](https://example.org/a_b_c)", "see the graph");
        check(markup, "<b>a</b> &lt;b&gt;<br/>&#x27;c&#39; &amp;amp;", "a <b>\n'c' &amp;");
        check(markup, "<a href=\"https://example.org\">here</a>", "here");
        check(markup, "## Title\n\n---\n * one\n - two", "Title\n- one\n- two");
        check(markup, "```\ncode\n```", "code");
    }
}

TEST(plain_text_that_only_looks_like_markup_stays)
{
    static const char *const texts[] = {"2*3*4 = 24",
                                        "rm *.log *.tmp",
                                        "disk_space_usage",
                                        "a <b and c> d",
                                        "tag <none>",
                                        "10:30:00",
                                        "aa:bb:cc:dd:ee:ff",
                                        "fe80::dead:beef:1",
                                        "[nas] (down)",
                                        "#3 failed",
                                        "R&D; AT&T &#0;",
                                        "~/a and ~/b",
                                        "C:\\temp\\new",
                                        "{time} {{x}}",
                                        "/var/*/log/*",
                                        "it`s",
                                        "&#xD800; &#99999999999999999999;"};

    for (enum markup markup = MARKUP_NONE; markup <= MARKUP_SLACK; markup++)
        for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
            check(markup, texts[i], texts[i]);
    check(MARKUP_UNDECLARED, "__init__ a[i](x) \\* :ok:\n> 90%",
          "__init__ a[i](x) \\* :ok:\n> 90%");
    check(MARKUP_NONE, "**a** &amp;", "**a** &amp;");
}

TEST(markdown_that_is_declared_loses_more)
{
    check(MARKUP_MARKDOWN, "> _a_ ~~b~~ \\*c\\* ![d](e.png)", "a b *c* d");
    check(MARKUP_MARKDOWN, "```sh\n# *a*\n```\n*b*", "# *a*\nb");
}

TEST(slack_has_its_own_links_and_emoji)
{
    check(MARKUP_SLACK,
          "<!here> :warning::fire: <https://example.org|*nas*> is _full_ :+1:", "nas is full");
    check(MARKUP_SLACK, "<#C1|ops> <https://example.org/?a&amp;b> ```1 &lt; 2```",
          "ops https://example.org/?a&b 1 < 2");
}

TEST(spaces_empty_lines_and_controls_are_tidied)
{
    check(MARKUP_NONE, " \n a \t b\r\n\r\n\033[1;31mc\033[0m\a\xC2\x9B \n", "a b\nc");
    check_within((struct extent){1, 9}, MARKUP_UNDECLARED, "a\nb", "a b");
    check(MARKUP_SLACK, NULL, "");
}

TEST(what_is_cut_ends_in_an_ellipsis_within_the_extent)
{
    check_within((struct extent){2, 5}, MARKUP_NONE, "äöüßé  \n", "äöüßé");
    check_within((struct extent){2, 5}, MARKUP_NONE, "äöüßéx", "äöüß…");
    check_within((struct extent){2, 5}, MARKUP_NONE, "abc def", "abc…");
    check_within((struct extent){2, 5}, MARKUP_NONE, "a\nb\nc", "a\nb…");
}

TEST(encoded_words_are_decoded_and_broken_ones_stay)
{
    static const char *const cases[][2] = {
        {"=?UTF-8?B?R3LDvMOfZQ==?=", "Grüße"},
        {"a =?iso-8859-1?q?K=E4se_?= =?utf-8?Q?=E2=82=AC?= b", "a Käse € b"},
        {"=?UTF-8?B?!!?= =?klingon?Q?a?= =?UTF-8?Q?a",
         "=?UTF-8?B?!!?= =?klingon?Q?a?= =?UTF-8?Q?a"},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        AUTO_FREE char *decoded = encoded_words_decode(cases[i][0]);
        assert_string_equal(decoded, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pairs_links_and_html_go_in_every_dialect),
        cmocka_unit_test(plain_text_that_only_looks_like_markup_stays),
        cmocka_unit_test(markdown_that_is_declared_loses_more),
        cmocka_unit_test(slack_has_its_own_links_and_emoji),
        cmocka_unit_test(spaces_empty_lines_and_controls_are_tidied),
        cmocka_unit_test(what_is_cut_ends_in_an_ellipsis_within_the_extent),
        cmocka_unit_test(encoded_words_are_decoded_and_broken_ones_stay),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
