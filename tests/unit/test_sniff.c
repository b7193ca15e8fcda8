#include "api/http/plain_text.h"
#include "base/macro.h"
#include "support/unit.h"

TEST(a_request_line_is_http_only_once_it_is_whole)
{
    static const char *const lines[] = {"GET / HTTP/1.1\r\n", "PUT /v1/pages/a?ttl=5 HTTP/1.0\n",
                                        "GET http://localhost/healthz HTTP/1.1\r\n"};

    for (size_t i = 0; i < ARRAY_SIZE(lines); i++) {
        for (size_t size = 0; size < strlen(lines[i]); size++)
            assert_int_equal(sniff_protocol(lines[i], size), SNIFF_UNDECIDED);
        assert_int_equal(sniff_protocol(lines[i], strlen(lines[i])), SNIFF_HTTP);
    }
}

TEST(text_that_starts_like_a_request_is_text)
{
    static const char *const texts[] = {
        "GET milk\n", "POST /tmp is full\n",    "DELETE /var\n", "Door open", " GET / HTTP/1.1\r\n",
        "OK\n",       "GET / HTTP/1.1 failed\n"};

    for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
        assert_int_equal(sniff_protocol(texts[i], strlen(texts[i])), SNIFF_TEXT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_request_line_is_http_only_once_it_is_whole),
        cmocka_unit_test(text_that_starts_like_a_request_is_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
